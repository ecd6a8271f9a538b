import type { DigitalClass, DigitalOptions } from "../../hal/drivers/io.js";
import type { Life } from "./life.js";
import type { VirtualTime } from "./virtual-time.js";

/** The level of an output that nothing drives. */
export const FLOATING = -1;

/** One GPIO and the wire on it. An input with nothing on it is pulled high. */
export class Pin {
  level = 1;
  isOpen = false;
  isOutput = false;
  /** The processor's interrupt, while it has one on this pin. */
  interrupt: ((level: number, atMs?: number) => void) | undefined;
  /** Set by a source too fast for timers. It drives the pin through its edges up to now. */
  catchUp: (() => void) | undefined;
  readonly #listeners: ((level: number) => void)[] = [];

  /** Calls `listener` on every change of level. */
  watch(listener: (level: number) => void): void {
    this.#listeners.push(listener);
  }

  /** `atMs` is given for an edge in the past. */
  drive(level: number, atMs?: number): void {
    if (level === this.level) return;
    this.level = level;
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i](level);
    this.interrupt?.(level, atMs);
  }

  release(): void {
    this.isOpen = false;
    this.interrupt = undefined;
    if (this.isOutput) this.drive(FLOATING);
    this.isOutput = false;
  }
}

export class Pins {
  readonly time: VirtualTime;
  /** The supply of the whole machine: 0 in a power cut, and 1 through any reset. */
  readonly supply = new Pin();
  readonly #pins = new Map<number, Pin>();

  constructor(time: VirtualTime) {
    this.time = time;
  }

  at(gpio: number): Pin {
    const pin = this.#pins.get(gpio) ?? new Pin();
    this.#pins.set(gpio, pin);
    return pin;
  }

  /** As on the chip, a pin can have one owner. */
  claim(gpio: number): Pin {
    const pin = this.at(gpio);
    if (pin.isOpen) throw new Error(`GPIO ${gpio} is in use.`);
    pin.isOpen = true;
    return pin;
  }

  releaseAll(): void {
    for (const pin of this.#pins.values()) pin.release();
  }
}

/** ECMA-419's Digital, on virtual pins. */
export function digitalClass(pins: Pins, life: Life): DigitalClass {
  return class Digital {
    static readonly Input = 0;
    static readonly InputPullUp = 1;
    readonly #pin: Pin;

    constructor({ pin }: DigitalOptions) {
      life.check();
      this.#pin = pins.claim(pin);
    }

    read(): number {
      life.check();
      this.#pin.catchUp?.();
      return this.#pin.level;
    }
  };
}
