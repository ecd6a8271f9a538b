import type { Contact } from "../ports.js";
import type { InputPin } from "./board.js";
import type { Digital, DigitalClass } from "./io.js";

/** Polled, because the SDK can drop an interrupt and then never call back again. */
export class PinContact implements Contact {
  readonly #input: Digital;

  constructor(Digital: DigitalClass, { pin, pullUp }: InputPin) {
    this.#input = new Digital({ pin, mode: pullUp ? Digital.InputPullUp : Digital.Input });
  }

  isClosed(): boolean {
    return this.#input.read() === 0;
  }
}
