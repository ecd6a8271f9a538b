import type { Journal } from "../control/journal.js";
import { clamp, DEGREE } from "../math/angle.js";
import type { Travel } from "../mount/travel.js";
import type { Actuator, SavedPosition } from "./actuator.js";
import { driveFor, type Drive } from "./drive.js";
import { BACK_OFF_STEPS, Homing, type HomingResult } from "./homing.js";
import { LimitSwitches, type SwitchPorts } from "./limit-switches.js";
import type { Switch } from "./switch.js";

/** A homing that finds the count off by more than this, and by over 3 steps, reports it. */
const NOTABLE_LOSS = 0.05 * DEGREE;
const NUDGE_DEG = 2;
const FIRST_RETRY_S = 600;
/** A search that finds nothing may push on a stop, so it waits 6 times longer each time. */
const MAX_RETRIES = 3;

const FAILURES = Object.freeze({
  missing: "found no home switch: check the switch, the motor and for a jam",
  stuck: "has a switch that stays tripped: check it, its wire and its setting",
  backwards: "met its end switch while homing: check `reversed` and `homeAt`",
});

/** What an axis needs besides its own pins. */
export interface AxisContext {
  readonly journal: Journal;
  readonly stop: { readonly switch: Switch | undefined; press(): void };
  /** Called before a motor at rest starts, and may write to flash. */
  beforeMove(): void;
}

/** One axis in radians: its travel, its switches, and whether its count can be trusted. */
export class Axis {
  readonly travel: Travel;
  /** The angle of one step, and the top speed in radians a second, on average over the travel. */
  readonly stepAngle: number;
  readonly topRate: number;
  /** "checking" is a routine homing, during which the count is still good. */
  state: "doubted" | "checking" | "homing" | "trusted" | "failed" = "doubted";
  /** Why it is not trusted. */
  reason = "the position is unknown";
  readonly #name: string;
  readonly #context: AxisContext;
  readonly #drive: Drive;
  readonly #actuator: Actuator;
  readonly #homing: Homing;
  readonly #limits: LimitSwitches;
  /** The drive's steps at count 0, where the switch trips: on average half a step past it. */
  readonly #origin: number;
  /** Distances in steps: from the switch to the far end of travel, and of the free room. */
  readonly #spanSteps: number;
  readonly #overtravelSteps: number;
  /** Whether the count has run on unbroken since a homing, trusted or not. */
  #hasCount = false;
  #misses = 0;
  #retryInS = Infinity;
  #wasLimitHit = false;
  #failure: keyof typeof FAILURES | undefined;
  #parkSteps: number | undefined;

