import { clamp } from "../math/angle.js";
import type { Axis } from "../motion/axis.js";
import { driveFor, type Drive } from "../motion/drive.js";
import { stepCurve, type StepCurve } from "./step-curve.js";

/**
 * The curve may miss its checks by this angle, held between these parts of a step. A jump anywhere
 * in the span shows at a check as at least 3/8 of its size, so the count stays within a step.
 */
const TOLERANCE = 1e-6;
const LEAST_TOLERANCE_STEPS = 1 / 32;
const MOST_TOLERANCE_STEPS = 1 / 5;

/** One axis's angles at the start of a span, and after each quarter of it. Radians. */
export type Samples = [number, number, number, number, number];

/** Fits one axis's track over a span with a quadratic in steps. */
export class AxisSpan {
  readonly curve: StepCurve;
  /** The furthest that the axis can be from the curve while `follow` succeeds. Radians. */
  stray = 0;
  /** By how much the last fit missed its checks, as a part of what is allowed. */
  miss = 0;
  readonly #axis: Axis;
  readonly #drive: Drive;
  /** The drive's steps at count 0. */
  readonly #origin: number;
  readonly #deadBand: number;
  readonly #slack: number;

  /** An axis further than `slack` from its goal is slewing. Both angles are in radians. */
  constructor(axis: Axis, deadBand: number, slack: number) {
    const { min, settings } = axis.travel;
    this.#axis = axis;
    this.#drive = driveFor(settings);
    this.#origin = this.#drive.stepsAt(min) - axis.stepsAt(min);
    this.#deadBand = deadBand;
    this.#slack = slack;
    this.curve = stepCurve(axis);
  }

  /** The angle that the dead band holds, which may lie outside the travel. */
  get goal(): number {
    const axis = this.#axis;
    const steps = this.curve.held();
    const inside = clamp(steps, axis.stepsAt(axis.travel.min), axis.stepsAt(axis.travel.max));
    return this.#drive.angleAt(inside + this.#origin) + (steps - inside) * axis.stepAngle;
  }

  /**
   * Fits the curve to `angles` plus `offset`, with the dead band now holding `goal`. False if a
   * quadratic will not do, or if the track meets an end of the travel.
   */
  fit(angles: Samples, offset: number, goal: number): boolean {
    if (this.#meetsLimit(angles, offset)) return false;
    const start = this.#stepsAt(angles[0] + offset);
    const half = this.#stepsAt(angles[2] + offset) - start;
    const end = this.#stepsAt(angles[4] + offset) - start;
    const linear = 4 * half - end;
    const square = end - linear;
    const early = start + linear / 4 + square / 16 - this.#stepsAt(angles[1] + offset);
    const late = start + (3 * linear) / 4 + (9 * square) / 16 - this.#stepsAt(angles[3] + offset);

    // A lead screw's steps vary in size, and are largest at one end of any stretch.
    const slack = this.#slack;
    const perRadian = Math.min(
      this.#stepsPerRadian(Math.min(angles[0], angles[4]) + offset - slack),
      this.#stepsPerRadian(Math.max(angles[0], angles[4]) + offset + slack),
    );
    const tolerance = clamp(TOLERANCE * perRadian, LEAST_TOLERANCE_STEPS, MOST_TOLERANCE_STEPS);
    this.miss = Math.max(Math.abs(early), Math.abs(late)) / tolerance;
    if (!(this.miss <= 1)) return false;
    const lag = Math.max(1, Math.floor(slack * perRadian));
    const held = this.#stepsAt(goal + offset);
    this.stray = this.#deadBand + (lag + 1) / perRadian;
    return this.curve.load(start, linear, square, held, this.#deadBand * perRadian, lag);
  }

  /** Past the travel a lead screw's triangle may fold, so there the steps run on evenly. */
  #stepsAt(angle: number): number {
    const axis = this.#axis;
    const inside = axis.within(angle);
    return axis.stepsAt(inside) + (angle - inside) / axis.stepAngle;
  }

  #stepsPerRadian(angle: number): number {
    const inside = this.#axis.within(angle);
    return (this.#axis.stepsAt(inside + TOLERANCE) - this.#axis.stepsAt(inside)) / TOLERANCE;
  }

  /** With the offset, the mount meets the limit; without it, the aim goes out of reach. */
  #meetsLimit(angles: Samples, offset: number): boolean {
    const { 0: a, 1: b, 2: c, 3: d, 4: e } = angles;
    // The most that a parabola can bulge between two of the samples.
    const bulge = Math.abs(c - (a + e) / 2) / 16;
    const low = Math.min(a, b, c, d, e) - bulge + Math.min(0, offset);
    const high = Math.max(a, b, c, d, e) + bulge + Math.max(0, offset);
    const { min, max } = this.#axis.travel;
    return (low <= min && min <= high) || (low <= max && max <= high);
  }
}
