import { expect, test } from "vitest";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

function row(wind = {}) {
  const mount = { kind: "single-axis", axis1: { minDeg: -55, maxDeg: 55, selfLocking: true } };
  const safety = { wind: { sensor: "anemometer", ...wind } };
  const run = startAt("2027-06-21T07:00Z", { ...configAt(40, 0, SUN, mount), safety });
  expect(run.wait(300).status.state).toBe("tracking");
  return run;
}

test.each([48, 0])(
  "with silentHours %i, only pulses end an alarm, restarts or not",
  (silentHours) => {
    const { machine, wait } = row({ silentHours, dwellS: 30 });
    machine.inject({ kind: "wind", mps: 25, forS: 200 });
    const { stepsMoved } = wait(100);
    machine.inject({ kind: "dead-anemometer", forS: 7200 });
    wait(3600);
    machine.inject({ kind: "power-cut", forS: 2 });
    expect(wait(3590)).toMatchObject({ stepsMoved, status: { reasonCode: "anemometer-silent" } });
    expect(wait(30).status.state).toBe("stowed");
    expect(wait(100).status.state).toBe("tracking");
  },
);

test("cups that stop dead in a strong wind have failed; in a breeze it may be a calm", () => {
  const stowsAfter = (mps: number) => {
    const { machine, wait } = row();
    machine.inject({ kind: "wind", mps });
    wait(60);
    machine.inject({ kind: "dead-anemometer" });
    return wait(70).status.windStow;
  };
  expect([stowsAfter(13), stowsAfter(3)]).toEqual([true, false]);
});

test("silence adds up over restarts that come every five minutes", () => {
  const { machine, wait } = row({ silentHours: 2 });
  machine.inject({ kind: "dead-anemometer" });
  machine.inject({ kind: "power-blinks", count: 100, everyS: 300, offS: 2 });
  expect(wait(7100).status.windStow).toBe(false);
  expect(wait(600).status.windStow).toBe(true);
});

test("calms between breezes do not add up, and cost few writes", () => {
  const { machine, wait } = row({ silentHours: 2 });
  const before = machine.board.flash.writes;
  for (let calm = 0; calm < 60; calm++) {
    machine.inject({ kind: "wind", mps: 0, forS: 200 });
    if (calm % 10 === 9) machine.inject({ kind: "power-cut", forS: 2 });
    expect(wait(300).status.windStow).toBe(false);
  }
  // In five hours: the time 10 times, the log 6, and a silence and its end each half hour.
  expect(machine.board.flash.writes - before).toBeLessThanOrEqual(10 + 6 + 2 * 11);
});

test("a silent anemometer does not move a stopped mount, but a gale does", () => {
  const { machine, wait, type } = row({ silentHours: 1 });
  const { stepsMoved } = type("stop");
  machine.inject({ kind: "dead-anemometer", forS: 7200 });
  expect(wait(7300)).toMatchObject({ stepsMoved, status: { reasonCode: "stop-ordered" } });
  machine.inject({ kind: "wind", mps: 25, forS: 100 });
  expect(wait(100).normal[2]).toBeCloseTo(1, 6);
  expect(wait(700).status.reasonCode).toBe("stop-ordered");
});

test("light airs, in which the cups often rest, still end an alarm", () => {
  const { machine, wait } = row();
  machine.inject({ kind: "wind", mps: 25, forS: 60 });
  wait(70);
  // A minute of breeze in every three: ten of them make the dwell.
  const states = Array.from({ length: 12 }, () => {
    machine.inject({ kind: "wind", mps: 0, forS: 120 });
    return wait(180).status.state;
  });
  expect([states[6], states[11]]).toEqual(["stowed", "tracking"]);
});

test("one stray pulse every few minutes from broken cups does not", () => {
  const { machine, wait } = row();
  machine.inject({ kind: "wind", mps: 25, forS: 60 });
  const { stepsMoved } = wait(60);
  for (let i = 0; i < 30; i++) {
    machine.inject({ kind: "dead-anemometer", forS: 239 });
    wait(240);
  }
  expect(wait(0).stepsMoved).toEqual(stepsMoved);
});

test("with silentHours 0, cups that stopped dead are still known after a blink", () => {
  const { machine, wait } = row({ silentHours: 0 });
  machine.inject({ kind: "wind", mps: 13 });
  wait(60);
  machine.inject({ kind: "dead-anemometer" });
  const { stepsMoved } = wait(120);
  machine.inject({ kind: "power-cut", forS: 2 });
  expect(wait(1800).stepsMoved).toEqual(stepsMoved);
});

test("setting silentHours to 0 lifts the alarm that it raised", () => {
  const { machine, wait, type } = row({ silentHours: 1 });
  machine.inject({ kind: "dead-anemometer" });
  expect(wait(3700).status.windStow).toBe(true);
  type("set safety.wind.silentHours 0");
  expect(type("restart", 120).status.state).toBe("tracking");
});

test("gusts that come and go under the field's alarm cost no writes", () => {
  const { machine, wait } = row();
  const writes: string[] = [];
  machine.processor.firmware!.setRemoteWind("high");
  wait(300);
  machine.inject({ kind: "gusts", mps: 25, lullMps: 5, everyS: 60 });
  machine.board.flash.watch((key) => key.startsWith("mount.") && writes.push(key));
  expect(wait(1200).status.state).toBe("stowed");
  expect(writes).toEqual([]);
});
