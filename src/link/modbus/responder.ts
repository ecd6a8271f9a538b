import type { Controls } from "./controls.js";
import { DETAILS, DETAILS_END, END, MARKER, UNIT } from "./map.js";
import {
  BROADCAST,
  DONE,
  EXCEPTION,
  ILLEGAL_ADDRESS,
  ILLEGAL_FUNCTION,
  ILLEGAL_VALUE,
  READ_MANY,
  wordAt,
  WRITE_MANY,
  WRITE_ONE,
} from "./protocol.js";
import type { Registers } from "./registers.js";

const MAX_READ = 125;
const MAX_WRITE = 123;
/** The unit, the function, an address, and a count or a value. */
const HEAD_BYTES = 6;

/** Turns the message at `at` into an exception, and returns its length. */
export function refuse(bytes: Uint8Array, at: number, code: number): number {
  bytes[at + 1] |= EXCEPTION;
  bytes[at + 2] = code;
  return 3;
}

/** Functions 3, 6 and 16, whatever carries them. */
export class Responder {
  readonly #registers: Registers;
  readonly #controls: Controls;
  readonly #allowsWrites: boolean;

  constructor(registers: Registers, controls: Controls, allowsWrites: boolean) {
    this.#registers = registers;
    this.#controls = controls;
    this.#allowsWrites = allowsWrites;
  }

  get unit(): number {
    return this.#controls.unit;
  }

  /** Replaces the message at `at`, from its unit on, by the reply. Returns its length. */
  answer(bytes: Uint8Array, at: number, length: number): number {
    const code = bytes[at + 1];
    if (code === READ_MANY) return this.#read(bytes, at, length);
    const isWrite = code === WRITE_ONE || code === WRITE_MANY;
    const outcome =
      isWrite && this.#allowsWrites ? this.#write(bytes, at, length) : ILLEGAL_FUNCTION;
    return outcome === DONE ? HEAD_BYTES : refuse(bytes, at, outcome);
  }

  #read(bytes: Uint8Array, at: number, length: number): number {
    const start = wordAt(bytes, at + 2);
    const count = wordAt(bytes, at + 4);
    const end = start + count;
    if (length !== HEAD_BYTES || count < 1 || count > MAX_READ) {
      return refuse(bytes, at, ILLEGAL_VALUE);
    }
    const isMapped = start >= DETAILS ? end <= DETAILS_END : start >= MARKER && end <= END;
    if (!isMapped) return refuse(bytes, at, ILLEGAL_ADDRESS);
    bytes[at + 2] = 2 * count;
    bytes.set(this.#registers.read(start, end), at + 3);
    return 3 + 2 * count;
  }

  #write(bytes: Uint8Array, at: number, length: number): number {
    const address = wordAt(bytes, at + 2);
    const isOne = bytes[at + 1] === WRITE_ONE;
    const count = isOne ? 1 : wordAt(bytes, at + 4);
    const dataAt = isOne ? 4 : HEAD_BYTES + 1;
    const isCounted = isOne || (count >= 1 && count <= MAX_WRITE && bytes[at + 6] === 2 * count);
    if (!isCounted || length !== dataAt + 2 * count) return ILLEGAL_VALUE;
    // It would give every tracker on the bus the same address.
    if (address === UNIT && bytes[at] === BROADCAST) return ILLEGAL_ADDRESS;
    return this.#controls.write(address, count, bytes, at + dataAt);
  }
}
