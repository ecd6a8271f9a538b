import type { Ports, SunSensor } from "../hal/ports.js";
import { Clock } from "./clock/clock.js";
import { startHeartbeat } from "./control/heartbeat.js";
import type { Journal } from "./control/journal.js";
import type { Models } from "./control/pilot.js";
import { Refusal } from "./control/refusal.js";
import { idleStatus, type Status } from "./control/status.js";
import { Supervisor } from "./control/supervisor.js";
import { Wind } from "./control/wind.js";
import { CommandTable } from "./link/commands.js";
import { Console } from "./link/console.js";
import type { Device, DeviceStatus } from "./link/device.js";
import { Diagnostics } from "./link/diagnostics.js";
import type { Link, LinkFactory } from "./link/link.js";
import { SelfTest } from "./link/self-test.js";
import { SunSeeker } from "./link/sun-seeker.js";
import { firstTargetName, shotFrom } from "./link/take-shot.js";
import type { Settings } from "./settings/schema.js";
import { SettingError } from "./settings/setting-error.js";
import { sourceFor } from "./sky/source.js";
import { EventLog } from "./store/event-log.js";
import { fingerprint, Records } from "./store/records.js";
import { Restarts } from "./store/restarts.js";
import { SettingsStore } from "./store/settings-store.js";
import { type Shot, Shots } from "./store/shots.js";

/** What is baked into the image. */
export interface Build {
  /** A parsed config file, or undefined. */
  readonly config: unknown;
  readonly dateMs: number;
  readonly models?: Models;
  readonly links?: readonly LinkFactory[];
}

const RESTART_TICKS = 2;
const RESTART_NEEDED = 'stored settings wait for "restart"';
const HELD = "it keeps resetting, and waits before it tries again: see the log";

/** Changes with what a running supervisor cannot take. Default travel depends on the hemisphere. */
function mechanicsPrint({ mount, safety, links, site }: Settings): number {
  return fingerprint([mount, safety, links, site.latitudeDeg < 0]);
}

/** The whole firmware. Making one starts it. */
export class Firmware implements Device, Journal {
  readonly commands: CommandTable = new CommandTable(this);
  readonly clock: Clock;
  readonly log: EventLog;
  readonly shots: Shots;
  readonly diagnostics: Diagnostics;
  readonly settings: SettingsStore;
  needsRestart = false;
  readonly #ports: Ports;
  readonly #journal: Journal;
  readonly #records: Records;
  readonly #models: Models | undefined;
  readonly #restarts: Restarts;
  readonly #console: Console | undefined;
  #supervisor: Supervisor | undefined;
  #links: readonly Link[] = [];
  #selfTest: SelfTest | undefined;
  /** Watches while the mount is held after resets. */
  #windInHold: Wind | undefined;
  #sensor: SunSensor | undefined;
  #seeker: SunSeeker | undefined;
  /** Why there is no supervisor. */
  #problem = HELD;
  #mechanicsPrint = 0;
  #ticksToRestart = 0;

