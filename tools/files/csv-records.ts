import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { Parser } from "csv-parse";
import { InputError } from "../cli/input-error.js";
import { Decoder } from "./decode.js";
import { fileError } from "./file-error.js";

export const MAX_ROW_LENGTH = 65_536;

/** A file's text, piece by piece. */
export async function* textOf(source: string | Readable, name: string): AsyncGenerator<string> {
  const decoder = new Decoder(name);
  try {
    const stream = typeof source === "string" ? createReadStream(source) : source;
    for await (const piece of stream) yield decoder.decode(piece as Buffer, false);
  } catch (error) {
    throw fileError(error, name);
  }
  yield decoder.decode(Buffer.alloc(0), true);
}

export async function wholeText(
  pieces: AsyncIterable<string>,
  name: string,
  maxMib: number,
): Promise<string> {
  let text = "";
  for await (const piece of pieces) {
    text += piece;
    if (text.length > maxMib << 20) {
      throw new InputError(`${name} is over the limit of ${maxMib} MiB. Use fewer rows.`);
    }
  }
  return text;
}

export interface Batch {
  readonly records: readonly string[][];
  /** What is wrong with the record after these. */
  readonly problem: string | undefined;
}

/** Hands over records in batches, so that those before a fault still count towards its line. */
export class RecordParser extends Parser {
  #records: string[][] = [];
  #unfinishedLength = 0;
  readonly #isSpaced: boolean;

  /** A space as `delimiter` stands for any run of spaces. */
  constructor(delimiter: string) {
    super({
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      // Allows `a, "b, c"`. A tab would be trimmed along with the spaces.
      ltrim: delimiter.trim() !== "",
      max_record_size: MAX_ROW_LENGTH,
    });
    this.#isSpaced = delimiter === " ";
    // Errors arrive through the callbacks in `feed`.
    this.on("error", () => undefined);
  }

  override push(record: string[] | null): boolean {
    if (record !== null) this.#records.push(this.#isSpaced ? record.filter(Boolean) : record);
    return true;
  }

  /** The records that `text` completes. No text ends the file. */
  async feed(text?: string): Promise<Batch> {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      text === undefined ? this.end(done as () => void) : this.write(text, done),
    );
    const records = this.#records;
    this.#records = [];
    // The parser's own limit does not count delimiters.
    this.#unfinishedLength = records.length > 0 ? 0 : this.#unfinishedLength + (text?.length ?? 0);
    if (error?.code === "CSV_MAX_RECORD_SIZE" || this.#unfinishedLength > MAX_ROW_LENGTH) {
      const problem = `the row is over the limit of ${MAX_ROW_LENGTH} bytes. Is a quote (") left open?`;
      return { records, problem };
    }
    return {
      records,
      problem: error ? 'a quote (") is left open. Close or remove it.' : undefined,
    };
  }
}
