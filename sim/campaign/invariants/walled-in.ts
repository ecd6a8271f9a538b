import {
  inner,
  norm,
  plus,
  separation,
  toDegrees,
  toRadians,
  type Xyz,
} from "../../plant/geometry.js";
import { beamDirection } from "../../plant/optics.js";
import type { Witness } from "../witness/witness.js";

const CELL_DEG = 0.5;
/** A gap has to be this much wider than the margin, on each side, to count as a way through. */
const ROOM_DEG = 1;
/** This near the start and the aim, the way is taken to be clear. */
const ENDS_DEG = 2;
const BALLS_PER_ZONE = 16;

/**
 * Whether the zones, with their margin and `blurDeg` more, leave no way within the travel from
 * these angles to `wanted`.
 */
export function isWalledIn(
  { machine, judge, limits }: Witness,
  sun: Xyz,
  plantDeg: readonly number[],
  wanted: Xyz,
  blurDeg = 0,
): boolean {
  const { keepOut, keepOutMarginDeg, mirrorOffsetM } = machine.design.aim;
  if (keepOut.length === 0) return false;
  const balls = keepOut.flatMap(({ enuM, toEnuM = enuM, radiusM }) =>
    Array.from({ length: BALLS_PER_ZONE + 1 }, (_, i) => {
      const centre = plus(enuM, plus(toEnuM, enuM, -1), i / BALLS_PER_ZONE);
      const size = Math.asin(Math.min(1, (radiusM + Math.abs(mirrorOffsetM)) / norm(centre)));
      return {
        centre,
        least: norm(centre) * Math.cos(size + toRadians(keepOutMarginDeg + ROOM_DEG + blurDeg)),
      };
    }),
  );
  const isBarred = (normal: Xyz): boolean => {
    const beam = beamDirection(sun, normal);
    // A mirror has to turn its back by half the margin before it is out of every zone.
    const isLit = inner(sun, normal) > -toRadians(keepOutMarginDeg + ROOM_DEG) / 2;
    return isLit && balls.some(({ centre, least }) => inner(beam, centre) > least);
  };

  const seen = new Set(["0,0"]);
  const queue = [[0, 0]];
  for (const [i, j] of queue) {
    const anglesDeg = [plantDeg[0] + i * CELL_DEG, plantDeg[1] + j * CELL_DEG];
    const isAtStart = Math.hypot(i, j) * CELL_DEG <= ENDS_DEG;
    const isOutside = judge.travels.some(
      ({ minDeg, maxDeg }, axis) => anglesDeg[axis] < minDeg || anglesDeg[axis] > maxDeg,
    );
    const normal = limits.built.normalAt(anglesDeg[0], anglesDeg[1]);
    if (toDegrees(separation(normal, wanted)) <= ENDS_DEG) return false;
    if (!isAtStart && (isOutside || isBarred(normal))) continue;
    for (const next of [
      [i + 1, j],
      [i - 1, j],
      [i, j + 1],
      [i, j - 1],
    ]) {
      if (!seen.has(`${next}`)) queue.push(next);
      seen.add(`${next}`);
    }
  }
  return true;
}
