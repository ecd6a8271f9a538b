import { PacedLine } from "./paced-line.js";
import type { SerialPeer } from "./serial.js";
import type { VirtualTime } from "./virtual-time.js";

const BAUD = 115_200;

/** A terminal on the console's UART. It speaks UTF-8. */
export class ConsolePeer implements SerialPeer {
  /** Takes each line that the board prints. */
  onLine: (line: string) => void = () => {};
  onTyped: ((line: string) => void) | undefined;
  onArrival: (() => void) | undefined;
  readonly #line: PacedLine;
  #printed = "";

  constructor(time: VirtualTime) {
    this.#line = new PacedLine(time, BAUD, () => this.onArrival?.());
  }

  /** Sends a line at full speed, straight after the one before, as when it is pasted. */
  type(line: string): void {
    this.onTyped?.(line);
    const escaped = encodeURIComponent(`${line}\n`.replace(/\p{Surrogate}/gu, "?"));
    const bytes = (escaped.match(/%..|./g) ?? []).map((unit) =>
      unit.length > 1 ? parseInt(unit.slice(1), 16) : unit.charCodeAt(0),
    );
    this.#line.carry(bytes);
  }

  receive(sinceMs: number, maxBytes: number, push: (byte: number) => void): void {
    this.#line.receive(sinceMs, maxBytes, push);
  }

  send(byte: number): void {
    if (byte === 13) return;
    if (byte !== 10) {
      this.#printed += `%${byte.toString(16).padStart(2, "0")}`;
      return;
    }
    const escaped = this.#printed;
    this.#printed = "";
    this.onLine(decode(escaped));
  }
}

/** A reset can cut a character in two; such a line keeps its ASCII alone. */
function decode(escaped: string): string {
  try {
    return decodeURIComponent(escaped);
  } catch {
    return decodeURIComponent(escaped.replace(/%[89a-f]./g, "?"));
  }
}
