import { expect, test } from "vitest";
import { Judge } from "../../../sim/judge.js";
import { configAt, mirror, runDays, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const dayWith = (mount: object, more = {}) =>
  runDays(configAt(40, 0, SUN, mount), "2027-03-20", 1, more);

test("backlash is taken up, and matters if the config leaves it out", () => {
  const stated = dayWith({ axis1: { backlashSteps: 60 }, axis2: { backlashSteps: 90 } });
  expect(stated.face.worstMrad).toBeLessThan(0.25);
  const unstated = dayWith({}, { scenario: { mount: { axis2: { backlashSteps: 90 } } } });
  expect(unstated.face.worstMrad).toBeGreaterThan(5);
});

test.each([30, -140])("a lead screw that opens by %d° at zero holds the Sun", (opening) => {
  const leadScrew = { stepsPerMm: 100, baseMm: 400, armMm: 250, openingAtZeroDeg: opening };
  expect(dayWith({ axis2: { minDeg: 0, leadScrew } }).face.worstMrad).toBeLessThan(0.25);
});

test("a dead band of 0.25° makes few moves, and a self-locking motor is off between them", () => {
  const axis = { selfLocking: true };
  const mount = { deadBandDeg: 0.25, axis1: axis, axis2: axis };
  expect(dayWith(mount).face.worstMrad).toBeLessThan(Math.SQRT2 * 4.37 + 0.25);

  const { machine, wait } = startAt("2027-03-20T09:00Z", configAt(40, 0, SUN, mount));
  wait(900);
  let poweredS = 0;
  for (let i = 0; i < 36000; i++) {
    wait(0.1);
    if (machine.axes[0].motor.isPowered) poweredS += 0.1;
  }
  // The azimuth gains about 19° in this hour: 40 moves of half a second.
  expect(poweredS).toBeGreaterThan(10);
  expect(poweredS).toBeLessThan(40);
});

test("in the south, a travel of −60° to 480° takes the turn that holds the whole day", () => {
  const mount = { axis1: { minDeg: -60, maxDeg: 480, stowDeg: 0 } };
  const { face, rows } = runDays(configAt(-34, 0, SUN, mount), "2027-12-21");
  expect(face.worstMrad).toBeLessThan(0.25);
  expect(rows[12 * 360].plantDeg[0]).toBeCloseTo(358, -1);
});

test.each([0, 0.01, 0.05, 0.12, 0.3, -0.05])("passes %d° from the zenith within 2 mrad", (miss) => {
  // At this solstice's noon the Sun stands over 23.4375° N.
  const run = startAt("2027-06-21T11:30Z", configAt(23.4375 + miss, 0, SUN));
  run.wait(1500);
  const judge = new Judge(run.machine.design);
  const rows = run.watch(900, 0.5).map((sample) => judge.rowFor(sample));
  expect(Math.max(...rows.map((row) => row.sun[2]))).toBeGreaterThan(Math.cos(0.006));
  expect(Math.max(...rows.map((row) => row.faceErrorMrad))).toBeLessThan(2);
});

test("follows the schedule, across midnight, until a target is chosen", () => {
  const aim = {
    ...mirror([0, -20, 3]),
    targets: [{ name: "oven", enuM: [10, -10, 1] }],
    schedule: [
      { from: "10:00" },
      { from: "11:00", target: "default" },
      { from: "23:00", target: "oven" },
    ],
    scheduleUtcOffsetH: 1,
  };
  const { wait, type } = startAt("2027-03-20T08:00Z", configAt(40, 0, aim));
  expect(wait(1800).status).toMatchObject({ state: "tracking", target: "oven" });
  expect(wait(3600).status).toMatchObject({ state: "stowed", target: null });
  expect(wait(3600).status).toMatchObject({ state: "tracking", target: "default" });
  expect(type("track ovne", 60).status.target).toBe("default");
  expect(type("track oven", 60).status).toMatchObject({ state: "tracking", target: "oven" });
});

test("a jog rides on the track until `track` clears it", () => {
  const config = configAt(40, 0, SUN);
  const [plain, jogged] = [0, 1].map(() => startAt("2027-03-20T09:00Z", config));
  const offsetAfter = (line: string) => {
    const [a, b] = [plain.wait(600), jogged.type(line, 600)];
    return [0, 1].map((i) => +(b.plantDeg[i] - a.plantDeg[i]).toFixed(2) + 0);
  };
  expect(offsetAfter("status")).toEqual([0, 0]);
  expect(offsetAfter("jog 1.5 -0.5")).toEqual([1.5, -0.5]);
  expect(offsetAfter("jog 0 200")).toEqual([1.5, -0.5]);
  expect(offsetAfter("track")).toEqual([0, 0]);
});

test("a mount that can flip waits for sunrise on one side", () => {
  const mount = { axis2: { minDeg: 0, maxDeg: 180 } };
  const { wait } = startAt("2027-06-21T03:45Z", configAt(40, 0, SUN, mount));
  const [before, after] = [wait(1200), wait(2400)];
  expect((after.stepsMoved[1] - before.stepsMoved[1]) * (360 / 96000)).toBeLessThan(95);
});

test("under the midnight Sun, lost steps are found at midnight", () => {
  const { machine, wait, faults } = startAt("2027-06-21T22:00Z", configAt(75, 0, SUN));
  wait(1800);
  machine.inject({ kind: "jam", axis: 1, steps: 200 });
  expect(wait(3 * 3600).status.state).toBe("tracking");
  expect(faults()).toEqual([expect.stringMatching(/Axis 1 was 200 steps off/)]);
});
