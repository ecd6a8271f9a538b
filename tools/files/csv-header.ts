import { InputError } from "../cli/input-error.js";
import {
  isFilled,
  isNumeral,
  keyOf,
  loosePlaceOf,
  nameAt,
  placesOf,
  type Cells,
} from "./column-names.js";
import { isContent, type HeadLine } from "./csv-head.js";
import { isUnitsRow, looksLikeUnit, MAX_UNITS_ROWS } from "./csv-units.js";
import { quote } from "./quote.js";
import { asChosen, chosenPlaces, findTimeColumns, isTime, isTimeValue } from "./time-columns.js";
import { oneColumn, type TimeColumns } from "./time-parts.js";

const MAX_HEADER_LINE = 100;
/** More rows of times than this are a table, not site data. */
const MAX_BLOCK_ROWS = 10;
const MAX_NAMES_SHOWN = 12;
/** A table with one of these needs no time, so none is looked for. */
const IN_PLACE_OF_TIME = ["source_azimuth_deg", "start_time"];

/** A column called time may count from the start of a run. */
const ELAPSED = /^\d{1,4}(:\d\d){0,2}([.,]\d+)?$/;

export interface Header extends HeadLine {
  /** The place in a row of each known column that is there by name. */
  readonly places: ReadonlyMap<string, number>;
  readonly time: TimeColumns | undefined;
  /** Titles and site data. */
  readonly above: readonly HeadLine[];
  /** The first rows under the header, rows of units among them. */
  readonly below: readonly Cells[];
}

export interface HeaderOptions {
  /** The columns that the caller knows. Others are ignored. */
  readonly columns: readonly string[];
  /** The text of --time-column. */
  readonly timeColumn?: string;
  /** The columns that flags stand in for. Only a column with a sure name counts as one of them. */
  readonly flagged?: readonly string[];
}

/** A line that may be the header. */
interface Candidate extends HeadLine {
  readonly places: Map<string, number>;
  /** All lines of the head, split by the same delimiter. */
  readonly lines: readonly HeadLine[];
}

export function namesText(cells: Cells): string {
  return cells.slice(0, MAX_NAMES_SHOWN).map(quote).join(", ");
}

function rowsUnder({ lines, line, cells: names }: Candidate): Cells[] {
  return lines
    .filter((each) => each.line > line && isContent(each.cells, names))
    .map(({ cells }) => cells);
}

/** The first rows that hold values, as far as any footer. */
function valuesUnder(candidate: Candidate): Cells[] {
  const rows = rowsUnder(candidate);
  const hasValue = (cells: Cells): boolean =>
    cells.some((cell) => isNumeral(cell) || isTimeValue(cell));
  const start = rows.findIndex(hasValue);
  if (start < 0 || start > MAX_UNITS_ROWS) return [];
  const end = rows.findIndex((cells, at) => at > start && !hasValue(cells));
  return rows.slice(start, end < 0 ? undefined : end);
}

/** pandas numbers the columns that have no name, so a first line may be ",0,1". */
function holdsNumbers({ cells, line }: Candidate): boolean {
  return cells.some(isNumeral) && (line > 1 || cells[0] !== "");
}

function holdsTimes({ cells }: Candidate): boolean {
  return cells.some(isTimeValue);
}

/** The first of the items with the highest scores, which count in order. */
function best<T>(items: readonly T[], scoresOf: (item: T) => number[]): T | undefined {
  const scored = items.map((item) => ({ item, scores: scoresOf(item) }));
  scored.sort((a, b) => b.scores.map((score, at) => score - a.scores[at]).find(Boolean) ?? 0);
  return scored[0]?.item;
}

/** Of the lines that have times under them, the one most like a header. */
function aboveTimes(
  candidates: readonly Candidate[],
  timeColumn: string | undefined,
): [Candidate, TimeColumns[]] | undefined {
  const seen = new Set<string>();
  const found = candidates.flatMap((candidate) => {
    if (holdsTimes(candidate)) return [];
    const { cells, line } = candidate;
    const chosen = timeColumn === undefined ? [] : chosenPlaces(cells, timeColumn);
    const rows = valuesUnder(candidate);
    const times = chosen ? findTimeColumns(cells, rows, chosen) : [];
    if (times.length === 0 || seen.has(JSON.stringify(cells))) return [];
    const { places, textOf } = times[0];
    if (places.some((place) => isNumeral(cells[place] ?? ""))) return [];
    const all = rowsUnder(candidate);
    const between = all.slice(0, all.indexOf(rows[0]));
    if (!between.every((row) => isUnitsRow(row, places, true))) return [];
    // Where files were joined, the first of the same headers counts.
    seen.add(JSON.stringify(cells));
    const isNamed = places.length > 1 || /time|date/i.test(cells[places[0]]);
    const above = candidate.lines.filter((each) => each.line < line);
    const isNewTable = isNamed && !above.at(-1)?.cells.some(isFilled);
    // Under rows with times in the same columns, this is a faulty row.
    if (!isNewTable && above.some((each) => isTime(textOf(each.cells)))) return [];
    const end = rows.findIndex((row) => !isTime(textOf(row)));
    const run = end < 0 ? rows.length : end;
    // A long table goes before a block such as "Start,…" and "End,…", and names go before units.
    const length = Math.min(run, isNamed ? 2 : Infinity);
    const names = cells.filter((cell) => isFilled(cell) && !looksLikeUnit(cell)).length;
    // A title has fewer cells than the rows under it.
    const isWide = cells.length > 1 || !rows[0].slice(1).some(isFilled);
    const likeness = [+isWide, +!holdsNumbers(candidate), +(run > MAX_BLOCK_ROWS), +isNamed];
    return [{ candidate, times, scores: [...likeness, length, names, isNamed ? -line : line] }];
  });
  const winner = best(found, ({ scores }) => scores);
  return winner && [winner.candidate, winner.times];
}

