import { choice, flag, group, number, optional, whole, type ValueOf } from "./field.js";

const LEAD_SCREW = group("A screw that forms one side of a triangle, in place of gears.", {
  stepsPerMm: number("Motor steps, microsteps included, for 1 mm of the screw.", 1, 1e5),
  baseMm: number("From the axis to the screw's fixed pivot.", 1, 1e4),
  armMm: number("From the axis to the screw's moving pivot.", 1, 1e4),
  openingAtZeroDeg: number(
    "Angle between base and arm with the axis at 0°; negative if it closes as the axis rises.",
    -360,
    360,
  ),
});

const AXIS = group("One motor-driven axis.", {
  minDeg: optional(number("Lower end of the travel. Default: by mount.", -720, 720)),
  maxDeg: optional(number("Upper end of the travel. Default: by mount.", -720, 720)),
  stowDeg: optional(
    number("Counted angle at rest. Default: the face truly level, looking up.", -720, 720),
  ),
  stepsPerTurn: number("Motor steps, microsteps included, for 360° of the axis.", 200, 1e8, 96000),
  leadScrew: optional(LEAD_SCREW),
  maxStepsPerSecond: number("Top speed.", 10, 40000, 500),
  accelerationStepsPerSecond2: number("Gain of speed in each second.", 100, 1e6, 2000),
  reversed: flag("Set if a forward step lowers the angle.", false),
  backlashSteps: whole("Steps that move nothing after a reversal.", 0, 100000, 0),
  selfLocking: flag("Set if the drive holds unpowered; the motor is then off at rest.", false),
  homeAt: optional(choice("The end that has the home switch. Default: by mount.", ["min", "max"])),
  homeDeg: optional(number("Angle at which the switch trips. Default: that end.", -730, 730)),
  homeSwitch: choice(
    "The switch's state away from home.",
    ["normally-open", "normally-closed"],
    "normally-closed",
  ),
  endSwitch: choice(
    "A second switch, just past the other end of the travel.",
    ["none", "normally-open", "normally-closed"],
    "none",
  ),
  overtravelDeg: number("Free room past each end, which homing may use.", 0.2, 30, 3),
});

export const MOUNT = group("The mechanics.", {
  kind: choice("How the axes are arranged.", [
    "azimuth-elevation",
    "tilt-roll",
    "polar",
    "single-axis",
  ]),
  axisAzimuthDeg: optional(
    number("Heading of axis 1. Default: 90 for tilt-roll, 180 for single-axis.", -1e9, 1e9),
  ),
  axisTiltDeg: optional(
    number("Single-axis: how far the axis dips towards that heading. Default: 0.", -90, 90),
  ),
  deadBandDeg: number("Error to allow on each axis, for fewer moves.", 0, 10, 0),
  homeEveryNights: whole("How often to home at dusk, to find lost steps; 0 is never.", 0, 365, 1),
  axis1: AXIS,
  axis2: AXIS,
});

export type LeadScrewSettings = ValueOf<typeof LEAD_SCREW>;
export type AxisSettings = ValueOf<typeof AXIS>;
export type MountSettings = ValueOf<typeof MOUNT>;
