import { asciiText } from "../store/text-bytes.js";
import { NO_ID } from "./request.js";
import { utf8Text } from "./utf8-text.js";

export const MAX_LINE_BYTES = 2048;
const TOO_LONG = `A line may have at most ${MAX_LINE_BYTES} bytes.`;
const GARBLED = "The line was garbled, or came too fast. Send it again.";
/** The id of a request that is not whole is looked for this far in. */
const ID_BYTES = 32;

const CTRL_C = 3;
const BACKSPACE = 8;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const OPEN_BRACE = 123;
const DELETE = 127;

/** A line that cannot be run. */
export interface BadLine {
  readonly error: string;
  /** As JSON; undefined unless a program sent the line. */
  readonly id: string | undefined;
}

export type Line = string | BadLine;

/** The whole number that a request starts with, which serves even if the rest is damaged. */
export function leadingId(line: string): string {
  const match = /^\{ *"id" *: *(\d+) *,/.exec(line.slice(0, ID_BYTES));
  return match ? `${Number(match[1])}` : NO_ID;
}

/** Where the printable ASCII from `start` ends. Kept lean: it must outrun the line beside fast steps. */
function endOfPlain(piece: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    const byte = piece[at];
    if (byte < SPACE || byte >= DELETE) return at;
  }
  return end;
}

/** Gathers bytes into a line, and keeps track of how much of it the terminal shows. */
export class LineEditor {
  isEnded = false;
  /** It held a control byte, such as the zero that stands for lost bytes. */
  isGarbled = false;
  #isTooLong = false;
  #isAscii = true;
  #wasCr = false;
  #bytes: Uint8Array | undefined;
  #length = 0;
  #shownLength = 0;
  /** Characters that the terminal shows, but that have been rubbed out. */
  #rubOuts = 0;

  /** In bytes. */
  get length(): number {
    return this.#length;
  }

  /** A line that starts with a brace comes from a program. */
  get isJson(): boolean {
    return this.#length > 0 && this.#bytes?.[0] === OPEN_BRACE;
  }

  /** Takes bytes from `start` up to `end` or the end of a line, and returns where it stopped. */
  feed(piece: Uint8Array, start: number, end: number): number {
    const bytes = (this.#bytes ??= new Uint8Array(MAX_LINE_BYTES));
    let at = this.#wasCr && piece[start] === LF ? start + 1 : start;
    this.#wasCr = false;
    while (at < end) {
      const plainEnd = endOfPlain(piece, at, end);
      if (plainEnd > at) this.#append(bytes, piece.subarray(at, plainEnd));
      at = plainEnd;
      if (at === end) break;
      const byte = piece[at++];
      if (byte > DELETE || byte === TAB) {
        this.#isAscii &&= byte === TAB;
        if (this.#length === MAX_LINE_BYTES) this.#isTooLong = true;
        else bytes[this.#length++] = byte === TAB ? SPACE : byte;
      } else if (byte === CR || byte === LF || byte === CTRL_C) {
        if (byte === CTRL_C) this.clear();
        this.#wasCr = byte === CR;
        this.isEnded = true;
        break;
      } else if ((byte === BACKSPACE || byte === DELETE) && !this.isJson) this.#rubOut(bytes);
      else this.isGarbled = true;
    }
    return at;
  }

  /** The bytes that bring a person's terminal up to date with the line, if any are needed. */
  takeEcho(): Uint8Array | undefined {
    const rubOutBytes = 3 * this.#rubOuts;
    const count = rubOutBytes + this.#length - this.#shownLength;
    if (count === 0 || this.isJson || !this.#bytes) return undefined;
    const echo = new Uint8Array(count).fill(BACKSPACE);
    for (let at = 1; at < rubOutBytes; at += 3) echo[at] = SPACE;
    echo.set(this.#bytes.subarray(this.#shownLength, this.#length), rubOutBytes);
    this.#shownLength = this.#length;
    this.#rubOuts = 0;
    return echo;
  }

  /** Returns the line and starts another. */
  take(): Line {
    const bytes = this.#bytes?.subarray(0, this.#length) ?? new Uint8Array(0);
    const line = this.#text(bytes) ?? this.#badLine(bytes);
    this.clear();
    return line;
  }

  /** Gives the buffer back, unless a line is under way. */
  rest(): void {
    if (this.#length === 0) this.#bytes = undefined;
  }

  #append(bytes: Uint8Array, run: Uint8Array): void {
    const kept = run.subarray(0, MAX_LINE_BYTES - this.#length);
    bytes.set(kept, this.#length);
    this.#length += kept.length;
    if (kept.length < run.length) this.#isTooLong = true;
  }

  #text(bytes: Uint8Array): string | undefined {
    if (this.isGarbled || this.#isTooLong) return undefined;
    return this.#isAscii ? asciiText(bytes, 0, bytes.length) : utf8Text(bytes);
  }

  #badLine(bytes: Uint8Array): BadLine {
    const error = this.#isTooLong ? TOO_LONG : GARBLED;
    if (!this.isJson) return { error, id: undefined };
    let end = 0;
    while (end < ID_BYTES && bytes[end] < DELETE) end++;
    return { error, id: leadingId(asciiText(bytes, 0, end)) };
  }

  #rubOut(bytes: Uint8Array): void {
    if (this.#length === 0) return;
    // UTF-8 continues a character with the bytes 80 to BF.
    do this.#length--;
    while (this.#length > 0 && (bytes[this.#length] & 0xc0) === 0x80);
    if (this.#length >= this.#shownLength) return;
    this.#shownLength = this.#length;
    this.#rubOuts++;
  }

  clear(): void {
    this.#length = this.#shownLength = this.#rubOuts = 0;
    this.isEnded = this.isGarbled = this.#isTooLong = false;
    this.#isAscii = true;
  }
}
