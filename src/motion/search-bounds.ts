import { clamp, DEGREE } from "../math/angle.js";
import type { Axis } from "./axis.js";
import { BACK_OFF_STEPS, type SearchBounds } from "./homing.js";

/** A lever or a magnet may hold its switch for this far on the way back. */
const MOST_HYSTERESIS = 10 * DEGREE;

/** In steps: from the home switch to the far end of the travel, and the free room behind it. */
export function reachOf(axis: Axis): { span: number; overtravel: number } {
  const { min, max, home, homeSide, settings } = axis.travel;
  return {
    span: Math.abs(axis.countAt(homeSide > 0 ? min : max)),
    overtravel: Math.abs(axis.countAt(home + homeSide * settings.overtravelDeg * DEGREE)),
  };
}

/** For a search from where the axis stands. A routine check goes by the count, and no further. */
export function searchBounds(axis: Axis, isCheck: boolean, hasCount: boolean): SearchBounds {
  const { min, max, home, homeSide, settings } = axis.travel;
  const { span, overtravel } = reachOf(axis);
  const fromHome = -homeSide * axis.position;
  const hysteresis = Math.abs(axis.countAt(clamp(home - homeSide * MOST_HYSTERESIS, min, max)));
  return {
    towards: overtravel + (isCheck ? fromHome : span + overtravel + settings.backlashSteps),
    // With a count, leaving a stuck switch stops short of the far end's hard stop.
    away: hasCount ? Math.max(0, span - fromHome) + BACK_OFF_STEPS : Infinity,
    release: Math.min(span, Math.max(hysteresis, overtravel) + overtravel),
    overtravel,
  };
}
