import { describe, expect, test } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const MORNING = "2027-03-20T09:00Z";
const STEP_DEG = 360 / 96000;

function tracking(safety = {}, axis = {}) {
  const mount = {
    axis1: { minDeg: 60, maxDeg: 300, ...axis },
    axis2: { minDeg: 0, maxDeg: 90, ...axis },
  };
  const run = startAt(MORNING, { ...configAt(40, 0, SUN, mount), safety });
  expect(run.wait(600).status.state).toBe("tracking");
  return run;
}

function expectCountRight({ status, plantDeg }: any) {
  expect(Math.abs(status.axis1Deg - plantDeg[0])).toBeLessThan(STEP_DEG);
  expect(Math.abs(status.axis2Deg - plantDeg[1])).toBeLessThan(STEP_DEG);
}

describe("wind", () => {
  const safety = { wind: { sensor: "anemometer", stowAboveMps: 15, resumeBelowMps: 10 } };

  test("stows above the threshold, and leaves only after the dwell below the lower one", () => {
    const { machine, wait } = tracking(safety);
    machine.inject({ kind: "wind", mps: 14, forS: 60 });
    expect(wait(61).status.state).toBe("tracking");
    machine.inject({ kind: "wind", mps: 17, forS: 10 });
    expect(wait(60).status).toMatchObject({ state: "stowed", reason: "high wind", windStow: true });
    expect(machine.normal[2]).toBeCloseTo(1, 6);
    machine.inject({ kind: "wind", mps: 12, forS: 1000 });
    expect(wait(1590).status.state).toBe("stowed");
    expect(wait(90).status.state).toBe("tracking");
  });

  test("no command overrides it", () => {
    const { machine, wait, type } = tracking({ wind: { sensor: "normally-closed" } });
    type("stop");
    machine.inject({ kind: "wind", mps: 30 });
    const stowed = wait(90);
    expect(stowed.normal[2]).toBeCloseTo(1, 6);
    for (const line of ["track", "move 100 20", "jog 1 -1", "home", "resume", "stop"]) {
      expect(type(line, 20).stepsMoved).toEqual(stowed.stepsMoved);
    }
  });

  test("stows with no clock, from a manual pose", () => {
    const run = startAt(MORNING, { ...configAt(40, 0, SUN), safety });
    run.machine.inject({ kind: "rtc-failure" });
    run.machine.inject({ kind: "gps-loss" });
    run.wait(900);
    expect(run.type("move 180 10", 60).plantDeg[1]).toBeCloseTo(10, 2);
    run.machine.inject({ kind: "wind", mps: 20 });
    expect(run.wait(60).status).toMatchObject({ state: "stowed", timeTrusted: false });
    expect(run.machine.normal[2]).toBeCloseTo(1, 6);
  });

  test("ends the hold that follows a run of crashes", () => {
    const { machine, wait } = tracking(safety);
    for (const holdS of [0, 0, 60, 240, 0]) {
      machine.inject({ kind: "crash" });
      wait(holdS + 20);
    }
    expect(wait(120).status.reason).toMatch(/keeps resetting/);
    machine.inject({ kind: "wind", mps: 20 });
    expect(wait(300).status).toMatchObject({ state: "stowed", reason: "high wind" });
  });

  test("a silent anemometer counts as wind", () => {
    const { machine, wait, faults } = tracking({ wind: { ...safety.wind, silentHours: 1 } });
    machine.inject({ kind: "dead-anemometer", forS: 4000 });
    expect(wait(3900).status).toMatchObject({ state: "stowed", windStow: true });
    expect(faults()).toEqual([expect.stringMatching(/anemometer/)]);
    expect(wait(900).status.state).toBe("tracking");
  });
});

