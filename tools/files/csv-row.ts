import { InputError } from "../cli/input-error.js";
import { COORDINATE_COLUMNS } from "./column-names.js";
import type { CoordinateReader } from "./coordinate-columns.js";
import { parseCoordinate, type CoordinateKind } from "./coordinate.js";
import { parseNumber, type DecimalMark, type Range } from "./number.js";
import type { TimeColumns } from "./time-parts.js";
import type { TableRecord, TimeOrProblem } from "./time-reader.js";

/** A cell may repeat the unit in its column's name. */
const UNIT = /(?<=\d)\s?(m|s|deg|°)$/;

/** What all rows of a table share. */
export interface Layout {
  readonly name: string;
  readonly places: ReadonlyMap<string, number>;
  readonly time: TimeColumns | undefined;
  readonly coordinates: ReadonlyMap<CoordinateKind, CoordinateReader>;
  mark: DecimalMark;
}

/** One row. Each accessor gives a checked value or throws an InputError that names the cell. */
export class Row {
  /** In the file, from 1. */
  readonly line: number;
  /** As written. */
  readonly cells: readonly string[];
  readonly #times: Readonly<Record<string, TimeOrProblem>>;
  readonly #layout: Layout;

  constructor(
    { cells, line }: TableRecord,
    times: Readonly<Record<string, TimeOrProblem>>,
    layout: Layout,
  ) {
    this.cells = cells;
    this.line = line;
    this.#times = times;
    this.#layout = layout;
  }

  /** Trimmed, and empty if the table lacks the column. */
  text(column: string): string {
    if (column === "time") return this.#layout.time?.textOf(this.cells) ?? "";
    const place = this.#layout.places.get(column);
    return place === undefined ? "" : (this.cells[place]?.trim() ?? "");
  }

  has(column: string): boolean {
    return this.text(column) !== "";
  }

  number(column: string, range: Range): number {
    let text = this.#filled(column);
    const unit = UNIT.exec(text);
    if (unit && column.endsWith(`_${unit[1].replace("°", "deg")}`))
      text = text.slice(0, unit.index);
    return parseNumber(text, this.#label(column), range, this.#layout.mark);
  }

  optionalNumber(column: string, range: Range): number | undefined {
    return this.has(column) ? this.number(column, range) : undefined;
  }

  coordinate(column: string, kind: CoordinateKind): number {
    const [text, label] = [this.#filled(column), this.#label(column)];
    const read =
      column === COORDINATE_COLUMNS[kind] ? this.#layout.coordinates.get(kind) : undefined;
    return read ? read(this.cells, label) : parseCoordinate(text, label, kind);
  }

  /** Unix milliseconds. */
  time(column: string): number {
    const time = this.#times[column];
    if (typeof time === "number") return time;
    this.#filled(column);
    throw this.error(column, time);
  }

  parsed<T>(column: string, parse: (text: string, label: string) => T): T {
    return parse(this.#filled(column), this.#label(column));
  }

  /** For the caller's own checks: an error to throw. */
  error(column: string, problem: string): InputError {
    return new InputError(`${this.#label(column)}: ${problem}`);
  }

  #filled(column: string): string {
    const text = this.text(column);
    if (text === "") throw this.error(column, "is empty. Fill it in or remove the row.");
    return text;
  }

  #label(column: string): string {
    return `${this.#layout.name}, line ${this.line}, ${column}`;
  }
}
