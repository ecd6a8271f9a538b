import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Refusal } from "../../../src/control/refusal.js";
import { COMMANDS } from "../../../src/link/commands.js";
import { configAt, mirror } from "../../support/machine.js";
import { MORNING, rig } from "./rig.js";

// As in an image that was built with the default model.
vi.mock("../../../src/sky/models/index.js", () => ({ PUBLISHED_MODELS: {} }));

test("a blank device stays still, and is set up from the console alone", () => {
  const { ask, wait } = rig({ firmwareConfig: undefined });
  expect(() => ask("home")).toThrow(/not running/);
  expect(() => ask("set site.latitudeDeg 91")).toThrow(/-90 to 90/);
  expect(ask("set site.latitudeDeg 48").problem).toMatch(/longitudeDeg: is missing/);
  ask("set site.longitudeDeg=11");
  ask("set mount.kind azimuth-elevation");
  expect(ask('set {"aim": {"kind": "sun"}}')).toEqual({ stored: true, needsRestart: true });
  expect(wait(60)).toMatchObject({ status: { state: "unconfigured" }, stepsMoved: [0, 0] });
  ask("restart");
  expect(wait(900).status.state).toBe("tracking");
  expect(ask("log").events.map(({ message }) => message)).toContain("Started: Software");
});

test("orders move the plant, and some settings wait for a restart", () => {
  const { ask, wait } = rig();
  wait(900);
  ask("move 200 30");
  wait(200);
  ask("jog -1 0.5");
  expect(wait(10).plantDeg).toEqual([expect.closeTo(199, 1), expect.closeTo(30.5, 1)]);
  expect(ask("set site.heightM 5").needsRestart).toBe(false);
  expect(ask("set mount.axis1.stepsPerTurn 48000").needsRestart).toBe(true);
  expect(ask("status").settingsWarning).toMatch(/restart/);
  expect(ask("unset mount").needsRestart).toBe(false);
  ask("stow");
  expect(wait(200).status.state).toBe("stowed");
});

test("shots outlive a power cut, and a terminal gets them all as CSV", () => {
  const { ask, type, wait, cutPower } = rig({ config: configAt(48, 11, mirror([0, -20, 3])) });
  wait(900);
  const shots = Array.from({ length: 18 }, () => ask("shot"));
  expect(() => ask("shot barn")).toThrow(/no target "barn"/);
  cutPower();
  wait(900);
  expect(ask("shots list 16")).toEqual({ shots: shots.slice(16), lastId: 18 });
  expect(type("shots export").slice(1)).toEqual([
    "id,time,source,axis1_deg,axis2_deg,spot_east_m,spot_north_m,spot_up_m",
    ...shots.map((s) => `${s.id},${s.time},sun,${s.axis1Deg},${s.axis2Deg},0,-20,3`),
  ]);
});

test("a calibration is loaded, applied, kept and cleared", () => {
  const { ask, wait, cutPower } = rig();
  const plain = rig();
  wait(900);
  expect(() => ask('calibration load {"nonsense": 1}')).toThrow(/not a setting/);
  ask('calibration load {"axis2": {"zeroDeg": 1}}');
  const { timeMs, plantDeg } = wait(10);
  expect(plantDeg[1]).toBeCloseTo(plain.machine.runUntil(timeMs).plantDeg[1] - 1, 1);
  cutPower();
  wait(900);
  expect(ask("calibration").value).toEqual({ axis2: { zeroDeg: 1 } });
  ask("calibration clear");
  wait(10);
  expect(ask("calibration show").value).toBeNull();
});

test("the time is read with its offset, and refused without one", () => {
  const { machine } = rig();
  const run = (text) => machine.firmware.commands.run(`time ${text}`).time;
  expect(run("2027-06-21 09:30+02:00")).toBe("2027-06-21T07:30:00.000Z");
  expect(run("2027-06-21T04:00:01.5-0330")).toBe("2027-06-21T07:30:01.500Z");
  for (const bad of ["2027-06-21T09:30", "2028-02-30T09:30Z", "21/06/2027", `${MORNING}`]) {
    expect(() => run(bad)).toThrow(/with its offset/);
  }
});

test("any words get a reply or a refusal, and leave the firmware running", () => {
  const { machine, wait } = rig();
  wait(900);
  const word = fc.oneof(
    fc.string({ unit: "binary", maxLength: 5 }),
    fc.json({ maxDepth: 2 }),
    fc.constantFrom("site", "aim.targets.3", "aim.keepOut.0.enuM.1", "calibration", "constructor"),
    fc.constantFrom("null", "{}", "[]", "1", "load", "list", "*", '{"__proto__":1}', '{"":1}'),
  );
  const names = fc.constantFrom(...Object.keys(COMMANDS).filter((name) => name !== "restart"));
  const property = fc.property(names, fc.array(word, { maxLength: 2 }), (name, words) => {
    machine.firmware.commands.run("stop");
    wait(2);
    try {
      machine.firmware.commands.run([name, ...words].join(" "));
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(machine.processor.resetReasons).toEqual(["Power-On"]);
});

test("a crash and a hang are logged, and a run of them rests the motors", () => {
  const { machine, ask, wait } = rig();
  wait(900);
  machine.inject({ kind: "crash" });
  wait(900);
  machine.inject({ kind: "hang" });
  wait(900);
  expect(ask("log").events.map(({ message }) => message)).toEqual([
    "Started: Power-On",
    expect.stringMatching(/^Crashed: /),
    "Unplanned reset: Software",
    "Unplanned reset: Task WDT",
  ]);
  machine.inject({ kind: "crash" });
  const { stepsMoved } = wait(5);
  expect(wait(50)).toMatchObject({ status: { state: "fault" }, stepsMoved });
  expect(wait(900).status.state).toBe("tracking");
});

test("in a slew everything works but a shot and a motor's test, and the mount arrives", () => {
  const { ask, wait } = rig();
  wait(900);
  ask("move 280 20");
  for (const line of ["shot", "selftest 1"]) expect(() => ask(line)).toThrow(/until it rests/);
  expect(ask("help").text).toContain("calibration");
  expect(ask("log").events).toHaveLength(1);
  expect(ask("set site.heightM 5")).toEqual({ stored: true, needsRestart: false });
  expect(ask("get site.heightM").value).toBe(5);
  expect(ask("unset site.heightM").stored).toBe(true);
  expect(ask('calibration load {"skewDeg": 0.1}').needsRestart).toBe(false);
  expect(ask("shots").shots).toEqual([]);
  expect(ask("status").moving).toBe(true);
  expect(wait(200).plantDeg).toEqual([expect.closeTo(280, 1), expect.closeTo(20, 1)]);
});

test("after a restart in a slew, the mount finds its place again", () => {
  const { machine, ask, wait } = rig();
  wait(900);
  ask("move 280 20");
  ask("restart");
  wait(900);
  ask("move 200 30");
  expect(wait(300).plantDeg).toEqual([expect.closeTo(200, 1), expect.closeTo(30, 1)]);
  expect(machine.processor.resetReasons).toEqual(["Power-On", "Software"]);
});

test("a setting that this build cannot run is refused before it is stored", () => {
  const { ask, wait } = rig();
  wait(900);
  expect(() => ask("set sky.model spa")).toThrow(/not in this firmware/);
  expect(ask("get --set").keys).toEqual([]);
});
