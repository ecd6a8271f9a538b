import type { PulseInput } from "../../hal/ports.js";
import { Switch } from "../motion/switch.js";
import type { WindSettings } from "../settings/safety.js";
import { anemometer, type Anemometer } from "./anemometer.js";
import type { Journal } from "./journal.js";

const DEFAULT_RESUME_PART = 0.7;
const HIGH = "high wind";
const SILENT = "the anemometer is silent";

/** Says when to stow for wind. It counts ticks, and needs no clock. */
export class Wind {
  /** Why the mount must stow; empty while it need not. */
  reason = "";
  /** Another machine's anemometer reports high wind. */
  isRemoteHigh = false;
  readonly #settings: WindSettings;
  readonly #anemometer: Anemometer | undefined;
  readonly #contact: Switch | undefined;
  readonly #journal: Journal;
  #calmS = 0;

  constructor(settings: WindSettings, input: PulseInput | undefined, journal: Journal) {
    this.#settings = settings;
    this.#contact = Switch.wired(settings.sensor, input);
    this.#journal = journal;
    if (settings.sensor === "anemometer") this.#anemometer = anemometer(settings, input);
  }

  /** The mean over 3 s; null without an anemometer. */
  get speedMps(): number | null {
    return this.#anemometer?.speedMps() ?? null;
  }

  /** What has to outlast a restart: the dwell, and the long wait that shows a dead anemometer. */
  get alarm(): "high" | "silent" | undefined {
    if (this.reason === "") return undefined;
    return this.reason === SILENT ? "silent" : "high";
  }

  /** Takes up an alarm from before a restart, unless the settings have since ruled it out. */
  recall(alarm: Wind["alarm"]): void {
    if (alarm === "high") this.reason = HIGH;
    if (alarm !== "silent" || !this.#anemometer || this.#settings.silentHours === 0) return;
    this.reason = SILENT;
    this.#anemometer.recallSilence();
  }

  /** Once a second. Returns whether the mount must stow. */
  tick(): boolean {
    const found = this.#anemometer?.tick();
    if (found === "high" || this.#contact?.isTripped()) this.#raise(HIGH);
    else if (this.isRemoteHigh) this.#raise("high wind in the field");
    else if (found === "silent") this.#raise(SILENT);
    else if (this.reason === "") return false;
    else this.#awaitCalm();
    return this.reason !== "";
  }

  #awaitCalm(): void {
    const { stowAboveMps, resumeBelowMps, dwellS } = this.#settings;
    const calmMps = resumeBelowMps ?? DEFAULT_RESUME_PART * stowAboveMps;
    if ((this.speedMps ?? 0) >= calmMps) this.#calmS = 0;
    else if (++this.#calmS >= dwellS) this.reason = "";
  }

  #raise(reason: string): void {
    if (reason === SILENT && this.reason !== SILENT) {
      this.#journal.fault("No pulse comes from the anemometer: check it and its wire.");
    }
    this.reason = reason;
    this.#calmS = 0;
  }
}
