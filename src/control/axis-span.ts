import { clamp } from "../math/angle.js";
import type { Axis } from "../motion/axis.js";
import { driveFor, type Drive } from "../motion/drive.js";

/** Time runs from 0 to just under 2¹⁸ over a span, whatever its length. */
export const TIME_BITS = 18;
/** Positions are in 256ths of a step. */
const ONE = 256;
/** Up to these sizes, no product or sum in `advance` leaves 32 bits. */
const MOST_TRAVEL = 2 ** 25 - 2;
const MOST_COUNT = 2 ** 29;
/**
 * The curve may miss its check by this angle, held between these parts of a step. A kink late in
 * the span shows at the check as an eighth of its size, so a tenth keeps the count within a step.
 */
const TOLERANCE = 1e-6;
const LEAST_TOLERANCE_STEPS = 1 / 32;
const MOST_TOLERANCE_STEPS = 1 / 10;
/** After a move, the axis stands this part of the dead band ahead of the track. */
export const LEAD_PART = 0.9;

/** One axis's angles at 0, ¼, ½ and the whole of a span. Radians. */
export type Samples = [start: number, quarter: number, half: number, end: number];

/** One axis's track over a span, as a quadratic in steps that is followed in 32-bit integers. */
export class AxisSpan {
  readonly axis: Axis;
  /** Where the axis should stand after the last `advance`, and whether it is anywhere else. */
  count = 0;
  isDue = false;
  /** The furthest that the axis can be from the curve while `advance` succeeds. Radians. */
  stray = 0;
  readonly #drive: Drive;
  /** The drive's steps at count 0. */
  readonly #origin: number;
  readonly #deadBand: number;
  readonly #slack: number;
  /** In whole steps. Those below them are in 256ths, from `#base`. */
  readonly #least: number;
  readonly #most: number;
  #mostLag = 0;
  #base = 0;
  #start = 0;
  #linear = 0;
  #square = 0;
  #band = 0;
  #lead = 0;
  #held = 0;

  /** An axis further than `slack` from its goal is slewing. Both angles are in radians. */
  constructor(axis: Axis, deadBand: number, slack: number) {
    const { min, max, settings } = axis.travel;
    this.axis = axis;
    this.#drive = driveFor(settings);
    this.#origin = this.#drive.stepsAt(min) - axis.stepsAt(min);
    this.#deadBand = deadBand;
    this.#slack = slack;
    this.#least = Math.round(axis.stepsAt(min)) | 0;
    this.#most = Math.round(axis.stepsAt(max)) | 0;
  }

  /** The angle that the dead band holds, which may lie outside the travel. */
  get goal(): number {
    const { axis } = this;
    const steps = this.#base + this.#held / ONE;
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
    const end = this.#stepsAt(angles[3] + offset) - start;
    const linear = 4 * half - end;
    const square = end - linear;
    const miss = start + linear / 4 + square / 16 - this.#stepsAt(angles[1] + offset);

    // A lead screw's steps vary in size, and are largest at one end of any stretch.
    const slack = this.#slack;
    const perRadian = Math.min(
      this.#stepsPerRadian(Math.min(angles[0], angles[3]) + offset - slack),
      this.#stepsPerRadian(Math.max(angles[0], angles[3]) + offset + slack),
    );
    const band = ONE * this.#deadBand * perRadian;
    const isSound =
      Math.abs(miss) <= clamp(TOLERANCE * perRadian, LEAST_TOLERANCE_STEPS, MOST_TOLERANCE_STEPS) &&
      ONE * (Math.abs(linear) + Math.abs(square)) < MOST_TRAVEL &&
      Math.abs(start) < 2 * MOST_COUNT &&
      band < MOST_COUNT;
    if (!isSound) return false;

    // XS keeps a number as an integer only if it was made as one: hence `| 0`.
    const base = (this.#base = Math.floor(start) | 0);
    this.#start = Math.round(ONE * (start - base)) | 0;
    this.#linear = Math.round(ONE * linear) | 0;
    this.#square = Math.round(ONE * square) | 0;
    this.#held = Math.round(ONE * (this.#stepsAt(goal + offset) - base)) | 0;
    this.#band = band | 0;
    this.#lead = (LEAD_PART * band) | 0;
    this.#mostLag = Math.max(1, slack * perRadian) | 0;
    this.stray = this.#deadBand + (this.#mostLag + 1) / perRadian;
    return true;
  }

  /** Sets `count` for `time`. False if the axis is too far from it to be on the track. */
  advance(time: number): boolean {
    // Each line is x · time / 2¹⁸, with x split at bit 12 so that both products fit.
    let x = this.#square;
    x = this.#linear + (((x >> 12) * time + (((x & 4095) * time) >> 12)) >> 6);
    x = this.#start + (((x >> 12) * time + (((x & 4095) * time) >> 12)) >> 6);

    const band = this.#band;
    if (band > 0) {
      const error = x - this.#held;
      const size = error < 0 ? -error : error;
      if (size <= band) x = this.#held;
      else if (size < 2 * band) x += error < 0 ? -this.#lead : this.#lead;
    }
    this.#held = x;

    let count = this.#base + ((x + 128) >> 8);
    if (count < this.#least) count = this.#least;
    else if (count > this.#most) count = this.#most;
    this.count = count;
    const lag = count - this.axis.position;
    this.isDue = lag !== 0;
    return (lag < 0 ? -lag : lag) <= this.#mostLag;
  }

  /** Past the travel a lead screw's triangle may fold, so there the steps run on evenly. */
  #stepsAt(angle: number): number {
    const { axis } = this;
    const inside = axis.within(angle);
    return axis.stepsAt(inside) + (angle - inside) / axis.stepAngle;
  }

  #stepsPerRadian(angle: number): number {
    const inside = this.axis.within(angle);
    return (this.axis.stepsAt(inside + TOLERANCE) - this.axis.stepsAt(inside)) / TOLERANCE;
  }

  /** With the offset, the mount meets the limit; without it, the aim goes out of reach. */
  #meetsLimit(angles: Samples, offset: number): boolean {
    // The most that a parabola can bulge between two of the samples.
    const bulge = Math.abs(angles[2] - (angles[0] + angles[3]) / 2) / 4;
    const low = Math.min(angles[0], angles[1], angles[2], angles[3]) - bulge + Math.min(0, offset);
    const high = Math.max(angles[0], angles[1], angles[2], angles[3]) + bulge + Math.max(0, offset);
    const { min, max } = this.axis.travel;
    return (low <= min && min <= high) || (low <= max && max <= high);
  }
}
