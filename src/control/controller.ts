import type { Ports } from "../../hal/ports.js";
import type { Clock } from "../clock/clock.js";
import { DEGREE } from "../math/angle.js";
import { pose } from "../mount/mount.js";
import { readField } from "../settings/read-field.js";
import { SAFETY, type SafetySettings } from "../settings/safety.js";
import type { Settings } from "../settings/schema.js";
import type { Records } from "../store/records.js";
import type { Claims } from "./claims.js";
import { EmergencyStop } from "./emergency-stop.js";
import type { Journal } from "./journal.js";
import { checkReach, checkTarget } from "./order-checks.js";
import { type Order, Orders, type Origin } from "./orders.js";
import type { Models } from "./pilot.js";
import { refusalOf, type Situation } from "./policy.js";
import { type AxisFault, axisFaultText, type ReasonCode, REASONS } from "./reasons.js";
import { Refusal } from "./refusal.js";
import { LASTING_S, SavedState } from "./saved-state.js";
import type { Headline, Status } from "./status.js";
import { Supervisor } from "./supervisor.js";
import { isMeasured, Wind } from "./wind.js";

/** Without settings nothing is watched, and so nothing that was stored may lapse. */
function unwatched(): SafetySettings {
  const safety = readField(SAFETY, {}, "safety");
  return { ...safety, stopLatches: true, wind: { ...safety.wind, dwellS: Infinity } };
}

/**
 * Takes every order, and watches the emergency stop and the wind. It lasts from the start, so all
 * of that works even while nothing runs the mount.
 */
export class Controller implements Claims {
  readonly clock: Clock;
  readonly journal: Journal;
  readonly orders = new Orders();
  readonly stop: EmergencyStop;
  readonly wind: Wind;
  /** Undefined while the mount is not running. */
  supervisor: Supervisor | undefined;
  /** Why it is not, and for "bad-settings" the error. */
  idleCode: ReasonCode = "starting";
  #idleDetail: string | undefined;
  readonly #saved: SavedState;
  #runS = 0;
  #decidedS = 0;
  /** When the last order has lasted, and may be stored from the ration's reserve. */
  #lastsS = 0;

  constructor(
    safety: SafetySettings = unwatched(),
    ports: Pick<Ports, "stopSwitch" | "wind">,
    clock: Clock,
    journal: Journal,
    records: Records,
  ) {
    this.clock = clock;
    this.journal = journal;
    this.stop = new EmergencyStop(safety, ports.stopSwitch);
    this.wind = new Wind(safety.wind, ports.wind, journal);
    this.#saved = new SavedState(records, this);
  }

