import type { EdgeCounter, Io } from "../../../hal/drivers/io.js";
import { MAX_STEPS_PER_SECOND } from "../../../hal/drivers/step-wiring.js";
import type { StepGenerator, StepTiming } from "../../../hal/ports.js";
import type { Settings } from "../../../src/settings/schema.js";
import { fingerprint, Records } from "../../../src/store/records.js";

/** A step generator that arrives at once. Modelling a day's pulses under QEMU would take hours. */
export class InstantSteps implements StepGenerator {
  count = 0;
  readonly direction = 1;
  readonly slack = 0;
  readonly phase = 0;
  readonly isMoving = false;
  readonly maxStepsPerSecond = MAX_STEPS_PER_SECOND;

  setPosition(count: number): void {
    this.count = count;
  }

  moveTo(count: number): void {
    this.count = count;
  }

  timing(): StepTiming {
    throw new Error("No step is timed.");
  }

  takeTrip(): undefined {}
  configure(): void {}
  brake(): void {}
  halt(): void {}
  setHolding(): void {}
  powerOff(): void {}
  stopOn(): void {}
}

/** An anemometer in a steady breeze, likewise without its edges; or a stop switch that stays closed. */
export class SteadyPulses implements EdgeCounter {
  take(): number {
    return 3;
  }

  takeLevels(): number {
    return 1;
  }
}

/** `InstantSteps` reaches no switch, so the firmware must boot homed: with both axes at their switches. */
export function storeHomedPosition(io: Io, { mount }: Settings): void {
  const count = [0, 1, 0];
  const rest = { mechanics: fingerprint(mount), counts: [count, count] };
  const record = { tracks: true, stopped: false, latched: false, rest };
  new Records(io.keyValue.open({ path: "sunward" })).write("mount", record);
}
