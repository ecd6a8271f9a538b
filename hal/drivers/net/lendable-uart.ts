import type { SerialPort, WakingStream } from "../../ports.js";
import type { Guard } from "./guard.js";

/** A UART that a link can take. Its first user then hears nothing, and writes to nowhere. */
export class LendableUart implements SerialPort {
  onReadable: (() => void) | undefined;
  #uart: SerialPort | undefined;

  constructor(uart: SerialPort) {
    this.#uart = uart;
    uart.onReadable = (): void => this.onReadable?.();
  }

  get baud(): number {
    return this.#uart?.baud ?? 0;
  }

  setBaud(baud: number): void {
    this.#uart?.setBaud(baud);
  }

  discard(): void {
    this.#uart?.discard();
  }

  read(buffer: Uint8Array): number {
    return this.#uart?.read(buffer) ?? 0;
  }

  write(bytes: Uint8Array): number {
    return this.#uart?.write(bytes) ?? bytes.length;
  }

  /** Undefined if it is lent already. */
  lend(baud: number, guard: Guard): WakingStream | undefined {
    const uart = this.#uart;
    if (uart === undefined) return undefined;
    this.#uart = undefined;
    const lent: WakingStream = {
      onReadable: undefined,
      read: (buffer) => uart.read(buffer),
      write: (bytes) => uart.write(bytes),
    };
    uart.setBaud(baud);
    uart.discard();
    uart.onReadable = guard.wrap(() => lent.onReadable?.());
    return lent;
  }
}
