import type { Ports } from "../hal/ports.js";
import { Clock } from "./clock/clock.js";
import { StoredTime } from "./clock/stored-time.js";
import { Controller } from "./control/controller.js";
import { startHeartbeat } from "./control/heartbeat.js";
import type { Crash, Journal } from "./control/journal.js";
import type { Order, Origin } from "./control/orders.js";
import type { Models } from "./control/pilot.js";
import { REASONS } from "./control/reasons.js";
import { Refusal } from "./control/refusal.js";
import type { Headline } from "./control/status.js";
import type { RemoteWind } from "./control/wind.js";
import { CommandTable } from "./link/commands.js";
import { Console } from "./link/console.js";
import type { Device, DeviceStatus } from "./link/device.js";
import { Diagnostics } from "./link/diagnostics.js";
import type { Link, LinkFactory } from "./link/link.js";
import { SelfTest } from "./link/self-test.js";
import { SensorShots } from "./link/sensor-shots.js";
import { shotFrom } from "./link/take-shot.js";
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
  readonly #models: Models | undefined;
  readonly #restarts: Restarts;
  readonly #console: Console | undefined;
  readonly #controller: Controller;
  #links: readonly Link[] = [];
  #selfTest: SelfTest | undefined;
  #sensorShots: SensorShots | undefined;
  #mechanicsPrint = 0;
  #ticksToRestart = 0;

  constructor(ports: Ports, build: Build, journal: Journal) {
    const { timers, console: stream } = ports;
    const records = new Records(ports.storage);
    const resetReason = ports.processor.resetReason();
    this.#ports = ports;
    this.#journal = journal;
    this.#models = build.models;
    this.#restarts = new Restarts(records, resetReason);
    this.clock = new Clock(
      ports,
      build.dateMs,
      this,
      new StoredTime(records, timers),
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
    const settings = this.settings.load();
    const isValid = !(settings instanceof SettingError);
    const safety = isValid ? settings.safety : undefined;
    this.#controller = new Controller(safety, ports, this.clock, this, records);
    timers.onCrash = (error): void => this.#crash(error);
    startHeartbeat(timers, this.#tick);
    try {
      if (isValid) this.#mechanicsPrint = mechanicsPrint(settings);
      if (this.#restarts.holdS === 0) this.#start(settings);
      else this.#hold();
      if (isValid) this.#startLinks(build.links ?? [], settings);
    } catch (error) {
      this.#crash(error);
    }
  }

  get isMoving(): boolean {
    return this.#controller.supervisor?.mechanism.isMoving ?? false;
  }

  get isHeld(): boolean {
    return this.#controller.orders.isStopped;
  }

  get windAlarm(): Device["windAlarm"] {
    return this.#controller.wind.alarm;
  }

  get pilot(): Device["pilot"] {
    return this.#controller.supervisor?.pilot;
  }

  headline(): Headline {
    return this.#controller.headline();
  }

  status(): DeviceStatus {
    const warning = this.needsRestart ? REASONS["restart-needed"] : this.settings.warning;
    return Object.assign(this.#controller.status(), {
      timeWarning: this.clock.warning || null,
      settingsWarning: warning || this.#sensorShots?.problem || null,
    });
  }

  note(message: string): void {
    this.#journal.note(message);
    this.#console?.tell("note", message);
  }

  fault(message: string, crash?: Crash): void {
    this.#journal.fault(message, crash);
    this.#console?.tell("fault", message);
    this.log.add(message);
  }

  order(order: Order, origin: Origin): void {
    this.#controller.order(order, origin);
    this.#sensorShots?.seeker?.standAside();
  }

  apply(settings: Settings | SettingError): boolean {
    const controller = this.#controller;
    const isRunning = controller.supervisor !== undefined;
    const isValid = !(settings instanceof SettingError);
    // A first set-up waits too: the required keys alone would start it with default mechanics.
    if (!isValid || !isRunning || mechanicsPrint(settings) !== this.#mechanicsPrint) {
      this.needsRestart = isValid || isRunning;
      if (isRunning || controller.idleCode === "reset-loop") return false;
      if (isValid) controller.idle("restart-needed");
      else controller.idle("bad-settings", settings.message);
      return false;
    }
    this.needsRestart = false;
    controller.configure(settings);
    this.#equip(settings);
    return true;
  }

  shoot(targetName?: string): Shot {
    return this.shots.add(
      shotFrom(this.status(), this.clock.now(), this.#runningSettings().aim, targetName),
    );
  }

  selfTest(axis?: number): string {
    const settings = this.#runningSettings();
    if (!this.pilot) throw new Refusal(`The mount is not running: ${this.headline().reason}`);
    const test = this.#selfTest ?? new SelfTest(this, this.#ports, settings);
    const text = axis === undefined ? test.report() : test.moveMotor(axis);
    this.#selfTest = test;
    return text;
  }

  setRemoteWind(word: RemoteWind): void {
    const { wind } = this.#controller;
    wind.remote = word;
    wind.hasFeed = true;
  }

  restart(): void {
    this.#ticksToRestart = RESTART_TICKS;
  }

  #hold(): void {
    this.#controller.idle("reset-loop");
    this.fault(`Too many resets in a row: holding still for ${this.#restarts.holdS} s.`);
  }

  /** Once a second, until the unplanned resets are forgotten. */
  #serveHold(): void {
    const restarts = this.#restarts;
    const wasHeld = restarts.holdS > 0;
    if (this.windAlarm) restarts.hurry();
    restarts.tick();
    if (!wasHeld || restarts.holdS > 0) return;
    const settings = this.settings.load();
    const isValid = !(settings instanceof SettingError);
    // The stop switch, the wind and the links have been running on the settings of the start.
    if (isValid && mechanicsPrint(settings) !== this.#mechanicsPrint) this.restart();
    else this.#start(settings);
  }

  #startLinks(factories: readonly LinkFactory[], settings: Settings): void {
    const { commands } = this;
    const context = { settings, commands, ports: this.#ports, device: this, journal: this };
    this.#links = factories.flatMap((factory) => factory(context) ?? []);
  }

  #start(settings: Settings | SettingError): void {
    try {
      if (settings instanceof SettingError) throw settings;
      this.#controller.start(settings, this.#ports.axes, this.#models);
      this.needsRestart = false;
      this.#equip(settings);
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      this.#controller.idle("bad-settings", error.message);
      this.fault(`unconfigured: ${error.message}`);
    }
  }

  #equip(settings: Settings): void {
    if (settings.sunSensor) {
      const shoot = this.#shootOffset.bind(this);
      this.#sensorShots ??= new SensorShots(this.#ports.openSunSensor, this.#controller, shoot);
    }
    this.#sensorShots?.configure(settings);
  }

  #shootOffset(by1Deg: number, by2Deg: number): void {
    const shot = shotFrom(this.status(), this.clock.now(), this.#runningSettings().aim);
    this.shots.add({ ...shot, axis1Deg: shot.axis1Deg + by1Deg, axis2Deg: shot.axis2Deg + by2Deg });
  }

  /** Read from flash, since they are rarely needed and RAM is short. */
  #runningSettings(): Settings {
    const settings = this.settings.load();
    if (settings instanceof SettingError) throw new Refusal(settings.message);
    if (this.needsRestart) throw new Refusal(`Not now: ${REASONS["restart-needed"]}.`);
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
    if (restarts.count > 0) this.#serveHold();
    if (this.#selfTest?.tick() === false) this.#selfTest = undefined;
    for (let i = 0; i < this.#links.length; i++) this.#links[i].tick();
    this.#console?.tick();
    this.#sensorShots?.seeker?.tick();
    this.#controller.tick();
  };

  #crash(error: unknown): void {
    this.#powerOff();
    this.#controller.idle("crashed");
    this.#sensorShots = undefined;
    this.fault(`Crashed: ${error}`, { error });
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
}
