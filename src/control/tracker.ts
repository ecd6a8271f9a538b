import { DEGREE, nearestTurn } from "../math/angle.js";
import { setUnit, vector, type Vector } from "../math/vector.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import type { Pointing } from "../mount/pointing.js";
import type { Target } from "../mount/targets.js";
import type { Settings } from "../settings/schema.js";
import { DayPlan } from "./day-plan.js";
import { Keyhole } from "./keyhole.js";
import { HORIZON, type Lookout } from "./lookout.js";
import type { Mechanism } from "./mechanism.js";
import { LEAD_PART } from "./step-curve.js";

/** The part of axis 1's top speed that a swing past the pole counts on. */
const SWING_PART = 0.9;

/** Holds still within the band; then moves to its far edge, which halves the moves. */
function throughDeadBand(held: number, wanted: number, band: number): number {
  const error = wanted - held;
  if (Math.abs(error) <= band) return held;
  return Math.abs(error) < 2 * band ? wanted + LEAD_PART * band * Math.sign(error) : wanted;
}

/** Turns the light's direction into the pose that the aim calls for. */
export class Tracker {
  /** The result of the last `solve`, before the dead band and after. Neither is clamped. */
  readonly exact = pose();
  readonly goal = pose();
  /** Whether the travel reached at the last `solve`. */
  isInReach = true;
  readonly deadBand: number;
  readonly #previous = pose();
  readonly #lookout: Lookout;
  readonly #pointing: Pointing;
  readonly #plan: DayPlan;
  readonly #keyhole: Keyhole | undefined;
  /** The wanted normal, and the time, at the last `solve`. */
  readonly #normal = vector();
  #solvedMs = NaN;
  #plannedFor: Target | undefined;

  constructor(
    { site, mount }: Settings,
    pointing: Pointing,
    mechanism: Mechanism,
    lookout: Lookout,
  ) {
    this.deadBand = mount.deadBandDeg * DEGREE;
    this.#lookout = lookout;
    this.#pointing = pointing;
    this.#plan = new DayPlan(pointing, site.latitudeDeg);
    if (mechanism.axes.length > 1) {
      this.#keyhole = new Keyhole(pointing.kinematics.pole, SWING_PART * mechanism.axes[0].topRate);
    }
  }

  /** How long the plan holds after the last `solve`. */
  get planLeftMs(): number {
    return this.#plan.untilMs - this.#solvedMs;
  }

  needsPlan(target: Target | undefined): boolean {
    return target !== this.#plannedFor || !this.#plan.covers(this.#lookout.unixMs);
  }

  /** Call it when the mount leaves the Sun. */
  forgetPlan(): void {
    this.#plan.forget();
  }

  /** Plans the rest of the day, for a mount that is now at `at`. */
  plan(at: Pose, target: Target | undefined): void {
    this.#plannedFor = target;
    setPose(this.exact, at.axis1, at.axis2);
    this.#plan.make(this.#lookout.unixMs, this.#lookout.direction, target?.place, this.exact);
  }

  /** Moves `goal` on to the lookout's last look. */
  solve(): void {
    const { exact, goal } = this;
    const wanted = this.#wantedNormal();
    this.#solvedMs = this.#lookout.unixMs;
    setUnit(this.#normal, wanted.east, wanted.north, wanted.up);
    const normal = this.#keyhole?.steer(wanted, this.#solvedMs) ?? wanted;
    this.isInReach = this.#poseFor(
      normal,
      setPose(this.#previous, exact.axis1, exact.axis2),
      exact,
    );
    goal.axis1 = throughDeadBand(goal.axis1, exact.axis1, this.deadBand);
    goal.axis2 = throughDeadBand(goal.axis2, exact.axis2, this.deadBand);
  }

  /**
   * What `exact` will be at the lookout's last look, a few minutes after the last `solve`. False
   * if the face comes so near the pole by then that every tick must be solved.
   */
  solveAhead(out: Pose): boolean {
    const wanted = this.#wantedNormal();
    const seconds = (this.#lookout.unixMs - this.#solvedMs) / 1000;
    if (this.#keyhole?.isClear(this.#normal, wanted, seconds) === false) return false;
    this.#poseFor(wanted, this.exact, out);
    return true;
  }

  #wantedNormal(): Vector {
    return this.#pointing.normalFor(this.#lookout.direction, this.#plannedFor?.place);
  }

  /** Returns whether the travel reaches. */
  #poseFor(normal: Vector, previous: Pose, out: Pose): boolean {
    const miss = this.#pointing.poseNear(normal, previous, out);
    // Before it rises the planned turn may still lie outside the travel: wait for it at the limit.
    const isEarly = this.#lookout.direction.up < HORIZON;
    if (isEarly) out.axis1 = nearestTurn(out.axis1, previous.axis1);
    return miss === 0 || isEarly;
  }
}
