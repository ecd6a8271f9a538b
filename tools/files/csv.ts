import type { Readable } from "node:stream";
import { InputError } from "../cli/input-error.js";
import { coordinateReaders } from "./coordinate-columns.js";
import { Body } from "./csv-body.js";
import { splitHead } from "./csv-head.js";
import { namesText, type Header, type HeaderOptions } from "./csv-header.js";
import { MAX_ROW_LENGTH, textOf, wholeText } from "./csv-records.js";
import { Row, type Layout } from "./csv-row.js";
import { decimalMarkIn } from "./number.js";
import { isPvgisJson, MAX_PVGIS_JSON_MIB, pvgisAsCsv } from "./pvgis-json.js";
import { ReadAhead } from "./read-ahead.js";
import type { Stated } from "./site-block.js";
import { whyNoTime } from "./time-columns.js";
import { TimeReader, type TableRecord, type TimeOrProblem } from "./time-reader.js";
import { timeRulesFor, type TimeFlags } from "./time-rules.js";
import { TimeZone } from "./time-zone.js";
import { findFormat, type Format } from "./weather-formats.js";

export type { Row };

export interface TableOptions extends HeaderOptions, TimeFlags {
  /** Read when the path is "-". */
  readonly stdin: Readable;
  /** What messages call the file, if not its path. */
  readonly name?: string;
  /** Hears what was taken from the file, or worked out from it. */
  readonly onNote?: (note: string) => void;
}

/** What a command hands to the reader of its table. */
export type TableInput = Omit<TableOptions, "columns">;

/** A table, read as a stream: `for await (const row of await Table.open(path, options))`. */
export class Table {
  /** What messages call the file. */
  readonly name: string;
  readonly #format: Format;
  readonly #options: TableOptions;
  readonly #layout: Layout;
  readonly #pieces: AsyncGenerator<string>;
  readonly #head: string;
  readonly #times: TimeReader;
  readonly #timeColumns: readonly string[];
  #isMarkProven = false;

  static async open(path: string, options: TableOptions): Promise<Table> {
    const { stdin, timeZone, name = path === "-" ? "standard input" : path } = options;
    if (timeZone !== undefined) TimeZone.named(timeZone);
    const pieces = textOf(path === "-" ? stdin : path, name);
    try {
      let head = "";
      for (let piece; head.length < MAX_ROW_LENGTH && !(piece = await pieces.next()).done;) {
        head += piece.value;
      }
      if (isPvgisJson(head)) {
        head = pvgisAsCsv(head + (await wholeText(pieces, name, MAX_PVGIS_JSON_MIB)), name);
      }
      const format = findFormat(splitHead(head.slice(0, MAX_ROW_LENGTH)), name, options);
      return new Table(name, format, options, head, pieces);
    } catch (error) {
      await pieces.return(undefined);
      throw error;
    }
  }

  private constructor(
    name: string,
    format: Format,
    options: TableOptions,
    head: string,
    rest: AsyncGenerator<string>,
  ) {
    const { cells, places, below, delimiter, offset, time } = format.header;
    this.name = name;
    this.#format = format;
    this.#options = options;
    this.#head = head.slice(offset);
    this.#pieces = rest;
    const rules = timeRulesFor(format, options, (note) => this.tell(note));
    this.#times = new TimeReader(rules);
    this.#timeColumns = [...rules.columns.keys()];
    const coordinates = coordinateReaders(cells, places, below, (note) => this.tell(note));
    this.#layout = { name, places, time, coordinates, mark: delimiter === ";" ? "," : "." };
    for (const note of format.notes ?? []) this.tell(note);
  }

  get header(): Header {
    return this.#format.header;
  }

  /** The site in the lines above the header. */
  get stated(): Stated {
    return this.#format;
  }

  has(column: string): boolean {
    return column === "time" ? this.header.time !== undefined : this.header.places.has(column);
  }

  /** Refuses a table that lacks one of `columns`. `otherwise` is a further fix: "give --lat". */
  require(columns: readonly string[], otherwise?: string): void {
    const missing = columns.filter((column) => !this.has(column));
    if (missing.length === 0) return;
    const first = missing.includes("time")
      ? whyNoTime(this.header.cells)
      : "Add or rename a column";
    const fix = `${first}${otherwise === undefined ? "" : `, or ${otherwise}`}.`;
    throw this.error(
      `the header lacks ${missing.join(", ")}. It has ${namesText(this.header.cells)}. ${fix}`,
    );
  }

  /** Gives up on the table: closes it, and returns an error to throw. */
  error(problem: string, line = this.header.line): InputError {
    void this.#pieces.return(undefined);
    return new InputError(`${this.name}, line ${line}: ${problem}`);
  }

  tell(note: string): void {
    this.#options.onNote?.(`${this.name}: ${note}`);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    const body = new Body(this.#format, this.name, (note) => this.tell(note));
    const batches = new ReadAhead(body.batches(this.#head, this.#pieces));
    async function* after(batch: readonly TableRecord[], at: number): AsyncGenerator<TableRecord> {
      yield* batch.slice(at + 1);
      for await (const later of batches.ahead()) yield* later;
    }
    try {
      for (let batch: TableRecord[] | undefined; (batch = await batches.next());) {
        for (let at = 0; at < batch.length; at++) {
          const record = batch[at];
          const times: Record<string, TimeOrProblem> = {};
          for (const column of this.#timeColumns) {
            times[column] =
              this.#times.read(column, record) ??
              (await this.#times.readWith(column, record, after.bind(undefined, batch, at)));
          }
          const row = new Row(record, times, this.#layout);
          if (!this.#isMarkProven) this.#learnMark(row);
          yield row;
        }
      }
    } finally {
      await batches.close();
      await this.#pieces.return(undefined);
    }
  }

  /** The first number that can be read only one way settles what "1.234" and "1,234" mean. */
  #learnMark(row: Row): void {
    for (const column of this.header.places.keys()) {
      const mark = decimalMarkIn(row.text(column));
      if (mark === undefined) continue;
      this.#layout.mark = mark;
      this.#isMarkProven = true;
      return;
    }
  }
}
