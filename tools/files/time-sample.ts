import { bareKeyOf, isNumeral, type Cells } from "./column-names.js";
import { plainText } from "./plain-text.js";
import { cellAt, type TimeColumns } from "./time-parts.js";

/** A header and the first rows under it, and what can be asked of their columns. */
export class Sample {
  readonly keys: readonly string[];
  readonly #rows: readonly Cells[];

  constructor(names: Cells, rows: readonly Cells[]) {
    this.keys = names.map(bareKeyOf);
    this.#rows = rows;
  }

  /** The first value that is filled in. */
  first(place: number): string {
    return plainText(this.#rows.find((cells) => cellAt(cells, place) !== "")?.[place] ?? "");
  }

  all(place: number, pattern: RegExp): boolean {
    return this.#rows.every((cells) => pattern.test(cellAt(cells, place)));
  }

  some(place: number, pattern: RegExp): boolean {
    return this.#rows.some((cells) => pattern.test(cellAt(cells, place)));
  }

  /** Whether the column holds minutes that move on while the `hour` stands still. */
  countsMinutes(place: number, hour: number): boolean {
    const movesOn = (cells: Cells, at: number): boolean =>
      at > 0 &&
      cellAt(cells, hour) === cellAt(this.#rows[at - 1], hour) &&
      cellAt(cells, place) !== cellAt(this.#rows[at - 1], place);
    return this.all(place, /^[0-5]?\d$/) && this.#rows.some(movesOn);
  }

  /** Whether each row is one hour on from the last, or starts a day. */
  countsHours(place: number): boolean {
    const hours = this.#rows.map((cells) => Number(cellAt(cells, place)));
    const steps = hours.slice(1).map((hour, at) => hour - hours[at]);
    return steps.length > 0 && steps.every((step) => step === 1 || step === -23);
  }

  /** Whether the column only repeats the hour of `clock`, counted to its start or its end. */
  repeatsHour(place: number, clock: TimeColumns): boolean {
    const [row] = this.#rows;
    return !(Math.abs(parseInt(clock.textOf(row)) - parseInt(row[place])) % 12 > 1);
  }

  where(holds: (value: string, key: string, place: number) => boolean): number[] {
    return [...this.keys.keys()].filter((place) =>
      holds(this.first(place), this.keys[place], place),
    );
  }

  numbers(name: RegExp): number | undefined {
    return this.where((value, key) => name.test(key) && isNumeral(value))[0];
  }

  /** Those of `places` that are called `key`, or all if none is. */
  preferring(key: string, places: number[]): number[] {
    const named = places.filter((place) => this.keys[place] === key);
    return named.length > 0 ? named : places;
  }
}
