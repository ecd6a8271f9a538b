import type { AxisDesign, Design } from "../plant/design.js";
import { linkageFor } from "../plant/linkages.js";
import type { Random } from "../plant/random.js";
import { decimal } from "./random-aim.js";
import { calibrationFor, type Calibration } from "./witness/calibration.js";

/** A crooked mount's errors, in mrad: 6° of zero, 3° of lean each way, and 1.5° out of square. */
const [ZERO_MRAD, TILT_MRAD, SQUARE_MRAD] = [105, 52, 26];

/** A scenario's `mount`, and the calibration that knows its errors if it is crooked. */
export interface RandomPlant {
  readonly mount: object;
  readonly calibration?: Calibration;
}

function randomDrive(random: Random, axis: AxisDesign, hasZones: boolean): object {
  const { minDeg, maxDeg, stepsPerTurn, overtravelDeg, leadScrew } = axis;
  // Nothing keeps a beam out of a zone through play that the config does not state.
  const hasPlay = !hasZones && !leadScrew && random.chance(0.02);
  const playDeg = random.between(0.3, 1.5) * overtravelDeg;
  // Homing allows for 10° of hysteresis and such play together.
  const mostDeg = hasPlay ? 10 - playDeg : 10;
  return {
    startDeg: decimal(random, minDeg, maxDeg),
    ...(random.chance(0.1) && { missedStepRate: 0.0002 }),
    ...(random.chance(0.3) && {
      hysteresisDeg: decimal(random, 0, random.pick([0.1, 0.4, 1]) * mostDeg),
    }),
    ...(random.chance(0.3) && { bounceMs: random.pick([1, 5, 20]) }),
    ...(random.chance(0.3) && { microsteps: random.pick([2, 4, 8]) }),
    ...(hasPlay && { backlashSteps: Math.round((playDeg * stepsPerTurn) / 360) }),
  };
}

export function randomPlant(random: Random, design: Design): RandomPlant {
  const isCrooked = random.chance(0.3);
  const isFlawed = isCrooked || random.chance(0.3);
  const isSingle = design.axes.length === 1;
  const flaw = (crookedMrad: number): number => {
    const mostMrad = isCrooked ? crookedMrad : 1;
    return isFlawed && mostMrad > 0 ? decimal(random, -mostMrad, mostMrad) : 0;
  };
  // A row cannot make up for any error but its zero.
  const frame = {
    tiltEastMrad: flaw(isSingle ? 0 : TILT_MRAD),
    tiltNorthMrad: flaw(isSingle ? 0 : TILT_MRAD),
    skewMrad: flaw(isSingle ? 0 : SQUARE_MRAD),
    cantMrad: flaw(isSingle ? 0 : SQUARE_MRAD),
  };
  const zerosMrad = design.axes.map(() => flaw(ZERO_MRAD));
  const [axis1, axis2] = design.axes.map((axis, i) => ({
    zeroMrad: zerosMrad[i],
    ...randomDrive(random, axis, design.aim.keepOut.length > 0),
  }));
  const mount = { ...frame, axis1, axis2 };
  if (!isCrooked) return { mount };
  const [errors1, errors2] = [0, 1].map((i) => ({
    zeroMrad: zerosMrad[i] ?? 0,
    periodicMrad: 0,
    periodDeg: 360,
  }));
  const drawn = linkageFor(design.mount, design.site.latitudeDeg);
  const terms = calibrationFor(drawn, { ...frame, sagMrad: 0, axis1: errors1, axis2: errors2 });
  const toFourPlaces = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Math.round(1e4 * value) / 1e4 : value;
  const written = JSON.stringify(isSingle ? { axis1: terms.axis1 } : terms, toFourPlaces);
  return { mount, calibration: JSON.parse(written) as Calibration };
}
