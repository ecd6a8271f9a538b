/** Each ration gains one write in this time. */
const SECONDS_PER_WRITE = 1800;
/** Ends of wind alarms leave this many releases for the owner's orders. */
const KEPT_FOR_ORDERS = 6;

/** The three rations: releases, positions, and positions in a wind stow. */
export const MOST_IN_HAND = Object.freeze([12, 12, 48]);
const RATION_OF = Object.freeze({ order: 0, calm: 0, rest: 1, "wind-rest": 2 });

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

  /** Uses up one write, if there is one. */
  take(use: keyof typeof RATION_OF): boolean {
    const ration = RATION_OF[use];
    if (this.#inHand[ration] < 1 + (use === "calm" ? KEPT_FOR_ORDERS : 0)) return false;
    this.#inHand[ration]--;
    return true;
  }
}
