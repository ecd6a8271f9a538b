import { DAY_MS, dayNumber } from "./calendar.js";
import { GGA, RMC, SentenceReader } from "./sentence-reader.js";

/** GPS broadcasts its week number in ten bits. */
const ROLLOVER_MS = 1024 * 7 * DAY_MS;
/** GGA has no date, and borrows that of a fix no further away than this. */
const DATE_REACH_MS = 3_600_000;
/** ZDA has no status, and is believed this near to a valid fix that came before it... */
const AFTER_FIX_REACH_MS = 60_000;
/** ...or in the same second as one that comes after it. */
const BEFORE_FIX_REACH_MS = 999;

// Letters, as SentenceReader gives them.
const A = -0x41;
const E = -0x45;
const M = -0x4d;
const N = -0x4e;
const S = -0x53;
const V = -0x56;
const W = -0x57;

/** From one time of day to another, the short way round midnight. */
function msBetween(fromMs: number, toMs: number): number {
  const ms = toMs - fromMs;
  return ms > DAY_MS / 2 ? ms - DAY_MS : ms < -DAY_MS / 2 ? ms + DAY_MS : ms;
}

/** As dayNumber, but refuses the first days of GPS, where receivers start to count when cold. */
function gpsDayNumber(year: number, month: number, day: number): number {
  const isColdStart = year % 100 === 80 && month === 1 && day <= 6;
  return year < 1980 || isColdStart ? -1 : dayNumber(year, month, day);
}

/** Takes valid fixes from NMEA 0183 bytes, in pieces of any size. Allocates nothing. */
export class NmeaDecoder {
  /** Unix ms of the last valid fix; NaN if there is none, or its date is unknown. */
  timeMs = NaN;
  latitudeDeg = NaN;
  longitudeDeg = NaN;
  /** RMC, GGA and ZDA sentences with a right checksum since `restart`, with a fix or without. */
  sentences = 0;

  readonly #reader = new SentenceReader();
  readonly #notBeforeMs: number;
  /** Two-digit years stand for the century that starts here. */
  readonly #firstYear: number;
  /** Times of day are in ms, and -1 when unknown. That of the fix is -1 while it is void. */
  #fixOfDay = -1;
  /** A believed time as the receiver gave it, before any rollover, and its time of day. */
  #datedMs = NaN;
  #datedOfDay = -1;
  #isDatedByRmc = false;
  #zdaDay = -1;
  #zdaOfDay = -1;

  /** Fixes dated before `notBeforeMs` are moved on by as many week rollovers as it takes. */
  constructor(notBeforeMs: number) {
    this.#notBeforeMs = notBeforeMs;
    this.#firstYear = Math.max(1980, 1970 + Math.floor(notBeforeMs / (365.25 * DAY_MS)) - 60);
  }

  /** Call after a gap in the stream, so that nothing from before it dates a later fix. */
  restart(): void {
    this.#reader.reset();
    this.sentences = 0;
    this.#datedMs = NaN;
    this.#isDatedByRmc = false;
    this.#fixOfDay = this.#zdaDay = -1;
  }

  /** Reads up to the end of the next valid fix. Returns the index after it, or -1 if none. */
  decode(bytes: Uint8Array, from: number, to: number): number {
    const reader = this.#reader;
    for (let next = reader.scan(bytes, from, to); next >= 0; next = reader.scan(bytes, next, to)) {
      const { type } = reader;
      this.sentences++;
      if (type === RMC ? this.#readRmc() : type === GGA ? this.#readGga() : this.#readZda()) {
        return next;
      }
    }
    return -1;
  }

