import type { Alarm, RealTimeClock, Timers } from "../../hal/ports.js";

const POLL_MS = 20;
/** A second that lasts longer than this belongs to a chip that has stopped. */
const MAX_POLLS = 60;
/** Readings further apart, as when the bus had to be cleared, place the edge too loosely. */
const MAX_GAP_MS = 30;
/** After this many such edges, the next will do. */
const MAX_SKIPPED_EDGES = 2;
/** From one edge to just before the 300th after it, so that a check takes few polls. */
const PERIOD_MS = 300_000 - 70;
const RETRY_MS = 10_000;
/** A write that would come later in its second than this waits for the next. */
const LATE_MS = 50;
/**
 * ESP-IDF's I²C driver holds interrupts off while it runs code from flash, which makes steps late.
 * So a routine check waits for the motors to rest, for a minute at most.
 */
const REST_POLL_MS = 200;
const MAX_REST_POLLS = 300;

export interface RtcClient {
  /** Unix ms, or NaN. */
  now(): number;
  /** `unixMs` is NaN if the chip gave no time. Returns true to have the chip set from `now`. */
  takeRtcTime(unixMs: number): boolean;
  rtcWasSet(succeeded: boolean): void;
}

/** Reads and sets the RTC at the edge of a second, since the chip shows whole seconds only. */
export class RtcKeeper {
  readonly #rtc: RealTimeClock;
  readonly #timers: Timers;
  readonly #client: RtcClient;
  readonly #isStepping: () => boolean;
  readonly #alarm: Alarm;
  #state: "waiting" | "polling" | "setting" = "waiting";
  /** Another check was asked for during this one. */
  #isCheckDue = false;
  /** How much longer the next check may wait for rest. */
  #restPolls = 0;
  #polls = 0;
  #skippedEdges = 0;
  /** The last reading, and when it was made. */
  #shownMs = NaN;
  #shownTicks = 0;

  constructor(rtc: RealTimeClock, timers: Timers, client: RtcClient, isStepping: () => boolean) {
    this.#rtc = rtc;
    this.#timers = timers;
    this.#client = client;
    this.#isStepping = isStepping;
    this.#alarm = timers.createAlarm(() =>
      this.#state === "setting" ? this.#set() : this.#poll(),
    );
    this.checkSoon();
  }

  checkSoon(): void {
    this.#isCheckDue = true;
    if (this.#state === "waiting") this.#wait(0);
  }

  #poll(): void {
    if (this.#restPolls-- > 0 && this.#isStepping()) return this.#alarm.start(REST_POLL_MS);
    this.#restPolls = 0;
    const shownMs = this.#rtc.read();
    const ticks = this.#timers.ticks();
    const gapMs = (ticks - this.#shownTicks) | 0;
    const stepMs = shownMs - this.#shownMs;
    this.#shownMs = shownMs;
    this.#shownTicks = ticks;
    if (Number.isNaN(shownMs)) return this.#report(NaN);
    if (this.#state === "waiting") {
      this.#state = "polling";
      this.#polls = this.#skippedEdges = 0;
    } else if (stepMs === 0) {
      if (++this.#polls >= MAX_POLLS) return this.#report(NaN);
    } else if (gapMs > MAX_GAP_MS && this.#skippedEdges++ < MAX_SKIPPED_EDGES) {
      this.#polls = 0;
    } else {
      // Two readings a second apart also rule out one garbled transfer.
      return this.#report(stepMs === 1000 ? shownMs + (gapMs >> 1) : NaN);
    }
    this.#alarm.start(POLL_MS);
  }

  #report(unixMs: number): void {
    if (!this.#client.takeRtcTime(unixMs)) {
      return this.#wait(Number.isNaN(unixMs) ? RETRY_MS : PERIOD_MS);
    }
    this.#state = "setting";
    this.#alarm.start(1);
  }

  #set(): void {
    const nowMs = this.#client.now();
    const intoSecondMs = Math.floor(nowMs % 1000);
    if (intoSecondMs > LATE_MS) return this.#alarm.start(1000 - intoSecondMs);
    this.#wait(PERIOD_MS);
    this.#client.rtcWasSet(this.#rtc.write(nowMs));
  }

  #wait(delayMs: number): void {
    this.#state = "waiting";
    this.#restPolls = this.#isCheckDue ? 0 : MAX_REST_POLLS;
    this.#alarm.start(this.#isCheckDue ? 1 : delayMs);
    this.#isCheckDue = false;
  }
}
