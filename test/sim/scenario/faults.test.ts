import { describe, expect, test } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const NOON = "2027-06-21T12:00Z";
const NOON_MS = Date.parse(NOON);
const start = (more = {}, time = NOON) => startAt(time, { ...configAt(40, 0, SUN), ...more });

describe("ice", () => {
  test("holds every axis against its motor and the wind, until it thaws", () => {
    const { machine, wait } = start();
    const frozenDeg = wait(10).plantDeg;
    machine.inject({ kind: "ice", forS: 100 });
    expect(wait(20).plantDeg).toEqual(frozenDeg);
    expect(machine.axes[1].stepsLost).toBeGreaterThan(0);
    machine.inject({ kind: "power-cut", forS: 1000 });
    machine.inject({ kind: "wind", mps: 18 });
    expect(wait(79.5).plantDeg).toEqual(frozenDeg);
    // Ten seconds at 0.002°/s for each of 10 m/s.
    expect(wait(10.4).plantDeg).toEqual(frozenDeg.map((deg) => expect.closeTo(deg - 0.2, 6)));
  });

  test("on one axis outlasts a thaw on all, and leaves a jam as it was", () => {
    const { machine, wait } = start();
    const jammed = () => machine.axes.map((axis) => axis.jammedSteps);
    machine.inject({ kind: "jam", axis: 2, steps: 7 });
    machine.inject({ kind: "ice", axis: 1, forS: 20 });
    expect(jammed()).toEqual([Infinity, 7]);
    machine.inject({ kind: "ice", forS: 10 });
    wait(10);
    expect(machine.axes[1].stepsLost).toBeGreaterThan(7);
    expect(jammed()).toEqual([Infinity, 7]);
  });
});

describe("gusts", () => {
  function blow(time: string) {
    const { machine, wait } = start({}, time);
    const changes: { atS: number; mps: number }[] = [];
    const atS = () => (machine.board.time.nowMs - Date.parse(time)) / 1000;
    machine.wind.watch((mps) => changes.push({ atS: atS(), mps }));
    machine.inject({ kind: "power-cut", forS: 1e5 });
    machine.inject({ kind: "gusts", mps: 25, lullMps: 5, everyS: 20, forS: 8000 });
    wait(9000);
    return changes;
  }

  test("come unevenly, as often and as hard as stated, with the lull between", () => {
    const changes = blow(NOON);
    expect([changes[0], changes.pop()]).toEqual([
      { atS: 0, mps: 25 },
      { atS: 8000, mps: 1 },
    ]);
    const gusts = changes.filter((_, i) => i % 2 === 0);
    const lulls = changes.filter((_, i) => i % 2 === 1);
    const gapsS = gusts.slice(1).map(({ atS }, i) => atS - gusts[i].atS);
    const range = (values: number[]) => [Math.min(...values), Math.max(...values)].map(Math.round);
    expect(Math.abs(gusts.length - 400)).toBeLessThan(20);
    expect(range(gapsS)).toEqual([10, 30]);
    expect(range(gusts.map(({ mps }) => mps))).toEqual([19, 25]);
    expect(range(lulls.map(({ mps }) => mps))).toEqual([5, 5]);
  });

  test("are the same from the same moment, and not from another", () => {
    expect(blow(NOON)).toEqual(blow(NOON));
    expect(blow("2027-06-21T12:01Z")[1]).not.toEqual(blow(NOON)[1]);
  });

  test("yield to a later wind, and go on after it", () => {
    const { machine, wait } = start();
    const seen = new Set<number>();
    machine.inject({ kind: "gusts", mps: 25, lullMps: 5, everyS: 2 });
    machine.inject({ kind: "wind", mps: 3, forS: 60 });
    machine.wind.watch((mps) => seen.add(mps));
    wait(59);
    expect([machine.wind.mps, seen.size]).toEqual([3, 0]);
    wait(20);
    expect(seen).toContain(5);
  });
});

