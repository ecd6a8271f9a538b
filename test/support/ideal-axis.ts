import { clamp } from "../../src/math/angle.js";
import { driveFor, type Drive } from "../../src/motion/drive.js";
import type { Travel } from "../../src/mount/travel.js";

/**
 * Stands in for `Axis`: it starts homed, has no ramp, and takes a second's steps in each `run`.
 * Whole days are then quick, even at a hundred million steps a turn.
 */
export class IdealAxis {
  static made: IdealAxis[] = [];
  readonly reference = this;
  readonly state = "trusted";
  readonly stepAngle: number;
  readonly topRate: number;
  readonly count = [];
  position: number;
  target: number;
  readonly #drive: Drive;
  readonly #origin: number;

  constructor(
    _number: number,
    _actuator: unknown,
    _ports: unknown,
    readonly travel: Travel,
  ) {
    const { min, max, home, stow, settings } = travel;
    this.#drive = driveFor(settings);
    this.#origin = this.#drive.stepsAt(home) + 0.5;
    this.stepAngle = (max - min) / (this.stepsAt(max) - this.stepsAt(min));
    this.topRate = settings.maxStepsPerSecond * this.stepAngle;
    this.position = this.target = this.#countAt(stow);
    IdealAxis.made.push(this);
  }

  get angle() {
    return this.within(this.#drive.angleAt(this.position + this.#origin));
  }

  get isMoving() {
    return this.position !== this.target;
  }

  within(angle: number) {
    return clamp(angle, this.travel.min, this.travel.max);
  }

  stepsAt(angle: number) {
    return this.#drive.stepsAt(angle) - this.#origin;
  }

  isAt(angle: number) {
    return this.#countAt(angle) === this.position;
  }

  moveTo(angle: number) {
    this.target = this.#countAt(angle);
  }

  moveToCount(count: number) {
    this.target = count;
  }

  brake() {
    this.target = this.position;
  }

  tick() {
    return true;
  }

  hurry() {}

  run() {
    const most = this.travel.settings.maxStepsPerSecond;
    this.position += clamp(this.target - this.position, -most, most);
  }

  #countAt(angle: number) {
    return Math.round(this.stepsAt(this.within(angle))) | 0;
  }
}
