import { clamp, DEGREE } from "../math/angle.js";
import { vector } from "../math/vector.js";
import { pose, type Pose } from "./mount.js";
import type { Pointing } from "./pointing.js";
import type { Limits, Travel } from "./travel.js";

const FIRST_STRIDE = 16 * DEGREE;
const LAST_STRIDE = 0.002 * DEGREE;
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

/** Walks from `from` towards level, halving its stride whenever no stride helps. */
function levelled(pointing: Pointing, from: Pose, first: Limits, second: Limits): Pose {
  const within = (axis1: number, axis2: number): Pose =>
    pose(clamp(axis1, first.min, first.max), clamp(axis2, second.min, second.max));
  let best = within(from.axis1, from.axis2);
  let least = tiltOf(pointing, best);
  for (let stride = FIRST_STRIDE; stride > LAST_STRIDE;) {
    const before = least;
    for (let way = 0; way < 4; way++) {
      const by = way & 1 ? -stride : stride;
      const next = within(best.axis1 + (way < 2 ? 0 : by), best.axis2 + (way < 2 ? by : 0));
      const isNew = next.axis1 !== best.axis1 || next.axis2 !== best.axis2;
      const tilt = isNew ? tiltOf(pointing, next) : least;
      // Rounding, or a long shallow valley, must not keep it walking.
      if (tilt > least - LAST_STRIDE / 2) continue;
      best = next;
      least = tilt;
    }
    if (least === before) stride /= 2;
  }
  return best;
}

/** The counted angles at which the face of a calibrated mount is as level as its travel allows. */
export function levelStow(pointing: Pointing): Pose {
  const { travels, kinematics } = pointing;
  const usual = pose(travels[0].stow, travels[1]?.stow);
  const first = rangeOf(travels[0]);
  const second = rangeOf(travels[1]);
  const isUpright = travels.length > 1 && Math.abs(kinematics.pole.up) > UPRIGHT;
  const unswung = { min: usual.axis1, max: usual.axis1 };
  const near = levelled(pointing, usual, isUpright ? unswung : first, second);
  if (tiltOf(pointing, near) <= WORTH_A_SWING) return near;
  // The exact answer may lie far from the usual stow, and outside the travel.
  const exact = pose();
  pointing.poseNear(vector(0, 0, 1), usual, exact);
  const far = levelled(pointing, exact, first, second);
  return tiltOf(pointing, far) < tiltOf(pointing, near) - WORTH_A_SWING ? far : near;
}
