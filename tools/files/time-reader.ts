import { EITHER_ORDER, orderShownBy, type DateOrder } from "./date.js";
import { quote } from "./quote.js";
import { RepeatedHour } from "./repeated-hour.js";
import type { TimeZone } from "./time-zone.js";
import { ADD_OFFSET, instantsOf, stampIn, whyNoStamp, type Stamp } from "./time.js";

export interface TableRecord {
  /** In the file, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Unix milliseconds, or what is wrong with the cell. */
export type TimeOrProblem = number | string;

export interface TimeRules {
  /** For each column of times, its text in a row. */
  readonly columns: ReadonlyMap<string, (cells: readonly string[]) => string>;
  /** For a row whose time has no offset. */
  zoneOf(cells: readonly string[]): TimeZone | undefined;
  /** Holds for every date that has its year last. */
  readonly fixedOrder: DateOrder | undefined;
  /** What the header or the format says, which a spreadsheet may since have undone. */
  readonly statedOrder: { readonly order: DateOrder; readonly line: number } | undefined;
  tell(note: string): void;
}

const FIRST = { dmy: "the day first", mdy: "the month first" };
const GIVE_ORDER = "Give --date-order dmy or --date-order mdy, or write dates like 2027-06-21.";

/** Reads a table's times in row order, using other rows where one row alone is ambiguous. */
export class TimeReader {
  readonly #rules: TimeRules;
  readonly #hours = new Map<string, RepeatedHour>();
  /** The first line to prove each order of day and month. */
  readonly #proofs = new Map<DateOrder, number>();
  /** The order that an ambiguous date has been read in. */
  #usedOrder: DateOrder | undefined;
  #hasLookedForOrder = false;

  constructor(rules: TimeRules) {
    this.#rules = rules;
    for (const column of rules.columns.keys()) this.#hours.set(column, new RepeatedHour());
    if (rules.statedOrder) this.#proofs.set(rules.statedOrder.order, rules.statedOrder.line);
  }

  /** Undefined if the rows so far do not settle the time: then call `readWith`. */
  read(column: string, record: TableRecord): TimeOrProblem | undefined {
    const instants = this.#instants(column, record);
    return typeof instants === "object" ? this.#hours.get(column)?.choose(instants) : instants;
  }

  /** `later` goes through the rows after `record`. */
  async readWith(
    column: string,
    record: TableRecord,
    later: () => AsyncIterable<TableRecord>,
  ): Promise<TimeOrProblem> {
    const text = quote(this.#textOf(column, record));
    if (this.#instants(column, record) === undefined) await this.#findOrder(record, later());
    const instants = this.#instants(column, record);
    if (instants === undefined)
      return `${text} ${EITHER_ORDER}, and no row settles it. ${GIVE_ORDER}`;
    if (typeof instants === "string") return instants;
    const hour = this.#hours.get(column);
    if (instants.length > 1) await hour?.plan(instants, this.#instantsIn(column, later()));
    const chosen = hour?.choose(instants);
    const twice = `happens twice in ${this.#rules.zoneOf(record.cells)?.name}, as the clocks go back`;
    if (chosen === undefined) {
      return `${text} ${twice}, and the order of the rows does not tell which this is. ${ADD_OFFSET}`;
    }
    if (instants.length > 1) {
      this.#rules.tell(
        `the hour at line ${record.line} ${twice}. The order of the rows settles it.`,
      );
    }
    return chosen;
  }

  #textOf(column: string, { cells }: TableRecord): string {
    return this.#rules.columns.get(column)?.(cells) ?? "";
  }

  /** Undefined for a date whose order is not known yet. */
  #instants(column: string, record: TableRecord): number[] | string | undefined {
    const text = this.#textOf(column, record);
    const stamp = stampIn(text);
    const found = stamp ? this.#instantsOf(stamp, record) : whyNoStamp(text);
    return typeof found === "string" ? `${quote(text)} ${found}` : found;
  }

  #instantsOf(stamp: Stamp, { line, cells }: TableRecord): number[] | string | undefined {
    const { fixedOrder } = this.#rules;
    const zone = this.#rules.zoneOf(cells);
    const shown = this.#learnOrder(stamp, line);
    const held = fixedOrder ?? this.#usedOrder;
    if (shown && held && shown !== held) {
      const other = fixedOrder ? "the order given" : `line ${this.#proofs.get(held)}`;
      return `has ${FIRST[shown]}, but ${other} has ${FIRST[held]}. Write all dates one way.`;
    }
    const found = instantsOf(stamp, zone, fixedOrder);
    if (typeof found !== "string" || !found.startsWith(EITHER_ORDER)) return found;
    if (this.#proofs.size === 0) return undefined;
    if (this.#proofs.size > 1) {
      const proofs = [...this.#proofs].map(([order, at]) => `line ${at} has ${FIRST[order]}`);
      return `is ambiguous: ${proofs.join(", and ")}. ${GIVE_ORDER}`;
    }
    const [[order, proofLine]] = this.#proofs;
    if (!this.#usedOrder)
      this.#rules.tell(`dates have ${FIRST[order]}, as line ${proofLine} shows.`);
    this.#usedOrder = order;
    return instantsOf(stamp, zone, order);
  }

  #learnOrder(stamp: Stamp | undefined, line: number): DateOrder | undefined {
    const shown = stamp && orderShownBy(stamp.date);
    if (shown && !this.#proofs.has(shown)) this.#proofs.set(shown, line);
    return shown;
  }

  async #findOrder(record: TableRecord, later: AsyncIterable<TableRecord>): Promise<void> {
    const columns = [...this.#rules.columns.values()];
    const proves = ({ cells, line }: TableRecord): boolean =>
      columns.some((textOf) => this.#learnOrder(stampIn(textOf(cells)), line));
    if (proves(record) || this.#hasLookedForOrder) return;
    this.#hasLookedForOrder = true;
    for await (const each of later) if (proves(each)) return;
  }

  /** Leaves out rows that cannot be read: they are refused in their turn. */
  async *#instantsIn(column: string, rows: AsyncIterable<TableRecord>): AsyncGenerator<number[]> {
    const { fixedOrder } = this.#rules;
    const [proven] = this.#proofs.keys();
    for await (const row of rows) {
      const stamp = stampIn(this.#textOf(column, row));
      const instants =
        stamp && instantsOf(stamp, this.#rules.zoneOf(row.cells), fixedOrder ?? proven);
      if (typeof instants === "object") yield instants;
    }
  }
}
