import type { Pin } from "../board/pins.js";

/** "stuck" always reads as pressed, and "dead" never does. */
export type SwitchFault = "none" | "stuck" | "dead";

/** A contact between a pin and ground. */
export class PlantSwitch {
  /** How often it has ceased to be dead while pressed. */
  revivals = 0;
  readonly #pin: Pin;
  readonly #isClosedWhenPressed: boolean;
  #isPressed = false;
  #fault: SwitchFault = "none";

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
    this.#show();
  }

  #show(): void {
    const seemsPressed = this.#fault === "none" ? this.#isPressed : this.#fault === "stuck";
    this.#pin.drive(seemsPressed === this.#isClosedWhenPressed ? 0 : 1);
  }
}
