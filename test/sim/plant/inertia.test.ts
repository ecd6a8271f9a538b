import { describe, expect, test } from "vitest";
import { Random } from "../../../sim/plant/random.js";
import { configAt, SUN } from "../../support/machine.js";
import { plantOnBench } from "../../support/plant-bench.js";
import { startAt } from "../../support/run.js";

const bench = (deadStopSpeed = 0, build = {}) =>
  plantOnBench({ inertia: { acceleration: 10000, deadStopSpeed }, ...build });
const steady = (speed: number, steps: number) => Array<number>(steps).fill(speed);
/** From rest to `speed`, with step n at √(2n / a). */
const ramp = (speed: number, acceleration: number) =>
  Array.from({ length: speed ** 2 / (2 * acceleration) }, (_, i) =>
    i === 0 ? 100 : 1 / (Math.sqrt((2 * i) / acceleration) - Math.sqrt((2 * i - 2) / acceleration)),
  );
const trip = (speed: number, acceleration: number) => {
  const up = ramp(speed, acceleration);
  return [...up, ...steady(speed, 1000), ...up.toReversed()];
};

describe("a rotor that can gain 10,000 steps a second each second", () => {
  // Catching up with a speed v leaves it v² / 2a behind: two full steps at 200, or at 800 in sixteenths.
  test.each([
    [1, 190, false],
    [1, 220, true],
    [16, 780, false],
    [16, 830, true],
  ])("in steps of 1/%d, started at %d a second: stalls is %s", (microsteps, speed, isStalled) => {
    const { axis, run } = bench(0, { microsteps });
    const moved = run(steady(speed, 2000)) - 10;
    if (isStalled) expect(moved).toBeLessThan(4 * microsteps + 1);
    else expect(moved).toBe(2000);
    expect([axis.stepsStalled, axis.stepsLost]).toEqual([2000 - moved, 2000 - moved]);
  });

  test("stays stalled until it is asked for a speed that it can pull in", () => {
    const { run } = bench();
    const stalledAt = run(steady(1000, 50));
    expect(run(steady(250, 50))).toBe(stalledAt);
    expect(run(steady(150, 50))).toBe(stalledAt + 50);
  });

  test("follows a ramp within its power, there and back, and stalls on one of twice that", () => {
    const { axis, run, wait } = bench();
    expect(run(trip(3000, 7500))).toBe(2210);
    wait(50);
    expect([run(trip(3000, 7500), -1), axis.stepsLost]).toEqual([10, 0]);
    wait(50);
    run(trip(3000, 20000));
    expect(axis.stepsStalled).toBeGreaterThan(1000);
  });

  test.each([4000, 1000])("stalls at a jump from 2,000 to %d steps a second", (speed) => {
    const { axis, run } = bench();
    run([...ramp(2000, 5000), ...steady(2000, 200), ...steady(speed, 500)]);
    expect(axis.stepsStalled).toBeGreaterThan(490);
  });

  test("bears steps that are up to 90 µs late at 40,000 a second", () => {
    const { axis, run } = plantOnBench({ inertia: { acceleration: 1e5, deadStopSpeed: 0 } });
    const random = new Random(1);
    let lateUs = 0;
    const uneven = steady(25, 20000).map((us) => {
      const wasUs = lateUs;
      lateUs = Math.max(random.between(0, 90), wasUs - 15);
      return 1e6 / (us + lateUs - wasUs);
    });
    run([...ramp(40000, 25000), ...uneven]);
    expect(axis.stepsLost).toBe(0);
  });

  // From v down to the speed u that it can stop dead from, it covers (v² − u²) / 2a.
  test.each([
    [3000, 0, 448],
    [3000, 1000, 400],
    [990, 1000, 0],
  ])("stopped dead from %d, and able to from %d, runs on by %d", (speed, able, steps) => {
    for (const isReversed of [false, true]) {
      const { axis, run, wait, where } = bench(able, { isReversed });
      const stoppedAt = run([...ramp(speed, 5000), ...steady(speed, 500)]);
      wait(5);
      const overrun = isReversed ? stoppedAt - where() : where() - stoppedAt;
      expect(Math.abs(overrun - steps)).toBeLessThanOrEqual(steps && 1);
      expect([axis.stepsOverrun, axis.stepsLost]).toEqual([overrun, overrun]);
    }
  });

  test("runs on no further than its hard stop", () => {
    const { axis, run, wait, where } = bench(0, { stopsDeg: [-5, 1500.5] });
    expect(run([...ramp(3000, 5000), ...steady(3000, 500)])).toBe(1410);
    wait(5);
    expect([where(), axis.stepsOverrun, axis.stepsAgainstStop]).toEqual([1500, 90, 0]);
  });
});

describe("under the firmware", () => {
  const NOON = "2027-06-21T12:00Z";
  const rowWith = (axis1: object, more = {}) => ({
    ...configAt(40, 0, SUN, { kind: "single-axis", axis1 }),
    ...more,
  });

  test("no speed or acceleration loses a step in homing, slews and changes of mind", () => {
    const random = new Random(1);
    for (let i = 0; i < 20; i++) {
      const axis1 = {
        stepsPerTurn: 48000,
        maxStepsPerSecond: 10 ** random.between(2.3, 4.6),
        accelerationStepsPerSecond2: 10 ** random.between(2, 6),
        backlashSteps: random.pick([0, 40]),
        selfLocking: random.chance(0.5),
      };
      const scenario = { motors: random.pick(["step-dir", "four-wire"]) };
      const { machine, wait, type } = startAt(NOON, rowWith(axis1), { scenario });
      expect(wait(240).status.state).toBe("tracking");
      for (const line of ["move 80", "move -80", "stop", "track", "home", "stow"]) {
        type(line, random.pick([1.2, 2, 15]));
      }
      expect(machine.axes[0].stepsLost, JSON.stringify(axis1)).toBe(0);
    }
  });

  test("a firmware with next to no ramp stalls the default motor", () => {
    const firmwareConfig = rowWith({ accelerationStepsPerSecond2: 1e6 });
    const { wait, faults } = startAt(NOON, rowWith({}), { firmwareConfig });
    expect(wait(400).status.state).toBe("fault");
    expect(faults()[0]).toContain("found no home switch");
  });

  test("an emergency stop at 4,000 steps a second overruns by (4,000² − 1,000²) / 2a", () => {
    const axis1 = { maxStepsPerSecond: 4000, accelerationStepsPerSecond2: 5000 };
    const config = rowWith(axis1, { safety: { stopSwitch: "normally-closed" } });
    const { machine, wait, type } = startAt(NOON, config);
    wait(120);
    type("move 85", 3);
    machine.inject({ kind: "stop" });
    wait(1);
    expect(Math.abs(machine.axes[0].stepsOverrun - 375)).toBeLessThan(5);
  });
});
