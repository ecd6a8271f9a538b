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

describe("a jam on the home switch", () => {
  function jammed(isInGale: boolean, afterS: number) {
    const axis1 = { minDeg: -55, maxDeg: 55, selfLocking: true };
    const config = {
      ...configAt(40, 0, SUN, { kind: "single-axis", axis1 }),
      safety: { wind: { sensor: "anemometer" } },
    };
    const run = startAt(AFTERNOON, config, {
      scenario: { mount: { axis1: { hysteresisDeg: 2.3 } } },
    });
    if (isInGale) run.machine.inject({ kind: "wind", mps: 25 });
    while (!run.machine.axes[0].homeSwitch.isPressed) run.wait(0.1);
    run.wait(afterS);
    run.machine.inject({ kind: "ice", forS: 120 });
    return run;
  }
  // They span the whole homing at the switch, and the first steps away from it.
  const moments = [0, 1, 2, 3, 4, 5, 6, 7, 8];

  test.each(moments)(
    "%i s after it is met does not leave the row there in a later gale",
    (afterS) => {
      const { machine, wait } = jammed(false, afterS);
      wait(200);
      machine.inject({ kind: "wind", mps: 25 });
      wait(200);
      expect(machine.axes[0].homeSwitch.isPressed).toBe(false);
    },
  );

  test.each(moments)("%i s after it is met in a gale does not either", (afterS) => {
    const { machine, wait } = jammed(true, afterS);
    wait(1200);
    expect(machine.axes[0].homeSwitch.isPressed).toBe(false);
  });
});

test("a switch that bounces for 100 ms gives no fault, wherever the tick falls", () => {
  for (let startDeg = 10; startDeg < 12; startDeg += 0.1) {
    const run = row({}, { bounceMs: 100, startDeg });
    expect([run.wait(200).status.state, run.faults()]).toEqual(["tracking", []]);
  }
});
