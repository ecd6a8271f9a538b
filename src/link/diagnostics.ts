import type { Ports, StepGenerator } from "../../hal/ports.js";
import { Refusal } from "../control/refusal.js";
import { isoTime, type Reply } from "./command.js";

const TEST_MOTORS = 2;
const TEST_S = 2;
export const TEST_SPEEDS = Object.freeze({ least: 10, most: 40000 });

/** What the chip can measure of itself, for `sunward verify` and for bug reports. */
export class Diagnostics {
  /** One at the start, and one each second. */
  ticks = 0;
  readonly #ports: Ports;
  readonly #builtMs: number;
  readonly #testMotors: StepGenerator[] = [];

  constructor(ports: Ports, builtMs: number) {
    this.#ports = ports;
    this.#builtMs = builtMs;
  }

  get isTesting(): boolean {
    return this.#testMotors.some((motor) => motor.isMoving);
  }

  /** Runs two step generators that have no pins, flat out from the first step. Throws Refusal. */
  startStepTest(stepsPerSecond: number): void {
    const motors = this.#testMotors;
    if (this.isTesting) throw new Refusal("A step test is still running.");
    while (motors.length < TEST_MOTORS) motors.push(this.#ports.openTestMotor());
    const acceleration = Math.ceil((stepsPerSecond * stepsPerSecond) / 2);
    for (const motor of motors) {
      motor.configure({ acceleration, backlashSteps: 0, isReversed: false, holdsAtRest: false });
      motor.moveTo(TEST_S * stepsPerSecond, stepsPerSecond);
    }
  }

  report(): Reply {
    const { processor, axes } = this.#ports;
    return {
      built: isoTime(this.#builtMs),
      uptimeS: Math.max(0, this.ticks - 1),
      resetReason: processor.resetReason(),
      worstStepLateUs: Math.max(...axes.map(({ motor }) => motor.timing().worstLateUs)),
      stepTest: this.#stepTest(),
      memory: processor.memoryUse() ?? null,
    };
  }

  /** Each figure is that of the worse generator. */
  #stepTest(): Reply | null {
    const motors = this.#testMotors;
    if (motors.length === 0) return null;
    const steps = Math.min(...motors.map((motor) => motor.count));
    const timings = motors.map((motor) => motor.timing());
    const moveUs = Math.max(...timings.map((timing) => timing.moveUs));
    return {
      running: this.isTesting,
      steps,
      stepsPerSecond: steps > 1 && moveUs > 0 ? Math.round((1e6 * (steps - 1)) / moveUs) : 0,
      worstLateUs: Math.max(...timings.map((timing) => timing.worstLateUs)),
    };
  }
}
