import { clamp, DEGREE } from "../math/angle.js";
import { vector } from "../math/vector.js";
import { pose, type Pose } from "./mount.js";
import { bestTurn, type Pointing } from "./pointing.js";
import type { Limits, Travel } from "./travel.js";

/** The face's height is sampled this far to each side of an angle. */
const SPREAD = 3 * DEGREE;
const ROUNDS = 3;
/** An axis this near upright barely tilts the face: the cosine of 25°. */
const UPRIGHT = 0.9;
/** An upright axis leaves its usual stow only to gain this much of level. */
const WORTH_A_SWING = 0.25 * DEGREE;

/** Where an axis may stow: anywhere in its travel, unless the settings state the angle. */
function rangeOf(travel: Travel | undefined): Limits {
  if (travel === undefined) return { min: 0, max: 0 };
  return travel.settings.stowDeg === undefined ? travel : { min: travel.stow, max: travel.stow };
}

function tiltOf({ kinematics }: Pointing, { axis1, axis2 }: Pose): number {
  const { east, north, up } = kinematics.normalAt(axis1, axis2, vector());
  return Math.atan2(Math.sqrt(east * east + north * north), up);
}

/** Turning one axis makes the face's height a sinusoid, so three samples find its top. */
function highest(heightAt: (angle: number) => number, angle: number, range: Limits): number {
  if (range.min === range.max) return range.min;
  const below = heightAt(angle - SPREAD);
  const above = heightAt(angle + SPREAD);
  const cos = (2 * heightAt(angle) - above - below) / (1 - Math.cos(SPREAD));
  const top = angle + Math.atan2((above - below) / Math.sin(SPREAD), cos);
  return clamp(bestTurn(top, angle, range), range.min, range.max);
}

/** Levels the face with each axis in turn. */
function levelled({ kinematics }: Pointing, from: Pose, first: Limits, second: Limits): Pose {
  const normal = vector();
  const at = pose(clamp(from.axis1, first.min, first.max), from.axis2);
  const byFirst = (axis1: number): number => kinematics.normalAt(axis1, at.axis2, normal).up;
  const bySecond = (axis2: number): number => kinematics.normalAt(at.axis1, axis2, normal).up;
  for (let round = 0; round < ROUNDS; round++) {
    at.axis2 = highest(bySecond, at.axis2, second);
    at.axis1 = highest(byFirst, at.axis1, first);
  }
  return at;
}

/** The counted angles at which the face of a calibrated mount is as level as its travel allows. */
export function levelStow(pointing: Pointing): Pose {
  const { travels, kinematics } = pointing;
  const usual = pose(travels[0].stow, travels[1]?.stow);
  const first = rangeOf(travels[0]);
  const second = rangeOf(travels[1]);
  const isUpright = travels.length > 1 && Math.abs(kinematics.pole.up) > UPRIGHT;
  const unswung = { min: usual.axis1, max: usual.axis1 };
  let best = levelled(pointing, usual, isUpright ? unswung : first, second);
  let toBeat = tiltOf(pointing, best) - WORTH_A_SWING;
  if (toBeat <= 0) return best;
  // The two exact answers may lie far away. If they are out of reach, the best is at a limit.
  const exact = [false, true].map((isFlipped) => {
    const { axis1, axis2 } = kinematics.poseFor(vector(0, 0, 1), isFlipped, pose());
    return pose(bestTurn(axis1, usual.axis1, first), pointing.turnOfAxis2(axis2));
  });
  for (const start of [...exact, pose(first.min, usual.axis2), pose(first.max, usual.axis2)]) {
    const other = levelled(pointing, start, first, second);
    const tilt = tiltOf(pointing, other);
    if (tilt >= toBeat) continue;
    best = other;
    toBeat = tilt - WORTH_A_SWING / 10;
  }
  return best;
}
