import { expect, test } from "vitest";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const safety = { stopSwitch: "normally-closed", wind: { sensor: "anemometer" } };
const config = { ...configAt(40, -3, SUN), safety };

function bench(more = {}, faults: any[] = [], machineConfig: any = config) {
  const run = startAt("2027-03-20T09:00Z", machineConfig, more);
  for (const fault of faults) run.machine.inject(fault);
  run.type("stop");
  const say = (line: string) => run.machine.firmware.commands.run(line).text as string;
  say("selftest");
  return { ...run, say };
}

test("a sound build passes once each switch has been tripped by hand", () => {
  const { machine, wait, say } = bench();
  const still = wait(15).stepsMoved;
  expect(say("selftest")).toMatch(/TODO +GPS has no fix[^]*TODO +Axis 1 home switch/);
  for (const axis of [1, 2]) machine.inject({ kind: "stuck-switch", axis, forS: 2 });
  machine.inject({ kind: "stop", forS: 2 });
  expect(wait(120).stepsMoved).toEqual(still);
  expect(say("selftest").match(/^ok/gm)).toHaveLength(6);
  expect(say("selftest")).not.toMatch(/TODO|FAIL/);
});

test.each([
  [{ kind: "rtc-failure" }, /FAIL +RTC .*SDA/],
  [{ kind: "stuck-switch", axis: 2 }, /FAIL +Axis 2 home switch .*mount.axis2.homeSwitch/],
  [{ kind: "stop" }, /FAIL +Emergency stop/],
  [{ kind: "dead-anemometer" }, /TODO +Anemometer/],
])("advises on %j", (fault, advice) => {
  const { wait, say } = bench({}, [fault]);
  wait(20);
  expect(say("selftest")).toMatch(advice);
});

test.each([
  [{ silent: true }, 10, /none +GPS: no receiver/],
  [{ silent: true }, 300, /none +GPS: no receiver/],
  [{ baud: 4800 }, 3, /TODO +GPS: looking for the receiver's baud/],
  [{ baud: 38_400, noFix: true }, 60, /TODO +GPS has no fix yet \(38400 baud\)/],
  [{ baud: 115_200, hasLongBursts: true }, 60, /ok +GPS: a fix at .* \(115200 baud\)/],
  [{ garbage: true }, 60, /FAIL +GPS sends no NMEA at any baud/],
])("judges a receiver with %j after %i s", (receiver, seconds, verdict) => {
  const run = startAt("2027-03-20T09:00Z", config);
  Object.assign(run.machine.board.gps, receiver);
  run.type("stop");
  run.type("selftest", seconds);
  expect(run.machine.firmware.commands.run("selftest").text).toMatch(verdict);
});

test("a fix exposes a longitude with the wrong sign", () => {
  const { wait, say } = bench({ firmwareConfig: configAt(40, 3, SUN) });
  wait(120);
  expect(say("selftest")).toMatch(/FAIL +GPS is at 40.0000, -3.0000/);
});

test("a motor goes forward 2° and back, unhomed, and `track` then homes", () => {
  const { wait, watch, say, type } = bench();
  const [, from] = wait(1).plantDeg;
  expect(say("selftest 2")).toMatch(/upwards[^]*set mount.axis2.reversed true/);
  const angles = watch(10).map(({ plantDeg }) => plantDeg[1] - from);
  expect(Math.max(...angles)).toBeCloseTo(2, 2);
  expect(angles.at(-1)).toBeCloseTo(0, 6);
  expect(type("track").status.state).toBe("homing");
});

const geared = (axis: object) => ({
  ...config,
  mount: { ...config.mount, axis1: { ...config.mount.axis1, ...axis } },
});

test("a test move that is over within a tick still waits 2 s to be seen, and comes back", () => {
  const fast = {
    stepsPerTurn: 720_000,
    maxStepsPerSecond: 40_000,
    accelerationStepsPerSecond2: 1e6,
  };
  const { wait, watch, say } = bench({}, [], geared(fast));
  const [from] = wait(1).plantDeg;
  say("selftest 1");
  const angles = watch(6).map(({ plantDeg }) => Math.round(100 * (plantDeg[0] - from)) / 100);
  expect(angles.map(Math.abs)).toEqual([2, 2, 2, 0, 0, 0]);
});

test("asking again does not cut a test move short, on its way out or back", () => {
  const { machine, wait, say } = bench({}, [], geared({ maxStepsPerSecond: 100 }));
  const [from] = wait(1).plantDeg;
  say("selftest 1");
  for (let second = 0; second < 12; second++) {
    expect(() => machine.firmware.selfTest(1)).toThrow("Wait for");
    wait(1);
  }
  expect(wait(5).plantDeg[0]).toBeCloseTo(from, 6);
});
