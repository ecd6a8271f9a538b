import type { Axis } from "../motion/axis.js";

/** Time runs from 0 to just under 2¹⁹ over a span, whatever its length. */
export const TIME_BITS = 19;
/** After a move, an axis stands this part of the dead band ahead of the track. */
export const LEAD_PART = 0.9;
/** The curve works in 256ths of a step. */
const ONE = 256;
/** Below these sizes, in steps, no product or sum in `follow` leaves 32 bits. */
const MOST_TRAVEL = 2 ** 16 - 1;
const MOST_BAND = 2 ** 21;
const MOST_COUNT = 2 ** 30;

/** An axis's count as `start + linear · u + square · u²`, with u from 0 to 1. All in steps. */
export interface StepCurve {
  /** `held` is where the dead band now holds. False if the numbers are too large. */
  load(
    start: number,
    linear: number,
    square: number,
    held: number,
    band: number,
    lag: number,
  ): boolean;
  /** Sends the axis on to `time`. False, with nothing sent, if it is more than `lag` behind. */
  follow(time: number): boolean;
  /** Where the dead band holds, before rounding and before the travel's limits. */
  held(): number;
}

/**
 * The per-tick path, in 32-bit integers. Its state is in closure variables, which XS reads twenty
 * times faster than fields. XS keeps a number as an integer only if it was made as one: `| 0`.
 */
export function stepCurve(axis: Axis): StepCurve {
  const least = Math.round(axis.stepsAt(axis.travel.min)) | 0;
  const most = Math.round(axis.stepsAt(axis.travel.max)) | 0;
  // Whole steps.
  let base = 0;
  let mostLag = 0;
  let sent = NaN;
  /** Where the axis was when last asked. It has only come nearer since. */
  let seen = 0;
  // 256ths of a step, from `base`. The square term is kept split at bit 12.
  // prettier-ignore
  let constant = 0, slope = 0, squareHigh = 0, squareLow = 0, held = 0, band = 0, lead = 0;

  return {
    load(start, linear, square, heldSteps, bandSteps, lag) {
      base = Math.floor(start) | 0;
      constant = Math.round(ONE * (start - base)) | 0;
      slope = Math.round(ONE * linear) | 0;
      squareHigh = Math.round(ONE * square) >> 12;
      squareLow = Math.round(ONE * square) & 4095;
      held = Math.round(ONE * (heldSteps - base)) | 0;
      band = (ONE * bandSteps) | 0;
      lead = (LEAD_PART * band) | 0;
      mostLag = lag | 0;
      sent = NaN;
      seen = axis.position;
      const travel = Math.abs(linear) + Math.abs(square);
      return travel < MOST_TRAVEL && bandSteps < MOST_BAND && Math.abs(start) < MOST_COUNT;
    },

    follow(time) {
      // Horner's rule. Each x · time / 2¹⁹ has x split at bit 12, so that both products fit.
      let x = slope + ((squareHigh * time + ((squareLow * time) >> 12)) >> 7);
      x = constant + (((x >> 12) * time + (((x & 4095) * time) >> 12)) >> 7);
      if (band > 0) {
        if (x <= held + band && x >= held - band) x = held;
        else if (x > held && x < held + 2 * band) x += lead;
        else if (x < held && x > held - 2 * band) x -= lead;
      }
      held = x;
      x = base + ((x + 128) >> 8);
      if (x === sent) return true;
      sent = x;
      if (x < least) x = least;
      else if (x > most) x = most;
      if (x > seen + mostLag || x < seen - mostLag) {
        seen = axis.position;
        if (x > seen + mostLag || x < seen - mostLag) return false;
      }
      axis.moveToCount(x);
      return true;
    },

    held: () => base + held / ONE,
  };
}
