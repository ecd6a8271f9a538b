import type { Alarm, SerialPort, Timers } from "../../hal/ports.js";
import { BaudSearch, type GpsLine } from "./baud-search.js";
import { NmeaDecoder } from "./nmea.js";

const PIECE_BYTES = 128;
/** A start bit, eight data bits and a stop bit, in ms at 1 baud. */
const BYTE_BAUD_MS = 10_000;
/** The UART hands bytes over in lumps of 32, so only a longer wait shows a pause on the line. */
const PAUSE_BYTES = 34;
const POLL_MS = 30;
/** A receiver that is switched on with the board has begun to talk by then. */
const FIRST_CHECK_MS = 2000;
/** Long enough for three bursts of a receiver that needs 4 s for each. */
const SPELL_MS = 16_000;
/** A spell ends early once this many sentences have given no time. */
const MAX_VOID_SENTENCES = 6;
/** While there is no fix, the wait between spells grows until it is the period. */
const FIRST_WAIT_MS = 2000;
const WAIT_GROWTH_MS = 250;
const PERIOD_MS = 60_000;
/** A line that is busy for longer has no pauses by which to tell its bursts apart. */
const MAX_BURST_MS = 4000;
/** A typical wait from the instant of a fix until the first byte of its burst. */
const LATENCY_MS = 50;
/** Fixes must keep step with the tick counter, within the jitter, over this span. */
const AGREEMENT_SPAN_MS = 2000;
const JITTER_MS = 700;
/** A fix this near to the clock confirms it, and leaves it alone. */
const CLOSE_ENOUGH_MS = 200;

export interface GpsClient {
  /** Unix ms, or NaN. */
  now(): number;
  takeGpsTime(unixMs: number): void;
}

/**
 * Finds the receiver's baud, then listens in short spells, and reports a time only when it is
 * borne out. A fix is timed by the start of its burst, as its own sentence may come seconds later.
 */
export class GpsListener {
  readonly decoder: NmeaDecoder;
  readonly #port: SerialPort;
  readonly #timers: Timers;
  readonly #client: GpsClient;
  readonly #alarm: Alarm;
  readonly #search: BaudSearch;
  readonly #piece = new Uint8Array(PIECE_BYTES);
  #state: "searching" | "waiting" | "listening" = "searching";
  #waitMs = FIRST_WAIT_MS;
  #startTicks = 0;
  /** In ms from the spell's start: the last poll, the last with bytes, and the last in a pause. */
  #polledMs = 0;
  #heardMs = 0;
  #idleMs = 0;
  /** Likewise, the start of the current burst. NaN if it was missed, or a fix has used it. */
  #burstMs = NaN;
  /** Unix ms of the latest fix in this spell, and of the first new one in this poll. */
  #lastFixMs = NaN;
  #newFixMs = NaN;
  /** The first of a run of fixes that agree, and the run's estimate of the spell's start. */
  #firstFixMs = NaN;
  #startMs = NaN;

  constructor(port: SerialPort, timers: Timers, notBeforeMs: number, client: GpsClient) {
    this.decoder = new NmeaDecoder(notBeforeMs);
    this.#port = port;
    this.#timers = timers;
    this.#client = client;
    this.#search = new BaudSearch(port);
    this.#alarm = timers.createAlarm(() => {
      if (this.#state === "listening") this.#poll();
      else if (this.#state === "searching") this.#checkBaud();
      else this.#listen();
    });
    this.#alarm.start(FIRST_CHECK_MS);
  }

  get line(): GpsLine {
    return this.#search.line;
  }

