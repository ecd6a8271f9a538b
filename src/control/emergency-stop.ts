import type { Button } from "../../hal/ports.js";
import { Switch } from "../motion/switch.js";
import type { SafetySettings } from "../settings/safety.js";
import type { ReasonCode } from "./reasons.js";

/** Time to step back, between releasing the stop and the first move. */
const RESUME_AFTER_S = 30;

/** The stop switch. Once seen pressed, however briefly, it stays in force for a while. */
export class EmergencyStop {
  isInForce = false;
  readonly switch: Switch | undefined;
  readonly #latches: boolean;
  /** Undefined unless there is both a switch and a pin for it. */
  readonly #button: Button | undefined;
  /** The bit of `Button.takeLevels` that means pressed. */
  readonly #pressedBit: number;
  #releasedS = 0;

  constructor({ stopSwitch, stopLatches }: SafetySettings, button: Button | undefined) {
    this.switch = Switch.wired(stopSwitch, button);
    this.#latches = stopLatches;
    this.#button = this.switch && button;
    this.#pressedBit = this.switch?.tripsClosed ? 1 : 2;
    // The watch begins with the first call.
    this.#button?.takeLevels();
  }

  /** Undefined unless it is in force. */
  get reason(): ReasonCode | undefined {
    if (!this.isInForce) return undefined;
    if (this.#releasedS === 0) return "emergency-stop";
    return this.#latches ? "emergency-stop-latched" : "emergency-stop-released";
  }

  /** Also for a press that a motor saw, which may be over by now. */
  press(): void {
    this.isInForce = true;
    this.#releasedS = 0;
  }

  /** Lifts the stop, and with it any press that has ended since the last tick. */
  resume(): void {
    if (this.isInForce) this.#button?.takeLevels();
    this.isInForce = false;
  }

  /** Once a second. Returns `isInForce`. */
  tick(): boolean {
    const button = this.#button;
    const wasPressed = button
      ? (button.takeLevels() & this.#pressedBit) !== 0
      : this.switch?.isTripped();
    // The end of a press that is already known is no new one.
    if (wasPressed && (this.reason !== "emergency-stop" || this.switch?.isTripped())) this.press();
    else if (!this.isInForce) return false;
    else if (++this.#releasedS > RESUME_AFTER_S && !this.#latches) this.isInForce = false;
    return this.isInForce;
  }
}
