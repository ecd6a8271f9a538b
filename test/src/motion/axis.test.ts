import fc from "fast-check";
import { expect, test } from "vitest";
import { DEGREE } from "../../../src/math/angle.js";
import { axisOnBench } from "../../support/axis.js";

const STEP_DEG = 360 / 96000;

test.each([
  ["from mid-travel", {}, {}],
  ["from on the switch", {}, { startDeg: -1 }],
  ["reversed", { reversed: true }, { isReversed: true }],
  ["at the upper end", { homeAt: "max", homeDeg: 92 }, { switchSide: 1, switchDeg: 92 }],
  ["normally open", { homeSwitch: "normally-open" }, { isSwitchClosedWhenPressed: true }],
])("homes to within a step: %s", (_name, settings, build) => {
  const { axis, plant, home, wait } = axisOnBench(settings, build);
  home();
  axis.moveTo(30 * DEGREE);
  wait(60000);
  expect(Math.abs(plant.angleDeg - 30)).toBeLessThanOrEqual(STEP_DEG);
});

test("gives up on a missing switch after the travel and a margin", () => {
  const { axis, plant, home, board, wiring } = axisOnBench({}, { switchDeg: -1000 });
  let lowestDeg = 40;
  board.pins.at(wiring.motor.step).watch(() => (lowestDeg = Math.min(lowestDeg, plant.angleDeg)));
  home();
  expect(axis.reference.state).toBe("failed");
  expect(40 - lowestDeg).toBeCloseTo(96, 1);
});

test("1,000 updates of 0.3 step make 300 steps", () => {
  const { axis, plant, home, wait } = axisOnBench();
  home();
  axis.moveTo(10.25 * STEP_DEG * DEGREE);
  wait(1000);
  const before = plant.stepsMoved;
  for (let i = 1; i <= 1000; i++) {
    axis.moveTo((10.25 + 0.3 * i) * STEP_DEG * DEGREE);
    wait(1000);
  }
  expect(plant.stepsMoved - before).toBe(300);
});

test("a move keeps to the acceleration and the top speed", () => {
  const settings = { maxStepsPerSecond: 400, accelerationStepsPerSecond2: 800 };
  const { axis, home, wait, stepTimes } = axisOnBench(settings);
  home();
  stepTimes.length = 0;
  axis.moveTo(1999.5 * STEP_DEG * DEGREE);
  wait(10000);
  // 400²/(2 · 800) = 100 steps take 0.5 s at each end, less the first step's 0.05 s.
  expect(stepTimes).toHaveLength(2000);
  expect(Math.abs(stepTimes[100] - stepTimes[0] - 450)).toBeLessThan(25);
  expect(Math.abs(stepTimes[1999] - stepTimes[1899] - 450)).toBeLessThan(25);
  expect(stepTimes[1400] - stepTimes[400]).toBe(2500);
});

test("any targets in mid-move end at the last one, never outside the travel", () => {
  const move = fc.tuple(fc.integer({ min: -20, max: 30 }), fc.integer({ min: 0, max: 3000 }));
  const property = fc.property(fc.array(move, { minLength: 1 }), (moves) => {
    const { axis, plant, board, wiring, home, wait } = axisOnBench({ maxDeg: 2 }, { startDeg: 1 });
    home();
    const angles: number[] = [];
    board.pins.at(wiring.motor.step).watch(() => angles.push(plant.angleDeg));
    for (const [tenthsDeg, ms] of moves) {
      axis.moveTo((tenthsDeg / 10) * DEGREE);
      wait(ms);
    }
    wait(5000);
    const lastDeg = Math.min(2, Math.max(0, moves.at(-1)![0] / 10));
    expect(Math.abs(plant.angleDeg - lastDeg)).toBeLessThan(1.5 * STEP_DEG);
    expect(angles.filter((angle) => angle < -STEP_DEG || angle > 2 + STEP_DEG)).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 50 });
});

test.each([
  [40000, 1e6],
  [40000, 2000],
  [3000, 100],
])("homes within the free room at %i steps a second and %i a second squared", (top, gain) => {
  const settings = { maxStepsPerSecond: top, accelerationStepsPerSecond2: gain, overtravelDeg: 2 };
  const { axis, plant, home, wait, stepTimes } = axisOnBench(settings, { stopsDeg: [-1.1, 92] });
  home();
  expect(plant.stepsAgainstStop).toBe(0);
  // No step at over 1,000 a second is followed by a rest: that would be a stop with no ramp.
  const gaps = stepTimes.slice(1).map((ms, i) => ms - stepTimes[i]);
  const deadStops = gaps.filter((ms, i) => ms > 200 && gaps[i - 1] < (gain === 1e6 ? 0.5 : 0.99));
  expect(deadStops).toEqual([]);
  axis.moveTo(3 * DEGREE);
  wait(60000);
  expect(Math.abs(plant.angleDeg - 3)).toBeLessThanOrEqual(STEP_DEG);
});

test("homes on a cam so short that the seek runs past it", () => {
  const { axis, plant, home, wait } = axisOnBench({}, { switchDeg: -1000 });
  plant.onMove = () => {
    plant.homeSwitch.fault = plant.angleDeg <= 0 && plant.angleDeg > -0.1 ? "stuck" : "none";
  };
  home();
  axis.moveTo(3 * DEGREE);
  wait(60000);
  expect(Math.abs(plant.angleDeg - 3)).toBeLessThanOrEqual(STEP_DEG);
});

test("a switch in mid-travel stops a fast move before its next step", () => {
  const settings = { maxStepsPerSecond: 40000, accelerationStepsPerSecond2: 1e6 };
  const { axis, plant, home, wait, faults } = axisOnBench(settings);
  home();
  axis.moveTo(80 * DEGREE);
  wait(5000);
  plant.onMove = () => (plant.homeSwitch.fault = plant.angleDeg <= 30 ? "stuck" : "none");
  axis.moveTo(0);
  wait(1000);
  axis.moveTo(0);
  wait(1000);
  axis.reference.tick(false);
  expect(30 - plant.angleDeg).toBeLessThan(STEP_DEG);
  expect([axis.reference.state, ...faults]).toEqual([
    "doubted",
    "Axis 1 tripped a limit switch in mid-travel.",
  ]);
});
