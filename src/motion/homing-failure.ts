import type { AxisFault } from "../control/reasons.js";
import type { Limit } from "./actuator.js";

const FIRST_WAIT_S = 600;
/** A search that finds nothing may push on a stop, so each wait is this much longer. */
const WAIT_GROWTH = 6;
/** A face that may stand upright in a gale is worth more tries. */
const GALE_WAIT_S = 900;
/** But with a dead switch each try stands a level face upright, so tries take a small share of the time. */
const GALE_WAIT_IN_TRIES = 8;
/** From the start of one try to the start of the next. */
const LONGEST_WAIT_S = 6 * 3600;

export interface RetryRules {
  /** Any wind alarm, and one that was measured. */
  readonly isWindy: boolean;
  readonly isGale: boolean;
  /** A mirror in sunlight, whose beam must move as little as it can. */
  readonly sparesBeam: boolean;
}

/** An axis's run of failed homings: where it waits, and when it is tried again. */
export class HomingFailure {
  fault: AxisFault | undefined;
  /** A count, or undefined to stay wherever it is. */
  parkAt: number | "stow" | undefined;
  /** Whether the count may be false, so that "stow" may be anywhere. */
  isGuess = false;
  /** Whether the try under way runs at a low speed. */
  isGentle = false;
  #failures = 0;
  #isHurried = false;
  /** Seconds since the first failure, and that count at three moments. */
  #nowS = 0;
  #startedS = 0;
  #failedS = 0;
  #hurriedS = -Infinity;

  note(fault: AxisFault, parkAt: HomingFailure["parkAt"], isGuess: boolean): void {
    // A new kind of fault starts the waits afresh.
    this.#failures = fault === this.fault ? this.#failures + 1 : 1;
    this.fault = fault;
    this.parkAt = parkAt;
    this.isGuess ||= isGuess;
    this.#failedS = this.#nowS;
  }

  /** Once a second. */
  tick(): void {
    this.#nowS++;
  }

  /** Wind has risen: a face that may stand upright is worth a try now. */
  hurry(): void {
    this.isGentle = false;
    this.#isHurried = this.isGuess;
  }

  /** Whether a try is due. If so, it counts as begun. */
  startRetry(rules: RetryRules, tripped: Limit | undefined): boolean {
    const { isWindy } = rules;
    const nowS = this.#nowS;
    // Gusts must not make it search without a pause.
    if (isWindy && this.#isHurried && nowS - this.#hurriedS >= FIRST_WAIT_S) {
      this.#hurriedS = nowS;
      this.#failures = 0;
    } else if (!this.#isDue(rules, tripped)) return false;
    this.#isHurried = false;
    this.#startedS = nowS;
    // A stuck switch that has let go is a fault that has cleared.
    this.isGentle = !isWindy && (this.fault !== "switch-stuck" || tripped !== undefined);
    return true;
  }

  #isDue({ isWindy, isGale, sparesBeam }: RetryRules, tripped: Limit | undefined): boolean {
    // It is known to be in stow, and a try would leave it.
    if (isWindy && !this.isGuess) return false;
    const sinceFailureS = this.#nowS - this.#failedS;
    if (sinceFailureS < FIRST_WAIT_S) return false;
    if (this.#nowS - this.#startedS >= LONGEST_WAIT_S) return true;
    if (this.fault !== "home-switch-missing") {
      if (tripped === undefined) return true;
      // Only a jam could have cleared with the switch still tripped, and only at the home switch.
      if (tripped === "end" || !this.isGuess || (sparesBeam && !isWindy)) return false;
    }
    const waitS = FIRST_WAIT_S * WAIT_GROWTH ** (this.#failures - 1);
    if (!isGale) return sinceFailureS >= waitS;
    const tryS = this.#failedS - this.#startedS;
    return sinceFailureS >= Math.max(Math.min(waitS, GALE_WAIT_S), GALE_WAIT_IN_TRIES * tryS);
  }
}
