import type { Contact } from "../../hal/ports.js";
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
  #releasedS = 0;

  constructor({ stopSwitch, stopLatches }: SafetySettings, contact: Contact | undefined) {
    this.switch = Switch.wired(stopSwitch, contact);
    this.#latches = stopLatches;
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

  /** Once a second. Returns `isInForce`. */
  tick(): boolean {
    if (this.switch?.isTripped()) this.press();
    else if (!this.isInForce) return false;
    else if (++this.#releasedS > RESUME_AFTER_S && !this.#latches) this.isInForce = false;
    return this.isInForce;
  }
}
