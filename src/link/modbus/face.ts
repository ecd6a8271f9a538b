import { clamp, DEGREE } from "../../math/angle.js";
import { azimuthOf, elevationOf, fromAngles, vector } from "../../math/vector.js";
import { pose, type Pose } from "../../mount/mount.js";
import type { Pointing } from "../../mount/pointing.js";
import { NO_ANGLE, PER_DEGREE } from "./map.js";

/** One count of a register, in radians. */
const COUNT = DEGREE / PER_DEGREE;
/** Lets an angle that was read at a limit be written back. */
const ROUNDING = 5 * COUNT;

/**
 * In counts. With two axes, the direction of the face's normal. With one, the elevation is the
 * rotation from face-up, and there is no azimuth.
 */
export interface Face {
  readonly elevation: number;
  readonly azimuth: number;
}

export const NO_FACE: Face = Object.freeze({ elevation: NO_ANGLE, azimuth: NO_ANGLE });

export function faceAt({ travels, kinematics }: Pointing, axis1: number, axis2: number): Face {
  if (travels.length === 1) return { elevation: Math.round(axis1 / COUNT), azimuth: NO_ANGLE };
  const normal = kinematics.normalAt(axis1, axis2, vector());
  return {
    elevation: Math.round(elevationOf(normal) / COUNT),
    azimuth: Math.round(azimuthOf(normal) / COUNT) % (360 * PER_DEGREE),
  };
}

/** The pose nearest `near` that gives `face`; undefined if none does. */
export function poseWith(pointing: Pointing, face: Face, near: Pose): Pose | undefined {
  const [first, second] = pointing.travels;
  const found = pose(face.elevation * COUNT);
  if (second)
    pointing.poseNear(fromAngles(face.azimuth * COUNT, face.elevation * COUNT), near, found);
  if (!(pointing.missOf(found.axis1, found.axis2) <= ROUNDING)) return undefined;
  found.axis1 = clamp(found.axis1, first.min, first.max);
  if (second) found.axis2 = clamp(found.axis2, second.min, second.max);
  return found;
}
