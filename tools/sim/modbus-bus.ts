import { PacedLine } from "../../sim/board/paced-line.js";
import type { SerialPeer } from "../../sim/board/serial.js";
import type { VirtualTime } from "../../sim/board/virtual-time.js";

/** Frames that wait for the line. More are dropped, as they would be by a collision. */
const MAX_WAITING = 16;

/** An RS-485 line in virtual time. Bytes take their time at 8N1, and one party talks at once. */
export class ModbusBus implements SerialPeer {
  /** Takes each byte that the board sends. */
  onByte: (byte: number) => void = () => {};
  /** Whether the board hears itself, as through some transceivers. */
  echoes = false;
  onArrival: (() => void) | undefined;
  readonly #time: VirtualTime;
  readonly #line: PacedLine;

  constructor(time: VirtualTime, baud: number) {
    this.#time = time;
    this.#line = new PacedLine(time, baud, () => this.onArrival?.());
  }

  /** Sends a frame to the board, once the line has been quiet for the standard gap. */
  say(bytes: Uint8Array): void {
    const line = this.#line;
    if (line.waiting < MAX_WAITING) line.carry(bytes, Math.max(3.5 * line.byteMs, 1.75));
  }

  send(byte: number): void {
    const line = this.#line;
    if (this.echoes) line.carry([byte]);
    else line.freeMs = Math.max(this.#time.nowMs, line.freeMs) + line.byteMs;
    this.onByte(byte);
  }

  receive(sinceMs: number, maxBytes: number, push: (byte: number) => void): void {
    this.#line.receive(sinceMs, maxBytes, push);
  }
}
