import { isDeepStrictEqual } from "node:util";
import { replyText } from "../../src/link/reply-text.js";
import type { Fit } from "../calibrate/calibrate.js";
import { InputError } from "../cli/input-error.js";
import { withSetting, type ConfigFile } from "../files/config.js";
import type { DateOrder } from "../files/date.js";
import { parseNumber } from "../files/number.js";
import { parseTime } from "../files/time.js";
import { refuseOverwrite, writeWhole } from "../files/write-whole.js";
import type { Rehearsal } from "./rehearsal.js";
import type { RigSession } from "./session.js";
import { fitLines, shotLine, spotLine, statusLines } from "./text.js";

const UNIT_MS: Readonly<Record<string, number>> = { s: 1e3, min: 6e4, h: 36e5, d: 864e5 };

export const DESK_HELP = `Commands, one a line:
  status                 What the machine is doing
  jog DEG1 [DEG2]        Move the spot
  record [TARGET]        Take a shot: the spot is on the mark
  shots, drop [N], clear List the shots; drop the last or one; drop all
  fit, upload            Fit and show residuals; fit and store on the device
  save FILE              Write a config with the fitted calibration
  wait [SECONDS]         Wait for rest, or so long, and fetch new shots
  quit
In the simulator:
  spot, centre           Say where the spot is; jog it onto the mark
  skip 2h|90d|TIME|next  Go ahead; next is the advised time for a shot
  power-cycle
Any other line goes to the device's console: track, stop, home, time, set...`;

export interface DeskOptions {
  readonly rehearsal?: Rehearsal;
  /** The file that `save` starts from. Default: the device's settings. */
  readonly config?: ConfigFile;
  /** Written at each upload. */
  readonly outPath?: string;
  /** Files that `save` must not replace. */
  readonly inputPaths: readonly (string | undefined)[];
  readonly timeZone?: string;
  readonly dateOrder?: DateOrder;
}

/** For people, and for programs. */
export interface Outcome {
  readonly lines: readonly string[];
  readonly result: unknown;
}

const said = (result: unknown, ...lines: string[]): Outcome => ({ result, lines });

/** The commands behind both the keys and a script. */
export class Desk {
  readonly session: RigSession;
  readonly rehearsal: Rehearsal | undefined;
  readonly #options: DeskOptions;

  constructor(session: RigSession, options: DeskOptions) {
    this.session = session;
    this.rehearsal = options.rehearsal;
    this.#options = options;
  }

  /** Rejects with InputError. */
  async run(line: string): Promise<Outcome> {
    const [, word = "", rest = ""] = /^(\S+)\s*(.*)$/s.exec(line.trim()) ?? [];
    const { session } = this;
    const name = word.toLowerCase();
    switch (rest === "" ? name : `${name} …`) {
      case "help":
        return said({ text: DESK_HELP }, ...DESK_HELP.split("\n"));
      case "status":
        return session.status().then((status) => said(status, ...statusLines(status)));
      case "record":
      case "record …":
      case "shot":
      case "shot …":
        return session.record(rest).then((shot) => said(shot, `Recorded ${shotLine(shot)}`));
      case "shots":
        await session.fetchShots();
        return said(session.shots, ...session.shots.map(shotLine), `${session.shots.length} kept.`);
      case "drop":
      case "drop …": {
        const range = { min: 1, max: 1e9, whole: true };
        const shot = session.drop(rest === "" ? undefined : parseNumber(rest, "drop", range));
        return said(shot, `Dropped ${shotLine(shot)}`);
      }
      case "clear":
        await session.clearShots();
        return said({}, "Dropped every shot.");
      case "fit":
        return this.#shown(await session.fit());
      case "upload":
        return this.#upload();
      case "save …":
        return this.#save(rest.replace(/^"(.*)"$/, "$1"), await session.fit());
      case "wait":
      case "wait …":
        return this.#wait(rest);
      case "spot":
        return this.#spot(name);
      case "centre":
      case "center":
        await this.#simulator(name).centre();
        return this.#spot(name);
      case "skip …":
        await this.#simulator(name).skipTo(await this.#skipEndMs(rest));
        return this.run("status");
      case "power-cycle":
        await this.#simulator(name).cyclePower();
        return this.run("status");
      case "save":
        throw new InputError("save needs a file: save calibrated.json");
      case "skip":
        throw new InputError("skip needs a length or a time: skip 2h");
      default:
        if (/^(fit|upload|clear|spot|centre|center|power-cycle)$/.test(name)) {
          throw new InputError(`${name} takes nothing after it.`);
        }
        return this.#passOn(`${name} ${rest}`.trim());
    }
  }

