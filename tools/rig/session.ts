import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../../src/control/refusal.js";
import type { Reply } from "../../src/link/command.js";
import type { DeviceStatus } from "../../src/link/device.js";
import type { Calibration } from "../../src/settings/calibration.js";
import { readSettings, type Settings } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import type { Shot } from "../../src/store/shots.js";
import { calibrate, type Fit } from "../calibrate/calibrate.js";
import { InputError } from "../cli/input-error.js";
import { LinkLost, type Link } from "./link.js";
import { fittedShot, ShotBook, type RigShot } from "./shot-book.js";
import type { SavedShot, ShotFile } from "./shot-file.js";
import { offsetText } from "./status-notes.js";

const BUSY = /^(Not while the mount moves|The mount is (slewing|homing))/;
const BUSY_POLL_MS = 200;
/** Long enough for homing and a slew from end to end. */
const BUSY_MS = 900_000;
/** Every jog makes such news, and the status says the same. */
const ROUTINE = /^(slewing|tracking): /;
const UNSETTLED = ["booting", "homing", "slewing", "stowing"];
/** The commands that take the jogs off the track. */
const DROPS_JOGS = /^(track|stow|move|restart|calibration load)\b/;
/** The parts of a config that bear on pointing. None holds a secret. */
const POINTING_KEYS = ["version", "site", "mount", "aim", "safety", "sky", "calibration"];

/** The first release's status lacks these. */
type LaterKeys = "reasonCode" | "jog1Deg" | "jog2Deg" | "failedAxis";

export interface RigStatus
  extends Omit<DeviceStatus, LaterKeys>, Partial<Pick<DeviceStatus, LaterKeys>> {
  readonly moving: boolean;
  readonly time: string | null;
}

/** Whether it is in a wait that ends within seconds: after a start, or once the time has come. */
export function isPassing({ state, reasonCode, timeTrusted }: RigStatus): boolean {
  if (state !== "waiting" || reasonCode === "homing-waits-for-dusk") return false;
  return timeTrusted || reasonCode === "reading-rtc";
}

/** Whether the mount has got to where it is going. */
export function isSettled(status: RigStatus): boolean {
  return !status.moving && !UNSETTLED.includes(status.state) && !isPassing(status);
}

/** A shot as the console lists it. */
type DeviceShot = Omit<Shot, "timeMs"> & { readonly time: string };

function savedShot({ id, time, source, axis1Deg, axis2Deg, spotEnuM }: DeviceShot): SavedShot {
  const unixMs = Date.parse(time);
  return { id, unixMs, axis1Deg, axis2Deg, body: source, spotEnuM: spotEnuM ?? undefined };
}

/** Tuning one device, with no user interface. Rejects with InputError, or its kind LinkLost. */
export class RigSession {
  /** Takes the firmware's news, and word of the connection and of fetched shots. */
  onNews: (message: string) => void = () => {};
  readonly #link: Link;
  readonly #book: ShotBook;
  #lastId = 0;
  #waits = 0;
  #hasJogged = false;

  /** Without a file, the shots are kept in memory and on the device. */
  constructor(link: Link, file?: ShotFile) {
    this.#link = link;
    this.#book = new ShotBook(file, (message) => this.onNews(message));
    link.onNews = (message): void => {
      if (!ROUTINE.test(message)) this.onNews(message);
    };
  }

  /** Those known so far. `fetchShots` brings them up to date. */
  get shots(): readonly RigShot[] {
    return this.#book.shots;
  }