describe("the emergency stop", () => {
  test("halts a slew before its next step, even in wind; then waits, homes and tracks", () => {
    const safety = { stopSwitch: "normally-closed", wind: { sensor: "normally-open", dwellS: 1 } };
    const { machine, wait } = tracking(safety);
    machine.inject({ kind: "wind", mps: 30, forS: 60 });
    const before = wait(5.5);
    expect(before.status.state).toBe("stowing");
    machine.inject({ kind: "stop", forS: 100 });
    const after = wait(128);
    expect(after.stepsMoved).toEqual(before.stepsMoved);
    expect(after.status).toMatchObject({ state: "stopped", positionTrusted: false });
    expect(wait(5).status.state).toBe("homing");
    expect(wait(400).status.state).toBe("tracking");
  });

  test("a press that falls between two ticks of a slew is not missed", () => {
    const { machine, wait, type } = tracking({ stopSwitch: "normally-closed" });
    const before = type("stow", 3.3);
    const pin = machine.board.pins.at(devkit.stopSwitch!.pin);
    pin.drive(1);
    wait(0.005);
    pin.drive(0);
    const after = type("track", 25);
    expect(after.stepsMoved).toEqual(before.stepsMoved);
    expect(after.status).toMatchObject({ state: "stopped", positionTrusted: false });
  });

  describe.each(["normally-closed", "normally-open"])("at rest, wired %s", (stopSwitch) => {
    function pressedFor(forS: number) {
      const run = tracking({ stopSwitch, stopLatches: true });
      run.type("stow", 400.3);
      run.machine.inject({ kind: "stop", forS });
      return run;
    }

    test("a press between two ticks latches, and a glitch does not", () => {
      const reasons = [0.03, 0.01].map((forS) => pressedFor(forS).wait(60).status.reasonCode);
      expect(reasons).toEqual(["emergency-stop-latched", "stow-ordered"]);
    });

    test("`resume` holds if it follows the release before the next tick", () => {
      const { wait, type } = pressedFor(5);
      wait(5.1);
      expect(type("resume", 400).status.reasonCode).toBe("stow-ordered");
    });
  });

  test("a latched one outlasts a power cut, and `resume` works only once it is released", () => {
    const { machine, wait, type } = tracking({ stopSwitch: "normally-closed", stopLatches: true });
    machine.inject({ kind: "stop", forS: 60 });
    const stopped = wait(2);
    type("resume", 100);
    machine.inject({ kind: "power-cut", forS: 5 });
    wait(100);
    expect(type("track", 100).stepsMoved).toEqual(stopped.stepsMoved);
    expect(type("resume", 400).status.state).toBe("tracking");
  });
});

