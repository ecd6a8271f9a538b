/** The plant's own reading of a config's `calibration`, after docs/calibration.md. */
import { cross, inner, norm, plus, scaled, toDegrees } from "../../plant/geometry.js";
import { toRadians, turned, unit, UP, type Xyz } from "../../plant/geometry.js";
import { BuiltMount, faceNormal, type Linkage, type MountErrors } from "../../plant/linkage.js";

interface AxisTerms {
  readonly zeroDeg?: number;
  readonly scalePpm?: number;
  readonly sineDeg?: number;
  readonly cosineDeg?: number;
}

/** The terms that a plant can have. Any other shows as an error of the face. */
export interface Calibration {
  readonly axis1?: AxisTerms;
  readonly axis2?: AxisTerms;
  readonly tiltTo0Deg?: number;
  readonly tiltTo90Deg?: number;
  readonly skewDeg?: number;
  readonly cantDeg?: number;
  readonly sagDeg?: number;
}

/** Where the face looks at 90°, 0° and at 0°, 90°, and whether each shaft points that way or against. */
function sidesOf({ shaft1, shaft2, face }: Linkage): [Xyz, Xyz, number, number] {
  const [quarter, pole] = [cross(shaft1, face), cross(shaft2, face)];
  return [quarter, pole, Math.sign(inner(shaft1, pole)), Math.sign(inner(shaft2, quarter))];
}

/** Turns `v` as the base is turned when shaft 1 leans by `lean`, whose length is in degrees. */
function leaned(v: Xyz, pole: Xyz, lean: Xyz): Xyz {
  return norm(lean) === 0 ? v : turned(v, unit(cross(pole, lean)), norm(lean));
}

function realDeg(deg: number, terms: AxisTerms = {}): number {
  const { zeroDeg = 0, scalePpm = 0, sineDeg = 0, cosineDeg = 0 } = terms;
  const wobbleDeg = sineDeg * Math.sin(toRadians(deg)) + cosineDeg * Math.cos(toRadians(deg));
  return deg * (1 + scalePpm / 1e6) + zeroDeg + wobbleDeg;
}

/** Where a calibration says that the face looks at these counted angles. */
export function calibratedNormal(
  drawn: Linkage,
  terms: Calibration,
  angles: readonly number[],
): Xyz {
  const { tiltTo0Deg = 0, tiltTo90Deg = 0, skewDeg = 0, cantDeg = 0, sagDeg = 0 } = terms;
  const [quarter, pole, , side2] = sidesOf(drawn);
  const across = turned(quarter, cross(quarter, pole), skewDeg);
  const face = turned(drawn.face, cross(drawn.face, across), cantDeg);
  const upright = faceNormal(
    { shaft1: drawn.shaft1, shaft2: scaled(across, side2), face },
    realDeg(angles[0], terms.axis1),
    angles.length > 1 ? realDeg(angles[1], terms.axis2) : 0,
  );
  const normal = leaned(upright, pole, plus(scaled(drawn.face, tiltTo0Deg), quarter, tiltTo90Deg));
  const lever = cross(UP, normal);
  return norm(lever) === 0 ? normal : turned(normal, unit(lever), sagDeg * norm(lever));
}

/** The calibration that a perfect fit would find for a mount with no sag and no periodic error. */
export function calibrationFor(drawn: Linkage, errors: MountErrors): Calibration {
  const [quarter, pole, side1, side2] = sidesOf(drawn);
  const degreesOf = (mrad: number): number => toDegrees(mrad / 1000);
  const true1 = { zeroMrad: 0, periodicMrad: 0, periodDeg: 360 };
  const square = { skewMrad: 0, cantMrad: 0, sagMrad: 0, axis1: true1, axis2: true1 };
  const base = new BuiltMount(drawn, { ...errors, ...square });
  const [realFace, realPole] = [base.normalAt(0, 0), base.normalAt(0, 90)];
  const aside = plus(realPole, pole, -inner(realPole, pole));
  const leanDeg = toDegrees(Math.atan2(norm(aside), inner(realPole, pole)));
  const lean = norm(aside) < 1e-12 ? scaled(aside, 0) : scaled(unit(aside), leanDeg);
  // What is left of the base's turn is about shaft 1, and so belongs to that axis's zero.
  const twist = Math.atan2(
    inner(realFace, leaned(quarter, pole, lean)),
    inner(realFace, leaned(drawn.face, pole, lean)),
  );
  return {
    axis1: { zeroDeg: degreesOf(errors.axis1.zeroMrad) + toDegrees(twist) },
    axis2: { zeroDeg: degreesOf(errors.axis2.zeroMrad) },
    tiltTo0Deg: inner(lean, drawn.face),
    tiltTo90Deg: inner(lean, quarter),
    skewDeg: side1 * side2 * degreesOf(errors.skewMrad),
    cantDeg: side2 * degreesOf(errors.cantMrad),
  };
}
