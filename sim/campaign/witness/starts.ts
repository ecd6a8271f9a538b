import type { Processor } from "../../processor.js";
import { HOUR_MS, MINUTE_MS, Spell } from "./spell.js";

const FIRST_HELD = 3;
const LONGEST_HOLD_MS = 64 * MINUTE_MS;
/** The firmware counts in ticks, and a flash write may put one off. */
const LATE_MS = 3000;

/** When the processor ran, and how long it may hold still after resets that nobody asked for. */
export class Starts {
  readonly running = new Spell();
  readonly off = new Spell();
  /** When the supply last came on. */
  poweredMs = -Infinity;
  holdUntilMs = -Infinity;
  /** The console has agreed to `restart`. */
  isRestartDue = false;
  readonly #processor: Processor;
  #starts = 0;
  #unplanned = 0;

  constructor(processor: Processor) {
    this.#processor = processor;
  }

  update(nowMs: number): void {
    const { firmware, resetReasons } = this.#processor;
    const provenMs = Math.max(this.running.fromMs, this.holdUntilMs) + HOUR_MS + MINUTE_MS;
    if (this.running.isOn && nowMs > provenMs) this.#unplanned = 0;
    this.running.note(firmware !== undefined, nowMs);
    this.off.note(firmware === undefined, nowMs);
    while (this.#starts < resetReasons.length) this.#start(resetReasons[this.#starts++], nowMs);
  }

  /** High wind leaves a minute of the hold. */
  hurry(nowMs: number): void {
    this.holdUntilMs = Math.min(this.holdUntilMs, nowMs + MINUTE_MS + LATE_MS);
  }

  #start(reason: string, nowMs: number): void {
    if (reason === "Power-On") this.poweredMs = nowMs;
    const isPlanned = reason === "Power-On" || (reason === "Software" && this.isRestartDue);
    this.isRestartDue = false;
    // A power-on is not held, but keeps the count.
    if (reason !== "Power-On") this.#unplanned = isPlanned ? 0 : this.#unplanned + 1;
    const holdMs = Math.min(MINUTE_MS * 4 ** (this.#unplanned - FIRST_HELD), LONGEST_HOLD_MS);
    this.holdUntilMs =
      isPlanned || this.#unplanned < FIRST_HELD ? -Infinity : nowMs + holdMs + LATE_MS;
  }
}
