import { DAY_MS } from "./calendar.js";

/** Sources this close agree: 0.36 mrad of the Sun's path, and more than stale leap seconds. */
export const AGREEMENT_MS = 5000;
/** A receiver has its whole almanac after 12.5 minutes, so a glitch is over by now. */
const PERSISTENCE_MS = 900_000;
/** An objection that is not repeated for this long is dropped. */
const LAPSE_MS = 3_600_000;

/** Weighs an outside source of UTC against the running clock. Times are the clock's, in ms. */
export class Dispute {
  /** The source less the clock; NaN while they agree. */
  offsetMs = NaN;
  /** The clock's words for it; empty while they agree. */
  warning = "";
  #sinceMs = NaN;
  #repeatedMs = NaN;
  #agreedMs = NaN;
  /** The time that they agreed on came from somewhere else, so the source is outvoted. */
  #hasWitness = false;

  get isOpen(): boolean {
    return !Number.isNaN(this.offsetMs);
  }

  /** Whether the clock should take the source's time now. One that is overruled cannot win. */
  weigh(
    offsetMs: number,
    nowMs: number,
    isClockIndependent: boolean,
    isOverruled: boolean,
  ): boolean {
    if (Math.abs(offsetMs) <= AGREEMENT_MS) {
      this.#close();
      this.#agreedMs = nowMs;
      this.#hasWitness ||= isClockIndependent;
      return true;
    }
    const isOutvoted = isOverruled || (this.#hasWitness && this.favoursClock(nowMs));
    if (isOutvoted || !this.seconds(offsetMs)) this.#sinceMs = nowMs;
    this.offsetMs = offsetMs;
    this.#repeatedMs = nowMs;
    return nowMs - this.#sinceMs >= PERSISTENCE_MS;
  }

  /** Whether this source makes the same objection. */
  seconds(offsetMs: number): boolean {
    return Math.abs(offsetMs) > AGREEMENT_MS && Math.abs(offsetMs - this.offsetMs) <= AGREEMENT_MS;
  }

  /** Whether this source stands behind the clock, against another. */
  vouches(nowMs: number, needsWitness: boolean): boolean {
    return !this.isOpen && this.favoursClock(nowMs) && (this.#hasWitness || !needsWitness);
  }

  /** The source bore the clock out within a day, so it is the source that has jumped. */
  favoursClock(nowMs: number): boolean {
    return nowMs - this.#agreedMs < DAY_MS;
  }

  /** Drops a stale objection, and says so. */
  lapses(nowMs: number): boolean {
    const isStale = this.isOpen && nowMs - this.#repeatedMs > LAPSE_MS;
    if (isStale) this.#close();
    return isStale;
  }

  forget(): void {
    this.#close();
    this.#agreedMs = NaN;
    this.#hasWitness = false;
  }

  #close(): void {
    this.offsetMs = NaN;
    this.warning = "";
  }
}
