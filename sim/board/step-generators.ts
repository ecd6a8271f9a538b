import type { StepGeneratorClass } from "../../hal/drivers/io.js";
import { NO_PIN, type StepWiring } from "../../hal/drivers/step-wiring.js";
import type { Life } from "./life.js";
import type { Pins } from "./pins.js";
import { StepChannel, StepTimer } from "./step-channel.js";

/** The chip's step generators, from one reset to the next. They play on while JavaScript hangs. */
export class StepGenerators {
  readonly Class: StepGeneratorClass;
  readonly #pins: Pins;
  readonly #alarm: object;
  #isReset = false;

  constructor(pins: Pins, life: Life) {
    const { time } = pins;
    const zeroMs = time.exactMs;
    const timer = new StepTimer({
      readPin: (pin) => pins.at(pin).level === 1,
      writePin: (pin, level) => {
        if (!this.#isReset) pins.at(pin).drive(level ? 1 : 0);
      },
      nowUs: () => Math.round(1000 * (time.exactMs - zeroMs)),
      wakeAt: (timeUs) => {
        if (!this.#isReset) time.scheduleAt(this.#alarm, zeroMs + timeUs / 1000);
      },
    });
    const claimOutputs = ({ step, direction, enable, coils }: StepWiring): void => {
      life.check();
      const isShared = enable !== NO_PIN && pins.at(enable).isOutput;
      for (const pin of [step, direction, isShared ? NO_PIN : enable, ...coils]) {
        if (pin !== NO_PIN) pins.claim(pin).isOutput = true;
      }
    };
    this.#pins = pins;
    this.#alarm = time.inWorld(() => timer.run(), Infinity, Infinity);
    // A subclass for each start would give each channel a new shape, which slows every step.
    this.Class = function (wiring: StepWiring) {
      claimOutputs(wiring);
      return new StepChannel(timer, wiring);
    } as unknown as StepGeneratorClass;
  }

  reset(): void {
    this.#isReset = true;
    this.#pins.time.clear(this.#alarm);
  }
}
