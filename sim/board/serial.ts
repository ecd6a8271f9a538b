import type { UartPins } from "../../hal/drivers/board.js";
import type { UartClass } from "../../hal/drivers/io.js";
import type { Life } from "./life.js";
import type { VirtualTime } from "./virtual-time.js";

const RECEIVE_BYTES = 4096;
const TRANSMIT_BYTES = 1024;
/** The chip interrupts when this many bytes have come, or after this many byte times of silence. */
const WAKE_BYTES = 32;
const SILENT_BYTES = 4;
const LOST_MARK = 0;

/** Whatever is wired to a UART. */
export interface SerialPeer {
  /** Absent if it always matches the board's. */
  readonly baud?: number;
  /** Hands over, oldest first, at most `maxBytes` of what came down the line after `sinceMs`. */
  receive(sinceMs: number, maxBytes: number, push: (byte: number) => void): void;
  /** Takes a byte from the board. */
  send?(byte: number): void;
  /** The peer calls this when bytes have arrived. One that never does is polled. */
  onArrival?: () => void;
  /** For a peer that is polled: whether a byte has come after `sinceMs`. */
  hasSent?(sinceMs: number): boolean;
}

/** The model of hal/esp32/sunward-uart.c. */
export function uartClass(
  time: VirtualTime,
  life: Life,
  peerAt: (port: number) => SerialPeer | undefined,
): UartClass {
  return class Uart {
    onReadable: (() => void) | undefined;
    baud: number;
    readonly #peer: SerialPeer | undefined;
    readonly #received = new Uint8Array(RECEIVE_BYTES);
    #count = 0;
    #isMarked = false;
    #unannounced = 0;
    #hasNewBytes = false;
    #announcing: object | undefined;
    #filledMs = time.nowMs;
    #drainedMs = 0;

    constructor({ port, baud }: UartPins) {
      this.baud = baud;
      this.#peer = peerAt(port);
      if (this.#peer) this.#peer.onArrival = () => this.#onArrival();
    }

    read(buffer: Uint8Array): number {
      this.#fill();
      const count = Math.min(buffer.length, this.#count - this.#countHeld());
      if (count <= 0) return 0;
      buffer.set(this.#received.subarray(0, count));
      this.#received.copyWithin(0, count, this.#count);
      this.#count -= count;
      return count;
    }

    write(bytes: Uint8Array): number {
      life.check();
      const byteMs = this.#byteMs;
      const freeMs = Math.max(this.#drainedMs, time.nowMs);
      const unsent = Math.ceil((freeMs - time.nowMs) / byteMs);
      const count = Math.max(0, Math.min(bytes.length, TRANSMIT_BYTES - unsent));
      this.#drainedMs = freeMs + count * byteMs;
      for (let i = 0; i < count; i++) this.#peer?.send?.(bytes[i]);
      return count;
    }

    setBaud(baud: number): void {
      this.#fill();
      this.baud = baud;
    }

    discard(): void {
      this.#count = 0;
      this.#isMarked = false;
      this.#filledMs = time.nowMs;
    }

    get #byteMs(): number {
      return 10000 / this.baud;
    }

    /** The last free place is kept for the mark. */
    readonly #push = (byte: number): void => {
      const fits = this.#count < RECEIVE_BYTES - 1;
      const isMisread = (this.#peer?.baud ?? this.baud) !== this.baud;
      this.#unannounced++;
      this.#hasNewBytes = true;
      if (fits) this.#received[this.#count++] = isMisread ? (byte * 37 + 11) | 0x80 : byte;
      else if (!this.#isMarked) this.#received[this.#count++] = LOST_MARK;
      this.#isMarked = !fits;
    };

    /** Until the chip interrupts, the latest bytes are in its own buffer, out of reach. */
    #countHeld(): number {
      if (this.#announcing) return this.#unannounced;
      if (this.#count === 0 || !this.#peer?.hasSent) return 0;
      const isSilent = !this.#peer.hasSent(time.nowMs - SILENT_BYTES * this.#byteMs);
      this.#unannounced = isSilent ? 0 : this.#unannounced % WAKE_BYTES;
      return this.#unannounced;
    }

    #fill(): void {
      if (time.nowMs === this.#filledMs) return;
      this.#peer?.receive(this.#filledMs, RECEIVE_BYTES - this.#count, this.#push);
      this.#filledMs = time.nowMs;
    }

    #onArrival(): void {
      if (life.isOver) return;
      this.#fill();
      if (!this.#hasNewBytes) return;
      this.#hasNewBytes = false;
      this.#announceIn(SILENT_BYTES * this.#byteMs + 1);
      if (this.#unannounced >= WAKE_BYTES) this.#announce();
    }

    #announceIn(delayMs: number): void {
      if (this.#announcing) time.clear(this.#announcing);
      this.#announcing = time.inWorld(() => this.#announce(), delayMs);
    }

    #announce(): void {
      if (life.isOver || this.#unannounced === 0) return;
      if (time.stallMs > 0) return this.#announceIn(time.stallMs);
      this.#unannounced = 0;
      this.onReadable?.();
    }
  };
}