  constructor(ports: Ports, build: Build, journal: Journal) {
    const { timers, console: stream } = ports;
    const records = new Records(ports.storage);
    const resetReason = ports.processor.resetReason();
    this.#ports = ports;
    this.#journal = journal;
    this.#records = records;
    this.#models = build.models;
    this.#restarts = new Restarts(records, resetReason);
    this.clock = new Clock(
      ports,
      build.dateMs,
      this,
      () => this.isMoving || this.diagnostics.isTesting,
    );
    this.log = new EventLog(records, this.clock);
    this.shots = new Shots(records);
    this.diagnostics = new Diagnostics(ports, build.dateMs);
    this.#console = stream && new Console(stream, this.commands, timers);
    if (stream) stream.onReadable = (): void => this.#console?.wake();
    this.#console?.tell("note", `Sunward has started (${resetReason}). Type "help".`);
    this.log.add(`${this.#restarts.wasPlanned ? "Started" : "Unplanned reset"}: ${resetReason}`);
    this.settings = new SettingsStore(records, build.config, this, (settings) => {
      sourceFor(settings, build.models);
    });
    timers.onCrash = (error): void => this.#crash(error);
    startHeartbeat(timers, this.#tick);
    try {
      if (this.#restarts.holdS === 0) this.#start();
      else this.#hold();
      this.#startLinks(build.links ?? []);
    } catch (error) {
      this.#crash(error);
    }
  }

  get isMoving(): boolean {
    return this.#supervisor?.isMoving ?? false;
  }

  get isHeld(): boolean {
    return this.#supervisor?.isHeld ?? false;
  }

  get pilot(): Device["pilot"] {
    return this.#supervisor?.pilot;
  }

  headline(): Pick<Status, "state" | "reason"> {
    return this.#supervisor?.headline() ?? this.#idleStatus();
  }

  status(): DeviceStatus {
    return Object.assign(this.#supervisor?.status() ?? this.#idleStatus(), {
      timeWarning: this.clock.warning || null,
      settingsWarning: this.needsRestart ? RESTART_NEEDED : this.settings.warning || null,
    });
  }

  note(message: string): void {
    this.#journal.note(message);
    this.#console?.tell("note", message);
  }

  fault(message: string): void {
    this.#journal.fault(message);
    this.#console?.tell("fault", message);
    this.log.add(message);
  }

  takeControl(): Supervisor {
    if (!this.#supervisor) throw new Refusal(`The mount is not running: ${this.#problem}`);
    this.#seeker?.standAside();
    return this.#supervisor;
  }

  apply(settings: Settings | SettingError): boolean {
    const supervisor = this.#supervisor;
    const isValid = !(settings instanceof SettingError);
    // A first set-up waits too: the required keys alone would start it with default mechanics.
    if (!isValid || !supervisor || mechanicsPrint(settings) !== this.#mechanicsPrint) {
      this.needsRestart = isValid || supervisor !== undefined;
      if (this.#problem !== HELD) this.#problem = isValid ? RESTART_NEEDED : settings.message;
      return false;
    }
    this.needsRestart = false;
    supervisor.configure(settings);
    this.#equip(settings, supervisor);
    return true;
  }

  shoot(targetName?: string): Shot {
    return this.shots.add(
      shotFrom(this.status(), this.clock.now(), this.#runningSettings().aim, targetName),
    );
  }

  selfTest(): SelfTest {
    const settings = this.#runningSettings();
    if (!this.#selfTest?.isTurning) this.takeControl().stop();
    return (this.#selfTest ??= new SelfTest(this, this.#ports, settings));
  }

  setRemoteWind(isHigh: boolean): void {
    this.#supervisor?.setRemoteWind(isHigh);
    if (this.#windInHold) this.#windInHold.isRemoteHigh = isHigh;
  }

  restart(): void {
    this.#ticksToRestart = RESTART_TICKS;
  }

  #hold(): void {
    this.fault(`Too many resets in a row: holding still for ${this.#restarts.holdS} s.`);
    const settings = this.settings.load();
    if (settings instanceof SettingError) return;
    this.#windInHold = new Wind(settings.safety.wind, this.#ports.wind, this);
  }

  #startLinks(factories: readonly LinkFactory[]): void {
    const settings = factories.length > 0 ? this.settings.load() : undefined;
    if (settings === undefined || settings instanceof SettingError) return;
    const { commands } = this;
    const context = { settings, commands, ports: this.#ports, device: this, journal: this };
    this.#links = factories.flatMap((factory) => factory(context) ?? []);
  }

  #start(): void {
    this.#windInHold = undefined;
    try {
      const settings = this.settings.load();
      if (settings instanceof SettingError) throw settings;
      this.#supervisor = new Supervisor(
        settings,
        this.#ports,
        this.clock,
        this,
        this.#records,
        this.#models,
      );
      this.#mechanicsPrint = mechanicsPrint(settings);
      this.needsRestart = false;
      this.#problem = "";
      this.#equip(settings, this.#supervisor);
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      this.#problem = error.message;
      this.fault(`unconfigured: ${error.message}`);
    }
  }

  #equip({ sunSensor, aim }: Settings, supervisor: Supervisor): void {
    this.#seeker = undefined;
    if (!sunSensor || aim.source !== "sun") return;
    this.#sensor ??= this.#ports.openSunSensor?.();
    if (!this.#sensor) return this.fault("sunSensor is set, but the board has no pins for one.");
    const target = aim.kind === "heliostat" ? (sunSensor.target ?? firstTargetName(aim)) : null;
    const shoot = (by1Deg: number, by2Deg: number): void => this.#shootOffset(by1Deg, by2Deg);
    this.#seeker = new SunSeeker(this.#sensor, sunSensor, supervisor, target, shoot);
  }

  #shootOffset(by1Deg: number, by2Deg: number): void {
    const shot = shotFrom(this.status(), this.clock.now(), this.#runningSettings().aim);
    this.shots.add({ ...shot, axis1Deg: shot.axis1Deg + by1Deg, axis2Deg: shot.axis2Deg + by2Deg });
  }

  /** Read from flash, since they are rarely needed and RAM is short. */
  #runningSettings(): Settings {
    const settings = this.settings.load();
    if (settings instanceof SettingError) throw new Refusal(settings.message);
    if (this.needsRestart) throw new Refusal(`Not now: ${RESTART_NEEDED}.`);
    return settings;
  }

  readonly #tick = (): void => {
    const restarts = this.#restarts;
    if (this.#ticksToRestart > 0 && --this.#ticksToRestart === 0) {
      restarts.plan();
      return this.#reset();
    }
    this.diagnostics.ticks++;
    this.log.tick();
    restarts.tick();
    if (this.#windInHold?.tick()) restarts.hurry();
    if (this.#problem === HELD && restarts.holdS === 0) this.#start();
    if (this.#selfTest?.tick() === false) this.#selfTest = undefined;
    for (let i = 0; i < this.#links.length; i++) this.#links[i].tick();
    this.#console?.tick();
    this.#seeker?.tick();
    this.#supervisor?.tick();
  };

  #crash(error: unknown): void {
    this.#powerOff();
    this.#problem = "it has crashed";
    this.#supervisor = this.#seeker = undefined;
    this.fault(`Crashed: ${error}`);
    this.#reset();
  }

  #powerOff(): void {
    for (const { motor } of this.#ports.axes) motor.powerOff();
  }

  #reset(): void {
    this.#powerOff();
    this.log.flush();
    this.#ports.processor.restart();
  }

  #idleStatus(): Status {
    const state = this.#problem === HELD ? "fault" : "unconfigured";
    return idleStatus(state, this.#problem, this.clock.trusted);
  }
}
