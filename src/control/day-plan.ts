import { DAY_MS } from "../clock/calendar.js";
import { DEGREE, nearestTurn, TURN } from "../math/angle.js";
import { dot, vector, type Vector } from "../math/vector.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import type { Pointing } from "../mount/pointing.js";

/** The Sun's path is sampled at this much hour angle. */
const STRIDE = 4 * DEGREE;
/** Sunrise and sunset can fall anywhere between two samples, so look this far beyond them. */
const DARK_BELOW = Math.sin(-5 * DEGREE);

/**
 * Chooses the turn of axis 1, and the side of the pole, on which the rest of the day fits the
 * travel. A plan ends at solar midnight, so under the midnight Sun the unwind comes when the Sun
 * is lowest.
 */
export class DayPlan {
  untilMs = NaN;
  #fromMs = NaN;
  readonly #pointing: Pointing;
  readonly #pole: Vector;
  readonly #source = vector();
  readonly #start = pose();
  readonly #sample = pose();

  constructor(pointing: Pointing, latitudeDeg: number) {
    this.#pointing = pointing;
    this.#pole = vector(0, Math.cos(latitudeDeg * DEGREE), Math.sin(latitudeDeg * DEGREE));
  }

  covers(unixMs: number): boolean {
    return unixMs >= this.#fromMs && unixMs < this.untilMs;
  }

  forget(): void {
    this.untilMs = NaN;
  }

  /** Replaces `at`, where the mount is, with the pose in which to take up the Sun. */
  make(unixMs: number, sun: Vector, target: Vector | undefined, at: Pose): void {
    const pole = this.#pole;
    const toMidnight = Math.PI - Math.atan2(-sun.east, sun.up * pole.north - sun.north * pole.up);
    this.#fromMs = unixMs - 60000;
    this.untilMs = unixMs + (toMidnight / TURN) * DAY_MS + 60000;

    const { min, max } = this.#pointing.travels[0];
    const from1 = at.axis1;
    const from2 = at.axis2;
    const start = this.#start;
    let bestScore = -Infinity;
    for (let side = 0; side < (this.#pointing.canFlip ? 2 : 1); side++) {
      this.#pointing.kinematics.poseFor(this.#pointing.normalFor(sun, target), side > 0, start);
      start.axis2 = this.#pointing.turnOfAxis2(start.axis2);
      const lowest = nearestTurn(start.axis1, min);
      for (let axis1 = lowest; axis1 <= max + TURN / 2; axis1 += TURN) {
        const distance = Math.abs(axis1 - from1) + Math.abs(start.axis2 - from2);
        // Whole samples in reach come first; the distance, scaled below 1, breaks ties.
        const score = this.#reach(sun, target, side > 0, axis1, toMidnight) - distance / 100;
        if (score <= bestScore) continue;
        bestScore = score;
        setPose(at, axis1, start.axis2);
      }
    }
  }

  /** The number of sunlit samples within travel, when following the Sun on from `axis1`. */
  #reach(
    sun: Vector,
    target: Vector | undefined,
    flipped: boolean,
    axis1: number,
    span: number,
  ): number {
    const pointing = this.#pointing;
    const sample = this.#sample;
    let count = 0;
    for (let turned = 0; turned < span + STRIDE; turned += STRIDE) {
      const source = this.#turnSky(sun, Math.min(turned, span));
      if (source.up < DARK_BELOW && source.east < 0) break;
      pointing.kinematics.poseFor(pointing.normalFor(source, target), flipped, sample);
      axis1 = nearestTurn(sample.axis1, axis1);
      if (pointing.missOf(axis1, pointing.turnOfAxis2(sample.axis2)) === 0) count++;
    }
    return count;
  }

  /** The Sun after `angle` more of hour angle, its declination held. */
  #turnSky(sun: Vector, angle: number): Vector {
    const pole = this.#pole;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const along = dot(sun, pole) * (1 - cos);
    const out = this.#source;
    out.east = sun.east * cos - (pole.north * sun.up - pole.up * sun.north) * sin;
    out.north = sun.north * cos - pole.up * sun.east * sin + pole.north * along;
    out.up = sun.up * cos + pole.north * sun.east * sin + pole.up * along;
    return out;
  }
}
