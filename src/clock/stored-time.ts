import type { Timers } from "../../hal/ports.js";
import type { Records } from "../store/records.js";
import { AGREEMENT_MS } from "./dispute.js";

const RECORD = "time";
export const USUAL_EVERY_S = 1800;
/** The next write may be this late: the clock looks every 20 s, and a short cut may fall there. */
const SLACK_S = 60;

/** Unix seconds, how soon the next write was due, and 1 if the RTC was found behind. */
type Stored = readonly [timeS: number, everyS: number, isRtcBehind: number];

/** The time, kept in flash. It shows an RTC that has gone back, and a long power cut. */
export class StoredTime {
  /** Whether the power was off for longer than a blink before this start. Undefined until known. */
  wasOffForLong: boolean | undefined;
  /** The more often it is stored, the shorter a cut that shows. */
  wantedEveryS = USUAL_EVERY_S;
  readonly #records: Records;
  readonly #timers: Pick<Timers, "ticks">;
  readonly #startTicks: number;
  #timeS: number;
  #everyS: number;
  /** The least that has been wanted since the last write. It saves going to and fro. */
  #nextEveryS: number;
  #isRtcBehind: boolean;

  constructor(records: Records, timers: Pick<Timers, "ticks">) {
    const stored = records.read(RECORD);
    const [timeS, everyS, isRtcBehind] = Array.isArray(stored) ? (stored as unknown as Stored) : [];
    this.#records = records;
    this.#timers = timers;
    this.#startTicks = timers.ticks();
    this.#timeS = timeS ?? NaN;
    this.#everyS = this.#nextEveryS = everyS ?? USUAL_EVERY_S;
    this.#isRtcBehind = isRtcBehind === 1;
  }

  /** Once true, it stays so until `acceptRtc`: the RTC will pass the stored time, and still be wrong. */
  isRtcBehind(rtcMs: number): boolean {
    if (!this.#isRtcBehind && rtcMs < 1000 * this.#timeS - AGREEMENT_MS) {
      this.#isRtcBehind = true;
      this.#write();
    }
    return this.#isRtcBehind;
  }

  /** The RTC has been set, or agrees with the clock. */
  acceptRtc(): void {
    if (!this.#isRtcBehind) return;
    this.#isRtcBehind = false;
    this.#write();
  }

  /** Call it at least every 20 s. Writes go by the clock, so restarts bring no more of them. */
  update(nowMs: number): void {
    if (Number.isNaN(nowMs)) return;
    const ageS = nowMs / 1000 - this.#timeS;
    const everyS = (this.#nextEveryS = Math.min(this.#nextEveryS, this.wantedEveryS));
    this.wasOffForLong ??= ageS - this.#runS() > this.#everyS + SLACK_S;
    if (ageS > -AGREEMENT_MS / 1000 && ageS < this.#everyS && everyS >= this.#everyS) return;
    this.#timeS = Math.floor(nowMs / 1000);
    this.#everyS = everyS;
    this.#nextEveryS = this.wantedEveryS;
    this.#write();
  }

  #runS(): number {
    return ((this.#timers.ticks() - this.#startTicks) >>> 0) / 1000;
  }

  #write(): void {
    const stored: Stored = [this.#timeS, this.#everyS, +this.#isRtcBehind];
    this.#records.write(RECORD, stored);
  }
}
