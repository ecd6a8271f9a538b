import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, test, vi } from "vitest";
import { StepperActuator } from "../../../src/motion/stepper-actuator.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";
import { configAt, mirror, SUN } from "../../support/machine.js";

test("with no arguments, shows a newcomer the example's day", async () => {
  const { code, stdout } = await sunward(["sim"]);
  expect(code).toBe(0);
  for (const part of [
    /tracking: on the Sun/,
    /face .* mrad RMS/,
    /beam .* mrad/,
    /┤/,
    /Try next/,
  ]) {
    expect(stdout).toMatch(part);
  }
});

test("logs a row every 10 s from local mean midnight", async () => {
  const config = scratchFile("config.json", configAt(48, 15, SUN));
  const log = scratchFile("day.csv", "");
  const { stdout } = await sunward(["sim", config, "--date", "2026-06-21", "--log", log, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ start: "2026-06-20T23:00:00Z", beamError: null });
  const rows: any[] = parse(readFileSync(log), { columns: true, cast: true });
  expect(rows).toHaveLength(8640);
  expect(rows.every((row) => Number.isFinite(row.axis1_deg + row.axis2_deg))).toBe(true);
  // 48° N 11° E sees 140.963 / 60.982 at 10:00Z; 15° E sees it 16 minutes sooner.
  const row = rows.find(({ time }) => time === "2026-06-21T09:44:00Z");
  expect(row.state).toBe("tracking");
  expect(row.true_azimuth_deg).toBeCloseTo(140.963, 1);
  expect(row.true_elevation_deg).toBeCloseTo(60.982, 1);
});

test.each([
  [["--days", "0"], /--days/],
  [["--date", "2027-02-29"], /--date/],
  [["--date", "1990-01-01"], /--date.*2000/],
  [["--dys", "2"], /Did you mean --days/],
  [["--seed", "2"], /--seed.*--campaign/],
  [["--campaign", "2"], /--campaign.*--log/],
  [["missing.json"], /missing\.json/],
])("refuses %j and keeps the old log", async (args, message) => {
  const log = scratchFile("day.csv", "old");
  const { code, stderr } = await sunward(["sim", ...args, "--log", log]);
  expect([code, readFileSync(log, "utf8")]).toEqual([2, "old"]);
  expect(stderr).toMatch(message);
});

async function simJson(...args: string[]) {
  const { code, stdout, stderr } = await sunward(["sim", ...args, "--json"]);
  expect(stderr.replace(/^warning: .*\n/gm, "")).toBe("");
  return { code, ...JSON.parse(stdout) };
}

test.each([
  ["heliostat", "power-cuts"],
  ["polar", "storm"],
  ["single-axis", "bad-clocks"],
  ["tilt-roll", "worn-mount"],
])("the example %s comes through the scenario %s", async (config, scenario) => {
  const path = `examples/scenarios/${scenario}.json`;
  const run = await simJson(`examples/${config}.json`, "--scenario", path, "--check");
  expect(run).toMatchObject({ code: 0, violations: [] });
  expect(run.faceError.rmsMrad).toBeGreaterThan(1);
});

test.each([
  [{ version: 2 }, /newer Sunward/],
  [{ date: "2027-02-30" }, /line 2.*date/],
  [{ from: "10:00", until: "9:00" }, /line 3.*until/],
  [{ mount: { axis1: { startDeg: 0 } } }, /startDeg.*hard stops/],
  [{ rows: { groundCoverageRatio: 0.4 } }, /single-axis/],
  [{ events: [{ at: "noon", kind: "hang" }] }, /line 4.*events.0.at/],
  [{ events: [{ at: "1:00", kind: "wind" }] }, /events.0.mps.*missing/],
  [{ events: [{ at: "1:00", kind: "crash", mps: 3 }] }, /line 6.*does not apply/],
  [{ events: [{ at: "1:00", kind: "stop" }] }, /safety.stopSwitch/],
])("refuses the scenario %j", async (scenario, message) => {
  const { code, stderr } = await sunward(["sim", "--scenario", scratchFile("s.json", scenario)]);
  expect(code).toBe(2);
  expect(stderr).toMatch(message);
});

