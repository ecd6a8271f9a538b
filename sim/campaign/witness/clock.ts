import type { VirtualBoard } from "../../board/virtual-board.js";
import { HOUR_MS, MINUTE_MS, SECOND_MS, Spell } from "./spell.js";
import type { Starts } from "./starts.js";

/** Sources this close agree, and such an error hides within the tolerance. */
export const AGREEMENT_MS = 5000;
/** The keep-out margin covers a clock that is this wrong. */
const GUARDED_MS = MINUTE_MS;
const COLD_START_MS = 30 * SECOND_MS;
const RTC_READ_MS = 15 * SECOND_MS;
/** A receiver is heard this soon after a start, and this soon after it has been mute or noisy. */
const FIRST_FIX_MS = MINUTE_MS;
const LATER_FIX_MS = 5 * MINUTE_MS;
/** A source that keeps its offset for 15 minutes wins a dispute. */
const SOONEST_WIN_MS = 14 * MINUTE_MS;
const LATEST_WIN_MS = 18 * MINUTE_MS;
/** A dispute lapses an hour after its source fell silent. */
const LAPSE_MS = 65 * MINUTE_MS;
/** A clock that an RTC and a receiver once agreed on outvotes the receiver for this long. */
const OUTVOTED_MS = 24 * HOUR_MS;
const HOLDOVER_MS = 71 * HOUR_MS;
/** The time is stored every half hour. */
const STORED_WITHIN_MS = 32 * MINUTE_MS;

/** What a sound firmware can know of the time, from what the RTC and the receiver have told it. */
export class Clock {
  /** The most by which it may have been misled. */
  errorMs = 0;
  /** Nothing has offered it a time since its start. */
  hasNone = true;
  /** It has the right time, and no ground to doubt it. */
  isSure = false;
  /** It has the right time to a minute, if only as one side of a dispute. */
  canGuard = false;
  readonly #board: VirtualBoard;
  readonly #starts: Starts;
  readonly #rtc = new Spell();
  readonly #rightGps = new Spell();
  /** It surely runs on a time that is right to a minute, so that a jump of a source shows. */
  readonly #anchored = new Spell();
  #heardMs = -Infinity;
  #wasGpsHeard = false;
  #gpsErrorMs = 0;
  /** The first and last wrong fix since the receiver was last heard to be right. */
  #wrongFromMs = Infinity;
  #wrongToMs = -Infinity;
  #outvotedMs = -Infinity;
  /** Bounds of the time that flash holds. */
  #storedLeastMs = -Infinity;
  #storedMostMs = -Infinity;
  /** The error of an RTC that has been seen to have gone back. */
  #wentBackMs = NaN;
  #mayHaveGoneBack = false;

  constructor(board: VirtualBoard, starts: Starts) {
    this.#board = board;
    this.#starts = starts;
  }

  /** The console has taken a time that is this far off. */
  setByHand(errorMs: number): void {
    this.hasNone = false;
    this.#wentBackMs = NaN;
    this.#storedLeastMs = -Infinity;
    this.#mislead(errorMs);
  }

  update(nowMs: number): void {
    const { running } = this.#starts;
    if (running.hasBegun) this.#restart();
    const isRtcRead = this.#readRtc(nowMs);
    const isGpsRight = this.#listen(nowMs);
    if (isRtcRead || isGpsRight) this.#heardMs = nowMs;
    const isAnchored =
      running.isOn && this.errorMs <= GUARDED_MS && nowMs - this.#heardMs < HOLDOVER_MS;
    this.#anchored.note(isAnchored, nowMs);
    this.canGuard = isAnchored || (isGpsRight && this.#wrongToMs === -Infinity);
    const isDisputed = this.#wrongFromMs < Infinity && nowMs - this.#wrongToMs < LAPSE_MS;
    this.isSure = isAnchored && this.errorMs <= AGREEMENT_MS && !isDisputed;
    if (!running.isOn || this.hasNone) return;
    this.#storedMostMs = Math.max(this.#storedMostMs, nowMs + this.errorMs);
    if (this.errorMs > GUARDED_MS) this.#storedLeastMs = -Infinity;
    else if (this.isSure && this.#anchored.hasLasted(STORED_WITHIN_MS + LATEST_WIN_MS)) {
      this.#storedLeastMs = nowMs - STORED_WITHIN_MS - LATEST_WIN_MS;
      this.#storedMostMs = nowMs + this.errorMs;
    }
  }

  #restart(): void {
    this.errorMs = 0;
    this.hasNone = true;
    this.#wrongFromMs = Infinity;
    this.#heardMs = this.#wrongToMs = this.#outvotedMs = -Infinity;
  }