  /** Starts to run the mount. Throws SettingError. */
  start(settings: Settings, axes: Ports["axes"], models?: Models): void {
    this.supervisor = new Supervisor(settings, axes, this, this.#saved, models);
  }

  /** Lets the mount go, or says anew why it is not running. */
  idle(code: ReasonCode, detail?: string): void {
    this.supervisor = undefined;
    this.idleCode = code;
    this.#idleDetail = detail;
    // The motors will be without power for a minute or more.
    if (code !== "crashed" && this.#saved.rest?.slips) this.#saved.eraseRest();
  }

  /** Takes settings that need no restart. */
  configure(settings: Settings): void {
    const { orders } = this;
    this.supervisor?.configure(settings);
    // Jogs corrected the old pointing, and would now be an error.
    if (orders.mode === "track") orders.pose.axis1 = orders.pose.axis2 = 0;
    this.#decide();
  }

  /** Once a second. */
  tick(): void {
    const isHalted = this.stop.tick();
    const isWindy = this.wind.tick();
    const mustDecide = ++this.#runS === this.#lastsS || isHalted;
    if (!this.supervisor?.tick(isWindy, mustDecide, this.clock.now())) this.#decide();
  }

  /** Throws Refusal, and has then changed nothing. */
  order(order: Order, origin: Origin): void {
    const refusal = refusalOf(order.kind, origin, this.#situation());
    if (refusal !== undefined) throw new Refusal(refusal);
    const { orders, supervisor } = this;
    const wasStowOrdered = orders.mode === "stow";
    if (order.kind === "stop") orders.isStopped = true;
    else if (order.kind === "resume") this.#resume();
    else if (supervisor) this.#take(order, supervisor);
    if (supervisor && order.kind !== "probe") supervisor.probe = undefined;
    this.#lastsS = this.#runS + LASTING_S;
    // A link may repeat `stow` for ever, which is no word to move without the time.
    const isNewStow = order.kind === "stow" && (origin === "console" || !wasStowOrdered);
    if (supervisor && isNewStow) supervisor.awaitsTime = false;
    this.#decide();
    if (order.kind === "test-move") {
      supervisor?.mechanism.axes[order.axis - 1].reference.nudge(order.direction);
    }
  }

  headline(): Headline {
    const { supervisor, clock, idleCode } = this;
    if (supervisor === undefined) {
      const halt = idleCode === "reset-loop" ? this.stop.reason : undefined;
      if (halt) return { state: "stopped", reasonCode: halt, reason: REASONS[halt] };
      const state = idleCode === "reset-loop" ? "fault" : "unconfigured";
      return { state, reasonCode: idleCode, reason: this.#idleDetail ?? REASONS[idleCode] };
    }
    const { state, reasonCode } = supervisor;
    const failed = state === "fault" ? supervisor.mechanism.failedAxis : undefined;
    if (failed) {
      return { state, reasonCode, reason: axisFaultText(failed.number, reasonCode as AxisFault) };
    }
    const isDisputed = reasonCode === "time-disputed" && clock.problem === reasonCode;
    return { state, reasonCode, reason: isDisputed ? clock.reason : REASONS[reasonCode] };
  }

  status(): Status {
    const { supervisor, orders, wind } = this;
    const { state, reason, reasonCode } = this.headline();
    const at = supervisor?.mechanism.pose;
    return {
      state,
      reason,
      reasonCode,
      mode: orders.mode,
      timeTrusted: this.clock.trusted,
      positionTrusted: supervisor?.keeper.position === "trusted" && !this.stop.isInForce,
      axis1Deg: (at?.axis1 ?? 0) / DEGREE,
      axis2Deg: (at?.axis2 ?? 0) / DEGREE,
      jog1Deg: orders.isJogged ? orders.pose.axis1 / DEGREE : 0,
      jog2Deg: orders.isJogged ? orders.pose.axis2 / DEGREE : 0,
      failedAxis: supervisor?.mechanism.failedAxis?.number ?? null,
      target: supervisor?.pilot.target?.name ?? null,
      windStow: wind.alarm !== undefined,
      windMps: wind.speedMps,
    };
  }

  #situation(): Situation {
    const { supervisor, stop, wind } = this;
    const position = supervisor?.keeper.position;
    return {
      notRunning: supervisor ? undefined : (this.#idleDetail ?? REASONS[this.idleCode]),
      emergencyStop: stop.reason,
      isStopSwitchPressed: stop.switch?.isTripped() === true,
      windReason: wind.reason,
      isWindMeasured: isMeasured(wind.alarm),
      isStopped: this.orders.isStopped,
      isOnTrack: supervisor?.isOnTrack === true,
      isTimeTrusted: this.clock.trusted,
      isPositionTrusted: position === "trusted" || position === "leaving-home",
      hasZones: supervisor?.pilot.hasZones === true,
      isHomingBarred: supervisor?.isHomingBarred === true,
    };
  }

  /** Each case makes its own checks before it changes anything. */
  #take(order: Order, supervisor: Supervisor): void {
    const { orders } = this;
    switch (order.kind) {
      case "track":
        checkTarget((supervisor.nextPilot ?? supervisor.pilot).pointing.targets, order.target);
        orders.targetName = order.target;
        return orders.give("track");
      case "stow":
        return orders.give("stow");
      case "home":
        orders.isStopped = supervisor.awaitsTime = false;
        return supervisor.orderHoming();
      case "move":
        return this.#move(supervisor, order.axis1Deg * DEGREE, order.axis2Deg * DEGREE);
      case "jog":
        return this.#jog(supervisor, order.axis1Deg * DEGREE, order.axis2Deg * DEGREE);
      case "probe":
        return this.#probe(supervisor, order.axis1Deg * DEGREE, order.axis2Deg * DEGREE);
      case "test-move":
        if (order.axis > supervisor.mechanism.axes.length) {
          throw new Refusal("This mount has only axis 1.");
        }
        orders.isStopped = true;
        return;
      default:
        orders.isStopped = true;
    }
  }

  #resume(): void {
    this.orders.isStopped = false;
    this.stop.resume();
  }

  #move(supervisor: Supervisor, axis1: number, axis2: number): void {
    checkReach(supervisor.pilot.pointing.travels, axis1, axis2);
    this.orders.give("manual", axis1, axis2);
    supervisor.awaitsTime = false;
  }

  /** On the Sun's track it adds an offset, which `track` clears. Elsewhere it is a manual move. */
  #jog(supervisor: Supervisor, by1: number, by2: number): void {
    const { mode, isStopped, pose: ordered } = this.orders;
    const from = mode === "manual" && !isStopped ? ordered : supervisor.mechanism.pose;
    if (!supervisor.isOnTrack) return this.#move(supervisor, from.axis1 + by1, from.axis2 + by2);
    checkReach(supervisor.pilot.pointing.travels, from.axis1 + by1, from.axis2 + by2);
    this.orders.give("track", ordered.axis1 + by1, ordered.axis2 + by2);
  }

  #probe(supervisor: Supervisor, axis1: number, axis2: number): void {
    const { probe = pose(), mechanism, pilot } = supervisor;
    const at = mechanism.pose;
    const isOff = axis1 === 0 && axis2 === 0;
    if (!isOff) {
      const { travels } = pilot.pointing;
      checkReach(travels, at.axis1 + axis1 - probe.axis1, at.axis2 + axis2 - probe.axis2);
    }
    supervisor.probe = isOff ? undefined : pose(axis1, axis2);
  }

  #decide(): void {
    const { supervisor } = this;
    const elapsedS = this.#runS - this.#decidedS;
    this.#decidedS = this.#runS;
    // First, so that a stop or an alarm is in flash whatever the decision does.
    this.#saved.update(elapsedS);
    if (supervisor === undefined) return;
    const { state, reasonCode } = supervisor;
    supervisor.decide(this.#runS, elapsedS);
    if (supervisor.state === state && supervisor.reasonCode === reasonCode) return;
    this.journal.note(`${supervisor.state}: ${this.headline().reason}`);
  }
}
