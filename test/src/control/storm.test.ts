import { expect, test } from "vitest";
import { configAt, mirror, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const MORNING = "2027-03-20T09:00Z";
const COARSE = { stepsPerTurn: 9600, maxStepsPerSecond: 50 };
const COS_20_DEG = 0.9396;
const STORM = { kind: "wind", mps: 30 } as const;

function windy(time: string, aim: object, kind: string, axis = {}, wind = {}) {
  const mount = { kind, axis1: { ...COARSE, ...axis }, axis2: { ...COARSE, ...axis } };
  const safety = { wind: { sensor: "anemometer", ...wind } };
  return startAt(time, { ...configAt(40, 0, aim, mount), safety });
}

function failed(kind: string, fault: object) {
  const run = windy(MORNING, SUN, kind, { endSwitch: "normally-closed" });
  run.wait(600);
  run.machine.inject(fault as any);
  run.type("home", 400);
  return run;
}

test("a failed axis whose count is good stays in stow through a storm", () => {
  const { machine, wait } = failed("tilt-roll", { kind: "stuck-switch", axis: 2, switch: "end" });
  machine.inject(STORM);
  const parked = wait(100);
  expect(parked.normal[2]).toBeGreaterThan(0.99);
  expect(wait(8 * 3600).stepsMoved).toEqual(parked.stepsMoved);
});

test("one whose count is a guess is tried as the wind rises, and every 15 minutes in it", () => {
  const { machine, watch } = failed("single-axis", { kind: "dead-switch", axis: 1 });
  machine.inject(STORM);
  const isOut = watch(3600, 10).map(({ normal }) => normal[2] < 0.99);
  const leftAtMin = isOut.flatMap((out, i) => (out && !isOut[i - 1] ? Math.round(i / 6) : []));
  // Waits of 8 searches, and then of 15 minutes, follow searches over 186°, which take 1.65 at 1.875° a second.
  expect(leftAtMin).toEqual([0, 15, 32, 48]);
});

test("a failed axis that `stop` caught on its way to stow goes on in wind", () => {
  const { machine, wait, type } = windy(MORNING, SUN, "single-axis");
  machine.inject({ kind: "dead-switch", axis: 1 });
  while (wait(1).status.state !== "fault");
  expect(type("stop", 10).normal[2]).toBeLessThan(0.2);
  machine.inject(STORM);
  expect(wait(300).normal[2]).toBeGreaterThan(0.99);
});

test("parking by a count that a jam has made false stops at the end switch", () => {
  const axis = { minDeg: 60, maxDeg: 300, endSwitch: "normally-closed", ...COARSE };
  const { machine, wait } = startAt("2027-03-20T17:30Z", configAt(40, 0, SUN, { axis1: axis }));
  while (wait(1).status.reason !== "the nightly check");
  machine.inject({ kind: "jam", axis: 1, steps: 5500 });
  expect(wait(500).status.state).toBe("fault");
  expect(machine.axes[0].stepsAgainstStop).toBe(0);
});

test("`restart` is refused in a storm, and a power cut does not end the dwell", () => {
  const { machine, wait, type } = windy(MORNING, SUN, "tilt-roll", { selfLocking: true });
  wait(600);
  machine.inject({ ...STORM, forS: 300 });
  const stowed = wait(290);
  type("restart", 20);
  expect(machine.processor.resetReasons).not.toContain("Software");
  machine.inject({ kind: "wind", mps: 13 });
  machine.inject({ kind: "power-cut", forS: 2 });
  expect(wait(1800).stepsMoved).toEqual(stowed.stepsMoved);
});

test("a wrong wind setting can be mended from the console", () => {
  const config = { ...configAt(40, 0, SUN), safety: { wind: { sensor: "normally-closed" } } };
  const firmwareConfig = { ...config, safety: { wind: { sensor: "normally-open" } } };
  const { wait, type } = startAt(MORNING, config, { firmwareConfig });
  expect(wait(900).status.reason).toBe("high wind");
  type("set safety.wind.sensor normally-closed");
  expect(type("restart", 1200).status.state).toBe("tracking");
});

test("a dead anemometer is still known after a power cut", () => {
  const { machine, wait } = windy(MORNING, SUN, "single-axis", {}, { silentHours: 1 });
  machine.inject({ kind: "dead-anemometer" });
  wait(4000);
  machine.inject({ kind: "power-cut", forS: 2 });
  expect(wait(1500).status).toMatchObject({ state: "stowed", reason: "the anemometer is silent" });
});

test.each([
  ["azimuth-elevation", [-12, 0, 4], 8],
  ["azimuth-elevation", [-15, 0, 4], 6],
  ["tilt-roll", [-12, 0, 4], 8],
])("%s: no zone makes a stowed mirror lean over 20° in a storm (%j)", (kind, enuM, radiusM) => {
  const aim = { ...mirror([10, -20, 5]), keepOut: [{ enuM, radiusM }] };
  const { machine, wait, watch } = windy("2027-03-20T05:00Z", aim, kind);
  machine.inject(STORM);
  wait(1800);
  const samples = watch(4 * 3600, 5);
  expect(Math.min(...samples.map(({ normal }) => normal[2]))).toBeGreaterThan(COS_20_DEG);
});

const BLINK = { kind: "power-cut", forS: 2 };
const TAP = { kind: "stop", forS: 0.1 };
const LONG_PRESS = { kind: "stop", forS: 1000 };
const AZIMUTH_STUCK = { kind: "stuck-switch", axis: 1 };
const AZIMUTH_DEAD = { kind: "dead-switch", axis: 1 };

function azimuthElevation(selfLocking: boolean) {
  const axis = { ...COARSE, selfLocking };
  const mount = { axis1: axis, axis2: { ...axis, minDeg: 3, homeAt: "min" } };
  const safety = { stopSwitch: "normally-closed", wind: { sensor: "anemometer" } };
  const run = startAt(MORNING, { ...configAt(40, 0, SUN, mount), safety });
  run.wait(600);
  return run;
}

const lowestElevation = (samples: any[]) => Math.min(...samples.map(({ plantDeg }) => plantDeg[1]));

test.each([
  ["a failed azimuth and a blink", true, [AZIMUTH_DEAD], [BLINK]],
  ["a failed azimuth and an emergency stop", true, [AZIMUTH_DEAD], [TAP]],
  ["a failed azimuth and a blink under the stop", true, [AZIMUTH_DEAD], [LONG_PRESS, BLINK]],
  ["a stuck azimuth switch and then a blink", false, [], [AZIMUTH_STUCK, BLINK]],
  ["a blink and then a stuck azimuth switch", false, [], [BLINK, AZIMUTH_STUCK]],
])("a sound elevation stays level in a storm through %s", (_, selfLocking, before, during) => {
  const run = azimuthElevation(selfLocking);
  for (const fault of before) run.machine.inject(fault as any);
  run.type("home", 900);
  run.machine.inject({ ...STORM, forS: 7200 });
  run.wait(1200);
  const samples = during.flatMap((event) => {
    run.machine.inject(event as any);
    return run.watch(900, 5);
  });
  expect(lowestElevation(samples)).toBeGreaterThan(89.5);
});

test.each([BLINK, TAP])("it also stays level through a $kind in the azimuth's search", (event) => {
  const { machine, wait, watch } = azimuthElevation(true);
  machine.inject(AZIMUTH_DEAD as any);
  machine.inject(BLINK as any);
  const before = wait(100);
  machine.inject(STORM);
  const searching = wait(30);
  expect(searching.status.state).toBe("homing");
  expect(searching.stepsMoved[0]).toBeGreaterThan(before.stepsMoved[0]);
  machine.inject(event as any);
  expect(lowestElevation(watch(900, 5))).toBeGreaterThan(89.5);
});

test("a blink in a storm does not move a row that can slip and whose switch was stuck before", () => {
  const { machine, wait } = windy(MORNING, SUN, "single-axis", { selfLocking: false });
  wait(600);
  machine.inject({ ...STORM, forS: 3600 });
  wait(200);
  machine.inject({ kind: "stuck-switch", axis: 1 });
  const parked = wait(200);
  machine.inject(BLINK as any);
  expect(wait(3000).stepsMoved).toEqual(parked.stepsMoved);
  expect(wait(1800).status.state).toBe("fault");
});

test("an emergency stop does not take a failed row whose count is good out of stow in a storm", () => {
  const mount = { kind: "single-axis", axis1: { ...COARSE, endSwitch: "normally-closed" } };
  const safety = { stopSwitch: "normally-closed", wind: { sensor: "anemometer" } };
  const { machine, wait } = startAt(MORNING, { ...configAt(40, 0, SUN, mount), safety });
  wait(600);
  machine.inject({ kind: "stuck-switch", axis: 1, switch: "end" });
  wait(400);
  machine.inject(STORM);
  const parked = wait(100);
  machine.inject(TAP as any);
  expect(wait(600)).toMatchObject({ stepsMoved: parked.stepsMoved, status: { state: "fault" } });
});