  /** Any console command. One that needs the mount at rest waits for that. */
  async command(line: string): Promise<Reply> {
    const waits = this.#waits;
    const isJog = line.startsWith("jog ");
    for (let waitedMs = 0; ; waitedMs += BUSY_POLL_MS) {
      try {
        const reply = await this.#link.request(line);
        this.#hasJogged = isJog || (this.#hasJogged && !DROPS_JOGS.test(line));
        return reply;
      } catch (error) {
        // A jog whose reply was lost may have been made.
        if (error instanceof LinkLost) this.#hasJogged ||= isJog;
        if (!(error instanceof Refusal)) throw error;
        if (!BUSY.test(error.message) || waitedMs >= BUSY_MS) throw new InputError(error.message);
      }
      if (waitedMs === 10 * BUSY_POLL_MS) this.onNews("Waiting for the mount to come to rest.");
      await this.pause(BUSY_POLL_MS);
      if (waits !== this.#waits) throw new InputError(`"${line.split(" ")[0]}" was called off.`);
    }
  }

  pause(ms: number): Promise<void> {
    return this.#link.pause?.(ms) ?? sleep(ms);
  }

  async status(): Promise<RigStatus> {
    return (await this.command("status")) as unknown as RigStatus;
  }

  /** Waits until the mount has got to where it is going. */
  async settle(): Promise<RigStatus> {
    const waits = this.#waits;
    for (let waitedMs = 0; ; waitedMs += BUSY_POLL_MS) {
      const status = await this.status();
      if (isSettled(status) || waitedMs >= BUSY_MS || waits !== this.#waits) return status;
      await this.pause(BUSY_POLL_MS);
    }
  }

  /** The status, having fetched any new shots if the mount is at rest. It never waits for rest. */
  async refresh(): Promise<RigStatus> {
    const status = await this.status();
    // The first release's firmware lists no shots in a slew.
    if (status.moving) return status;
    try {
      const { lastId } = await this.#link.request(`shots list ${this.#lastId}`);
      if (lastId !== this.#lastId) await this.fetchShots();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return status;
  }

  /** Fetches new shots now and then, through lost connections, until the time is up or a stop. */
  async watch(forMs: number, everyMs: number): Promise<void> {
    const waits = this.#waits;
    for (let leftMs = forMs; leftMs > 0 && waits === this.#waits; leftMs -= everyMs) {
      await this.pause(Math.min(leftMs, everyMs));
      await this.refresh().catch((error: unknown) => {
        if (!(error instanceof LinkLost)) throw error;
      });
    }
  }

  /** The device's pointing settings, as a config. */
  async config(): Promise<Record<string, unknown>> {
    const all = Object.entries((await this.command("get")).value ?? {});
    return Object.fromEntries(all.filter(([key]) => POINTING_KEYS.includes(key)));
  }

  async settings(): Promise<Settings> {
    try {
      return readSettings(await this.config());
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      throw new InputError(`the device's settings cannot be used: ${error.message}`);
    }
  }

  async jog(axis1Deg: number, axis2Deg: number): Promise<void> {
    await this.command(`jog ${axis1Deg.toFixed(6)} ${axis2Deg.toFixed(6)}`);
  }

  /** Whether jogs offset the track. Where the status does not say, whether this session made any. */
  isJogged(status?: RigStatus): boolean {
    if (status?.jog1Deg !== undefined) return offsetText(status) !== undefined;
    return this.#hasJogged && (status?.mode ?? "track") === "track";
  }

  /** Takes the jogs off the track, and keeps the target. */
  async clearJogs(): Promise<void> {
    const { state, reason, mode, target } = await this.status();
    // Off the track, "track" could lift a stop or leave a pose.
    if (mode !== "track" || (state !== "tracking" && state !== "slewing")) {
      throw new InputError(`the mount is not tracking (${state}: ${reason}).`);
    }
    await this.command("track");
    // That went back to the schedule.
    if (target !== null && (await this.status()).target !== target) {
      await this.command(`track ${target}`);
    }
  }

  /** Ends whatever waits for the mount to rest. */
  callOff(): void {
    this.#waits++;
  }

  /** Brakes the mount, and calls off whatever waits for it to rest. */
  async stop(): Promise<void> {
    this.callOff();
    await this.command("stop");
  }

  /** Records that the spot is on the mark now. */
  async record(target = ""): Promise<RigShot> {
    const { id } = await this.command(`shot ${target}`.trim());
    // Ids start again on a board whose flash was wiped.
    this.#lastId = Math.min(this.#lastId, Number(id) - 1);
    await this.fetchShots(Number(id));
    const shot = this.shots.filter((each) => each.id === id).at(-1);
    if (shot === undefined) throw new InputError("that very shot was dropped before.");
    return shot;
  }

  /** Saves the device's shots that are new here, and returns them. `ownId` makes no news. */
  async fetchShots(ownId?: number): Promise<RigShot[]> {
    const fetched: DeviceShot[] = [];
    let lastId: number;
    for (let afterId = this.#lastId; ;) {
      const reply = await this.command(`shots list ${afterId}`);
      const page = reply.shots as DeviceShot[];
      fetched.push(...page);
      lastId = Number(reply.lastId);
      if (lastId < afterId) afterId = 0;
      else if (reply.next && page.length > 0) afterId = page[page.length - 1].id;
      else break;
    }
    const added = this.#book.add(fetched.map(savedShot));
    this.#lastId = lastId;
    const count = added.filter(({ id }) => id !== ownId).length;
    if (count > 0) this.onNews(`Fetched ${count} shot${count > 1 ? "s" : ""} from the device.`);
    return added;
  }

  /** Leaves a shot out for good. Default: the last. */
  drop(number?: number): RigShot {
    return this.#book.drop(number);
  }

  /** Drops every shot, here and on the device. */
  async clearShots(): Promise<void> {
    await this.fetchShots();
    this.#book.dropAll();
    await this.command("shots clear");
  }

  /** Fits all shots to the device's own settings. A residual's `line` is its shot's `number`. */
  async fit(): Promise<Fit> {
    await this.fetchShots();
    const settings = await this.settings();
    const { time } = await this.status();
    const shots = this.shots.map((shot) => fittedShot(shot, settings));
    return calibrate(settings, shots, time === null ? Date.now() : Date.parse(time));
  }

  /** Stores a calibration on the device. Default: a fresh fit's. */
  async upload(calibration?: Calibration): Promise<Calibration> {
    calibration ??= (await this.fit()).calibration;
    const reply = await this.command(`calibration load ${JSON.stringify(calibration)}`);
    if (reply.problem) this.onNews(`The calibration is stored, but not in use: ${reply.problem}`);
    else if (reply.needsRestart) this.onNews("The calibration applies after a restart.");
    return calibration;
  }

  async close(): Promise<void> {
    this.callOff();
    await this.#link.close?.();
  }
}