function withTime(
  candidates: readonly Candidate[],
  byNames: Candidate,
  { columns, timeColumn, flagged }: HeaderOptions,
  refusal: (line: number, problem: string) => InputError,
): [Candidate, TimeColumns[]] {
  if (!columns.includes("time")) return [byNames, []];
  const named = byNames.places.get("time");
  if (timeColumn === undefined) {
    if (named !== undefined && !holdsTimes(byNames)) {
      const found = findTimeColumns(byNames.cells, valuesUnder(byNames));
      // A first row that cannot be read is no reason to take another column.
      const isOwn = found.some(({ places }) => places.includes(named));
      const first = valuesUnder(byNames)[0]?.[named] ?? "";
      const isElapsed = found.length > 0 && ELAPSED.test(first.trim());
      return [byNames, isOwn || isElapsed ? found : [oneColumn(named)]];
    }
    if (flagged?.includes("time") || IN_PLACE_OF_TIME.some((column) => byNames.places.has(column)))
      return [byNames, []];
  }
  // Known columns above the times are site data. Known columns below them are the real header.
  const lower = candidates.filter(({ line }) => byNames.places.size === 0 || line >= byNames.line);
  const found = aboveTimes(lower, timeColumn);
  if (found) return found;
  if (timeColumn === undefined) {
    // The table will be refused, and the message should show its header, not its site data.
    const tables = lower.filter(
      (each) => !holdsTimes(each) && !holdsNumbers(each) && valuesUnder(each).length > 0,
    );
    const likely =
      best(tables, (each) => [
        +each.places.has("time"),
        Math.min(valuesUnder(each).length, 2),
        +(each.cells.length > 1),
        each.places.size,
        each.cells.filter(isFilled).length,
      ]) ?? byNames;
    const place = likely.places.get("time");
    return [likely, place === undefined ? [] : [oneColumn(place)]];
  }
  const having = candidates.filter(({ cells }) => chosenPlaces(cells, timeColumn));
  const header = best(having, ({ places, cells }) => [places.size, cells.length]);
  const chosen = header && chosenPlaces(header.cells, timeColumn);
  if (header && chosen) return [header, [asChosen(chosen)]];
  const { line, cells } = aboveTimes(lower, undefined)?.[0] ?? byNames;
  throw refusal(
    line,
    `--time-column ${quote(timeColumn)} is not in the header. It has ${namesText(cells)}.`,
  );
}

/** Finds the line and delimiter of the header, so that titles and site data are passed over. */
export function findHeader(
  head: readonly (readonly HeadLine[])[],
  name: string,
  options: HeaderOptions,
): Header {
  const refusal = (line: number, problem: string): InputError =>
    new InputError(`${name}, line ${line}: ${problem}`);
  const candidates = head
    .flatMap((lines) =>
      lines.map((each) => ({ ...each, lines, places: placesOf(each.cells, options.columns) })),
    )
    .filter(({ line, cells }) => line <= MAX_HEADER_LINE && cells.length > 0)
    .sort((a, b) => a.line - b.line);
  const byNames = best(candidates, ({ places }) => [places.size]);
  if (byNames === undefined) {
    throw new InputError(
      `${name} is empty. Start it with a header from: ${options.columns.join(", ")}.`,
    );
  }
  const [header, times] = withTime(candidates, byNames, options, refusal);
  const { cells, line, places, lines } = header;
  if (options.timeColumn !== undefined) places.delete("time");
  const keys = cells.map(keyOf);
  for (const [column, place] of places) {
    if (keys.lastIndexOf(keys[place]) !== place)
      throw refusal(line, `two columns are ${quote(column)}. Keep one.`);
  }
  places.delete("time");
  for (const column of options.columns) {
    if (places.has(column) || options.flagged?.includes(column)) continue;
    const place = loosePlaceOf(cells, column);
    if (place !== undefined) places.set(column, place);
  }
  if (times.length > 1) {
    const choices = times.map((time) => time.places.map((place) => nameAt(cells, place)).join(","));
    throw refusal(
      line,
      `several columns hold times: ${namesText(choices)}. Name one with --time-column.`,
    );
  }
  const above = lines.filter((each) => each.line < line);
  return { ...header, time: times[0], above, below: rowsUnder(header) };
}
