import type { Row } from "../../judge.js";
import { SECOND_MS } from "../witness/spell.js";
import type { Invariant, Witness } from "../witness/witness.js";

const REACTION_MS = 35 * SECOND_MS;
/** A stowed mount that can slip waits this long for the time, which tells how long its power was off. */
const AWAITS_TIME_MS = 120 * SECOND_MS;

/** A wind alarm has the mount stowed within the stated time, and keeps it there. */
export class WindStow implements Invariant {
  readonly #witness: Witness;
  /** The last moment with no alarm, or with something in the way of stowing. */
  #freeMs = -Infinity;
  /** The last moment at which it may have learnt that a cut was long, and so had cause to home. */
  #learntMs = -Infinity;

  constructor(witness: Witness) {
    this.#witness = witness;
    let wasFree = false;
    let hadTime = false;
    witness.onUpdate.push(() => {
      const { halted, emergency, position, wind } = witness;
      const isHeld = halted.isOn || emergency.possible.isOn || position.failed.isOn;
      // Only measured wind sends a mirror blindly across the site.
      const isBlind = !wind.measured.isOn && witness.mayWaitToHome && position.unknown.isOn;
      const isFree = witness.isAlarmed && !isHeld && !isBlind;
      if (!isFree || !wasFree) this.#freeMs = witness.nowMs;
      wasFree = isFree;
      const { clock, starts, stow } = witness;
      const mayLearn = !hadTime && (clock.isSure || !starts.running.hasLasted(AWAITS_TIME_MS));
      if (mayLearn && position.mayBeAssumed && !stow.isSelfLocking) this.#learntMs = witness.nowMs;
      hadTime = starts.running.isOn && (hadTime || clock.isSure);
    });
  }

  breach({ timeMs }: Row): string | undefined {
    const { limits, position, stow } = this.#witness;
    const mayHome = position.unknown.toMs >= this.#freeMs;
    const doubtedMs = Math.max(position.doubtedMs, this.#learntMs);
    const fromMs = Math.max(this.#freeMs, mayHome ? doubtedMs : -Infinity);
    const limitMs = REACTION_MS + limits.crossingMs + (mayHome ? limits.homingMs : 0);
    if (timeMs - fromMs <= limitMs || stow.isThere) return undefined;
    const [afterS, limitS] = [timeMs - fromMs, limitMs].map((ms) => Math.round(ms / SECOND_MS));
    return `${stow.leanDeg.toFixed(1)}° from stow, ${afterS} s into a wind alarm (the limit is ${limitS} s)`;
  }
}
