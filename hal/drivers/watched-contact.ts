import type { Button, PulseInput } from "../ports.js";
import type { InputPin } from "./board.js";
import { PinContact } from "./contact.js";
import type { EdgeCounter, EdgeCounterClass, Io } from "./io.js";

/** Watches a contact's edges from the first `take…`, so a pin with nothing on it never interrupts. */
export class WatchedContact extends PinContact implements Button, PulseInput {
  readonly #EdgeCounter: EdgeCounterClass;
  readonly #pin: number;
  #counter: EdgeCounter | undefined;

  constructor({ Digital, EdgeCounter }: Io, pin: InputPin) {
    super(Digital, pin);
    this.#EdgeCounter = EdgeCounter;
    this.#pin = pin.pin;
  }

  takePulses(): number {
    return (this.#counter ??= new this.#EdgeCounter(this.#pin)).take();
  }

  takeLevels(): number {
    return (this.#counter ??= new this.#EdgeCounter(this.#pin)).takeLevels();
  }
}
