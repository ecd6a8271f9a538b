import {
  cross,
  EAST,
  inner,
  NORTH,
  norm,
  toDegrees,
  turned,
  unit,
  UP,
  type Xyz,
} from "./geometry.js";

/** A mount as a builder sees it with both axes at zero: two shafts, and where the face looks. */
export interface Linkage {
  /** Each angle is a right-handed turn about its shaft. Shaft 1 carries shaft 2. */
  readonly shaft1: Xyz;
  readonly shaft2: Xyz;
  readonly face: Xyz;
}

export interface AxisErrors {
  readonly zeroMrad: number;
  readonly periodicMrad: number;
  readonly periodDeg: number;
}

/** How a mount differs from its drawing. The scenario schema gives each term's sign. */
export interface MountErrors {
  readonly tiltEastMrad: number;
  readonly tiltNorthMrad: number;
  readonly skewMrad: number;
  readonly cantMrad: number;
  readonly sagMrad: number;
  readonly axis1: AxisErrors;
  readonly axis2: AxisErrors;
}

const TRUE_AXIS: AxisErrors = { zeroMrad: 0, periodicMrad: 0, periodDeg: 360 };
const AS_DRAWN: MountErrors = {
  tiltEastMrad: 0,
  tiltNorthMrad: 0,
  skewMrad: 0,
  cantMrad: 0,
  sagMrad: 0,
  axis1: TRUE_AXIS,
  axis2: TRUE_AXIS,
};

const degreesOf = (mrad: number): number => toDegrees(mrad / 1000);

export function faceNormal(linkage: Linkage, axis1Deg: number, axis2Deg: number): Xyz {
  return turned(turned(linkage.face, linkage.shaft2, axis2Deg), linkage.shaft1, axis1Deg);
}

/** The two pairs of angles that give a drawn mount this normal, each up to whole turns. */
export function anglesFor({ shaft1, shaft2, face }: Linkage, normal: Xyz): [number, number][] {
  const aside = inner(normal, cross(shaft1, face));
  const ahead = inner(normal, face);
  const axis1Deg = toDegrees(Math.atan2(aside, ahead));
  const axis2Deg = toDegrees(
    Math.atan2(inner(normal, cross(shaft2, face)), Math.hypot(aside, ahead)),
  );
  return [
    [axis1Deg, axis2Deg],
    [axis1Deg + 180, 180 - axis2Deg],
  ];
}

function shaftDeg(driveDeg: number, { zeroMrad, periodicMrad, periodDeg }: AxisErrors): number {
  const wobbleMrad = periodicMrad * Math.sin((2 * Math.PI * driveDeg) / periodDeg);
  return driveDeg + degreesOf(zeroMrad + wobbleMrad);
}

/** A mount as it was really built. Every error is an exact rotation. */
export class BuiltMount {
  readonly #linkage: Linkage;
  readonly #errors: MountErrors;

  constructor(drawn: Linkage, errors: MountErrors = AS_DRAWN) {
    const onBase = (v: Xyz): Xyz =>
      turned(
        turned(v, NORTH, degreesOf(errors.tiltEastMrad)),
        EAST,
        -degreesOf(errors.tiltNorthMrad),
      );
    const shaft2 = turned(
      drawn.shaft2,
      cross(drawn.shaft2, drawn.shaft1),
      degreesOf(errors.skewMrad),
    );
    const face = turned(drawn.face, cross(drawn.face, shaft2), degreesOf(errors.cantMrad));
    this.#linkage = { shaft1: onBase(drawn.shaft1), shaft2: onBase(shaft2), face: onBase(face) };
    this.#errors = errors;
  }

  /** The face's normal with the drives at these angles. */
  normalAt(axis1Deg: number, axis2Deg = 0): Xyz {
    const { axis1, axis2, sagMrad } = this.#errors;
    const normal = faceNormal(this.#linkage, shaftDeg(axis1Deg, axis1), shaftDeg(axis2Deg, axis2));
    if (sagMrad === 0) return normal;
    const lever = cross(UP, normal);
    if (norm(lever) === 0) return normal;
    return turned(normal, unit(lever), degreesOf(sagMrad) * norm(lever));
  }
}
