import type { Alarm, Timers, WakingStream } from "../../../hal/ports.js";
import { crcOf } from "./crc.js";
import { BROADCAST } from "./protocol.js";
import type { Responder } from "./responder.js";
import { MAX_FRAME_BYTES, RtuFramer } from "./rtu-framer.js";

const PIECE_BYTES = 64;
/** While the line is in use, to time its silences. */
const POLL_MS = 1;
/** A frame may pause for this long, as it does behind a USB adapter or a radio. */
const PAUSE_MS = 30;
/** The UART hands bytes over when this many have come, or after a silence of nearly this many. */
const LUMP_BYTES = 32;
const LAG_BYTES = 5;

/** Modbus RTU, 8N1. It sleeps while the line is silent. */
export class RtuServer {
  readonly #stream: WakingStream;
  readonly #responder: Responder;
  readonly #timers: Timers;
  readonly #alarm: Alarm;
  readonly #byteMs: number;
  /** The 3.5 characters that part two frames, and a tick for rounding. */
  readonly #gapMs: number;
  readonly #lagMs: number;
  /** After this long with nothing from the UART, no frame is under way. */
  readonly #silenceMs: number;
  readonly #framer = new RtuFramer();
  readonly #piece = new Uint8Array(PIECE_BYTES);
  readonly #reply = new Uint8Array(MAX_FRAME_BYTES);
  #length = 0;
  /** How much of the reply has come back; -1 while no echo is due. */
  #echoed = -1;
  /** When the last byte was heard, or the reply's last will have left. */
  #busyTicks = 0;
  #isAsleep = true;

  constructor(stream: WakingStream, baud: number, responder: Responder, timers: Timers) {
    this.#stream = stream;
    this.#responder = responder;
    this.#timers = timers;
    this.#byteMs = 10_000 / baud;
    this.#gapMs = Math.ceil(Math.max(3.5 * this.#byteMs, 1.75)) + 1;
    this.#lagMs = Math.ceil(LAG_BYTES * this.#byteMs);
    this.#silenceMs = Math.ceil((LUMP_BYTES + LAG_BYTES) * this.#byteMs) + PAUSE_MS;
    this.#alarm = timers.createAlarm(() => this.#poll());
    stream.onReadable = (): void => this.wake();
  }

  /** Call once a second too, in case the UART's call was lost. */
  wake(): void {
    if (!this.#isAsleep || !this.#hear()) return;
    this.#isAsleep = false;
    this.#alarm.start(POLL_MS);
  }

  #poll(): void {
    const framer = this.#framer;
    // First, so that the polling goes on if an answer throws.
    this.#alarm.start(POLL_MS);
    const quietMs = (this.#timers.ticks() - this.#busyTicks) | 0;
    const hasHeard = this.#hear();
    if (quietMs > this.#lagMs && this.#echoed >= 0) {
      this.#echoed = -1;
      if (hasHeard) this.#busyTicks = this.#timers.ticks();
    }
    if (hasHeard || this.#echoed >= 0 || quietMs < this.#gapMs) return;
    const unit = framer.frame[0];
    if (framer.requestBytes > 0 && (unit === this.#responder.unit || unit === BROADCAST)) {
      this.#answer();
    } else if (quietMs >= this.#silenceMs) {
      framer.restart();
      this.#isAsleep = true;
      this.#alarm.stop();
    }
  }

  /** A two-wire transceiver may hand back what was sent, and a reply to function 6 is a request. */
  #hear(): boolean {
    const piece = this.#piece;
    let count = this.#stream.read(piece);
    if (count === 0) return false;
    for (; count > 0; count = this.#stream.read(piece)) {
      for (let at = 0; at < count; at++) {
        this.#framer.take(piece[at]);
        if (this.#echoed >= 0) this.#matchEcho(piece[at]);
      }
    }
    if (this.#echoed < 0) this.#busyTicks = this.#timers.ticks();
    return true;
  }

  #matchEcho(byte: number): void {
    if (byte !== this.#reply[this.#echoed]) {
      // Before the first byte it may be the driver's noise.
      if (this.#echoed > 0) this.#echoed = -1;
    } else if (++this.#echoed === this.#length) {
      this.#echoed = -1;
      this.#framer.restart();
    }
  }

  #answer(): void {
    const reply = this.#reply;
    const { frame, requestBytes } = this.#framer;
    reply.set(frame);
    this.#framer.restart();
    let length = this.#responder.answer(reply, 0, requestBytes);
    if (reply[0] === BROADCAST) return;
    const crc = crcOf(reply, length);
    reply[length++] = crc & 255;
    reply[length++] = crc >> 8;
    // The UART's buffer holds four whole frames, and a master waits for each reply.
    this.#stream.write(reply.subarray(0, length));
    this.#length = length;
    this.#echoed = 0;
    this.#busyTicks = (this.#timers.ticks() + Math.ceil(length * this.#byteMs)) | 0;
  }
}
