import { Judge, type Row } from "./judge.js";
import { Machine, type MachineEvent, type MachineOptions } from "./machine.js";

export const DAY_MS = 86400000;
export const ROW_MS = 10000;

/** The local mean midnight that begins the date whose UTC midnight is `dateMs`, to a second. */
export function localMidnight(dateMs: number, longitudeDeg: number): number {
  return dateMs - 1000 * Math.round(240 * longitudeDeg);
}

export function judgeFor({ design, scenario }: Machine): Judge {
  return new Judge(design, scenario.rows, scenario.mount);
}

/** Runs a machine on from where it is, and yields a judged row every 10 s. */
export function* rowsOf(machine: Machine, judge: Judge, durationMs: number): Generator<Row> {
  const startMs = machine.board.time.nowMs;
  for (let elapsedMs = 0; elapsedMs < durationMs; elapsedMs += ROW_MS) {
    yield judge.rowFor(machine.runUntil(startMs + elapsedMs));
  }
}

/** The rows of a new machine, from power-on. */
export function simulate(
  options: MachineOptions,
  days: number,
  onEvent?: (event: MachineEvent) => void,
): Generator<Row> {
  const machine = new Machine(options, onEvent);
  return rowsOf(machine, judgeFor(machine), days * DAY_MS);
}
