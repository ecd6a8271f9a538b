import { expect, test } from "vitest";
import type { ExcusedRows } from "../../../sim/campaign/excuses.js";
import { verdictOn } from "../../../sim/campaign/trial.js";
import { configAt, SUN } from "../../support/machine.js";

const ROW = configAt(40, 0, SUN, {
  kind: "single-axis",
  axis1: { minDeg: -55, maxDeg: 55, selfLocking: true },
});

function excusedMinutes(name: keyof ExcusedRows | "any", events: object[], safety = {}): number {
  const scenario = { date: "2027-03-20", from: "09:00", until: "13:00", events };
  const { violations, excusedRows } = verdictOn({ config: { ...ROW, safety }, scenario });
  expect(violations).toEqual([]);
  const all = Object.values(excusedRows).reduce((total, rows) => total + rows);
  return (name === "any" ? all : excusedRows[name]) / 6;
}

test("a day without faults is excused only until the first homing is over", () => {
  // 68° at 1.875° a second, and a few ticks.
  expect(excusedMinutes("any", [])).toBeGreaterThan(0.5);
  expect(excusedMinutes("any", [])).toBeLessThan(1.5);
});

test.each([
  ["halted", [{ at: "10:00", kind: "power-cut", forS: 600 }], {}, 10],
  ["stopped", [{ at: "10:00", kind: "stop", forS: 570 }], { stopSwitch: "normally-closed" }, 10],
  [
    "stopped",
    [
      { at: "10:00", kind: "console", line: "stop" },
      { at: "10:10", kind: "console", line: "track nowhere" },
      { at: "10:20", kind: "console", line: '{"id": 1, "command": "resume"}' },
    ],
    {},
    20,
  ],
  // A dead switch that no homing meets is no excuse.
  ["any", [{ at: "10:00", kind: "dead-switch", axis: 1, forS: 3600 }], {}, 1],
  // The search of a minute, the wait of ten, and the next search at half speed.
  ["axis-failed", [{ at: "09:00", kind: "jam", axis: 1, forS: 120 }], {}, 12.5],
  [
    "time-unknown",
    [
      { at: "09:00", kind: "rtc-failure" },
      { at: "09:00", kind: "gps-loss", forS: 1500 },
    ],
    {},
    30,
  ],
] as const)("%s lasts no longer than its cause: %j", (name, events, safety, minutes) => {
  expect(Math.abs(excusedMinutes(name, [...events], safety) - minutes)).toBeLessThan(1);
});
