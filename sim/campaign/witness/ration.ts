import { MINUTE_MS, type Spell } from "./spell.js";

const REFILL_MS = 30 * MINUTE_MS;

/** The least that can be left of a ration of flash writes, which gains one each half hour. */
export class Ration {
  /** Below zero, a write is owed. */
  #left: number;
  #leftAtWrite: number;
  readonly #most: number;
  #nowMs = NaN;

  constructor(most: number) {
    this.#left = this.#leftAtWrite = this.#most = most;
  }

  /** Whether a write may have to wait that must leave `kept` in hand. */
  mayHoldBack(kept = 0): boolean {
    return this.#left < kept + 1;
  }

  update(nowMs: number, running: Spell): void {
    // What was gained since the last write may be lost with the RAM.
    if (running.hasBegun) this.#left = this.#leftAtWrite;
    else if (running.hasLasted(0)) {
      this.#left = Math.min(this.#most, this.#left + (nowMs - this.#nowMs) / REFILL_MS);
    }
    this.#nowMs = nowMs;
  }

  spend(): void {
    this.#left = this.#leftAtWrite = Math.max(-1, this.#left - 1);
  }
}
