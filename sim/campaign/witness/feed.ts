import type { FeedDesign } from "../../plant/design.js";
import { SECOND_MS, type Spell } from "./spell.js";

/** A word has been acted on after this long. */
const HEARD_MS = 3 * SECOND_MS;
/** A "high" or an "unknown" stands for 25 s, whatever follows it. */
const STANDS_MS = 27 * SECOND_MS;

/** What a follower has been told by its group's wind feed, as of the last `update`. */
export class Feed {
  /** When the last "high" came that has surely been acted on. */
  sureHighMs = -Infinity;
  mayBeHigh = false;
  isSurelySilent = false;
  mayBeSilent = false;
  /** It may not yet count the wind as calm. */
  mayBeUnsettled = false;
  readonly #design: FeedDesign | undefined;
  #word: string | undefined;
  #wordMs = -Infinity;
  #highMs = -Infinity;
  #unknownMs = -Infinity;

  constructor(design: FeedDesign | undefined) {
    this.#design = design?.role === "follow" ? design : undefined;
  }

  /** Call `update` before it, and after. */
  hear(word: string, nowMs: number): void {
    this.#word = word;
    this.#wordMs = nowMs;
    if (word === "high") this.#highMs = nowMs;
    if (word === "unknown") this.#unknownMs = nowMs;
  }

  update(nowMs: number, running: Spell): void {
    if (this.#design === undefined) return;
    const { silentS, whenSilent } = this.#design;
    if (running.hasBegun) [this.#word, this.#highMs] = [undefined, -Infinity];
    const word = this.#word;
    const quietMs = running.toMs - Math.max(running.fromMs, this.#wordMs);
    if (running.toMs - this.#highMs >= HEARD_MS) this.sureHighMs = this.#highMs;
    const isSilent = quietMs > SECOND_MS * silentS + HEARD_MS;
    const stows = whenSilent === "stow";
    const isDropped = isSilent && whenSilent === "ignore";
    this.mayBeHigh = (word === "high" && !isDropped) || nowMs - this.#highMs < STANDS_MS;
    const isFresh = quietMs < SECOND_MS * silentS - HEARD_MS;
    const isTold = word === "unknown" && isFresh && (quietMs >= HEARD_MS || this.isSurelySilent);
    this.isSurelySilent = running.isOn && ((stows && isSilent) || isTold);
    const isUnknown = word === "unknown" || nowMs - this.#unknownMs < STANDS_MS;
    this.mayBeSilent = isUnknown || (stows && quietMs > SECOND_MS * silentS - HEARD_MS);
    this.mayBeUnsettled = this.mayBeHigh || this.mayBeSilent || (word === undefined && !isDropped);
  }
}
