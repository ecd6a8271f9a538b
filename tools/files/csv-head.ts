import { parse } from "csv-parse/sync";
import { isFilled } from "./column-names.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** Enough for a header on line 100, and for some rows under it. */
const MAX_LINES = 130;
/** A line, and any further lines that a quoted cell runs on to. */
const RECORD = /(?:(?<![^,;\t|\r\n])"(?:[^"]|"")*"|[^\r\n])*(?:\r\n?|\n|$)/y;
const LINE_END = /\r\n?|\n/g;
const REMARK = /^(# |```)/;

/** A record near the top of a file, split by one delimiter. */
export interface HeadLine {
  /** From 1. */
  readonly line: number;
  /** Where it starts in the file's text. */
  readonly offset: number;
  readonly text: string;
  readonly delimiter: string;
  readonly cells: readonly string[];
}

export function countLineEnds(text: string): number {
  return text.match(LINE_END)?.length ?? 0;
}

/** Not a blank row, a lone "# remark" or code fence, or the header again where files were joined. */
export function isContent(cells: readonly string[], names: readonly string[]): boolean {
  if (REMARK.test(cells[0]) && !cells.slice(1).some(isFilled)) return false;
  return cells.some(isFilled) && !names.every((name, at) => cells[at]?.trim() === name.trim());
}

function cellsOf(record: string, delimiter: string): string[] {
  if (record.trim() === "") return [];
  const options = { delimiter, relax_quotes: true, skip_records_with_error: true, to: 1 };
  return parse(record, options)[0] ?? [];
}

/** The first records of a file, once for each delimiter that it may have. */
export function splitHead(head: string): HeadLine[][] {
  const stated = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const records: Pick<HeadLine, "line" | "offset" | "text">[] = [];
  for (let offset = 0, line = 1; offset < head.length && line <= MAX_LINES;) {
    RECORD.lastIndex = offset;
    const text = RECORD.exec(head)?.[0] ?? head.slice(offset);
    records.push({ line, offset, text });
    offset += text.length;
    line += countLineEnds(text);
  }
  return (stated === undefined ? DELIMITERS : [stated]).map((delimiter) =>
    records.map((record) => ({ ...record, delimiter, cells: cellsOf(record.text, delimiter) })),
  );
}