describe("position", () => {
  const locking = { selfLocking: true, backlashSteps: 30 };

  test("a cut at step 400 of 1,000 leaves it untrusted, and it homes first", () => {
    const { machine, wait, type } = tracking({}, locking);
    const from = type("stow", 400).stepsMoved[0];
    machine.inject({ kind: "console", line: `jog ${1000 * STEP_DEG} 0` });
    while (wait(0.001).stepsMoved[0] < from + 400);
    machine.inject({ kind: "power-cut", forS: 5 });
    expect(wait(8).status).toMatchObject({ state: "homing", positionTrusted: false });
    expectCountRight(wait(400));
  });

  test("a cut at rest keeps a self-locking mount's position, backlash and orders", () => {
    const { machine, wait, type, notes } = tracking({}, locking);
    const parked = type("stow", 400);
    const homings = () => notes().filter((note) => note.startsWith("homing")).length;
    const before = homings();
    machine.inject({ kind: "power-cut", forS: 60 });
    const after = wait(120);
    expect(after.status).toMatchObject({ state: "stowed", mode: "stow", positionTrusted: true });
    expect(after.stepsMoved).toEqual(parked.stepsMoved);
    expectCountRight(type("track", 120));
    expect(homings()).toBe(before);
  });

  test("a mount that can be back-driven homes after any cut", () => {
    const { machine, wait, type } = tracking();
    type("stow", 400);
    machine.inject({ kind: "power-cut", forS: 5 });
    expect(wait(8).status.state).toBe("homing");
  });

  test("200 blocked steps are reported and corrected by the homing at dusk", () => {
    const { machine, wait, faults } = tracking();
    machine.inject({ kind: "jam", axis: 1, steps: 200 });
    const jammed = wait(3600);
    expect(jammed.status.axis1Deg - jammed.plantDeg[0]).toBeCloseTo(200 * STEP_DEG, 2);
    expectCountRight(wait(12 * 3600));
    expect(faults()).toEqual([expect.stringMatching(/Axis 1 was 200 steps off/)]);
  });

  test("a large slip is caught by the switch, short of the hard stop", () => {
    const { machine, wait, type, faults } = tracking();
    machine.inject({ kind: "jam", axis: 1, steps: 5000 });
    type("stow", 100);
    type("move 61 90", 400);
    expect(faults()[0]).toMatch(/Axis 1 tripped a limit switch/);
    expect(machine.axes[0].stepsAgainstStop).toBe(0);
    expectCountRight(wait(1));
  });

  test("a cut switch wire is a fault; it stows by its count and returns once mended", () => {
    const { machine, wait } = tracking();
    machine.inject({ kind: "stuck-switch", axis: 2, forS: 2000 });
    const failed = wait(200);
    expect(failed.status).toMatchObject({ state: "fault", positionTrusted: false });
    expect(failed.status.reason).toMatch(/Axis 2 .* stays tripped/);
    expect(failed.normal[2]).toBeCloseTo(1, 6);
    expect(wait(3000).status.state).toBe("tracking");
    expectCountRight(wait(1));
  });

  test("a dead switch is sought every 6 hours for ever, at half speed, from near stow", () => {
    const run = startAt(MORNING, configAt(40, 0, SUN, { kind: "single-axis" }));
    run.machine.inject({ kind: "dead-switch", axis: 1 });
    run.wait(4 * 86400);
    const day = run.watch(86400, 10);
    const isHoming = day.map(({ status }) => status.state === "homing");
    expect(isHoming.filter((is, i) => is && !isHoming[i - 1])).toHaveLength(4);
    // Each search is 186° long, and the top speed is 1.875° a second.
    expect(10 * isHoming.filter(Boolean).length).toBeCloseTo((4 * 186) / (1.875 / 2), -2);
    expect(Math.abs(day.at(-1)!.plantDeg[0])).toBeLessThan(1);
    expect(run.faults()).toEqual([expect.stringMatching(/found no home switch/)]);
  });

  test("a motor wired backwards stops at the end switch", () => {
    const mount = { kind: "single-axis", axis1: { endSwitch: "normally-closed" } };
    const run = startAt(MORNING, configAt(40, 0, SUN, mount), { axes: [{ isReversed: true }] });
    expect(run.wait(600).status.reason).toMatch(/check `reversed`/);
    expect(run.wait(7200).status.state).toBe("fault");
    expect(run.machine.axes[0].stepsAgainstStop).toBe(0);
  });

  test("a glitch on the end switch's wire during a homing is not for ever", () => {
    const mount = { kind: "single-axis", axis1: { endSwitch: "normally-closed" } };
    const { machine, wait } = startAt(MORNING, configAt(40, 0, SUN, mount));
    wait(10);
    machine.inject({ kind: "stuck-switch", axis: 1, switch: "end", forS: 5 });
    expect(wait(60).status.state).toBe("fault");
    expect(wait(900).status.state).toBe("tracking");
  });
});

test("a stream of orders cannot wear the flash out", () => {
  const { machine, type } = tracking({}, { selfLocking: true });
  const before = machine.board.flash.writes;
  for (let i = 0; i < 100; i++) type(i % 2 ? "track" : "stop", 20);
  // Twelve releases in hand and one more each half hour, a stop before each, and the time.
  expect(machine.board.flash.writes - before).toBeLessThanOrEqual(2 * 13 + 1 + 2);
});
