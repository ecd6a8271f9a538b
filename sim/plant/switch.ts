import type { Pin } from "../board/pins.js";
import type { VirtualTime } from "../board/virtual-time.js";

/** "stuck" always reads as pressed, and "dead" never does. */
export type SwitchFault = "none" | "stuck" | "dead";

/** After it changes, a contact springs back and returns at these parts of its bounce, in turn. */
const REBOUNDS = [0.2, 0.5, 0.8, 1];

export interface Bounce {
  readonly time: VirtualTime;
  readonly forMs: number;
}

/** A contact between a pin and ground. */
export class PlantSwitch {
  /** How often it has ceased to be dead while pressed. */
  revivals = 0;
  bounce: Bounce | undefined;
  readonly #pin: Pin;
  readonly #isClosedWhenPressed: boolean;
  #isPressed = false;
  #fault: SwitchFault = "none";
  #isSprungBack = false;
  #rebound: object | undefined;

  constructor(pin: Pin, isClosedWhenPressed: boolean) {
    this.#pin = pin;
    this.#isClosedWhenPressed = isClosedWhenPressed;
    this.#show();
  }

  /** What its lever does, whatever it reports. */
  get isPressed(): boolean {
    return this.#isPressed;
  }

  get fault(): SwitchFault {
    return this.#fault;
  }

  set fault(fault: SwitchFault) {
    if (this.#isPressed && this.#fault === "dead" && fault !== "dead") this.revivals++;
    this.#fault = fault;
    this.#show();
  }

  press(isPressed: boolean): void {
    if (isPressed === this.#isPressed) return;
    this.#isPressed = isPressed;
    if (this.bounce) this.#spring(this.bounce, this.bounce.time.exactMs, 0);
    else this.#show();
  }

  /** Shows the contact after `rebounds` of them, and waits for the next. */
  #spring(bounce: Bounce, fromMs: number, rebounds: number): void {
    const { time, forMs } = bounce;
    if (this.#rebound) time.clear(this.#rebound);
    this.#rebound = undefined;
    this.#isSprungBack = rebounds % 2 === 1;
    this.#show();
    if (rebounds === REBOUNDS.length) return;
    this.#rebound = time.inWorld(() => this.#spring(bounce, fromMs, rebounds + 1), Infinity);
    time.scheduleAt(this.#rebound, fromMs + REBOUNDS[rebounds] * forMs);
  }

  #show(): void {
    const seemsPressed =
      this.#fault === "none" ? this.#isPressed !== this.#isSprungBack : this.#fault === "stuck";
    this.#pin.drive(seemsPressed === this.#isClosedWhenPressed ? 0 : 1);
  }
}
