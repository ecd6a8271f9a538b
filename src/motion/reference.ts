import type { Journal } from "../control/journal.js";
import { type AxisFault, axisFaultText, type ReasonCode } from "../control/reasons.js";
import { DEGREE } from "../math/angle.js";
import type { Travel } from "../mount/travel.js";
import type { Actuator, SavedPosition } from "./actuator.js";
import type { Axis } from "./axis.js";
import { Homing } from "./homing.js";
import { HomingFailure, type RetryRules } from "./homing-failure.js";
import { LimitSwitches, type SwitchPorts } from "./limit-switches.js";
import { reachOf, searchBounds } from "./search-bounds.js";
import type { Switch } from "./switch.js";

/** A homing that finds the count off by more than this, and by over 3 steps, reports it. */
const NOTABLE_LOSS = 0.05 * DEGREE;

/** How far the self-test turns an axis. */
export function nudgeDeg({ overtravelDeg }: Travel["settings"]): number {
  return Math.min(2, overtravelDeg);
}

/** What an axis needs besides its own pins. */
export interface AxisContext {
  readonly journal: Journal;
  readonly stop: { readonly switch: Switch | undefined; press(): void };
  /** The stored position, which must be erased before a motor at rest starts. */
  readonly saved: { readonly rest?: object; eraseRest(axisNumber: number): void };
}

/** Whether an axis's count can be trusted, and the homings that make it so. */
export class Reference {
  /** "checking" is a routine homing, during which the count is still good. */
  state: "doubted" | "checking" | "homing" | "trusted" | "failed" = "doubted";
  /** Why it is not trusted. */
  reason: ReasonCode = "position-unknown";
  readonly #context: AxisContext;
  readonly #axis: Axis;
  readonly #actuator: Actuator;
  readonly #limits: LimitSwitches;
  /** Whether the count has run on unbroken since a homing, trusted or not. */
  #hasCount = false;
  /** The count is from storage, and wind could have turned the axis since. */
  #mayHaveSlipped = false;
  /** The count is from storage, and a switch was stuck already when it was stored. */
  #wasSwitchStuck = false;
  #wasLimitHit = false;
  /** The count that it was last sent to. */
  #sentTo = NaN;
  /** The search under way, in the states "checking" and "homing". */
  #homing: Homing | undefined;
  /** From a failed homing until one succeeds. */
  #failure: HomingFailure | undefined;

  constructor(axis: Axis, actuator: Actuator, ports: SwitchPorts, context: AxisContext) {
    const { span, overtravel } = reachOf(axis);
    this.#context = context;
    this.#axis = axis;
    this.#actuator = actuator;
    this.#limits = new LimitSwitches(actuator, ports, axis.travel, span, overtravel);
  }

  get count(): SavedPosition {
    return this.#actuator.saved;
  }

