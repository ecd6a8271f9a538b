/** Each ration gains one write in this time. */
const SECONDS_PER_WRITE = 1800;

/** The three rations: releases, positions, and positions in a wind stow. */
export const MOST_IN_HAND = Object.freeze([36, 12, 48]);

/** The ration that each kind of write comes from, and how much of it must be left for others. */
const USES = Object.freeze({
  calm: Object.freeze([0, 30]),
  order: Object.freeze([0, 24]),
  "lasting-order": Object.freeze([0, 6]),
  "lasting-resume": Object.freeze([0, 0]),
  rest: Object.freeze([1, 0]),
  "wind-rest": Object.freeze([2, 0]),
});
type Use = keyof typeof USES;

/** Limits the writes that can wait, so that no stream of orders, gusts or restarts wears flash out. */
export class WriteRations {
  readonly #inHand: number[];
  /** Unix seconds up to which `#inHand` is reckoned; NaN if unknown. */
  #timeS: number;
  #isCaughtUp = false;

  /** Takes what `saved` gave. */
  constructor(saved: readonly number[]) {
    this.#inHand = saved.slice(0, MOST_IN_HAND.length);
    this.#timeS = saved[MOST_IN_HAND.length] ?? NaN;
  }

  /** The writes in hand, and then the time. */
  get saved(): number[] {
    return [...this.#inHand.map((writes) => Math.floor(100 * writes) / 100), this.#timeS];
  }

  /** `nowS` is NaN while the time is unknown. Once known, the time since the last write counts. */
  refill(elapsedS: number, nowS: number): void {
    let earnedS = elapsedS;
    this.#timeS += elapsedS;
    if (!Number.isNaN(nowS)) {
      if (!this.#isCaughtUp && nowS > this.#timeS) earnedS += nowS - this.#timeS;
      this.#isCaughtUp = true;
      this.#timeS = nowS;
    }
    const inHand = this.#inHand;
    for (let i = 0; i < inHand.length; i++) {
      inHand[i] = Math.min(MOST_IN_HAND[i], inHand[i] + earnedS / SECONDS_PER_WRITE);
    }
  }

  has(use: Use): boolean {
    const [ration, reserve] = USES[use];
    return this.#inHand[ration] >= 1 + reserve;
  }

  /** Uses up one write, if there is one. */
  take(use: Use): boolean {
    if (!this.has(use)) return false;
    this.#inHand[USES[use][0]]--;
    return true;
  }
}
