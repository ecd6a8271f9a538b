import { DAY_MS } from "../../src/clock/calendar.js";

/** The instants that a local time can be: two in the hour that the clocks repeat, earlier first. */
type Instants = readonly number[];

/** How often the clock stepped one way between rows, and how many rows came before the first. */
interface Steps {
  count: number;
  readonly afterRows: number;
}

/**
 * Tells the two passes of a repeated hour apart by the order of a log's rows. The log may run
 * either way, but its clock must turn back exactly once within the hour.
 */
export class RepeatedHour {
  #last: number | undefined;
  /** How many rows in a run had that time, as with a row for each of several inverters. */
  #rowsAtLast = 0;
  /** Rows left in the hour, and rows left before its clock turns back. */
  #rowsLeft = 0;
  #rowsToTurn = 0;
  #isOldestFirst = true;

  /** Call for each row in turn. Undefined means that `plan` must see the rows after it first. */
  choose(instants: Instants): number | undefined {
    let chosen = instants[0];
    if (instants.length > 1) {
      if (this.#rowsLeft === 0) return undefined;
      this.#rowsLeft--;
      const isBeforeTurn = this.#rowsToTurn-- > 0;
      chosen = instants[isBeforeTurn === this.#isOldestFirst ? 0 : 1];
    }
    this.#rowsAtLast = chosen === this.#last ? this.#rowsAtLast + 1 : 1;
    this.#last = chosen;
    return chosen;
  }

  /** Looks through the hour that starts with the row `first`, and settles it if it can. */
  async plan([first]: Instants, later: AsyncIterable<Instants>): Promise<void> {
    const stepsBySign = new Map<number, Steps>();
    const after: number[] = [];
    let [rows, previous] = [1, first];
    for await (const instants of later) {
      if (after.length === 0 && instants.length > 1 && Math.abs(instants[0] - first) < DAY_MS) {
        const sign = Math.sign(instants[0] - previous);
        const steps = stepsBySign.get(sign) ?? { count: 0, afterRows: rows };
        steps.count++;
        stepsBySign.set(sign, steps);
        [rows, previous] = [rows + 1, instants[0]];
      } else if (after.push(instants[0]) === 2) break;
    }
    const last = this.#last;
    // A clock that stands still has turned back only if its one time has twice the usual rows.
    const usual = Math.max(this.#rowsAtLast, after.length === 2 && after[0] === after[1] ? 2 : 1);
    const isDoubled = stepsBySign.size === 1 && stepsBySign.has(0) && rows === 2 * usual;
    const standstill =
      isDoubled && usual === (this.#rowsAtLast || 1) ? { count: 1, afterRows: usual } : undefined;
    for (const direction of [1, -1]) {
      if (last !== undefined && Math.sign(first - last) !== direction) continue;
      if (after.length > 0 && Math.sign(after[0] - first) !== direction) continue;
      const turn = stepsBySign.get(-direction) ?? standstill;
      if (turn?.count !== 1) continue;
      // With no row outside the hour, only its own steps can show which way the log runs.
      const onward = stepsBySign.get(direction)?.count ?? 0;
      const back = stepsBySign.get(-direction)?.count ?? 0;
      if (last === undefined && after.length === 0 && back > 0 && onward <= back) continue;
      [this.#rowsLeft, this.#rowsToTurn, this.#isOldestFirst] = [
        rows,
        turn.afterRows,
        direction > 0,
      ];
      return;
    }
  }
}
