import type { Journal } from "../control/journal.js";
import { AGREEMENT_MS, Dispute } from "./dispute.js";

/** "holdover": every source has gone quiet, and the processor's crystal carries the time. */
export type TimeSource = "none" | "rtc" | "gps" | "ntp" | "manual" | "holdover";

/** Weighs GPS and NTP against the running clock and each other. `nowMs` is the clock's time. */
export class Disputes {
  /** How the sources disagree; empty while they do not. */
  warning = "";
  /** A dispute in which nothing shows who is right. */
  undecided: Dispute | undefined;
  readonly gps = new Dispute();
  #ntp: Dispute | undefined;

  /** Whether a clock that follows `followed` should now take `unixMs` from `source`. */
  accepts(
    source: "gps" | "ntp",
    unixMs: number,
    nowMs: number,
    followed: TimeSource,
    journal: Journal,
  ): boolean {
    const offsetMs = unixMs - nowMs;
    const dispute = source === "gps" ? this.gps : (this.#ntp ??= new Dispute());
    const other = source === "gps" ? this.#ntp : this.gps;
    const isWitnessed = followed === "rtc" || followed === (source === "gps" ? "ntp" : "gps");
    const isTaken =
      followed === "none" ||
      other?.seconds(offsetMs) ||
      dispute.weigh(offsetMs, nowMs, isWitnessed, this.#isOverruled(dispute, nowMs, followed));
    if (!isTaken) {
      const clock = followed === "rtc" ? "the RTC" : "the clock";
      const isNews = dispute.warning === "";
      const offsetS = Math.round(offsetMs / 1000);
      dispute.warning = `${source.toUpperCase()} and ${clock} disagree by ${offsetS} s`;
      if (isNews) journal.fault(`${dispute.warning}.`);
    } else if (!(Math.abs(offsetMs) <= AGREEMENT_MS)) this.forget();
    this.#review(nowMs, followed);
    return isTaken;
  }

  /** Drops objections that have not been repeated. */
  lapse(nowMs: number, followed: TimeSource): void {
    if (this.gps.lapses(nowMs) || this.#ntp?.lapses(nowMs)) this.#review(nowMs, followed);
  }

  forget(): void {
    this.gps.forget();
    this.#ntp?.forget();
    this.warning = "";
    this.undecided = undefined;
  }

  /** GPS alone overrules the server. The server needs a witness, such as the RTC, against GPS. */
  #isOverruled(dispute: Dispute, nowMs: number, followed: TimeSource): boolean {
    const { gps } = this;
    if (dispute === gps) return this.#ntp?.vouches(nowMs, true) ?? false;
    return (followed === "gps" && !gps.isOpen) || gps.vouches(nowMs, false);
  }

  #ifUndecided(
    dispute: Dispute | undefined,
    nowMs: number,
    followed: TimeSource,
  ): Dispute | undefined {
    if (!dispute?.isOpen || dispute.favoursClock(nowMs)) return undefined;
    return this.#isOverruled(dispute, nowMs, followed) ? undefined : dispute;
  }

  #review(nowMs: number, followed: TimeSource): void {
    this.warning = this.gps.warning || (this.#ntp?.warning ?? "");
    this.undecided =
      this.#ifUndecided(this.gps, nowMs, followed) ?? this.#ifUndecided(this.#ntp, nowMs, followed);
  }
}
