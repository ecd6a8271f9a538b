import { InputError } from "../cli/input-error.js";
import { isFilled, isNumeral } from "./column-names.js";
import { countLineEnds, isContent } from "./csv-head.js";
import { RecordParser } from "./csv-records.js";
import { isUnitsRow, MAX_UNITS_ROWS, suitsColumn } from "./csv-units.js";
import { quote } from "./quote.js";
import { isTime } from "./time-columns.js";
import type { TableRecord } from "./time-reader.js";
import type { Format } from "./weather-formats.js";

/** "T2m: air temperature", or a line of copyright. */
const LEGEND = /^\p{L}[^:]{0,40}:\s+\S|^\p{L}.*(\(c\)|©)/u;

/** Picks the rows of data out of all that follows a header. */
export class Body {
  readonly #format: Format;
  readonly #name: string;
  readonly #tell: (note: string) => void;
  /** Of the columns that are read. */
  readonly #places: readonly number[];
  #unitsRowsLeft: number;
  #hasRows = false;
  #footerLine: number | undefined;

  constructor(format: Format, name: string, tell: (note: string) => void) {
    const { places, time } = format.header;
    this.#format = format;
    this.#name = name;
    this.#tell = tell;
    this.#places = [...places.values(), ...(time?.places ?? [])];
    this.#unitsRowsLeft = format.startsWithRow ? 0 : MAX_UNITS_ROWS;
  }

  /** The rows in `first`, which starts at the header, and in the `rest` of the file's text. */
  async *batches(first: string, rest: AsyncGenerator<string>): AsyncGenerator<TableRecord[]> {
    const { header, startsWithRow } = this.#format;
    const parser = new RecordParser(header.delimiter);
    let line = header.line;
    for (let text: string | undefined = first; ; text = (await rest.next()).value) {
      const { records, problem } = await parser.feed(text);
      const batch: TableRecord[] = [];
      try {
        for (const cells of records) {
          if ((startsWithRow || line > header.line) && this.#isData(cells, line))
            batch.push({ line, cells });
          line++;
          for (const cell of cells) line += countLineEnds(cell);
        }
        if (problem !== undefined) throw this.#error(line, problem);
      } catch (error) {
        // A fault in an earlier row is told first.
        yield batch;
        throw error;
      }
      yield batch;
      if (text === undefined) break;
    }
    if (this.#footerLine)
      this.#tell(`the text from line ${this.#footerLine} on is a footer, and is left out.`);
  }

  #error(line: number, problem: string): InputError {
    return new InputError(`${this.#name}, line ${line}: ${problem}`);
  }

  #isData(cells: readonly string[], line: number): boolean {
    const { cells: names, delimiter } = this.#format.header;
    if (!isContent(cells, names) || this.#isUnits(cells, line) || this.#isFooter(cells, line))
      return false;
    this.#hasRows = true;
    if (cells.length <= names.length || !cells.slice(names.length).some(isFilled)) return true;
    const fix = `Put double quotes round a value that holds ${quote(delimiter)}.`;
    throw this.#error(
      line,
      `the row has ${cells.length} cells, the header ${names.length}. ${fix}`,
    );
  }

  /** Whether this is a row of units under the header. Refuses units that are not the columns' own. */
  #isUnits(cells: readonly string[], line: number): boolean {
    if (this.#hasRows || this.#unitsRowsLeft-- <= 0 || !isUnitsRow(cells, this.#places))
      return false;
    for (const [column, place] of this.#format.header.places) {
      const unit = cells[place]?.trim() ?? "";
      if (suitsColumn(unit, column)) continue;
      const fix = "Convert the column to the unit in its name, and remove this row.";
      throw this.#error(line, `this row of units gives ${quote(unit)} for ${column}. ${fix}`);
    }
    return true;
  }

  /** A footer starts with a legend, or with the header of a table of days, and holds no times. */
  #isFooter(cells: readonly string[], line: number): boolean {
    const { time, cells: names, places } = this.#format.header;
    if (time === undefined || !this.#hasRows) return false;
    if (this.#footerLine === undefined) {
      const isHeader = time.places.every(
        (place) => isFilled(names[place]) && cells[place] === names[place],
      );
      if (!isHeader && !LEGEND.test(cells[0])) return false;
      const hasValue = [...places.values(), ...time.places].some((place) =>
        isNumeral(cells[place] ?? ""),
      );
      if (hasValue || isTime(time.textOf(cells))) return false;
      this.#footerLine = line;
    }
    if (!isTime(time.textOf(cells))) return true;
    throw this.#error(
      this.#footerLine,
      `the table ends here, but line ${line} has a time again. Remove the text between, or give each table a file.`,
    );
  }
}
