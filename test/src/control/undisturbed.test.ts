import { afterEach, describe, expect, test, vi } from "vitest";
import { Tracker } from "../../../src/control/tracker.js";
import { configAt, mirror } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const AXIS = { stepsPerTurn: 24000, endSwitch: "normally-closed", selfLocking: true };
const CONFIG = {
  ...configAt(40, 0, mirror([0, -20, 3]), { axis1: AXIS, axis2: AXIS }),
  safety: { wind: { sensor: "normally-open" }, stopSwitch: "normally-closed" },
};

afterEach(() => vi.restoreAllMocks());

/** A machine that has tracked for the last five ticks without a full solve. */
function inSpan() {
  const run = startAt("2027-03-20T10:00Z", CONFIG);
  run.wait(400);
  const solve = vi.spyOn(Tracker.prototype, "solve");
  expect(run.wait(5).status.state).toBe("tracking");
  expect(solve).not.toHaveBeenCalled();
  return run;
}

describe("between full solves", () => {
  test.each([
    [{ kind: "wind", mps: 30, forS: 60 }, 1, "stowing"],
    [{ kind: "stop", forS: 60 }, 1, "stopped"],
    [{ kind: "stuck-switch", axis: 1, switch: "end", forS: 60 }, 2, "homing"],
    [{ kind: "stuck-switch", axis: 2, switch: "home", forS: 60 }, 2, "homing"],
  ] as const)("%j is heeded within %i s", (event, seconds, state) => {
    const run = inSpan();
    run.machine.inject(event);
    expect(run.wait(seconds).status.state).toBe(state);
  });

  test("time that loses its trust is heeded on the next tick", () => {
    const run = inSpan();
    const { clock } = run.machine.firmware;
    vi.spyOn(clock, "now").mockReturnValue(NaN);
    vi.spyOn(clock, "trusted", "get").mockReturnValue(false);
    vi.spyOn(clock, "problem", "get").mockReturnValue("time-expired");
    expect(run.wait(1).status.state).toBe("waiting");
  });

  test("the goal that links read keeps up with the axes", () => {
    const run = inSpan();
    const { axis1Deg, axis2Deg } = run.wait(100.9).status;
    const { axis1, axis2 } = run.machine.firmware.pilot!.goal;
    const halfStepDeg = 180 / AXIS.stepsPerTurn;
    expect(Math.abs((axis1 * 180) / Math.PI - axis1Deg)).toBeLessThanOrEqual(halfStepDeg);
    expect(Math.abs((axis2 * 180) / Math.PI - axis2Deg)).toBeLessThanOrEqual(halfStepDeg);
  });
});

test("a zone that is set in mid-slew stops that slew at once", () => {
  const run = inSpan();
  run.type("move 90 10", 1);
  const { firmware } = run.machine;
  expect(firmware.isMoving).toBe(true);
  const settings: any = firmware.settings.load();
  const keepOut = [{ name: "far", enuM: [0, 50, 0], radiusM: 1 }];
  // The last tick was just now, so only `configure` can have acted by the time of the check.
  run.wait(0.05);
  firmware.apply({ ...settings, aim: { ...settings.aim, keepOut } });
  run.wait(0.6);
  expect(firmware.isMoving).toBe(false);
  expect(run.wait(120).status).toMatchObject({ state: "manual", axis1Deg: expect.closeTo(90, 1) });
});

test.each(["track", "home", "move 100 50"])(
  "a stored position is erased before `%s` starts a motor",
  (line) => {
    const run = inSpan();
    run.type("stow", 400);
    const { board, firmware } = run.machine;
    const hasPosition = () =>
      [...board.flash.entries.values()].some((bytes) => Buffer.from(bytes).includes("counts"));
    expect(hasPosition()).toBe(true);
    const { entries } = board.flash;
    const set = entries.set.bind(entries);
    const wasMoving: boolean[] = [];
    vi.spyOn(entries, "set").mockImplementation((key, bytes) => {
      if (hasPosition()) wasMoving.push(firmware.isMoving);
      return set(key, bytes);
    });
    const before = run.wait(0).stepsMoved;
    expect(run.type(line, 3).stepsMoved).not.toEqual(before);
    expect(hasPosition()).toBe(false);
    expect(new Set(wasMoving)).toEqual(new Set([false]));
  },
);

describe("a wind stow among zones", () => {
  const keepOut = [{ name: "far", enuM: [0, 50, 0], radiusM: 1 }];

  /** Types `lineAt` once a second, and counts the seconds until the mount is stowed. */
  function stow(lineAt: (second: number) => string) {
    const run = startAt("2027-03-20T10:00Z", { ...CONFIG, aim: { ...CONFIG.aim, keepOut } });
    expect(run.wait(400).status.state).toBe("tracking");
    run.machine.inject({ kind: "wind", mps: 30, forS: 200 });
    let seconds = 0;
    while (seconds < 200 && run.type(lineAt(seconds), 1).status.state !== "stowed") seconds++;
    return { ...run, seconds };
  }

  test("is not held up by a stream of settings", () => {
    const { seconds } = stow((second) => `set aim.targetEnuM [${second / 10}, -20, 3]`);
    expect(seconds).toBeLessThanOrEqual(stow(() => "status").seconds + 1);
  });

  test("keeps a setting and an order that come on the way", () => {
    const lines = ["status", 'set aim.targets [{"name": "b", "enuM": [5, -20, 3]}]', "track b"];
    const { wait } = stow((second) => lines[second] ?? "status");
    expect(wait(3600).status).toMatchObject({ state: "tracking", target: "b" });
  });
});
