import type { AxisDesign, Design } from "./plant/design.js";
import type { AxisBuild } from "./plant/plant-axis.js";
import type { AxisFlaws, Scenario } from "./scenario/scenario.js";

/** The hard stops lie this far beyond the overtravel. */
const STOP_MARGIN_DEG = 0.25;

/** The lower and the upper hard stop. */
export function stopsDegOf(axis: AxisDesign): [number, number] {
  const { minDeg, maxDeg, homeDeg, overtravelDeg } = axis;
  return [
    Math.min(minDeg, homeDeg) - overtravelDeg - STOP_MARGIN_DEG,
    Math.max(maxDeg, homeDeg) + overtravelDeg + STOP_MARGIN_DEG,
  ];
}

function buildFor(axis: AxisDesign, flaws: AxisFlaws): AxisBuild {
  const { minDeg, maxDeg, homeSide, leadScrew, overtravelDeg, endSwitch } = axis;
  const ratio = 1 + flaws.gearRatioPpm / 1e6;
  return {
    stepsPerTurn: axis.stepsPerTurn * ratio,
    leadScrew: leadScrew && { ...leadScrew, stepsPerMm: leadScrew.stepsPerMm * ratio },
    isReversed: axis.reversed,
    startDeg: flaws.startDeg ?? minDeg + 0.61803 * (maxDeg - minDeg),
    switchDeg: axis.homeDeg,
    switchSide: homeSide,
    isSwitchClosedWhenPressed: axis.homeSwitch === "normally-open",
    endSwitch:
      endSwitch === "none"
        ? undefined
        : {
            atDeg: (homeSide > 0 ? minDeg : maxDeg) - (homeSide * overtravelDeg) / 3,
            isClosedWhenPressed: endSwitch === "normally-open",
          },
    hysteresisDeg: flaws.hysteresisDeg,
    bounceMs: flaws.bounceMs,
    stopsDeg: stopsDegOf(axis),
    backlashSteps: flaws.backlashSteps ?? axis.backlashSteps,
    missedStepRate: flaws.missedStepRate,
    isSelfLocking: axis.selfLocking,
    microsteps: flaws.microsteps,
    inertia: {
      acceleration: flaws.accelerationMargin * axis.accelerationStepsPerSecond2,
      deadStopSpeed: flaws.deadStopStepsPerSecond,
    },
  };
}

/** The axes of a design, with a scenario's flaws. */
export function axisBuilds({ axes }: Design, { mount }: Scenario): AxisBuild[] {
  return axes.map((axis, i) => buildFor(axis, i === 0 ? mount.axis1 : mount.axis2));
}
