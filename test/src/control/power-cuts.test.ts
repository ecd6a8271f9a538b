import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { configAt, mirror, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const MORNING = "2027-03-20T09:00Z";
const GALE = { kind: "wind", mps: 25 } as const;
const BLINK = { kind: "power-cut", forS: 1 } as const;

function row(axis = {}, safety = {}, time = MORNING) {
  const mount = { kind: "single-axis", axis1: { minDeg: -55, maxDeg: 55, ...axis } };
  const config = {
    ...configAt(40, 0, SUN, mount),
    safety: { wind: { sensor: "anemometer" }, ...safety },
  };
  const run = startAt(time, config);
  run.wait(300);
  return run;
}

const worstDeg = (samples: any[]) => Math.max(...samples.map((it) => Math.abs(it.plantDeg[0])));

describe("a row that is not self-locking, stowed in a gale", () => {
  test("stays there through a blink, powered, and homes when it is calm", () => {
    const { machine, wait, watch } = row();
    machine.inject({ ...GALE, forS: 3600 });
    wait(100);
    machine.inject(BLINK);
    const gale = watch(3400, 10);
    expect(worstDeg(gale)).toBeLessThan(0.2);
    expect(gale.at(-1)!.status).toMatchObject({ state: "stowed", positionTrusted: false });
    const { status, plantDeg } = wait(1000);
    expect(status).toMatchObject({ state: "tracking", positionTrusted: true });
    expect(status.axis1Deg).toBeCloseTo(plantDeg[0], 2);
  });

  test.each([
    ["a cut of 200 s", { kind: "power-cut", forS: 200 }],
    ["a loop of brown-outs", { kind: "brown-outs", everyS: 30, forS: 200 }],
  ] as const)("homes at once after %s, in which it was blown away", (_, event) => {
    const { machine, wait } = row();
    machine.inject(GALE);
    wait(100);
    machine.inject(event);
    expect(Math.abs(wait(199).plantDeg[0])).toBeGreaterThan(4);
    expect(Math.abs(wait(240).plantDeg[0])).toBeLessThan(0.1);
  });

  test("homes after a long cut that comes just as its position is stored", () => {
    const { machine, wait } = row();
    machine.inject(GALE);
    while (wait(1).status.state !== "stowed");
    wait(6);
    machine.inject({ kind: "power-cut", forS: 400 });
    expect(Math.abs(wait(600).plantDeg[0])).toBeLessThan(0.1);
  });

  test("homes if the gale began during a cut of unknown length", () => {
    const { machine, wait } = row({}, {}, "2027-03-20T01:00Z");
    machine.inject({ kind: "power-cut", forS: 400 });
    for (const event of [GALE, { kind: "gps-loss" }, { kind: "rtc-battery" }] as const)
      machine.inject(event);
    expect(Math.abs(wait(700).plantDeg[0])).toBeLessThan(0.1);
  });

  test("homes after a cut at night in which the gale began, even with a blink after it", () => {
    const { machine, wait } = row({}, {}, "2027-03-20T01:00Z");
    machine.inject({ kind: "power-cut", forS: 400 });
    machine.inject(GALE);
    expect(Math.abs(wait(403).plantDeg[0])).toBeGreaterThan(10);
    machine.inject(BLINK);
    expect(Math.abs(wait(200).plantDeg[0])).toBeLessThan(0.1);
  });
});

test("an axis that may have slipped is homed even if the other one finds a switch tripped", () => {
  const config = {
    ...configAt(40, 0, SUN, { kind: "tilt-roll" }),
    safety: { wind: { sensor: "anemometer" } },
  };
  const { machine, wait } = startAt(MORNING, config);
  machine.inject({ ...GALE, forS: 700 });
  wait(600);
  machine.inject({ kind: "power-cut", forS: 30 });
  machine.inject({ kind: "stuck-switch", axis: 1, forS: 35 });
  const { status, plantDeg } = wait(2400);
  expect(status.state).toBe("tracking");
  expect(status.axis2Deg).toBeCloseTo(plantDeg[1], 2);
});

describe("a self-locking row", () => {
  test("has its position stored within 10 s of reaching stow, after a day of gusts", () => {
    const { machine, wait } = row({ selfLocking: true });
    for (let gust = 0; gust < 30; gust++) {
      machine.inject({ ...GALE, forS: 10 });
      wait(720);
    }
    machine.inject(GALE);
    while (wait(1).status.state !== "stowed");
    const { stepsMoved } = wait(9);
    machine.inject({ kind: "power-blinks", count: 10, everyS: 7, offS: 1 });
    expect(wait(600).stepsMoved).toEqual(stepsMoved);
  });

  test("has it stored even after more gusts than its ration holds", () => {
    const { machine, wait } = row(
      { selfLocking: true },
      { wind: { sensor: "anemometer", dwellS: 60 } },
    );
    for (let gust = 0; gust < 90; gust++) {
      machine.inject({ ...GALE, forS: 10 });
      wait(180);
    }
    machine.inject(GALE);
    const { stepsMoved } = wait(60);
    machine.inject(BLINK);
    expect(wait(300).stepsMoved).toEqual(stepsMoved);
  });

  test("whose end switch is stuck stays in stow through a blink in a gale", () => {
    const { machine, wait } = row({ selfLocking: true, endSwitch: "normally-closed" });
    machine.inject({ kind: "stuck-switch", axis: 1, switch: "end" });
    expect(wait(200).status.reasonCode).toBe("switch-stuck");
    machine.inject(GALE);
    const { stepsMoved } = wait(60);
    machine.inject(BLINK);
    expect(wait(600).stepsMoved).toEqual(stepsMoved);
  });

  test("stays in stow if a gale began while its power was off", () => {
    const { machine, wait } = row({ selfLocking: true }, {}, "2027-03-20T03:00Z");
    const { stepsMoved } = wait(1);
    machine.inject({ kind: "power-cut", forS: 6 * 3600 });
    machine.inject(GALE);
    expect(wait(7 * 3600).stepsMoved).toEqual(stepsMoved);
  });

  test.each([
    ["the emergency stop", { kind: "stop", forS: 5 }],
    ["a switch that trips by itself", { kind: "stuck-switch", axis: 1, forS: 60 }],
  ] as const)("is not sent homing in a gale by %s", (_, event) => {
    const { machine, wait } = row({ selfLocking: true }, { stopSwitch: "normally-closed" });
    machine.inject(GALE);
    const { stepsMoved } = wait(100);
    machine.inject(event);
    expect(wait(600).stepsMoved).toEqual(stepsMoved);
  });

  test("does not trust a position that flash will not erase", () => {
    const { machine, wait, type } = row({ selfLocking: true }, {}, "2027-03-20T05:00Z");
    machine.board.flash.entries.set = () => {
      throw new Error("worn out");
    };
    expect(Math.abs(wait(4 * 3600).plantDeg[0])).toBeGreaterThan(40);
    machine.inject(BLINK);
    const { status, plantDeg } = type("status", 300);
    expect(status.axis1Deg).toBeCloseTo(plantDeg[0], 2);
  });
});

describe("the emergency stop", () => {
  test("keeps its 30 s through a restart", () => {
    const { machine, wait } = row({}, { stopSwitch: "normally-closed" });
    machine.inject({ kind: "stop", forS: 10 });
    const { stepsMoved } = wait(12);
    machine.inject(BLINK);
    expect(wait(28).stepsMoved).toEqual(stepsMoved);
    expect(wait(300).status.state).toBe("tracking");
  });

  test("and `stop` both work in the hold after resets", () => {
    const { machine, wait, type } = row({}, { stopSwitch: "normally-closed" });
    for (let i = 0; i < 3; i++) {
      machine.inject({ kind: "hang" });
      wait(7);
    }
    expect(wait(1).status.reasonCode).toBe("reset-loop");
    const { stepsMoved } = type("stop");
    machine.inject({ kind: "stop", forS: 5 });
    expect(wait(2).status.reasonCode).toBe("emergency-stop");
    machine.inject(BLINK);
    expect(wait(600)).toMatchObject({ stepsMoved, status: { reasonCode: "stop-ordered" } });
  });
});

describe("two hours of restarts", () => {
  // docs/storage.md: 12 releases and 12 positions in hand, and 4 more of each in two hours.
  test.each([
    ["brown-outs", MORNING, { kind: "brown-outs", everyS: 45, forS: 7200 }],
    ["blinks by day", MORNING, { kind: "power-blinks", count: 40, everyS: 180, offS: 2 }],
    [
      "blinks by night",
      "2027-03-20T00:00Z",
      { kind: "power-blinks", count: 40, everyS: 180, offS: 2 },
    ],
  ] as const)("%s cost few writes", (_, time, event) => {
    const { machine, wait } = row({ selfLocking: true }, {}, time);
    const before = machine.board.flash.writes;
    machine.inject(event);
    wait(7200);
    // The log may take 24, the time 4, and the count of resets 6.
    expect(machine.board.flash.writes - before).toBeLessThanOrEqual(24 + 4 + 6);
  });

  test("do not lose the last of a burst of orders, once it has stood for a minute", () => {
    const { machine, wait, type } = row({ selfLocking: true });
    for (let i = 0; i < 20; i++) for (const line of ["stop", "track"]) type(line, 20);
    wait(45);
    machine.inject(BLINK);
    expect(wait(200).status.state).toBe("tracking");
  });

  test("do not refill the ration for orders", () => {
    const { machine, type } = row({ selfLocking: true });
    const before = machine.board.flash.writes;
    for (let i = 0; i < 120; i++) {
      for (const line of ["stop", "track", "stow", "track"]) type(line, 10);
      machine.inject(BLINK);
      type("", 20);
    }
    // Each of 16 releases lets a stop and a stow be stored; the log and the time add 28.
    expect(machine.board.flash.writes - before).toBeLessThanOrEqual(3 * 16 + 2 + 28);
  });
});

describe("a lone RTC that goes back 2 h in a power cut", () => {
  function goneBack() {
    const run = row();
    run.machine.inject({ kind: "gps-loss" });
    run.wait(3600);
    run.machine.inject({ kind: "power-cut", forS: 60 });
    run.machine.inject({ kind: "rtc-jump", offsetS: -7200 });
    return run;
  }

  test("is not believed, even once it has passed the stored time and restarted", () => {
    const { machine, wait } = goneBack();
    expect(wait(300).status).toMatchObject({ timeTrusted: false, reasonCode: "rtc-went-back" });
    wait(3 * 3600);
    machine.inject(BLINK);
    expect(wait(300).status).toMatchObject({ timeTrusted: false, state: "waiting" });
  });

  test("is believed again once it has been set", () => {
    const { machine, wait, type } = goneBack();
    wait(300);
    type(`time ${new Date(machine.board.time.nowMs).toISOString()}`, 10);
    machine.inject(BLINK);
    expect(wait(300).status.state).toBe("tracking");
  });
});

describe("a mirror after a blink at noon", () => {
  const example = JSON.parse(readFileSync("examples/tilt-roll.json", "utf8"));

  function blinked(safety = example.safety) {
    const run = startAt("2027-03-20T03:00Z", { ...example, safety });
    expect(run.wait(8 * 3600).status.state).toBe("tracking");
    run.machine.inject(BLINK);
    return { ...run, stepsMoved: run.wait(0.5).stepsMoved };
  }

  test("waits for dusk to home, if the settings say so, and tracks the next day", () => {
    const { wait, stepsMoved } = blinked();
    // The Sun sets at 17:25 UTC.
    expect(wait(6.4 * 3600)).toMatchObject({
      stepsMoved,
      status: { state: "waiting", reasonCode: "homing-waits-for-dusk" },
    });
    expect(wait(3600).status).toMatchObject({ state: "stowed", positionTrusted: true });
    expect(wait(16 * 3600).status.state).toBe("tracking");
  });

  test("homes for wind, or when the console says so", () => {
    const windy = blinked({ homeInSunlight: false, wind: { sensor: "anemometer" } });
    windy.machine.inject(GALE);
    expect(windy.wait(400).status.state).toBe("stowed");
    const told = blinked();
    told.wait(10);
    expect(told.type("home", 600).status.state).toBe("tracking");
  });

  test("homes for a silent anemometer too", () => {
    const wind = { sensor: "anemometer", silentHours: 0.5 };
    const { machine, wait } = blinked({ homeInSunlight: false, wind });
    machine.inject({ kind: "dead-anemometer" });
    expect(wait(2400).status).toMatchObject({ state: "stowed", positionTrusted: true });
  });

  test("under the midnight Sun, homes when that is lowest", () => {
    const site = { latitudeDeg: 69.6, longitudeDeg: 0 };
    const { wait } = startAt("2027-06-01T12:00Z", { ...example, site });
    expect(wait(11.9 * 3600).status.reasonCode).toBe("homing-waits-for-dusk");
    expect(wait(1200).status.positionTrusted).toBe(true);
  });

  test("under the midnight Sun, makes no routine check", () => {
    const config = { ...configAt(75, 0, mirror([0, -20, 3])), safety: example.safety };
    const { type, notes } = startAt("2027-06-01T12:00Z", config);
    expect(type("home", 2 * 86400).status.positionTrusted).toBe(true);
    expect(notes().filter((note) => note.includes("nightly"))).toEqual([]);
  });

  test("with no zones and no time, holds still for 15 minutes and then stows", () => {
    const { machine, wait } = startAt(MORNING, configAt(40, 0, mirror([0, -20, 3])));
    wait(600);
    for (const kind of ["gps-loss", "rtc-failure"] as const) machine.inject({ kind });
    machine.inject(BLINK);
    const { stepsMoved } = wait(0.5);
    expect(wait(890).stepsMoved).toEqual(stepsMoved);
    expect(wait(600).normal[2]).toBeCloseTo(1, 6);
  });
});
