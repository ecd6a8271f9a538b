import type { StepDrive, StepGenerator, StepInput, StepTiming } from "../ports.js";
import type { StepTrigger, StepTrip } from "../ports.js";
import type { StepWiring } from "../drivers/step-wiring.js";

/** The JavaScript side of sunward-steps.c. */
export class TimerStepGenerator
  extends Native("xs_sunward_steps_destructor")
  implements StepGenerator
{
  /** Copied from the wiring, in C. */
  declare readonly maxStepsPerSecond: number;

  constructor(wiring: StepWiring) {
    super();
    native("xs_sunward_steps_open").call(this, wiring);
  }

  get count(): number {
    return native("xs_sunward_steps_count").call(this) as number;
  }

  get direction(): number {
    return native("xs_sunward_steps_direction").call(this) as number;
  }

  get slack(): number {
    return native("xs_sunward_steps_slack").call(this) as number;
  }

  get phase(): number {
    return native("xs_sunward_steps_phase").call(this) as number;
  }

  get isMoving(): boolean {
    return native("xs_sunward_steps_is_moving").call(this) as boolean;
  }

  configure(drive: StepDrive): unknown {
    return native("xs_sunward_steps_configure").call(this, drive);
  }

  setPosition(count: number, direction: number, slack: number, phase: number): unknown {
    return native("xs_sunward_steps_set_position").call(this, count, direction, slack, phase);
  }

  moveTo(count: number, stepsPerSecond: number): unknown {
    return native("xs_sunward_steps_move_to").call(this, count, stepsPerSecond);
  }

  brake(): unknown {
    return native("xs_sunward_steps_brake").call(this);
  }

  halt(): unknown {
    return native("xs_sunward_steps_halt").call(this);
  }

  setHolding(holdsAtRest: boolean): unknown {
    return native("xs_sunward_steps_set_holding").call(this, holdsAtRest);
  }

  powerOff(): unknown {
    return native("xs_sunward_steps_power_off").call(this);
  }

  stopOn(input: StepInput, trigger: StepTrigger | undefined): unknown {
    return native("xs_sunward_steps_stop_on").call(this, input, trigger);
  }

  takeTrip(): StepTrip | undefined {
    return native("xs_sunward_steps_take_trip").call(this) as StepTrip | undefined;
  }

  timing(): StepTiming {
    return native("xs_sunward_steps_timing").call(this) as StepTiming;
  }
}
