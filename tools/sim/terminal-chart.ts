import asciichart from "asciichart";
import type { Row } from "../../sim/judge.js";
import { ErrorTally, isScored } from "../../sim/score.js";
import { DAY_MS } from "../../sim/simulate.js";

const COLUMNS = 48;
const LABEL_WIDTH = 8;

/** RMS face error by time of day. */
export class TerminalChart {
  readonly #startMs: number;
  readonly #columns = Array.from({ length: COLUMNS }, () => new ErrorTally());

  /** `startMs` is a local mean midnight. */
  constructor(startMs: number) {
    this.#startMs = startMs;
  }

  add(row: Row): void {
    const partOfDay = ((row.timeMs - this.#startMs) % DAY_MS) / DAY_MS;
    if (isScored(row)) this.#columns[Math.floor(partOfDay * COLUMNS)].add(row.faceErrorMrad);
  }

  lines(): string[] {
    const values = this.#columns.map((column) => column.figures?.rmsMrad ?? 0);
    if (Math.max(...values) === 0) return [];
    const chart = asciichart.plot(values, {
      height: 5,
      min: 0,
      // The lowest label may come a rounding error below zero.
      format: (value) =>
        Math.abs(value)
          .toFixed(value < 100 ? 3 : 0)
          .padStart(LABEL_WIDTH),
    });
    const hours = ["0h", "6h", "12h", "18h", "24h"].map((hour) => hour.padEnd(COLUMNS / 4));
    return [
      "Face error by local mean time (mrad RMS; 0 where not scored)",
      ...chart.split("\n").map((line) => line.trimEnd()),
      " ".repeat(LABEL_WIDTH + 1) + hours.join("").trimEnd(),
    ];
  }
}