  #mislead(errorMs: number): void {
    this.errorMs = Math.max(this.errorMs, Math.abs(errorMs));
  }

  /** Returns whether the RTC has surely been read and believed. */
  #readRtc(nowMs: number): boolean {
    const { busFault, hasStopped, errorMs } = this.#board.rtc;
    const answers = this.#starts.running.isOn && busFault === "none" && !hasStopped;
    this.#rtc.note(answers, nowMs);
    if (!answers) return false;
    const isRead = this.#rtc.hasLasted(RTC_READ_MS);
    if (this.#anchored.isOn) {
      if (Math.abs(errorMs) > GUARDED_MS) return false;
    } else {
      this.#mayHaveGoneBack ||= nowMs + errorMs + AGREEMENT_MS < this.#storedMostMs;
      const isEarly = nowMs + errorMs < this.#storedLeastMs;
      if (isEarly && isRead) this.#wentBackMs = errorMs;
      if (isEarly || Math.abs(errorMs - this.#wentBackMs) < GUARDED_MS) return false;
    }
    this.hasNone = false;
    this.#mislead(errorMs);
    return isRead && !this.#mayHaveGoneBack;
  }

  /** Returns whether the receiver has surely been heard, and is right. */
  #listen(nowMs: number): boolean {
    const { running, poweredMs } = this.#starts;
    const { gps, rtc } = this.#board;
    const { noFix, garbage, timeOffsetMs: errorMs } = gps;
    const warmMs = poweredMs + COLD_START_MS;
    const isHeard = running.isOn && !noFix && !garbage && nowMs >= warmMs;
    // It may have had its first fix since the last look.
    if (running.isOn && nowMs >= warmMs && this.#rightGps.isOn) this.hasNone = false;
    const isWrong = errorMs !== 0;
    this.#rightGps.note(running.isOn && !noFix && !garbage && !isWrong, nowMs);
    if (isHeard) this.hasNone = false;
    if (running.isOn && !noFix && !garbage && isWrong) {
      const isAlike = Math.abs(rtc.errorMs - errorMs) <= AGREEMENT_MS;
      const isNews = !this.#wasGpsHeard || this.#gpsErrorMs !== errorMs;
      const isWitnessed = isNews || this.#outvotedMs > -Infinity;
      // Small steps are followed, and the RTC is set by them.
      const isLed =
        this.#gpsErrorMs !== errorMs && Math.abs(errorMs - this.#gpsErrorMs) <= AGREEMENT_MS;
      if ((isLed || (isAlike && isWitnessed)) && Math.abs(errorMs) > AGREEMENT_MS)
        this.#outvotedMs = nowMs;
      this.#wrongFromMs = Math.min(this.#wrongFromMs, nowMs);
      this.#wrongToMs = nowMs;
      const mayWin = !this.#anchored.isOn || nowMs - this.#wrongFromMs > SOONEST_WIN_MS;
      if (mayWin || Math.abs(errorMs) <= GUARDED_MS) this.#mislead(errorMs);
      if (nowMs >= warmMs - 10 * SECOND_MS) this.hasNone = false;
    }
    this.#wasGpsHeard = isHeard;
    this.#gpsErrorMs = errorMs;
    const { isOn, fromMs } = this.#rightGps;
    const heardMs =
      Math.max(fromMs, warmMs) + (fromMs > running.fromMs ? LATER_FIX_MS : FIRST_FIX_MS);
    if (!isOn || nowMs < heardMs) return false;
    const wonMs = Math.max(heardMs, this.#outvotedMs + OUTVOTED_MS) + LATEST_WIN_MS;
    if (this.errorMs <= AGREEMENT_MS || nowMs > wonMs) {
      this.errorMs = 0;
      this.#wrongFromMs = Infinity;
      if (this.#rtc.isOn && Math.abs(rtc.errorMs) < SECOND_MS) this.#mayHaveGoneBack = false;
    }
    return true;
  }
}
