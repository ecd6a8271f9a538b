import { Machine, type MachineOptions } from "../machine.js";
import { designOf } from "../plant/design.js";
import { elapsedMsOf } from "../scenario/scenario.js";
import { judgeFor, localMidnight, rowsOf } from "../simulate.js";
import type { ExcusedRows } from "./excuses.js";
import { Inspector, type Violation } from "./inspector.js";
import { randomTrial, type DatedScenario } from "./random-trial.js";

/** One run of a campaign, as the two files that `sunward sim` reads. */
export interface Trial extends Pick<MachineOptions, "firmwareConfig"> {
  readonly config: unknown;
  readonly scenario: DatedScenario;
}

/** How a trial went. All of it is JSON. */
export interface Verdict {
  readonly violations: readonly Violation[];
  readonly rows: number;
  readonly excusedRows: ExcusedRows;
}

/** An exception ends the run, and counts as a violation. */
export function verdictOn(trial: Trial): Verdict {
  const { date, from, until } = trial.scenario;
  const { longitudeDeg } = designOf(trial.config).site;
  const startMs = localMidnight(Date.parse(date), longitudeDeg) + elapsedMsOf(from);
  const machine = new Machine({ ...trial, startMs });
  const judge = judgeFor(machine);
  const inspector = new Inspector(machine, judge);
  const { violations, excusedRows } = inspector;
  try {
    for (const row of rowsOf(machine, judge, elapsedMsOf(until) - elapsedMsOf(from))) {
      inspector.add(row);
    }
  } catch (error) {
    const timeMs = machine.board.time.nowMs;
    violations.push({ invariant: "exception", timeMs, message: String(error) });
  }
  return { violations, rows: inspector.rows, excusedRows };
}

export function verdictOnSeed(seed: number): Verdict {
  return verdictOn(randomTrial(seed));
}
