import type { AxisPorts } from "../../hal/ports.js";
import { Axis } from "../motion/axis.js";
import type { RetryRules } from "../motion/homing-failure.js";
import type { AxisContext } from "../motion/reference.js";
import { StepperActuator } from "../motion/stepper-actuator.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import type { Travel } from "../mount/travel.js";
import { SettingError } from "../settings/setting-error.js";
import type { ReasonCode } from "./reasons.js";

/** What a homing may do just now. */
export interface HomingRules extends RetryRules {
  /** Whether a failed axis may be tried again. */
  readonly mayRetry: boolean;
  /** Where a trusted axis waits for the other. */
  readonly waitAt: Pose;
}

/** A mount's one or two axes, moved and homed together. */
export class Mechanism {
  readonly axes: readonly Axis[];
  readonly #first: Axis;
  readonly #second: Axis | undefined;
  readonly #pose = pose();

  constructor(ports: readonly AxisPorts[], travels: readonly Travel[], context: AxisContext) {
    if (ports.length < travels.length) {
      throw new SettingError("mount.kind", "needs two motors, and this board has one.");
    }
    this.axes = travels.map((travel, i) => {
      const actuator = new StepperActuator(ports[i].motor, travel.settings, context.stop.switch);
      return new Axis(i + 1, actuator, ports[i], travel, context);
    });
    this.#first = this.axes[0];
    this.#second = this.axes[1];
  }

  /** Valid until the next call. */
  get pose(): Pose {
    return setPose(this.#pose, this.#first.angle, this.#second?.angle ?? 0);
  }

  get stow(): Pose {
    return pose(this.#first.stow, this.#second?.stow);
  }

  set stow({ axis1, axis2 }: Pose) {
    this.#first.stow = axis1;
    if (this.#second) this.#second.stow = axis2;
  }

  /** Whether wind can turn an axis while its motor has no power. */
  get maySlip(): boolean {
    return this.axes.some((axis) => !axis.travel.settings.selfLocking);
  }

  get isMoving(): boolean {
    return this.#first.isMoving || this.#second?.isMoving === true;
  }

  get isTrusted(): boolean {
    return (
      this.#first.reference.state === "trusted" &&
      (this.#second?.reference.state ?? "trusted") === "trusted"
    );
  }

  get isCountGood(): boolean {
    return this.#first.reference.isCountGood && (this.#second?.reference.isCountGood ?? true);
  }

  /** The axis that has failed to home, if any. */
  get failedAxis(): Axis | undefined {
    if (this.#first.reference.state === "failed") return this.#first;
    return this.#second?.reference.state === "failed" ? this.#second : undefined;
  }

  /** The time for each axis in turn to cross its travel. */
  get crossingS(): number {
    return this.axes.reduce(
      (sum, { travel, topRate }) => sum + (travel.max - travel.min) / topRate,
      0,
    );
  }

  /** Clamps `goal` to the travel, in place. */
  within(goal: Pose): Pose {
    return setPose(goal, this.#first.within(goal.axis1), this.#second?.within(goal.axis2) ?? 0);
  }

  moveTo(goal: Pose): void {
    this.#first.moveTo(goal.axis1);
    this.#second?.moveTo(goal.axis2);
  }

  /** Whether the face is within a step of `goal`, or `tolerance` more. Radians. */
  isNear(goal: Pose, tolerance: number): boolean {
    const at = this.pose;
    const swing =
      (Math.abs(goal.axis1 - at.axis1) - this.#first.stepAngle) * Math.abs(Math.cos(at.axis2));
    const tilt = Math.abs(goal.axis2 - at.axis2) - (this.#second?.stepAngle ?? 0);
    return swing <= tolerance && tilt <= tolerance;
  }

  /** Returns `isTrusted`, which saves the tracking tick a call. */
  tick(isWindy: boolean): boolean {
    const isFirstTrusted = this.#first.reference.tick(isWindy);
    return (this.#second?.reference.tick(isWindy) ?? true) && isFirstTrusted;
  }

  brake(): void {
    this.#first.reference.brake();
    this.#second?.reference.brake();
  }

  doubt(reason: ReasonCode): void {
    this.#first.reference.doubt(reason);
    this.#second?.reference.doubt(reason);
  }

  check(reason: ReasonCode): void {
    this.#first.reference.check(reason);
    this.#second?.reference.check(reason);
  }

  /** Call it when a wind alarm rises. */
  hurry(): void {
    this.#first.reference.hurry();
    this.#second?.reference.hurry();
  }

  /** Calls off routine homings, whose counts are still good. */
  abandonChecks(): void {
    if (this.#first.reference.state === "checking") this.#first.reference.brake();
    if (this.#second?.reference.state === "checking") this.#second.reference.brake();
  }

  /**
   * Carries homing on, and returns the axis that is at it. Axis 2 homes and stows first, so that
   * a mirror looks at the sky while axis 1 swings. If it has failed, `sparesBeam` keeps axis 1 still.
   */
  home(rules: HomingRules): Axis | undefined {
    const retry = rules.mayRetry ? rules : undefined;
    const [first, second] = [this.#first.reference, this.#second?.reference];
    second?.recover(retry);
    if (second !== undefined && second.state !== "trusted") {
      const isAtIt = second.state !== "failed";
      if (isAtIt) second.home();
      if (isAtIt || rules.sparesBeam) {
        if (first.state === "failed" && !rules.sparesBeam) first.recover();
        else if (this.#first.isMoving) first.brake();
        return isAtIt ? this.#second : undefined;
      }
    }
    first.recover(retry);
    // Only a trusted axis heeds this.
    this.moveTo(rules.waitAt);
    if (first.state === "trusted" || first.state === "failed") return undefined;
    if (!this.#second?.isMoving) first.home();
    return this.#first;
  }
}
