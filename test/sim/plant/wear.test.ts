import { describe, expect, test } from "vitest";
import { configAt, SUN } from "../../support/machine.js";
import { plantOnBench as bench } from "../../support/plant-bench.js";
import { startAt } from "../../support/run.js";

describe("a switch", () => {
  test.each([-1, 1])("on side %d lets go only past its hysteresis", (side) => {
    const endSwitch = { atDeg: -side * 20, isClosedWhenPressed: true };
    const build = { switchSide: side, startDeg: -side * 10, hysteresisDeg: 2.3, endSwitch };
    const { axis, move, where } = bench(build);
    /** Steps until the switch changes, and says how far from home that is. */
    const changesAt = (contact: { isPressed: boolean }, way: number) => {
      const was = contact.isPressed;
      for (let i = 0; i < 50 && contact.isPressed === was; i++) move(way * side);
      return Math.abs(where());
    };
    expect([1, -1, 1, -1].map((way) => changesAt(axis.homeSwitch, way))).toEqual([0, 3, 0, 3]);
    expect([-1, 1].map((way) => changesAt(axis.endSwitch!, way))).toEqual([20, 17]);
  });

  test("never lets go if its hysteresis is more than the travel", () => {
    const leadScrew = { stepsPerMm: 1, baseMm: 400, armMm: 300, openingAtZeroDeg: 150 };
    const { axis, move } = bench({ leadScrew, stopsDeg: [-3, 20], hysteresisDeg: 50 });
    expect([move(-100), move(100), axis.homeSwitch.isPressed]).toEqual([-3, 19, true]);
  });

  function edges(build: object) {
    const made = bench({ startDeg: 1, ...build });
    const seen: [number, number][] = [];
    made.homePin.watch((level) => seen.push([made.board.time.exactMs, level]));
    return { ...made, seen };
  }

  test.each([
    [0, [0]],
    [5, [0, 1, 0, 1, 0]],
  ])("that bounces for %d ms has settled just then", (bounceMs, levels) => {
    const { move, wait, seen } = edges({ bounceMs });
    for (const way of [-1, 1]) {
      move(way);
      wait(100);
      expect(seen.map(([, level]) => (way < 0 ? level : 1 - level))).toEqual(levels);
      expect(seen.at(-1)![0] - seen[0][0]).toBe(bounceMs);
      seen.length = 0;
    }
  });

  test("settles the right way if it lets go while it bounces", () => {
    const { move, wait, homePin } = edges({ bounceMs: 4 });
    move(-1);
    move(1);
    wait(100);
    expect(homePin.level).toBe(1);
  });

  test("does not bounce at power-on, or when it is dead", () => {
    const { axis, move, wait, seen } = edges({ bounceMs: 5, startDeg: -1 });
    wait(100);
    expect(seen).toEqual([]);
    axis.homeSwitch.fault = "dead";
    move(3);
    move(-3);
    wait(100);
    expect(seen).toEqual([[100, 1]]);
  });
});

describe("a motor in sixteenths of a step", () => {
  test.each([
    [5, 0],
    [11, 16],
    [32, 32],
    [-21, -16],
  ])("disabled at %d falls to %d, and comes back with nothing lost", (steps, fallen) => {
    const { axis, move, power } = bench({ microsteps: 16 });
    move(steps);
    expect([power(false), power(true)]).toEqual([10 + fallen, 10 + steps]);
    expect([axis.stepsLost, axis.stepsMoved]).toEqual([0, Math.abs(steps)]);
  });

  // The home phase comes round every 64.
  test.each([
    [5, 0],
    [21, 0],
    [45, 64],
    [64, 64],
    [-110, -128],
  ])("at %d jumps to %d after a power cut, but not after a reset", (steps, jumped) => {
    for (const sign of [1, -1]) {
      const { axis, board, move, power } = bench({ microsteps: 16, isReversed: sign < 0 });
      move(steps);
      power(false);
      board.halt();
      board.boot("Brownout");
      expect(power(true)).toBe(10 + sign * steps);
      power(false);
      board.powerOff();
      board.powerOn();
      expect([power(true), axis.stepsLost]).toEqual([10 + sign * jumped, Math.abs(jumped - steps)]);
    }
  });

  test("falls within the backlash without moving the load", () => {
    const { move, power } = bench({ microsteps: 16, backlashSteps: 10 });
    expect([move(21), power(false), power(true), move(1)]).toEqual([21, 21, 21, 22]);
  });

  test("does not fall in ice", () => {
    const { axis, move, power } = bench({ microsteps: 16 });
    move(5);
    axis.isIced = true;
    expect([power(false), power(true), axis.stepsLost]).toEqual([15, 15, 0]);
  });
});

test("with no microsteps stated, a power cut moves nothing", () => {
  const { board, move, power } = bench();
  move(3);
  power(false);
  board.powerOff();
  board.powerOn();
  expect(power(true)).toBe(13);
});

test("a half-stepped four-wire rotor falls from between two coils, and comes back", () => {
  const { axis, show } = bench({ microsteps: 2 }, "four-wire");
  const patterns = ["1000", "1100", "0000", "1100", "0100", "0000", "0100"];
  expect([patterns.map(show), axis.stepsLost]).toEqual([[10, 11, 10, 11, 12, 12, 12], 0]);
});

test("a scenario's wear is built into its own axis, and a power cut makes that rotor jump", () => {
  const axis2 = { hysteresisDeg: 0.5, bounceMs: 3, microsteps: 16 };
  const scenario = { mount: { axis2 } };
  const { machine, wait } = startAt("2027-06-21T12:00Z", configAt(40, 0, SUN), { scenario });
  const [plain, worn] = machine.axes;
  expect(worn.build).toMatchObject(axis2);
  while (worn.stepsMoved < 20) wait(0.001);
  machine.inject({ kind: "power-cut", forS: 1 });
  wait(2);
  // Twenty steps from the home phase, the way back is shorter than the way on.
  expect([plain.stepsLost, worn.stepsLost]).toEqual([0, 20]);
});