  async #passOn(line: string): Promise<Outcome> {
    const replies = [await this.session.command(line)];
    for (let next; typeof (next = replies[replies.length - 1].next) === "string";) {
      replies.push(await this.session.command(next));
    }
    const lines = replies.flatMap((reply) => replyText(reply).split("\n"));
    return { result: replies.length === 1 ? replies[0] : replies, lines };
  }

  async #shown(fit: Fit): Promise<Outcome> {
    return { result: fit, lines: fitLines(fit, this.session.shots, await this.session.settings()) };
  }

  async #upload(): Promise<Outcome> {
    const { outPath } = this.#options;
    const fit = await this.session.fit();
    await this.session.upload(fit.calibration);
    const count = fit.residuals.length - fit.rejectedRows.length;
    const saved = outPath === undefined ? [] : (await this.#save(outPath, fit)).lines;
    return said(fit, `Uploaded the fit of ${count} shot${count > 1 ? "s" : ""}.`, ...saved);
  }

  async #save(path: string, { calibration }: Fit): Promise<Outcome> {
    const { config, inputPaths } = this.#options;
    refuseOverwrite(path, inputPaths);
    const { site, mount, aim, sky } = await this.session.settings();
    if (
      config &&
      !isDeepStrictEqual(config.settings, { ...config.settings, site, mount, aim, sky })
    ) {
      this.session.onNews("The config differs from the device's settings, which the fit is for.");
    }
    const text = config?.text ?? `${JSON.stringify(await this.session.config(), undefined, 2)}\n`;
    writeWhole(path, withSetting(text, "calibration", calibration));
    return said({ path }, `Wrote ${path}.`);
  }

  async #wait(seconds: string): Promise<Outcome> {
    const { session } = this;
    if (seconds === "") await session.settle();
    else {
      const forMs = 1000 * parseNumber(seconds, "wait", { min: 0, max: 1e6 });
      await session.watch(forMs, this.rehearsal ? 600_000 : 1000);
    }
    return this.run("status");
  }

  async #spot(name: string): Promise<Outcome> {
    const rehearsal = this.#simulator(name);
    await this.session.settle();
    const spot = rehearsal.spot();
    return said(spot ?? null, spotLine(spot));
  }

  async #skipEndMs(text: string): Promise<number> {
    const length = /^([\d.,]+) ?(s|min|h|d)$/i.exec(text);
    if (length) {
      const count = parseNumber(length[1], "skip", { min: 0, max: 1e9 });
      return this.#simulator("skip").nowMs + Math.round(count * UNIT_MS[length[2].toLowerCase()]);
    }
    if (text.toLowerCase() !== "next") {
      return parseTime(
        text,
        "skip (give 30s, 10min, 2h, 90d, next or a time)",
        this.#options.timeZone,
        this.#options.dateOrder,
      );
    }
    const { nextShot, bestShot } = await this.session.fit();
    const advised = nextShot ?? bestShot;
    if (advised === null) throw new InputError("the fit knows of no good time for a shot.");
    return Date.parse(advised.time);
  }

  #simulator(name: string): Rehearsal {
    if (this.rehearsal) return this.rehearsal;
    throw new InputError(`${name} works only in the simulator, with --sim.`);
  }
}