  #readRmc(): boolean {
    const { values, widths } = this.#reader;
    const mode = values[12];
    // No fix, estimated, simulated or manual: some receivers call these "A" all the same.
    const isMeasured = mode !== N && mode !== V && mode !== E && mode !== S && mode !== M;
    if (!this.#readFix(values[2] === A && isMeasured, 3)) return false;
    const date = values[9];
    const year = this.#firstYear + (((date % 100) + 2200 - this.#firstYear) % 100);
    const day = gpsDayNumber(year, ((date / 100) | 0) % 100, (date / 10_000) | 0);
    this.#isDatedByRmc = widths[9] === 6 && day >= 0;
    if (this.#isDatedByRmc) this.#setDate(day, this.#fixOfDay);
    else this.#datedMs = NaN;
    this.#dateFix();
    return true;
  }

  #readGga(): boolean {
    // Qualities 6 to 8 are estimated, manual and simulated; 9 is SBAS on NovAtel's receivers.
    const quality = this.#reader.values[6];
    if (!this.#readFix((quality >= 1 && quality <= 5) || quality === 9, 2)) return false;
    this.#borrowZdaDate(BEFORE_FIX_REACH_MS);
    this.#dateFix();
    return true;
  }

  #readZda(): boolean {
    const { values } = this.#reader;
    this.#zdaOfDay = this.#timeOfDay();
    this.#zdaDay = this.#zdaOfDay < 0 ? -1 : gpsDayNumber(values[4], values[3], values[2]);
    if (this.#fixOfDay < 0 || !this.#borrowZdaDate(AFTER_FIX_REACH_MS)) return false;
    // The fix is news only if this gave it a date that it did not have.
    const reportedMs = this.timeMs;
    this.#dateFix();
    return this.timeMs !== reportedMs;
  }

  #borrowZdaDate(reachMs: number): boolean {
    if (this.#isDatedByRmc || this.#zdaDay < 0) return false;
    if (Math.abs(msBetween(this.#fixOfDay, this.#zdaOfDay)) > reachMs) return false;
    this.#setDate(this.#zdaDay, this.#zdaOfDay);
    return true;
  }

  #setDate(day: number, ofDay: number): void {
    this.#datedMs = day * DAY_MS + ofDay;
    this.#datedOfDay = ofDay;
  }

  #dateFix(): void {
    const sinceMs = msBetween(this.#datedOfDay, this.#fixOfDay);
    if (Math.abs(sinceMs) > DATE_REACH_MS) {
      this.#datedMs = NaN;
      this.#isDatedByRmc = false;
    }
    this.#datedOfDay = this.#fixOfDay;
    this.#datedMs += sinceMs;
    this.timeMs = this.#datedMs;
    while (this.timeMs < this.#notBeforeMs) this.timeMs += ROLLOVER_MS;
  }

  /** Takes the time of day, and the position that starts at `field`, if all of it is sound. */
  #readFix(isValid: boolean, field: number): boolean {
    this.#fixOfDay = -1;
    if (!isValid) return false;
    const ofDay = this.#timeOfDay();
    const latitudeDeg = this.#angle(field, N, S, 90);
    const longitudeDeg = this.#angle(field + 2, E, W, 180);
    if (ofDay < 0 || Number.isNaN(latitudeDeg + longitudeDeg)) return false;
    this.#fixOfDay = ofDay;
    this.latitudeDeg = latitudeDeg;
    this.longitudeDeg = longitudeDeg;
    return true;
  }

  /** A leap second, 23:59:60, counts as the next day's first second, as in Unix time. */
  #timeOfDay(): number {
    const { values, widths, fractions } = this.#reader;
    const time = values[1];
    const hour = (time / 10_000) | 0;
    const minute = ((time / 100) | 0) % 100;
    const second = time % 100;
    if (time < 0 || widths[1] !== 6 || hour > 23 || minute > 59) return -1;
    if (second > 59 && time !== 235_960) return -1;
    return ((hour * 60 + minute) * 60 + second) * 1000 + ((fractions[1] / 10_000) | 0);
  }

  /** Degrees from dddmm.mmmm and the hemisphere's letter after it; NaN if impossible. */
  #angle(field: number, positive: number, negative: number, limitDeg: number): number {
    const { values, fractions } = this.#reader;
    const whole = values[field];
    const letter = values[field + 1];
    const minutes = whole % 100;
    const degrees = (whole - minutes) / 100 + (minutes + fractions[field] / 1e7) / 60;
    if (whole < 0 || minutes > 59 || degrees > limitDeg) return NaN;
    return letter === positive ? degrees : letter === negative ? 0 - degrees : NaN;
  }
}
