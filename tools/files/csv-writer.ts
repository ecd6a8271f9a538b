import { once } from "node:events";
import type { Writable } from "node:stream";
import { stringify } from "csv-stringify/sync";
import { InputError } from "../cli/input-error.js";

/** A number as a user wrote it, zeros and all. Its minus sign needs no guard against formulas. */
export class Numeral {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toJSON(): string {
    return this.text;
  }
}

/** Undefined is an empty cell. */
export type Cell = string | number | Numeral | undefined;

const BATCH_ROWS = 1000;
/** Part of a JSON object is of no use, so this much is held back until the last row is good. */
const HELD_JSON_ROWS = 200_000;
/** In characters, for rows made wide by the input's own columns. */
const HELD_LENGTH = 64 << 20;
const FORMULA = /^[\t\r]|^\s*[-=+@＝＋－＠]/;
/** Text that needs neither quotes nor a guard, as times and states do not. */
const PLAIN = /^\w[\w:.-]*$/;

function csvCell(cell: Cell): string {
  if (cell instanceof Numeral) return cell.text.includes(",") ? `"${cell.text}"` : cell.text;
  if (typeof cell !== "string" || PLAIN.test(cell)) return `${cell ?? ""}`;
  return stringify([[FORMULA.test(cell) ? `'${cell}` : cell]], { eof: false });
}

/** Lines of CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}

/** Prints a table as CSV, or as one JSON object `{ "rows": [...] }`, at the reader's pace. */
export async function printTable(
  out: Writable,
  columns: readonly string[],
  rows: AsyncIterable<readonly Cell[]> | Iterable<readonly Cell[]>,
  asJson = false,
): Promise<void> {
  const jsonLine = (row: readonly Cell[], isFirst: boolean): string => {
    const entries = columns.map((column, at) => [column, row[at] ?? null]);
    return `${isFirst ? "" : ","}\n${JSON.stringify(Object.fromEntries(entries))}`;
  };
  const heldRows = asJson ? HELD_JSON_ROWS : BATCH_ROWS;
  let pending = asJson ? '{"rows":[' : csvLines([columns]);
  let [count, printed] = [0, 0];
  const flush = async (): Promise<void> => {
    const hasRoom = out.write(pending);
    [pending, printed] = ["", count];
    if (!hasRoom) await once(out, "drain");
  };
  try {
    for await (const row of rows) {
      pending += asJson ? jsonLine(row, count === 0) : csvLines([row]);
      const isDue = printed > 0 || count + 1 >= heldRows || pending.length > HELD_LENGTH;
      if (++count % BATCH_ROWS === 0 && isDue) await flush();
    }
  } catch (error) {
    if (printed === 0 || !(error instanceof InputError)) throw error;
    throw new InputError(
      `${error.message}\nThe output is incomplete: it ends after ${printed} rows. Discard it.`,
    );
  }
  if (asJson) pending += "\n]}\n";
  await flush();
}
