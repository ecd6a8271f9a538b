import { clamp } from "../math/angle.js";
import type { Travel } from "../mount/travel.js";
import type { Actuator } from "./actuator.js";
import { driveFor, type Drive } from "./drive.js";
import type { SwitchPorts } from "./limit-switches.js";
import { type AxisContext, Reference } from "./reference.js";

/** One axis in radians. It moves only within its travel, and only while its count is trusted. */
export class Axis {
  /** 1 or 2. */
  readonly number: number;
  readonly travel: Travel;
  /** Where it rests. A calibration may move it from the travel's. */
  stow: number;
  /** The angle of one step, and the top speed in radians a second, on average over the travel. */
  readonly stepAngle: number;
  readonly topRate: number;
  readonly reference: Reference;
  readonly #drive: Drive;
  readonly #actuator: Actuator;
  /** The drive's steps at count 0, where the switch trips: on average half a step past it. */
  readonly #origin: number;

  constructor(
    number: number,
    actuator: Actuator,
    ports: SwitchPorts,
    travel: Travel,
    context: AxisContext,
  ) {
    const { min, max, home, homeSide, settings } = travel;
    const drive = driveFor(settings);
    this.number = number;
    this.travel = travel;
    this.stow = travel.stow;
    this.#drive = drive;
    this.#origin = drive.stepsAt(home) + homeSide / 2;
    actuator.position = this.countAt(travel.stow);
    this.#actuator = actuator;
    this.stepAngle = (max - min) / (drive.stepsAt(max) - drive.stepsAt(min));
    this.topRate = actuator.topSpeed * this.stepAngle;
    this.reference = new Reference(this, actuator, ports, context);
  }

  /** A guess, kept within the travel, until the axis is trusted. */
  get angle(): number {
    return this.within(this.#drive.angleAt(this.#actuator.position + this.#origin));
  }

  get isMoving(): boolean {
    return this.#actuator.isMoving;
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
    const { reference } = this;
    if (reference.state === "trusted") reference.move(count);
  }

  /** Whether `moveTo` would leave it where it is. */
  isAt(angle: number): boolean {
    return this.countAt(this.within(angle)) === this.#actuator.position;
  }

  /** Rounds the whole angle to a step, never a difference, so that no fraction is lost. */
  moveTo(angle: number): void {
    if (!Number.isNaN(angle)) this.moveToCount(this.countAt(this.within(angle)));
  }

  countAt(angle: number): number {
    return Math.round(this.stepsAt(angle)) | 0;
  }
}