  constructor(
    name: string,
    actuator: Actuator,
    ports: SwitchPorts,
    travel: Travel,
    context: AxisContext,
  ) {
    const { min, max, home, homeSide, settings } = travel;
    const drive = driveFor(settings);
    this.travel = travel;
    this.#name = name;
    this.#context = context;
    this.#drive = drive;
    this.#origin = drive.stepsAt(home) + homeSide / 2;
    this.#spanSteps = Math.abs(this.#countAt(homeSide > 0 ? min : max));
    this.#overtravelSteps = Math.abs(
      this.#countAt(home + homeSide * settings.overtravelDeg * DEGREE),
    );
    const limits = new LimitSwitches(
      actuator,
      ports,
      travel,
      this.#spanSteps,
      this.#overtravelSteps,
    );
    this.#limits = limits;
    actuator.position = this.#countAt(travel.stow);
    this.#actuator = actuator;
    this.#homing = new Homing(actuator, limits, homeSide, this.#overtravelSteps);
    this.stepAngle = (max - min) / (drive.stepsAt(max) - drive.stepsAt(min));
    this.topRate = actuator.topSpeed * this.stepAngle;
  }

  /** A guess, kept within the travel, until the axis is trusted. */
  get angle(): number {
    return this.within(this.#drive.angleAt(this.#actuator.position + this.#origin));
  }

  get isMoving(): boolean {
    return this.#actuator.isMoving;
  }

  get count(): SavedPosition {
    return this.#actuator.saved;
  }

  /** Trusts a count that was stored at rest. */
  restore(count: SavedPosition): void {
    this.#actuator.saved = count;
    this.#hasCount = true;
    this.#trust();
  }

  within(angle: number): number {
    return clamp(angle, this.travel.min, this.travel.max);
  }

  /** Where it stands, in whole steps from its home switch. Counts rise with the angle. */
  get position(): number {
    return this.#actuator.position;
  }

  /** The count at `angle`, before it is rounded to a whole step. */
  stepsAt(angle: number): number {
    return this.#drive.stepsAt(angle) - this.#origin;
  }

  /** `count` is a whole number, and the caller keeps it within the travel. */
  moveToCount(count: number): void {
    if (this.state === "trusted") this.#move(count);
  }

  /** Whether `moveTo` would leave it where it is. */
  isAt(angle: number): boolean {
    return this.#countAt(this.within(angle)) === this.#actuator.position;
  }

  /** Rounds the whole angle to a step, never a difference, so that no fraction is lost. */
  moveTo(angle: number): void {
    if (!Number.isNaN(angle)) this.moveToCount(this.#countAt(this.within(angle)));
  }

  /** Ramps down. A routine homing is called off; any other will start afresh. */
  brake(): void {
    if (this.state === "checking") this.#trust();
    if (this.state === "homing") this.state = "doubted";
    this.#actuator.brake();
  }

  /** Turns a little, within the free room, and returns by how many degrees. It must then home. */
  nudge(direction: number): number {
    const degrees = Math.min(NUDGE_DEG, this.travel.settings.overtravelDeg);
    this.doubt("the self-test moved it");
    const steps = Math.round((degrees * DEGREE) / this.stepAngle);
    this.#limits.watch("nowhere");
    if (this.#takeTrip() !== "stop") this.#move(this.#actuator.position + direction * steps);
    return degrees;
  }

  /** Stops dead and asks for a homing. */
  doubt(reason: string): void {
    this.#actuator.halt();
    this.state = "doubted";
    this.reason = reason;
  }

  /** Asks for a homing. With a good count, it goes no further than the free room. */
  check(reason: string): void {
    this.#takeTrip();
    this.brake();
    this.#misses = 0;
    this.state = this.state === "trusted" && !this.isMoving ? "checking" : "doubted";
    this.reason = reason;
    this.#startHoming(this.#stepsFromHome() + this.#overtravelSteps);
  }

  /** Once a second: watches the switches, and counts down to another try after a failure. */
  tick(isWindy: boolean): void {
    this.#takeTrip();
    if (this.state === "failed" && --this.#retryInS <= 0 && !this.isMoving) {
      // Another try would leave stow, which is no use while the end switch is stuck.
      const isStowed = this.#parkSteps === this.#countAt(this.travel.stow);
      const isAtEnd = this.#limits.end?.isTripped() === true;
      if (isStowed && (isWindy || (this.#failure === "stuck" && isAtEnd))) return;
      // A motor that runs backwards leaves that switch pressed; a fault in its wire may pass.
      if (this.#failure === "backwards" && isAtEnd) return;
      this.doubt("trying again after a fault");
    }
    if (this.state !== "trusted") return;
    // Twice running, so that one spike on the wire is ignored.
    const isHit = this.#limits.isHit();
    if (isHit && this.#wasLimitHit) this.#onLimitHit();
    this.#wasLimitHit = isHit;
  }

  /** Takes a failed axis on to where it is best left, if something had stopped it. */
  park(): void {
    if (this.state !== "failed" || this.#parkSteps === undefined) return;
    this.#move(this.#parkSteps);
  }

  /** Carries a homing on. Call it until the axis is trusted or has failed. */
  home(): void {
    if (this.isMoving || this.#takeTrip() === "stop") return;
    this.#context.beforeMove();
    if (this.state === "doubted") {
      const { backlashSteps } = this.travel.settings;
      this.#startHoming(this.#spanSteps + 2 * this.#overtravelSteps + backlashSteps);
      this.state = "homing";
    }
    const result = this.#homing.advance();
    if (result === "found") this.#onFound();
    else if (result !== "running") this.#onFailure(result);
  }

  #move(count: number): void {
    const actuator = this.#actuator;
    if (!actuator.isMoving) {
      if (count === actuator.position) return;
      this.#context.beforeMove();
    }
    actuator.moveTo(count);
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
      this.doubt("the emergency stop was pressed");
    } else if (state === "homing" || state === "checking") this.#homing.trip = trip;
    // It was parking by a count that a jam has made false.
    else if (state === "failed") this.#parkSteps = trip.position;
    else if (state === "trusted" && this.#limits.isMidTravel(trip.input, trip.position)) {
      this.#onLimitHit();
    }
    return trip.input;
  }

  /** With a count, leaving a stuck switch stops short of the far end's hard stop. */
  #startHoming(budgetSteps: number): void {
    const toFarEnd = Math.max(0, this.#spanSteps - this.#stepsFromHome());
    this.#homing.start(budgetSteps, this.#hasCount ? toFarEnd + BACK_OFF_STEPS : Infinity);
  }

  #onFound(): void {
    const lost = Math.abs(this.#actuator.position);
    if (this.#hasCount && lost > Math.max(3, NOTABLE_LOSS / this.stepAngle)) {
      const advice = "corrected. Look for a jam or a slipping motor.";
      this.#context.journal.fault(`${this.#name} was ${lost} steps off at its switch; ${advice}`);
    }
    this.#actuator.position = 0;
    this.#hasCount = true;
    this.#misses = 0;
    if (this.#limits.end?.isTripped())
      return this.#fail("stuck", FIRST_RETRY_S, this.#countAt(this.travel.stow));
    this.#trust();
    this.#wasLimitHit = false;
    this.#failure = undefined;
  }

  /** Whatever failed, the axis goes to stow if anything is known of where it is. */
  #onFailure(result: Exclude<HomingResult, "running" | "found">): void {
    const stowSteps = this.#countAt(this.travel.stow);
    if (result === "backwards") return this.#fail(result, FIRST_RETRY_S, undefined);
    if (result === "stuck") {
      // With no count, going back keeps one try after another from walking to the far stop.
      const parkSteps = this.#hasCount ? stowSteps : this.#homing.releaseStart;
      return this.#fail(result, FIRST_RETRY_S, parkSteps);
    }
    if (this.state === "homing") {
      // After the whole budget, an axis with a dead switch stands against the stop behind it.
      this.#actuator.position = this.travel.homeSide * this.#overtravelSteps;
      this.#hasCount = false;
    }
    const retryInS = this.#misses < MAX_RETRIES ? FIRST_RETRY_S * 6 ** this.#misses : Infinity;
    this.#misses++;
    this.#fail(result, retryInS, stowSteps);
  }

  #fail(failure: keyof typeof FAILURES, retryInS: number, parkSteps: number | undefined): void {
    this.state = "failed";
    this.reason = `${this.#name} ${FAILURES[failure]}`;
    this.#retryInS = retryInS;
    if (failure !== this.#failure) this.#context.journal.fault(`${this.reason}.`);
    this.#failure = failure;
    this.#parkSteps = parkSteps;
    // With no home switch found, the count is a guess: either switch may come anywhere.
    this.#limits.watch(failure === "missing" ? "everywhere" : "nowhere");
    this.park();
  }

  #onLimitHit(): void {
    this.doubt("a limit switch tripped");
    this.#context.journal.fault(`${this.#name} tripped a limit switch in mid-travel.`);
  }

  #countAt(angle: number): number {
    return Math.round(this.stepsAt(angle)) | 0;
  }

  #stepsFromHome(): number {
    return -this.travel.homeSide * this.#actuator.position;
  }
}
