/** Radians. */
export interface Angles {
  /** atan2(y, x), from −π to π. */
  around: number;
  /** atan2(z, hypot(x, y)). */
  above: number;
}

/** Components are Q29. Angles are Q29 radians, which holds ±4. */
const ONE = 536870912;
const HALF_TURN = 1686629713;
const RIGHT_ANGLE = 843314857;
/** atan(2⁻ⁱ) for i from 1 to 8. */
const ROTATIONS = Object.freeze([
  248918915, 131521918, 66762579, 33510843, 16771758, 8387925, 4194219, 2097141,
]);
/** Undoes the stretch of those rotations, 0.85878752, as Q15 and the 15 bits below. */
const SHRINK_HIGH = 28140;
const SHRINK_LOW = 24559;

/** 2¹⁴ ≤ divisor < 2¹⁵. Returns 2²⁹ / divisor within 1 part in 8,000, by Newton's method. */
function reciprocal(divisor: number): number {
  let guess = 46261 - ((divisor * 30840) >> 15);
  guess = (guess * (32768 - ((divisor * guess) >> 15))) >> 14;
  return (guess * (32768 - ((divisor * guess) >> 15))) >> 14;
}

function shrink(length: number): number {
  const high = length >> 15;
  return (
    high * SHRINK_HIGH + ((high * SHRINK_LOW) >> 15) + (((length & 32767) * SHRINK_HIGH) >> 15)
  );
}

/**
 * Turns (x, y) onto the x axis: eight CORDIC rotations, then a division for what is left. Returns
 * the angle and leaves the length in `out.above`, all in Q29. |x| and |y| must be under 2³⁰.
 */
function toPolar(x: number, y: number, out: Angles): number {
  const absX = x < 0 ? -x : x;
  const absY = y < 0 ? -y : y;
  if ((absX | absY) === 0) {
    out.above = 0;
    return 0;
  }
  const isSteep = absY > absX;
  // Short vectors are scaled up, so that they keep their angle.
  const shift = Math.clz32(absX | absY) - 2;
  let along = (isSteep ? absY : absX) << shift;
  let across = (isSteep ? absX : absY) << shift;
  let angle = 0;
  for (let i = 1; i <= 8; i++) {
    const lift = along >> i;
    if (across > 0) {
      along += across >> i;
      across -= lift;
      angle += ROTATIONS[i - 1];
    } else {
      along -= across >> i;
      across += lift;
      angle -= ROTATIONS[i - 1];
    }
  }
  const drop = 17 - Math.clz32(along);
  const rest = ((across >> (drop - 8)) * reciprocal(along >> drop)) >> 8;
  out.above = shrink(along + (((across >> 9) * (rest >> 7)) >> 14)) >> shift;
  angle += rest;
  if (isSteep) angle = RIGHT_ANGLE - angle;
  if (x < 0) angle = HALF_TURN - angle;
  return y < 0 ? 0 - angle : angle;
}

/** The angles of a vector no longer than 1.4, worked in 32-bit integers. NaN reads as 0. */
export function fixedAngles(x: number, y: number, z: number, out: Angles): Angles {
  out.around = toPolar((x * ONE) | 0, (y * ONE) | 0, out) / ONE;
  out.above = toPolar(out.above, (z * ONE) | 0, out) / ONE;
  return out;
}