  /** Whether the count is right, even if the axis has failed. */
  get isCountGood(): boolean {
    return this.state === "trusted" || (this.state === "failed" && !this.#failure?.isGuess);
  }

  get releaseSteps(): number {
    return this.#limits.releaseSteps;
  }

  /** Trusts a count that was stored at rest. */
  restore(count: SavedPosition, releaseSteps: number, wasSwitchStuck: boolean): void {
    this.#actuator.saved = count;
    this.#limits.releaseSteps = releaseSteps;
    this.#hasCount = true;
    this.#sentTo = this.#actuator.position;
    this.#wasSwitchStuck = wasSwitchStuck;
    this.#mayHaveSlipped = !this.#axis.travel.settings.selfLocking;
    this.#trust();
  }

  /** Goes to `count`, trusted or not. */
  move(count: number): void {
    const actuator = this.#actuator;
    this.#sentTo = count;
    if (!actuator.isMoving) {
      if (count === actuator.position) return;
      const { saved } = this.#context;
      if (saved.rest) saved.eraseRest(this.#axis.number);
    }
    actuator.moveTo(count);
  }

  /** Ramps down. A routine homing is called off; any other will start afresh. */
  brake(): void {
    if (this.state === "checking" && !this.#hasMissedSwitch) this.#trust();
    if (this.state === "checking" || this.state === "homing") this.state = "doubted";
    this.#endHoming();
    this.#actuator.brake();
  }

  /** Turns a little, within the free room. It must then home. */
  nudge(direction: number): void {
    const degrees = nudgeDeg(this.#axis.travel.settings);
    this.doubt("after-self-test");
    const steps = Math.round((degrees * DEGREE) / this.#axis.stepAngle);
    this.#limits.watch("nowhere");
    if (this.#takeTrip() !== "stop") this.move(this.#actuator.position + direction * steps);
  }

  /** Stops dead and asks for a homing. */
  doubt(reason: ReasonCode): void {
    this.#actuator.halt();
    this.#endHoming();
    this.state = "doubted";
    this.reason = reason;
  }

  /** Asks for a homing. With a good count, it goes no further than the free room. */
  check(reason: ReasonCode): void {
    this.#takeTrip();
    this.brake();
    this.#failure = undefined;
    this.state = this.state === "trusted" && !this.#actuator.isMoving ? "checking" : "doubted";
    this.reason = reason;
  }

  /** Once a second: watches the switches, and counts the time since a failure. True if trusted. */
  tick(isWindy: boolean): boolean {
    this.#takeTrip();
    if (this.state !== "trusted") {
      this.#failure?.tick();
      return false;
    }
    // Twice running, so that one spike on the wire is ignored.
    const isHit = this.#limits.isHit();
    if (isHit && this.#wasLimitHit && !(isWindy && this.#isSwitchToBlame)) this.#onLimitHit();
    this.#wasLimitHit = isHit;
    return this.state === "trusted";
  }

  /** Call it when a wind alarm rises. */
  hurry(): void {
    this.#failure?.hurry();
    this.#homing?.hurry();
  }

  /** Takes a failed axis on to where it is best left, and given `rules`, homes it when a try is due. */
  recover(rules?: RetryRules): void {
    const failure = this.#failure;
    if (this.state !== "failed" || failure === undefined) return;
    const { parkAt } = failure;
    if (parkAt !== undefined)
      this.move(parkAt === "stow" ? this.#axis.countAt(this.#axis.stow) : parkAt);
    if (this.#actuator.isMoving || rules === undefined) return;
    const { home, end } = this.#limits;
    // A stow on the home switch keeps it tripped, so only a try can show that it works again.
    const isOnSwitch = this.#hasCount && !this.#limits.isMidTravel("home", this.#actuator.position);
    const isHomeStuck = home?.isTripped() && (!isOnSwitch || rules.sparesBeam);
    const tripped = end?.isTripped() ? "end" : isHomeStuck ? "home" : undefined;
    if (failure.startRetry(rules, tripped)) this.doubt("retry");
  }

  /** Carries a homing on. Call it until the axis is trusted or has failed. */
  home(): void {
    if (this.#actuator.isMoving || this.#takeTrip() === "stop") return;
    this.#context.saved.eraseRest(this.#axis.number);
    if (this.state === "doubted") this.state = "homing";
    const homing = (this.#homing ??= this.#startHoming());
    const result = homing.advance();
    if (result === "running") return;
    this.#endHoming();
    if (result === "found") this.#onFound(homing.releaseSteps);
    else this.#onFailure(result, homing);
  }

  /** The count has passed the home switch, which has not tripped. */
  get #hasMissedSwitch(): boolean {
    const pastSteps = this.#actuator.position * this.#axis.travel.homeSide;
    return pastSteps > this.#notableSteps && !this.#limits.home?.isTripped();
  }

  get #notableSteps(): number {
    return Math.max(3, NOTABLE_LOSS / this.#axis.stepAngle);
  }

  /** Nothing turns a self-locking axis onto a switch that it has left, or is leaving. */
  get #isSwitchToBlame(): boolean {
    const { selfLocking } = this.#axis.travel.settings;
    return this.#wasSwitchStuck || (selfLocking && !this.#limits.isHeldFromHome);
  }

  #trust(): void {
    this.state = "trusted";
    this.#limits.watch("in mid-travel");
  }

  /** Acts on whatever ended the last move, and returns which input it was. */
  #takeTrip(): string | undefined {
    const trip = this.#actuator.takeTrip();
    if (trip === undefined) return undefined;
    const { state } = this;
    if (trip.input === "stop") {
      this.#context.stop.press();
      // An axis at rest reports the stop too, when the other was moving.
      if (!this.isCountGood || trip.position !== this.#sentTo) this.doubt("after-emergency-stop");
    } else if (this.#homing) this.#homing.trip = trip;
    // It was parking by a count that a jam has made false.
    else if (state === "failed" && this.#failure) this.#failure.parkAt = trip.position;
    else if (state === "trusted" && this.#limits.isMidTravel(trip.input, trip.position)) {
      this.#onLimitHit();
    }
    return trip.input;
  }

  #startHoming(): Homing {
    const isCheck = this.state === "checking";
    const bounds = searchBounds(this.#axis, isCheck, this.#hasCount);
    const isGentle = this.#failure?.isGentle ?? false;
    // The switch is read between the moves, and must not change there.
    this.#actuator.hold(true);
    return new Homing(this.#actuator, this.#limits, this.#axis.travel.homeSide, bounds, isGentle);
  }

  #endHoming(): void {
    if (this.#homing) this.#actuator.hold(false);
    this.#homing = undefined;
  }

  #onFound(releaseSteps: number): void {
    const lost = Math.abs(this.#actuator.position);
    if (this.#hasCount && lost > this.#notableSteps) {
      const advice = "corrected. Look for a jam or a slipping motor.";
      const message = `Axis ${this.#axis.number} was ${lost} steps off at its switch; ${advice}`;
      this.#context.journal.fault(message);
    }
    this.#actuator.position = 0;
    this.#limits.releaseSteps = releaseSteps;
    this.#limits.isHeldFromHome = true;
    this.#hasCount = true;
    this.#mayHaveSlipped = this.#wasSwitchStuck = false;
    if (this.#failure) this.#failure.isGuess = false;
    if (this.#limits.end?.isTripped()) return this.#fail("switch-stuck", "stow", false);
    this.#trust();
    this.#wasLimitHit = false;
    this.#failure = undefined;
  }

  /** Whatever failed, the axis goes to stow if anything is known of where it is. */
  #onFailure(fault: AxisFault, { metAt, hasMetEdge }: Homing): void {
    const hasCount = this.#hasCount;
    if (fault === "motor-backwards") return this.#fail(fault, undefined, true);
    if (fault === "switch-stuck") {
      // If it was at home, a jam may keep the switch tripped, and the count is then false.
      const limits = this.#limits;
      const mayBeAtHome = hasMetEdge || limits.isHeldFromHome || !limits.isMidTravel("home", metAt);
      const isGuess = !hasCount || mayBeAtHome || this.#mayHaveSlipped;
      // With no count, going back keeps one try after another from walking to the far stop.
      return this.#fail(fault, hasCount ? "stow" : metAt, isGuess);
    }
    if (this.state === "homing") {
      // After the whole budget, an axis with a dead switch stands against the stop behind it.
      this.#actuator.position = this.#axis.travel.homeSide * reachOf(this.#axis).overtravel;
      this.#hasCount = false;
    }
    this.#fail(fault, "stow", true);
  }

  #fail(fault: AxisFault, parkAt: HomingFailure["parkAt"], isGuess: boolean): void {
    const failure = (this.#failure ??= new HomingFailure());
    if (fault !== failure.fault) {
      this.#context.journal.fault(`${axisFaultText(this.#axis.number, fault)}.`);
    }
    failure.note(fault, parkAt, isGuess);
    this.state = "failed";
    this.reason = fault;
    // With no home switch found, either switch may come anywhere.
    this.#limits.watch(fault === "home-switch-missing" ? "everywhere" : "nowhere");
    this.recover();
  }

  #onLimitHit(): void {
    this.doubt("limit-switch");
    this.#context.journal.fault(`Axis ${this.#axis.number} tripped a limit switch in mid-travel.`);
  }
}