test("each blink of a burst is a power cut", () => {
  const { machine, wait } = start();
  const { faults, processor } = machine;
  machine.inject({ kind: "power-blinks", count: 3, everyS: 10, offS: 2 });
  wait(0.5);
  const offS = [];
  for (let second = 0; second < 60; second++, wait(1)) {
    expect(faults.active.some(({ kind }) => kind === "power-cut")).toBe(!processor.isPowered);
    if (!processor.isPowered) offS.push(second);
  }
  expect(offS).toEqual([0, 1, 10, 11, 20, 21]);
  expect(processor.resetReasons).toEqual(Array(4).fill("Power-On"));
  expect(faults.active).toEqual([]);
  expect(faults.lastMs("power-cut") - NOON_MS).toBe(22000);
  expect(faults.lastMs("power-blinks") - NOON_MS).toBe(22000);
});

describe("brown-outs", () => {
  test("reset the processor over and over, until they end", () => {
    const { machine, wait } = start();
    machine.inject({ kind: "brown-outs", everyS: 10, forS: 45 });
    wait(200);
    expect(machine.processor.resetReasons).toEqual(["Power-On", ...Array(5).fill("Brownout")]);
    expect(machine.processor.startedMs - NOON_MS).toBe(40500);
    expect(machine.faults.lastMs("brown-outs") - NOON_MS).toBe(45000);
  });

  test("with no period strike only when a motor moves", () => {
    const { machine, wait, type } = start();
    const { resetReasons } = machine.processor;
    wait(600);
    const { stepsMoved } = type("stop", 10);
    machine.inject({ kind: "brown-outs", forS: 120 });
    wait(60);
    expect(resetReasons).toEqual(["Power-On"]);
    const moved = type("stow", 60.1).stepsMoved.map((steps, i) => steps - stepsMoved[i]);
    const resets = resetReasons.length - 1;
    expect(resetReasons.slice(0, 2)).toEqual(["Power-On", "Brownout"]);
    // Within 20 ms, a ramp of 2,000 steps a second each second makes no more than two steps.
    expect(Math.max(...moved)).toBeLessThanOrEqual(2 * resets);
    wait(4000);
    expect(type("track", 900).status.state).toBe("tracking");
    expect(resetReasons).toHaveLength(resets + 1);
  });
});

// The pin is pulled up, so an open circuit reads 1.
test.each([
  ["normally-open", "cut-wire", [1, 1]],
  ["normally-closed", "cut-wire", [1, 1]],
  ["normally-open", undefined, [1, 1]],
  ["normally-closed", undefined, [0, 0]],
] as const)("a dead %s wind contact, by %s, reads %j in calm and gale", (sensor, cause, levels) => {
  const { machine, wait } = start({ safety: { wind: { sensor } } });
  const pin = machine.board.pins.at(devkit.wind!.pin);
  machine.inject({ kind: "dead-anemometer", cause, forS: 10 });
  const inCalm = pin.level;
  machine.inject({ kind: "wind", mps: 30 });
  expect([inCalm, pin.level]).toEqual(levels);
  wait(10);
  expect(pin.level).toBe(sensor === "normally-open" ? 0 : 1);
});

test.each([
  [{ kind: "gusts", mps: 10, lullMps: 11, everyS: 5 }, /lullMps.* above mps/],
  [{ kind: "gusts", mps: 10, everyS: 5 }, /lullMps.* missing/],
  [{ kind: "power-blinks", count: 2, everyS: 5, offS: 5 }, /offS.* less than everyS/],
  [{ kind: "power-blinks", count: 2, everyS: 5, offS: 1, forS: 3 }, /forS.* does not apply/],
  [{ kind: "ice", steps: 5 }, /steps.* does not apply/],
] as const)("refuses %j", (event, message) => {
  const { machine } = start();
  expect(() => machine.inject(event)).toThrow(message);
  expect(machine.faults.count).toBe(0);
});
