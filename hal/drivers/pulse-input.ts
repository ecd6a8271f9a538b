import type { PulseInput } from "../ports.js";
import type { InputPin } from "./board.js";
import { PinContact } from "./contact.js";
import type { EdgeCounter, EdgeCounterClass, Io } from "./io.js";

/** Counts from the first `takePulses`, so a pin with no anemometer on it never interrupts. */
export class PinPulses extends PinContact implements PulseInput {
  readonly #EdgeCounter: EdgeCounterClass;
  readonly #pin: number;
  #counter: EdgeCounter | undefined;

  constructor({ Digital, EdgeCounter }: Io, pin: InputPin) {
    super(Digital, pin);
    this.#EdgeCounter = EdgeCounter;
    this.#pin = pin.pin;
  }

  takePulses(): number {
    this.#counter ??= new this.#EdgeCounter(this.#pin);
    return this.#counter.take();
  }
}