test("a failed campaign exits with 1, and prints what repeats the failure", async () => {
  const spy = vi.spyOn(StepperActuator.prototype, "stopOn").mockReturnValue();
  onTestFinished(() => spy.mockRestore());
  const { code, stdout } = await sunward(["sim", "--campaign", "2", "--seed", "4"]);
  expect([code, stdout]).toEqual([1, expect.stringContaining("sunward sim --campaign 1 --seed 5")]);
  const [{ config, scenario, violations }] = (await simJson("--campaign", "1", "--seed", "5"))
    .failures;
  const files = [scratchFile("c.json", config), "--scenario", scratchFile("s.json", scenario)];
  expect(await simJson(...files, "--check")).toMatchObject({ code: 1, violations });
});

test("at an equinox the best fixed tilt is the latitude, and backtracking saves usable light", async () => {
  const { energy } = await simJson("examples/single-axis.json", "--date", "2027-03-20");
  expect(energy.fixed.azimuthDeg).toBe(180);
  expect(Math.abs(energy.fixed.tiltDeg - 37.1)).toBeLessThan(3);
  expect(energy.usableKWhPerM2).toBeCloseTo(energy.rows.backtracking.usableKWhPerM2, 1);
  expect(energy.usableKWhPerM2).toBeGreaterThan(1.1 * energy.rows.facingSun.usableKWhPerM2);
});

test("a mirror that sends an equinox Sun to the pole has a cosine efficiency of cos 45°", async () => {
  const config = scratchFile("c.json", configAt(45, 0, mirror([0, 10, 10])));
  const { energy } = await simJson(config, "--date", "2027-03-20");
  expect(energy.cosineEfficiency).toBeCloseTo(Math.SQRT1_2, 2);
  expect(energy.onTargetKWhPerM2 / energy.directKWhPerM2).toBeCloseTo(Math.SQRT1_2, 2);
});

test("Ctrl-C ends the run in a way that leaves no partial log", async () => {
  const folder = scratchFolder();
  const others = process.listeners("exit");
  let left: string[] | undefined;
  const exit = vi.spyOn(process, "exit").mockImplementation((code) => {
    for (const listener of process.listeners("exit"))
      if (!others.includes(listener)) listener(Number(code));
    left = readdirSync(folder);
    return undefined as never;
  });
  onTestFinished(() => exit.mockRestore());
  const run = sunward(["sim", "--days", "30", "--log", join(folder, "log.csv")]);
  while (readdirSync(folder).length === 0) await new Promise(setImmediate);
  process.listeners("SIGINT").at(-1)!("SIGINT");
  await expect(run).rejects.toThrow(/closed/);
  expect([exit.mock.calls, left]).toEqual([[[130]], []]);
});

test("--board takes the desk model's four-wire motors and their coarse steps", async () => {
  const config = scratchFile("config.json", configAt(48, 15, SUN));
  const args = ["sim", config, "--date", "2027-03-20", "--json", "--board", "esp32-c3-desk"];
  const { faceError } = JSON.parse((await sunward(args)).stdout);
  // A 28BYJ-48's half step is 1.5 mrad; rounding to it leaves 0.44 RMS on each axis.
  expect(faceError.rmsMrad).toBeGreaterThan(0.4);
  expect(faceError.rmsMrad).toBeLessThan(1.5);
});

test("a mount that follows the Moon is scored against the Moon", async () => {
  const config = scratchFile("config.json", configAt(40, 0, { ...SUN, source: "moon" }));
  const { stdout } = await sunward(["sim", config, "--date", "2027-01-31"]);
  expect(stdout).toMatch(
    /with the Moon above 10°.*\n +face +0\.0\d+ mrad RMS, 0\.[01]\d+ at worst/,
  );
});
