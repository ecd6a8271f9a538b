import type { AxisPorts } from "../../hal/ports.js";
import { Axis, type AxisContext } from "../motion/axis.js";
import { StepperActuator } from "../motion/stepper-actuator.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import type { Travel } from "../mount/travel.js";
import { SettingError } from "../settings/setting-error.js";
import type { ReasonCode } from "./reasons.js";

/** What a homing may do just now. */
export interface HomingRules {
  readonly isWindy: boolean;
  /** Whether a failed axis may be tried again. */
  readonly mayRetry: boolean;
  /** Keeps axis 1 still until axis 2 has homed, even if that has failed. */
  readonly needsAxis2: boolean;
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
    return this.#first.state === "trusted" && (this.#second?.state ?? "trusted") === "trusted";
  }

  /** The axis that has failed to home, if any. */
  get failedAxis(): Axis | undefined {
    if (this.#first.state === "failed") return this.#first;
    return this.#second?.state === "failed" ? this.#second : undefined;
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
    const first = this.#first;
    const second = this.#second;
    first.tick(isWindy);
    second?.tick(isWindy);
    return first.state === "trusted" && (second === undefined || second.state === "trusted");
  }

  brake(): void {
    this.#first.brake();
    this.#second?.brake();
  }

  doubt(reason: ReasonCode): void {
    this.#first.doubt(reason);
    this.#second?.doubt(reason);
  }

  check(reason: ReasonCode): void {
    this.#first.check(reason);
    this.#second?.check(reason);
  }

  /** Call it when a wind alarm rises. */
  hurry(): void {
    this.#first.hurry();
    this.#second?.hurry();
  }

  /** Calls off routine homings, whose counts are still good. */
  abandonChecks(): void {
    if (this.#first.state === "checking") this.#first.brake();
    if (this.#second?.state === "checking") this.#second.brake();
  }

  /**
   * Carries homing on, and returns the axis that is at it. Axis 2 homes and stows first, so that
   * a mirror looks at the sky while axis 1 swings.
   */
  home({ isWindy, mayRetry, needsAxis2 }: HomingRules): Axis | undefined {
    const first = this.#first;
    const second = this.#second;
    second?.recover(isWindy, mayRetry);
    if (second !== undefined && second.state !== "trusted") {
      const isAtIt = second.state !== "failed";
      if (isAtIt) second.home();
      if (isAtIt || needsAxis2) {
        if (first.state === "failed" && !needsAxis2) first.recover(isWindy, false);
        else if (first.isMoving) first.brake();
        return isAtIt ? second : undefined;
      }
    }
    first.recover(isWindy, mayRetry);
    const isFirstDone = first.state === "trusted" || first.state === "failed";
    second?.moveTo(second.stow);
    if (isFirstDone) first.moveTo(first.stow);
    else if (!second?.isMoving) first.home();
    return isFirstDone ? undefined : first;
  }
}