  #checkBaud(): void {
    const hasBytes = this.#decodeWaiting() > 0;
    if (this.decoder.sentences === 0) {
      return this.#alarm.start(this.#search.heardNoSentence(hasBytes));
    }
    this.#search.heardSentence();
    this.#listen();
  }

  #listen(): void {
    // What waits in the UART is old, yet has good checksums.
    this.#port.discard();
    this.decoder.restart();
    this.#state = "listening";
    this.#startTicks = this.#timers.ticks();
    this.#polledMs = this.#heardMs = this.#idleMs = 0;
    this.#burstMs = this.#lastFixMs = this.#newFixMs = this.#startMs = NaN;
    this.#alarm.start(POLL_MS);
  }

  #poll(): void {
    const count = this.#decodeWaiting();
    const elapsedMs = (this.#timers.ticks() - this.#startTicks) | 0;
    const byteMs = BYTE_BAUD_MS / this.#port.baud;
    if (count > 0) {
      this.#heardMs = elapsedMs;
      // The latest that the first of these bytes can have set out.
      const sentMs = elapsedMs - count * byteMs;
      const wasIdle = this.#polledMs > 0 && this.#idleMs === this.#polledMs;
      if (wasIdle) this.#burstMs = sentMs;
      if (!Number.isNaN(this.#newFixMs)) this.#timeFix(sentMs, elapsedMs);
      if (this.#state !== "listening") return;
    } else if (elapsedMs - this.#heardMs > PAUSE_BYTES * byteMs) this.#idleMs = elapsedMs;
    this.#polledMs = elapsedMs;
    const isVoid = this.decoder.sentences >= MAX_VOID_SENTENCES && Number.isNaN(this.#lastFixMs);
    if (isVoid || elapsedMs >= SPELL_MS) this.#giveUp();
    else this.#alarm.start(POLL_MS);
  }

  /** Returns the number of bytes. */
  #decodeWaiting(): number {
    const piece = this.#piece;
    const decoder = this.decoder;
    let total = 0;
    for (let count = PIECE_BYTES; count === PIECE_BYTES; total += count) {
      count = this.#port.read(piece);
      for (let next = 0; next < count && (next = decoder.decode(piece, next, count)) >= 0;) {
        const fixMs = decoder.timeMs;
        if (Number.isNaN(fixMs) || fixMs === this.#lastFixMs) continue;
        this.#lastFixMs = fixMs;
        if (Number.isNaN(this.#newFixMs)) this.#newFixMs = fixMs;
      }
    }
    return total;
  }

  #timeFix(sentMs: number, elapsedMs: number): void {
    const fixMs = this.#newFixMs;
    const burstMs = this.#burstMs;
    this.#newFixMs = this.#burstMs = NaN;
    if (!Number.isNaN(burstMs)) this.#weighFix(fixMs, burstMs, elapsedMs);
    else if (elapsedMs - this.#idleMs > MAX_BURST_MS) this.#weighFix(fixMs, sentMs, elapsedMs);
  }

  #weighFix(fixMs: number, burstMs: number, elapsedMs: number): void {
    const startMs = Math.round(fixMs + LATENCY_MS - burstMs);
    const clockMs = this.#client.now();
    const intoBurstMs = Math.round(elapsedMs - burstMs);
    // Only a spell's first fix may confirm: a later one, if delayed, would excuse a slow clock.
    const isClose = Math.abs(startMs + elapsedMs - clockMs) <= CLOSE_ENOUGH_MS;
    if (isClose && Number.isNaN(this.#startMs)) this.#report(clockMs, intoBurstMs);
    else if (Math.abs(startMs - this.#startMs) <= JITTER_MS) {
      // Bursts are only ever late, so the least delayed one is the best.
      this.#startMs = Math.max(this.#startMs, startMs);
      if (fixMs - this.#firstFixMs < AGREEMENT_SPAN_MS) return;
      this.#report(this.#startMs + elapsedMs, intoBurstMs);
    } else {
      this.#firstFixMs = fixMs;
      this.#startMs = startMs;
    }
  }

  #report(unixMs: number, intoBurstMs: number): void {
    this.#state = "waiting";
    this.#waitMs = PERIOD_MS;
    // The next spell opens just in time to see the pause before a burst, so it takes few polls.
    const pauseMs = Math.floor((PAUSE_BYTES * BYTE_BAUD_MS) / this.#port.baud);
    this.#alarm.start(PERIOD_MS - intoBurstMs - pauseMs - 2 * POLL_MS);
    this.#client.takeGpsTime(unixMs);
  }

  /** With no sentence at all, the receiver has gone, or another has taken its place. */
  #giveUp(): void {
    const isHeard = this.decoder.sentences > 0;
    this.#state = isHeard ? "waiting" : "searching";
    this.#alarm.start(isHeard ? this.#waitMs : FIRST_CHECK_MS);
    this.#waitMs = Math.min(PERIOD_MS, this.#waitMs + WAIT_GROWTH_MS);
  }
}
