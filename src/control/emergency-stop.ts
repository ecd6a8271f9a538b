import type { Contact } from "../../hal/ports.js";
import { Switch } from "../motion/switch.js";
import type { SafetySettings } from "../settings/safety.js";
import { Refusal } from "./refusal.js";

/** Time to step back, between releasing the stop and the first move. */
const RESUME_AFTER_S = 30;

/** The stop switch. Once seen pressed, however briefly, it stays in force for a while. */
export class EmergencyStop {
  isInForce = false;
  readonly latches: boolean;
  readonly switch: Switch | undefined;
  #releasedS = 0;

  constructor({ stopSwitch, stopLatches }: SafetySettings, contact: Contact | undefined) {
    this.switch = Switch.wired(stopSwitch, contact);
    this.latches = stopLatches;
  }

  get reason(): string {
    if (this.#releasedS === 0) return "the emergency stop is pressed";
    return this.latches
      ? "the emergency stop is released; waiting for `resume`"
      : "the emergency stop is released; moving within 30 s";
  }

  /** Also for a press that a motor saw, which may be over by now. */
  press(): void {
    this.isInForce = true;
    this.#releasedS = 0;
  }

  /** Once a second. */
  tick(): void {
    if (this.switch?.isTripped()) return this.press();
    if (this.isInForce && ++this.#releasedS > RESUME_AFTER_S && !this.latches) {
      this.isInForce = false;
    }
  }

  resume(): void {
    if (this.switch?.isTripped()) throw new Refusal("The emergency stop is still pressed.");
    this.isInForce = false;
  }
}
