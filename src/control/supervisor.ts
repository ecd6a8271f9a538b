import type { Ports } from "../../hal/ports.js";
import type { Clock } from "../clock/clock.js";
import { DEGREE } from "../math/angle.js";
import { travelsOf } from "../mount/travel.js";
import type { Settings } from "../settings/schema.js";
import type { Records } from "../store/records.js";
import { EmergencyStop } from "./emergency-stop.js";
import { TICK_MS } from "./heartbeat.js";
import type { Journal } from "./journal.js";
import { Mechanism } from "./mechanism.js";
import { Memory } from "./memory.js";
import { checkReach, Orders } from "./orders.js";
import { Pilot, type Models } from "./pilot.js";
import { Priorities } from "./priorities.js";
import { Refusal } from "./refusal.js";
import { STOP_ASKED, type Status } from "./status.js";
import { Wind } from "./wind.js";

/** The mount holds a pose for a tick, so it aims at the middle of it. */
const AHEAD_MS = TICK_MS / 2;

/** Runs the mount and takes orders. A refused order throws Refusal, and changes nothing. */
export class Supervisor {
  readonly #clock: Clock;
  readonly #mount: Settings["mount"];
  readonly #models: Models | undefined;
  readonly #orders = new Orders();
  readonly #stop: EmergencyStop;
  readonly #wind: Wind;
  readonly #mechanism: Mechanism;
  readonly #memory: Memory;
  readonly #priorities: Priorities;
  /** Has the latest settings, and is yet to take over. */
  #nextPilot: Pilot | undefined;
  /** Ticks since the last decision. */
  #undecidedS = 0;

