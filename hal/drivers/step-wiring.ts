import type { AxisPins, InputPin } from "./board.js";

export const NO_PIN = -1;
export const MAX_STEPS_PER_SECOND = 40000;
/** Opto-isolated drivers ask for a pulse of 2.5 to 5 µs, and some for a set-up of 200 µs. */
export const DEFAULT_PULSE_US = 5;
export const DEFAULT_DIRECTION_SETUP_US = 200;
/** What each step needs beyond its high and low times: two interrupts, and room for the other motor's. */
const STEP_OVERHEAD_US = 15;

/** A step generator's pins as plain numbers, with `NO_PIN` for those that it lacks. */
export interface StepWiring {
  readonly step: number;
  readonly direction: number;
  readonly enable: number;
  readonly coils: readonly number[];
  /** The home switch, the end switch and the stop. Their pins are opened as contacts. */
  readonly inputs: readonly number[];
  readonly pulseUs: number;
  readonly directionSetupUs: number;
  readonly maxStepsPerSecond: number;
}

/** With no `axis`, a generator that has no pins. */
export function stepWiring(axis?: AxisPins, stopSwitch?: InputPin): StepWiring {
  const module = axis?.motor.kind === "step-dir" ? axis.motor : undefined;
  const pulseUs = module?.pulseUs ?? DEFAULT_PULSE_US;
  return {
    step: module?.step ?? NO_PIN,
    direction: module?.direction ?? NO_PIN,
    enable: module?.enable ?? NO_PIN,
    coils: axis?.motor.kind === "four-wire" ? axis.motor.coils : [NO_PIN, NO_PIN, NO_PIN, NO_PIN],
    inputs: [axis?.homeSwitch, axis?.endSwitch, stopSwitch].map((input) => input?.pin ?? NO_PIN),
    pulseUs,
    directionSetupUs: module?.directionSetupUs ?? DEFAULT_DIRECTION_SETUP_US,
    maxStepsPerSecond: Math.min(
      MAX_STEPS_PER_SECOND,
      Math.floor(1e6 / (2 * pulseUs + STEP_OVERHEAD_US)),
    ),
  };
}
