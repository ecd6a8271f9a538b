import type { Invariant, Witness } from "../witness/witness.js";

const HEADER_WORDS = 3;

/** A copy of a record as docs/storage.md lays it out; undefined if it is damaged. */
function copyIn(bytes: ArrayBuffer | undefined): { sequence: number; value: string } | undefined {
  if (!bytes || bytes.byteLength % 4 !== 0 || bytes.byteLength < 4 * HEADER_WORDS) return undefined;
  const words = new Int32Array(bytes);
  const sum = words
    .subarray(1)
    .reduce((s, word) => Math.imul(s ^ (s >>> 15) ^ word, 0x2c1b3c6d) ^ 1, words.length);
  if (sum !== words[0]) return undefined;
  return { sequence: words[2], value: words.subarray(HEADER_WORDS).join() };
}

/** Every record once written whole, and every number that `set` stored, outlives each restart. */
export class StoredData implements Invariant {
  readonly #witness: Witness;
  /** By record: what its last whole write held. */
  readonly #written = new Map<string, string | undefined>();
  /** By setting: the number that the console last took, and any since whose answer was lost. */
  readonly #taken = new Map<string, number[]>();
  #starts = 0;

  constructor(witness: Witness) {
    const { flash } = witness.machine.board;
    this.#witness = witness;
    flash.watch((key, isWhole) => {
      const value = copyIn(flash.entries.get(`sunward/${key}`))?.value;
      if (isWhole) this.#written.set(key.replace(/\.\d$/, ""), value);
    });
    witness.onOrder.push(({ words: [command, key, text] }, isSure) => {
      const value = Number(text);
      if (command === "set" && /^[\w.]+$/.test(key) && Number.isFinite(value)) {
        if (isSure) this.#taken.set(key, [value]);
        else this.#taken.get(key)?.push(value);
      } else if (["set", "unset", "calibration"].includes(command)) {
        // There is no telling what this one changes.
        this.#taken.clear();
      }
    });
  }

  breach(): string | undefined {
    const { firmware, resetReasons } = this.#witness.machine.processor;
    if (firmware === undefined || resetReasons.length === this.#starts) return undefined;
    if (this.#witness.replies.isWaiting) return undefined;
    this.#starts = resetReasons.length;
    for (const [name, value] of this.#written) {
      if (value === undefined || this.#read(name) !== value) return `the record "${name}" is lost`;
    }
    for (const [key, values] of this.#taken) {
      // This is what `get` answers on the console.
      if (!values.includes(firmware.settings.get(key) as number)) return `${key} is lost`;
    }
    return undefined;
  }

  #read(name: string): string | undefined {
    const { entries } = this.#witness.machine.board.flash;
    const [first, second] = [0, 1].map((slot) => copyIn(entries.get(`sunward/${name}.${slot}`)));
    if (!first || !second) return (first ?? second)?.value;
    return (((second.sequence - first.sequence) | 0) > 0 ? second : first).value;
  }
}
