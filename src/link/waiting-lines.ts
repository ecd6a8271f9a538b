import { Refusal } from "../control/refusal.js";
import { utf8Bytes } from "../store/text-bytes.js";
import type { BadLine, Line } from "./line-editor.js";
import { NO_ID, readRequest } from "./request.js";

const MAX_BYTES = 8192;
/** What a short line, and one that cannot be run, count for. Both take more heap than their text. */
const LEAST_BYTES = 64;
const BAD_LINE_BYTES = 256;

const STOP = "stop";
const DROPPED = "Lines came faster than they could be answered, and some were dropped here.";
/** Each stands for a whole run of dropped lines. */
const DROPPED_TEXT = Object.freeze<BadLine>({ error: DROPPED, id: undefined });
const DROPPED_JSON = Object.freeze<BadLine>({ error: DROPPED, id: NO_ID });

function bytesOf(line: Line): number {
  return typeof line === "string" ? Math.max(utf8Bytes(line).length, LEAST_BYTES) : BAD_LINE_BYTES;
}

function isStop(line: Line): boolean {
  if (typeof line !== "string") return false;
  const lower = line.toLowerCase();
  if (!lower.includes(STOP)) return false;
  try {
    const command = line.startsWith("{") ? readRequest(line).command?.toLowerCase() : lower;
    return command?.trim() === STOP;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** The console's lines that have yet to be answered, in bounded space. A `stop` always fits. */
export class WaitingLines {
  readonly #lines: Line[] = [];
  #bytes = 0;
  /** How many must be taken to get the last `stop`; 0 if none waits. */
  #toStop = 0;
  /** The last entry marks dropped lines. */
  #isDropping = false;

  get isEmpty(): boolean {
    return this.#lines.length === 0;
  }

  get hasStop(): boolean {
    return this.#toStop > 0;
  }

  /** Whether a line of `length` bytes would be dropped unseen, and so need not be decoded. */
  ignores(length: number): boolean {
    return this.#isDropping && length < STOP.length && this.#bytes + LEAST_BYTES > MAX_BYTES / 2;
  }

  add(line: Line): void {
    const lines = this.#lines;
    const isAStop = isStop(line);
    const isDropping = this.#isDropping;
    // Room must first grow to half, or a flood would make a refusal of every other line.
    const room = (isDropping ? MAX_BYTES / 2 : MAX_BYTES) - this.#bytes;
    const fits = room >= LEAST_BYTES && room >= bytesOf(line);
    const endsInStop = this.hasStop && this.#toStop === lines.length - (isDropping ? 1 : 0);
    if (fits || (isAStop && !endsInStop)) {
      this.#push(line);
      if (isAStop) this.#toStop = lines.length;
    } else if (!isDropping) {
      const isJson = typeof line === "string" ? line.startsWith("{") : line.id !== undefined;
      this.#push(isJson ? DROPPED_JSON : DROPPED_TEXT);
    }
  }

  take(): Line | undefined {
    const line = this.#lines.shift();
    if (line !== undefined) this.#bytes -= bytesOf(line);
    if (this.hasStop) this.#toStop--;
    if (this.isEmpty) this.#isDropping = false;
    return line;
  }

  #push(line: Line): void {
    this.#lines.push(line);
    this.#isDropping = line === DROPPED_TEXT || line === DROPPED_JSON;
    this.#bytes += bytesOf(line);
  }
}
