import { InputError } from "../cli/input-error.js";
import { isFilled, isNumeral } from "./column-names.js";
import { countLineEnds, isContent } from "./csv-head.js";
import { RecordParser } from "./csv-records.js";
import { isUnitsRow, looksLikeUnit, MAX_UNITS_ROWS, suitsColumn } from "./csv-units.js";
import { quote } from "./quote.js";
import { isTime, isTimeValue } from "./time-columns.js";
import type { TableRecord } from "./time-reader.js";
import type { Format } from "./weather-formats.js";

/** "T2m: air temperature", or a line of copyright. */
const LEGEND = /^\p{L}[^:]{0,40}:\s+\S|^\p{L}.*(\(c\)|©)/u;
const SUMMARY = /^((grand )?totals?|sum|average|mean|min(imum)?|max(imum)?):?$/i;

/** Picks the rows of data out of all that follows a header. */
export class Body {
  readonly #format: Format;
  readonly #name: string;
  readonly #tell: (note: string) => void;
  /** Of the columns that are read. */
  readonly #places: readonly number[];
  #unitsRowsLeft: number;
  #hasRows = false;
  #isAfterGap = false;
  #footerLine: number | undefined;
  /** Set if the footer is a table of days, whose other columns may hold times such as sunrise. */
  #isDaysFooter = false;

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
    const isAfterGap = this.#isAfterGap;
    this.#isAfterGap = !cells.some(isFilled);
    if (!isContent(cells, names) || this.#isUnits(cells, line)) return false;
    if (this.#isFooter(cells, line, isAfterGap)) return false;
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
    if (this.#hasRows || this.#unitsRowsLeft-- <= 0) return false;
    if (!isUnitsRow(cells, this.#places, this.#format.header.time !== undefined)) return false;
    for (const [column, place] of this.#format.header.places) {
      const unit = cells[place]?.trim() ?? "";
      if (suitsColumn(unit, column)) continue;
      const fix = "Convert the column to the unit in its name, and remove this row.";
      throw this.#error(line, `this row of units gives ${quote(unit)} for ${column}. ${fix}`);
    }
    if (!cells.some(looksLikeUnit)) this.#tell(`line ${line} holds no values, and is left out.`);
    return true;
  }

  /**
   * A footer holds no times. It starts with a legend, a row of totals, text after a blank row, or
   * the header of a table of days.
   */
  #isFooter(cells: readonly string[], line: number, isAfterGap: boolean): boolean {
    const { time, cells: names, places } = this.#format.header;
    if (time === undefined || !this.#hasRows) return false;
    if (this.#footerLine === undefined) {
      if (!/^\s*\p{L}/u.test(cells[0])) return false;
      const isHeader = time.places.every(
        (place) => isFilled(names[place]) && cells[place] === names[place],
      );
      const isText = LEGEND.test(cells[0]) || (isAfterGap && !/\d:\d\d/.test(time.textOf(cells)));
      const isSummary = SUMMARY.test(cells[0].trim()) && !/\d/.test(time.textOf(cells));
      if (!isHeader && !isSummary && (!isText || cells.some(isNumeral))) return false;
      // A row with a value that is read is a faulty row, not a footer.
      if ([...places.values()].some((place) => isNumeral(cells[place] ?? ""))) return false;
      if (isTime(time.textOf(cells))) return false;
      [this.#footerLine, this.#isDaysFooter] = [line, isHeader];
    }
    const hasTime =
      !this.#isDaysFooter && cells.some((cell) => !isNumeral(cell) && isTimeValue(cell));
    if (!hasTime && !isTime(time.textOf(cells))) return true;
    throw this.#error(
      this.#footerLine,
      `the table ends here, but line ${line} has a time again. Remove the text between, or give each table a file.`,
    );
  }
}
