import type { VirtualTime } from "./virtual-time.js";

/** One direction of a serial line at 8N1, in virtual time. Each byte takes ten bit times. */
export class PacedLine {
  /** When the last byte that was given to it will have arrived. */
  freeMs = 0;
  readonly byteMs: number;
  readonly #time: VirtualTime;
  readonly #onArrival: () => void;
  readonly #bursts: { readonly bytes: ArrayLike<number>; readonly startMs: number }[] = [];
  #isRunning = false;

  /** `onArrival` is called each millisecond while bytes are on their way. */
  constructor(time: VirtualTime, baud: number, onArrival: () => void) {
    this.#time = time;
    this.#onArrival = onArrival;
    this.byteMs = 10_000 / baud;
  }

  /** The bursts that have not been received in full. */
  get waiting(): number {
    return this.#bursts.length;
  }

  /** Sends `bytes` at full speed, once the line has been free for `gapMs`. */
  carry(bytes: ArrayLike<number>, gapMs = 0): void {
    const startMs = Math.max(this.#time.nowMs, this.freeMs + gapMs);
    this.#bursts.push({ bytes, startMs });
    this.freeMs = startMs + bytes.length * this.byteMs;
    if (!this.#isRunning) this.#runOn();
  }

  /** As `SerialPeer.receive`. */
  receive(sinceMs: number, maxBytes: number, push: (byte: number) => void): void {
    let room = maxBytes;
    while (this.#bursts.length > 0) {
      const { bytes, startMs } = this.#bursts[0];
      const cameBy = (ms: number): number =>
        Math.min(bytes.length, Math.max(0, Math.floor((ms - startMs) / this.byteMs)));
      const end = cameBy(this.#time.nowMs);
      for (let at = cameBy(sinceMs); at < end && room > 0; at++, room--) push(bytes[at]);
      if (end < bytes.length) return;
      this.#bursts.shift();
    }
  }

  #runOn(): void {
    this.#isRunning = true;
    this.#time.inWorld(() => {
      this.#isRunning = false;
      if (this.#time.nowMs <= this.freeMs + 1) this.#runOn();
      this.#onArrival();
    }, 1);
  }
}