  constructor(
    settings: Settings,
    ports: Ports,
    clock: Clock,
    journal: Journal,
    records: Records,
    models?: Models,
  ) {
    const { site, mount, safety } = settings;
    const stop = new EmergencyStop(safety, ports.stopSwitch);
    const context = { journal, stop, beforeMove: (): void => {} };
    this.#clock = clock;
    this.#mount = mount;
    this.#models = models;
    this.#stop = stop;
    this.#wind = new Wind(safety.wind, ports.wind, journal);
    this.#mechanism = new Mechanism(ports.axes, travelsOf(mount, site.latitudeDeg), context);
    const pilot = new Pilot(settings, this.#mechanism, models);
    const claims = { clock, journal, stop, wind: this.#wind, orders: this.#orders };
    this.#priorities = new Priorities(claims, this.#mechanism, pilot, mount.homeEveryNights);
    this.#memory = new Memory(records, claims, this.#mechanism, mount);
    // The memory needs the axes, and they need it.
    context.beforeMove = this.#memory.beforeMove;
    this.#memory.recall();
  }

  get isMoving(): boolean {
    return this.#mechanism.isMoving;
  }

  /** Whether the owner's `stop` stands, even while something outranks it. */
  get isHeld(): boolean {
    return this.#orders.isStopped;
  }

  get pilot(): Pick<Pilot, "pointing" | "goal" | "hasZones"> {
    return this.#priorities.pilot;
  }

  /** The part of the status that takes no arithmetic. */
  headline(): Pick<Status, "state" | "reason"> {
    return { state: this.#priorities.state, reason: this.#priorities.reason };
  }

  status(): Status {
    const { axis1, axis2 } = this.#mechanism.pose;
    return {
      state: this.#priorities.state,
      reason: this.#priorities.reason,
      mode: this.#orders.mode,
      timeTrusted: this.#clock.trusted,
      positionTrusted:
        this.#mechanism.isTrusted && !this.#priorities.isLeavingHome && !this.#stop.isInForce,
      axis1Deg: axis1 / DEGREE,
      axis2Deg: axis2 / DEGREE,
      target: this.#priorities.pilot.target?.name ?? null,
      windStow: this.#wind.reason !== "",
      windMps: this.#wind.speedMps,
    };
  }

  /** Takes new settings. Those under `mount` and `safety` wait for a restart. */
  configure(settings: Settings): void {
    this.#nextPilot = new Pilot({ ...settings, mount: this.#mount }, this.#mechanism, this.#models);
    this.#changePilot();
    // Jogs corrected the old pointing, and would now be an error.
    if (this.#orders.mode === "track") this.#orders.pose.axis1 = this.#orders.pose.axis2 = 0;
    // A move under way was checked against the old zones and targets.
    if (this.#mechanism.isMoving) this.#decide();
  }

  tick(): void {
    const stop = this.#stop;
    stop.tick();
    const isWindy = this.#wind.tick();
    const isTrusted = this.#mechanism.tick(isWindy);
    this.#undecidedS++;
    // Each order is decided as it comes, and a span ends before the sky changes anything. So if
    // these inputs are as they were, the decision to track stands. Untrusted time is NaN.
    const isUndisturbed = !stop.isInForce && !isWindy && isTrusted;
    if (isUndisturbed && this.#priorities.pilot.span.follow(this.#clock.now() + AHEAD_MS)) return;
    this.#decide();
  }

  /** No name means the schedule. */
  track(targetName?: string): void {
    this.#orders.choose((this.#nextPilot ?? this.#priorities.pilot).pointing.targets, targetName);
    this.#orders.give("track");
    this.#decide();
  }

  stow(): void {
    this.#orders.give("stow");
    this.#decide();
  }

  home(): void {
    this.#refuseIfOverruled();
    this.#orders.isStopped = false;
    this.#mechanism.check("homing was asked for");
    this.#decide();
  }

  moveTo(axis1Deg: number, axis2Deg: number): void {
    this.#refuseIfOverruled();
    if (!this.#mechanism.isTrusted) throw new Refusal("The position is not trusted: home first.");
    checkReach(this.#priorities.pilot.pointing.travels, axis1Deg * DEGREE, axis2Deg * DEGREE);
    this.#orders.give("manual", axis1Deg * DEGREE, axis2Deg * DEGREE);
    this.#decide();
  }

  /** On the Sun's track it adds an offset, which `track` clears. Elsewhere it is a manual move. */
  jog(axis1Deg: number, axis2Deg: number): void {
    const { mode, isStopped, pose } = this.#orders;
    const { state } = this.#priorities;
    const isOnTrack = state === "tracking" || state === "slewing";
    const from = mode === "manual" && !isStopped ? pose : this.#mechanism.pose;
    const to1Deg = from.axis1 / DEGREE + axis1Deg;
    const to2Deg = from.axis2 / DEGREE + axis2Deg;
    if (!isOnTrack) return this.moveTo(to1Deg, to2Deg);
    checkReach(this.#priorities.pilot.pointing.travels, to1Deg * DEGREE, to2Deg * DEGREE);
    this.#orders.give("track", pose.axis1 + axis1Deg * DEGREE, pose.axis2 + axis2Deg * DEGREE);
    this.#decide();
  }

  /** Holds still until the next order. Unlike the emergency stop, it yields to wind. */
  stop(): void {
    this.#orders.isStopped = true;
    if (this.#priorities.reason === STOP_ASKED) this.#mechanism.brake();
    this.#decide();
  }

  /** For the self-test, after `stop`: turns one axis a little, homed or not. Returns degrees. */
  nudge(index: number, direction: number): number {
    this.#refuseIfOverruled();
    return this.#mechanism.axes[index].nudge(direction);
  }

  resume(): void {
    this.#stop.resume();
    this.#orders.isStopped = false;
    this.#decide();
  }

  setRemoteWind(isHigh: boolean): void {
    this.#wind.isRemoteHigh = isHigh;
  }

  #refuseIfOverruled(): void {
    if (this.#stop.isInForce) throw new Refusal(`Not now: ${this.#stop.reason}.`);
    if (this.#wind.reason !== "") throw new Refusal(`Not now: ${this.#wind.reason}.`);
  }

  /** Among zones a new pilot brakes and routes afresh, which must not hold a wind stow up. */
  #changePilot(): void {
    if (this.#nextPilot === undefined) return;
    const { state, pilot } = this.#priorities;
    const isOnTheWay = state === "stowing" || state === "homing";
    if (isOnTheWay && pilot.isGuarding && this.#wind.reason !== "") return;
    this.#priorities.pilot = this.#nextPilot;
    this.#nextPilot = undefined;
  }

  #decide(): void {
    const priorities = this.#priorities;
    this.#changePilot();
    priorities.pilot.look(this.#clock.now() + AHEAD_MS, this.#orders.targetName);
    priorities.obey();
    const { state } = priorities;
    this.#memory.update(this.#undecidedS, state === "stowed" || state === "stopped");
    this.#undecidedS = 0;
  }
}
