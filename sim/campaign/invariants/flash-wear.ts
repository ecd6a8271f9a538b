import { HOUR_MS } from "../witness/spell.js";
import type { Invariant, Witness } from "../witness/witness.js";

/** By record: the writes that may come at once, and then in each hour. A day's are in docs/storage.md. */
const STATED: Readonly<Record<string, readonly [inHand: number, perHour: number] | undefined>> = {
  mount: [252, 20],
  // A day's 24 may come just before midnight, and the next day's just after.
  log: [48, 1],
  restarts: [24, 6],
  time: [24, 30],
};

/** No record is written more often than is stated, whatever the orders, gusts and resets. */
export class FlashWear implements Invariant {
  /** By record: the writes that were left, and when. */
  readonly #left = new Map<string, readonly [writes: number, atMs: number]>();
  #breach: string | undefined;

  constructor({ machine }: Witness) {
    const { flash, time } = machine.board;
    flash.watch((key) => {
      const name = key.replace(/\.\d$/, "");
      const [inHand, perHour] = STATED[name] ?? [Infinity, 0];
      const [was, atMs] = this.#left.get(name) ?? [inHand, time.nowMs];
      const left = Math.min(inHand, was + (perHour * (time.nowMs - atMs)) / HOUR_MS) - 1;
      this.#left.set(name, [left, time.nowMs]);
      if (left >= 0) return;
      this.#breach ??= `the record "${name}" was written more than ${inHand} times and ${perHour} an hour`;
    });
  }

  breach(): string | undefined {
    return this.#breach;
  }
}
