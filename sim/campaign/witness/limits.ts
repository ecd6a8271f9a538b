import type { Machine } from "../../machine.js";
import type { AxisDesign } from "../../plant/design.js";
import { separation, toDegrees, type Xyz } from "../../plant/geometry.js";
import { BuiltMount, faceNormal, type Linkage } from "../../plant/linkage.js";
import type { PlantAxis } from "../../plant/plant-axis.js";
import { calibratedNormal } from "./calibration.js";
import { MINUTE_MS, SECOND_MS } from "./spell.js";

const BASE_TOLERANCE_DEG = 0.15;
/** A four-wire rotor may jump by this many half steps when it is powered. */
const JUMP_STEPS = 4;
/** Backing off the switch and finding it again slowly, for one axis. */
const HOMING_EXTRA_MS = MINUTE_MS;
const POSES_PER_AXIS = 12;

/** One axis's measures. */
export interface AxisLimits {
  /** The longest search for the switch: the travel, and twice the free room and the backlash. */
  readonly searchSteps: number;
  /** The free room behind the home switch. */
  readonly overtravelSteps: number;
  /** From where the home switch trips to where it lets go. */
  readonly hysteresisSteps: number;
  /** At most this, wherever a lead screw stands. */
  readonly stepDeg: number;
  /** And at least this. */
  readonly finestStepDeg: number;
  /** To stop from top speed, on the ramp. */
  readonly brakingMs: number;
  readonly brakingSteps: number;
  /** How far a sound count may be from the drive. */
  readonly countDeg: number;
  readonly crossingMs: number;
  readonly homingMs: number;
}

function axisLimits(
  { transmission, build }: PlantAxis,
  design: AxisDesign,
  ppm: number,
): AxisLimits {
  const { maxStepsPerSecond: speed, accelerationStepsPerSecond2, backlashSteps } = design;
  const { minDeg, maxDeg, homeDeg, homeSide, overtravelDeg } = design;
  const [lowDeg, highDeg] = build.stopsDeg ?? [minDeg, maxDeg];
  const stepsOver = (fromDeg: number, toDeg: number): number =>
    Math.abs(transmission.stepsAt(toDeg) - transmission.stepsAt(fromDeg));
  const spanSteps = stepsOver(lowDeg, highDeg);
  const stepsDeg = Array.from({ length: POSES_PER_AXIS + 1 }, (_, i) => {
    const deg = lowDeg + ((highDeg - lowDeg) * i) / POSES_PER_AXIS;
    return 0.01 / stepsOver(deg, deg + 0.01);
  });
  const stepDeg = Math.max(...stepsDeg);
  const letsGoDeg = homeDeg - homeSide * Math.min(build.hysteresisDeg ?? 0, maxDeg - minDeg);
  const hysteresisSteps = stepsOver(homeDeg, letsGoDeg);
  const brakingMs = (SECOND_MS * speed) / accelerationStepsPerSecond2;
  const runMs = (steps: number): number =>
    (SECOND_MS * (steps + backlashSteps)) / speed + brakingMs;
  // The switch is met again at the speed from which the motor can stop dead.
  const creepMs =
    (SECOND_MS * 2 * hysteresisSteps) / Math.min(speed, Math.sqrt(2 * accelerationStepsPerSecond2));
  const unknownSteps =
    Math.abs((build.backlashSteps ?? 0) - backlashSteps) + (spanSteps * ppm) / 1e6;
  const travelSteps = stepsOver(homeDeg, homeSide > 0 ? minDeg : maxDeg);
  const overtravelSteps = stepsOver(homeDeg, homeDeg + homeSide * overtravelDeg);
  return {
    searchSteps: travelSteps + 2 * (overtravelSteps + backlashSteps) + JUMP_STEPS,
    overtravelSteps,
    hysteresisSteps,
    stepDeg,
    finestStepDeg: Math.min(...stepsDeg),
    brakingMs,
    brakingSteps: (speed * brakingMs) / (2 * SECOND_MS),
    countDeg: (JUMP_STEPS + (build.microsteps ?? 1) / 2 + unknownSteps) * stepDeg,
    crossingMs: runMs(stepsOver(minDeg, maxDeg)),
    homingMs: runMs(spanSteps) + creepMs + HOMING_EXTRA_MS,
  };
}

/** The most by which `built` differs from `other`, over the travel. */
function mostApartDeg(
  axes: readonly AxisDesign[],
  built: BuiltMount,
  other: (angles: readonly number[]) => Xyz,
): number {
  const [along1, along2 = [undefined]] = axes.map(({ minDeg, maxDeg }) =>
    Array.from(
      { length: POSES_PER_AXIS + 1 },
      (_, i) => minDeg + ((maxDeg - minDeg) * i) / POSES_PER_AXIS,
    ),
  );
  const poses = along1.flatMap((deg1) =>
    along2.map((deg2) => (deg2 === undefined ? [deg1] : [deg1, deg2])),
  );
  return toDegrees(
    Math.max(...poses.map((at) => separation(built.normalAt(at[0], at[1]), other(at)))),
  );
}

/** The errors and times that a sound machine of this build may show. */
export class Limits {
  readonly axes: readonly AxisLimits[];
  readonly built: BuiltMount;
  /** Of the face: steps, dead band, and the mount's errors that the calibration does not know. */
  readonly toleranceDeg: number;
  /** How far the face can be from where the drawing has it. */
  readonly crookedDeg: number;
  /** For each axis in turn to cross its travel; twice that with keep-out zones. */
  readonly crossingMs: number;
  readonly homingMs: number;

  constructor({ axes, design, scenario }: Machine, drawn: Linkage) {
    const flaws = [scenario.mount.axis1, scenario.mount.axis2];
    const sum = (of: (axis: AxisLimits) => number): number =>
      this.axes.reduce((total, axis) => total + of(axis), 0);
    this.axes = axes.map((axis, i) =>
      axisLimits(axis, design.axes[i], Math.abs(flaws[i].gearRatioPpm)),
    );
    this.built = new BuiltMount(drawn, scenario.mount);
    this.crossingMs = (design.aim.keepOut.length > 0 ? 2 : 1) * sum((axis) => axis.crossingMs);
    this.homingMs = sum((axis) => axis.homingMs);
    const apartDeg = (normalAt: (angles: readonly number[]) => Xyz): number =>
      mostApartDeg(design.axes, this.built, normalAt);
    this.crookedDeg = apartDeg(([deg1, deg2 = 0]) => faceNormal(drawn, deg1, deg2));
    // A wobble that is finer than the poses could hide between them.
    const wobbleMrad = flaws.reduce((all, { periodicMrad }) => all + Math.abs(periodicMrad), 0);
    this.toleranceDeg =
      BASE_TOLERANCE_DEG +
      apartDeg((angles) => calibratedNormal(drawn, design.calibration ?? {}, angles)) +
      toDegrees(wobbleMrad / 1000) +
      sum((axis) => axis.countDeg + design.mount.deadBandDeg);
  }
}
