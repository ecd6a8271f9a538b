import type { AxisDesign, Design } from "./design.js";
import { separation, toDegrees, UP, type Xyz } from "./geometry.js";
import type { BuiltMount } from "./linkage.js";

/** A turntable leaves its usual stow only if that brings the face this much nearer level. */
const WORTH_TURNING_DEG = 0.25;
const FIRST_STRIDE_DEG = 8;
const LAST_STRIDE_DEG = 1e-4;

/** The angle with the least `cost`, by ever finer trials. A stated stow is not searched. */
function bestDeg(axis: AxisDesign | undefined, cost: (deg: number) => number): number {
  if (axis === undefined || axis.isStowStated) return axis?.stowDeg ?? 0;
  let best = axis.stowDeg;
  let least = cost(best);
  const tryAt = (wantedDeg: number): void => {
    const deg = Math.min(Math.max(wantedDeg, axis.minDeg), axis.maxDeg);
    const found = cost(deg);
    if (found < least) [best, least] = [deg, found];
  };
  for (let deg = axis.minDeg; deg < axis.maxDeg; deg += FIRST_STRIDE_DEG) tryAt(deg);
  tryAt(axis.maxDeg);
  for (let stride = FIRST_STRIDE_DEG / 2; stride > LAST_STRIDE_DEG; stride /= 2) {
    for (const deg of [best - stride, best + stride]) tryAt(deg);
  }
  return best;
}

/**
 * Where the face of a mount as it was really built should look in stow. With a calibration that is
 * as near straight up as the travel allows. With none, nobody knows better than the drawn angles.
 */
export function stowNormalOf({ axes, mount, calibration }: Design, built: BuiltMount): Xyz {
  const [axis1, axis2] = [axes[0], axes.at(1)];
  if (calibration === undefined) return built.normalAt(axis1.stowDeg, axis2?.stowDeg);
  const leanDeg = (normal: Xyz): number => toDegrees(separation(normal, UP));
  const levellestAt = (deg1: number): Xyz =>
    built.normalAt(
      deg1,
      bestDeg(axis2, (deg2) => leanDeg(built.normalAt(deg1, deg2))),
    );
  const best = levellestAt(bestDeg(axis1, (deg1) => leanDeg(levellestAt(deg1))));
  if (mount.kind !== "azimuth-elevation") return best;
  const usual = levellestAt(axis1.stowDeg);
  return leanDeg(usual) - leanDeg(best) > WORTH_TURNING_DEG ? best : usual;
}
