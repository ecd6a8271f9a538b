import { describe, expect, test } from "vitest";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const AFTERNOON = "2027-03-20T16:30Z";

function row(axis: object, flaws: object, time = AFTERNOON) {
  const mount = { kind: "single-axis", axis1: { minDeg: -55, maxDeg: 55, ...axis } };
  return startAt(time, configAt(40, 0, SUN, mount), { scenario: { mount: { axis1: flaws } } });
}

function errorDeg({ status, plantDeg }: any) {
  return Math.abs(status.axis1Deg - plantDeg[0]);
}

describe("a home switch that lets go some way back", () => {
  test.each([
    [2.3, 320_000, 10],
    [3.2, 96_000, 10],
    [10, 96_000, 10],
    [10, 96_000, -55.5],
    [10, 9600, -57],
    [9.9, 3_200_000, 40],
  ])("by %s°, at %i steps a turn from %s°, homes to a step", (hysteresisDeg, steps, startDeg) => {
    const axis = { stepsPerTurn: steps, maxStepsPerSecond: steps / 200 };
    const run = row(axis, { hysteresisDeg, startDeg, bounceMs: 5 });
    expect(errorDeg(run.wait(240))).toBeLessThan(360 / steps);
    // The nightly check, and a morning that starts on the switch and slowly leaves it.
    const morning = run.wait(19 * 3600);
    expect(morning.status.state).toBe("tracking");
    expect(errorDeg(morning)).toBeLessThan(360 / steps);
    expect([run.faults(), run.machine.axes[0].stepsAgainstStop]).toEqual([[], 0]);
  });

  test("by most of a short travel, homes too", () => {
    const run = row({ minDeg: -4, maxDeg: 4 }, { hysteresisDeg: 7 });
    expect(run.wait(200).status.positionTrusted).toBe(true);
    expect([run.faults(), run.machine.axes[0].stepsAgainstStop]).toEqual([[], 0]);
  });

  test("is still allowed for after a power cut", () => {
    const run = row({ selfLocking: true, stowDeg: -50 }, { hysteresisDeg: 8 });
    run.type("stow", 300);
    run.machine.inject({ kind: "power-cut", forS: 2 });
    const { stepsMoved } = run.wait(1);
    expect(run.wait(300)).toMatchObject({ stepsMoved, status: { state: "stowed" } });
  });
});

test.each([10, 10.012, -55.2])(
  "a rotor that falls to a full step at rest homes from %s°",
  (startDeg) => {
    const run = row({ selfLocking: true }, { microsteps: 32, startDeg });
    run.type("stow", 300);
    // Half a full step is 0.06°.
    expect(errorDeg(run.wait(1))).toBeLessThan(0.061);
    expect([run.faults(), run.machine.axes[0].motor.isPowered]).toEqual([[], false]);
  },
);

describe("play that the config does not state", () => {
  // 96,000 steps a turn make 267 a degree, and `overtravelDeg` is 3.
  test.each([54, 0, -55.5])("of 8°, from %s°, does not stop a homing", (startDeg) => {
    const run = row({}, { backlashSteps: 2133, startDeg });
    expect(run.wait(1500).status.state).toBe("tracking");
  });

  test("of 20° is named as a cause", () => {
    const { status } = row({}, { backlashSteps: 5333 }).wait(300);
    expect(status).toMatchObject({ state: "fault", reason: expect.stringMatching(/\bplay\b/) });
  });
});

test("a jam on the switch that clears before a gale does not leave the row there", () => {
  const config = {
    ...configAt(40, 0, SUN, { kind: "single-axis", axis1: { minDeg: -55, maxDeg: 55 } }),
    safety: { wind: { sensor: "anemometer" } },
  };
  const { machine, wait, type } = startAt(AFTERNOON, config);
  wait(300);
  type("home", 0);
  while (!machine.axes[0].homeSwitch.isPressed) wait(0.1);
  machine.inject({ kind: "jam", axis: 1, forS: 100 });
  expect(wait(120).status.reasonCode).toBe("switch-stuck");
  machine.inject({ kind: "wind", mps: 25 });
  expect(Math.abs(wait(120).plantDeg[0])).toBeLessThan(0.1);
});
