import type { Records } from "./records.js";

const RECORD = "restarts";
/** In the record: the owner asked for the coming restart. */
const PLANNED = -1;
/** Somebody asked for these: at the supply or the button, from a computer, or by a sleep timer. */
const DELIBERATE = Object.freeze(["Power-On", "External Pin", "USB", "JTAG", "SDIO", "Deep Sleep"]);
const FIRST_HELD = 3;
/** The count stops here, and so do its writes, however fast the resets come. */
const MAX_COUNT = 6;
const FIRST_HOLD_S = 60;
const PROVEN_S = 3600;

/** Counts unplanned resets, and holds the motors still for longer after each. */
export class Restarts {
  readonly wasPlanned: boolean;
  /** Seconds until the motors may run. */
  holdS = 0;
  count: number;
  readonly #records: Records;
  #runS = 0;

  constructor(records: Records, resetReason: string) {
    const stored = Number(records.read(RECORD) ?? 0);
    this.#records = records;
    this.wasPlanned =
      DELIBERATE.includes(resetReason) || (resetReason === "Software" && stored === PLANNED);
    const before = Math.max(stored, 0);
    // A failing supply gives power-ons between its brown-outs, which must not each cost a write.
    const kept = resetReason === "Power-On" ? before : 0;
    const count = this.wasPlanned ? kept : Math.min(before + 1, MAX_COUNT);
    const isCounted = count === stored || records.write(RECORD, count);
    this.count = count;
    if (this.wasPlanned) return;
    if (count >= FIRST_HELD) this.holdS = FIRST_HOLD_S << (2 * (count - FIRST_HELD));
    // Flash that takes no count cannot tell the first reset from the thousandth.
    if (!isCounted) this.holdS = Math.max(this.holdS, FIRST_HOLD_S);
  }

  /** Call once a second, while `count` is above 0. */
  tick(): void {
    if (this.holdS > 0) this.holdS--;
    else if (++this.#runS >= PROVEN_S) {
      this.count = 0;
      this.#records.write(RECORD, 0);
    }
  }

  /** Wind cuts a hold short. Some wait remains, so that a crash loop in a storm stays slow. */
  hurry(): void {
    this.holdS = Math.min(this.holdS, FIRST_HOLD_S);
  }

  plan(): void {
    this.#records.write(RECORD, PLANNED);
  }
}
