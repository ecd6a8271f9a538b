import { describe, expect, test } from "vitest";
import { inner, norm, plus, scaled, type Xyz } from "../../../sim/plant/geometry.js";
import { beamDirection } from "../../../sim/plant/optics.js";
import { TrueSun } from "../../../sim/plant/true-sun.js";
import { configAt, mirror } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const sky = new TrueSun({ latitudeDeg: 40, longitudeDeg: 0, heightM: 0 });

/** The seconds for which the beam's centre lay inside the ball. */
function secondsInside(samples: any[], everyS: number, centre: Xyz, radiusM: number, by = sky) {
  const hits = samples.filter(({ timeMs, normal }) => {
    const sun = by.apparentAt(timeMs);
    const beam = beamDirection(sun, normal);
    const nearest = scaled(beam, Math.max(0, inner(beam, centre)));
    return inner(sun, normal) > 0 && norm(plus(centre, nearest, -1)) < radiusM;
  });
  return hits.length * everyS;
}

const both = (aim: object, centre: Xyz, radiusM: number, mount = {}) =>
  [[{ enuM: centre, radiusM }], []].map((keepOut) => configAt(40, 0, { ...aim, keepOut }, mount));

test.each(["azimuth-elevation", "tilt-roll", "polar"])(
  "%s: a change of target goes round a window that lies between",
  (kind) => {
    const aim = { ...mirror([-10, -20, 3]), targets: [{ name: "b", enuM: [10, -20, 3] }] };
    const centre: Xyz = [0, -22, 3];
    const [guarded, unguarded] = both(aim, centre, 5, { kind }).map((config) => {
      const run = startAt("2027-03-20T11:30Z", config);
      expect(run.wait(1500).status.state).toBe("tracking");
      run.type("track b", 0);
      const samples = run.watch(300, 0.25);
      expect(samples.at(-1)!.status).toMatchObject({ state: "tracking", target: "b" });
      return secondsInside(samples, 0.25, centre, 5);
    });
    expect(guarded).toBe(0);
    expect(unguarded).toBeGreaterThan(1);
  },
);

test.each(["azimuth-elevation", "tilt-roll", "polar"])(
  "%s: a stowed mirror leans aside as the Sun carries its beam past a window",
  (kind) => {
    // A level mirror sends the 08:00 Sun, 21° up in the east-south-east, to the west-north-west.
    const centre: Xyz = [-17.6, 6.1, 7.3];
    const [guarded, unguarded] = both(mirror([0, -20, 3]), centre, 2, { kind }).map((config) => {
      const run = startAt("2027-03-20T05:00Z", config);
      run.type("stow", 5400);
      const samples = run.watch(3 * 3600, 2);
      const resting = samples.filter(({ status }) => status.state === "stowed");
      expect(resting.length / samples.length).toBeGreaterThan(0.9);
      expect(Math.min(...resting.map(({ normal }) => normal[2]))).toBeGreaterThan(0.94);
      expect(samples.at(-1)!.normal[2]).toBeCloseTo(1, 6);
      return secondsInside(samples, 2, centre, 2);
    });
    expect(guarded).toBe(0);
    expect(unguarded).toBeGreaterThan(1800);
  },
);

test("a level mirror at the end of its azimuth swings far round to lean away from a window", () => {
  const centre: Xyz = [-17.6, 6.1, 7.3];
  const aim = { ...mirror([0, -20, 3]), keepOut: [{ enuM: centre, radiusM: 2 }] };
  const inside = [0, 45, 90, 135, 180, 225, 270, 315].map((stowDeg) => {
    const axis1 = { minDeg: stowDeg - 300, maxDeg: stowDeg, stowDeg };
    const run = startAt("2027-03-20T05:00Z", configAt(40, 0, aim, { axis1 }));
    run.type("stow", 5400);
    return secondsInside(run.watch(3 * 3600, 5), 5, centre, 2);
  });
  expect(inside).toEqual(Array(8).fill(0));
});

test.each([7, -1800, 3 * 3600, 30 * 86400])(
  "a mirror misses the window while GPS disputes an RTC that is %i s off",
  (offsetS) => {
    const centre: Xyz = [-17.6, 6.1, 7.3];
    const aim = { ...mirror([0, -20, 3]), keepOut: [{ enuM: centre, radiusM: 2 }] };
    const { machine, wait, watch } = startAt("2027-03-20T05:00Z", configAt(40, 0, aim));
    machine.inject({ kind: "gps-loss", forS: 10_200 });
    machine.inject({ kind: "rtc-jump", offsetS });
    wait(10_200);
    while (wait(1).status.timeTrusted);
    const disputed = watch(840, 1);
    expect(disputed.at(-1)!.status.reasonCode).toBe("time-disputed");
    expect(disputed.at(-1)!.normal[2]).toBeGreaterThan(0.94);
    expect(secondsInside(disputed, 1, centre, 2)).toBe(0);
  },
);

test("a mirror that leans past a window in a gale holds still through a blink with no RTC", () => {
  const centre: Xyz = [-17.6, 6.1, 7.3];
  const aim = { ...mirror([0, -20, 3]), keepOut: [{ enuM: centre, radiusM: 2 }] };
  const axis = { selfLocking: true };
  const config = configAt(40, 0, aim, { axis1: axis, axis2: axis });
  const run = startAt("2027-03-20T05:00Z", {
    ...config,
    safety: { wind: { sensor: "anemometer" } },
  });
  for (const event of [{ kind: "rtc-failure" }, { kind: "wind", mps: 25 }] as const)
    run.machine.inject(event);
  expect(run.wait(3 * 3600).normal[2]).toBeLessThan(0.9999);
  run.machine.inject({ kind: "power-cut", forS: 2 });
  expect(secondsInside(run.watch(600, 1), 1, centre, 2)).toBe(0);
});

test.each([1, 2, 3])(
  "a mirror that can tilt %i° past the zenith is not shut in there",
  (pastDeg) => {
    const centre: Xyz = [-17.6, 6.1, 7.3];
    const aim = { ...mirror([0, -20, 3]), keepOut: [{ enuM: centre, radiusM: 2 }] };
    const scenario = { mount: { axis2: { zeroMrad: (1000 * pastDeg * Math.PI) / 180 } } };
    const inside = [0, 60, 120, 180, 240, 300].map((stowDeg) => {
      const config = configAt(40, 0, aim, { axis1: { stowDeg } });
      const calibration = { axis2: { zeroDeg: pastDeg } };
      const run = startAt("2027-03-20T05:00Z", { ...config, calibration }, { scenario });
      run.type("stow", 5400);
      return secondsInside(run.watch(2 * 3600, 1), 1, centre, 2);
    });
    expect(inside).toEqual(Array(6).fill(0));
  },
);

describe("a stowed mirror whose level beam would cross a window at noon", () => {
  // The Sun is then 50° up in the south, so the beam is as high in the north.
  const centre: Xyz = [0, 9.64, 11.49];
  const aim = { ...mirror([0, -20, 3]), keepOut: [{ enuM: centre, radiusM: 1 }] };

  function stowed(safety = {}, untilS = 7.1 * 3600) {
    const mount = { axis1: { minDeg: 30, maxDeg: 330 } };
    const run = startAt("2027-03-20T05:00Z", { ...configAt(40, 0, aim, mount), safety });
    run.type("stow", untilS);
    return run;
  }

  test.each([true, false])("goes on leaning after a blink, with homeInSunlight %s", (homes) => {
    const { machine, watch } = stowed({ homeInSunlight: homes });
    machine.inject({ kind: "power-cut", forS: 2 });
    const samples = watch(3600, 2);
    expect(secondsInside(samples, 2, centre, 1)).toBe(0);
    expect(samples[60].status).toMatchObject({ state: "stowed", positionTrusted: false });
    expect(samples.at(-1)!.status).toMatchObject({ state: "stowed", positionTrusted: homes });
  });

  test("goes on leaning when a wind stow ends, if it can slip and may not home yet", () => {
    const axis = { selfLocking: false };
    const mount = { axis1: { ...axis, minDeg: 30, maxDeg: 330 }, axis2: axis };
    const safety = { homeInSunlight: false, wind: { sensor: "anemometer" } };
    const run = startAt("2027-03-20T05:00Z", { ...configAt(40, 0, aim, mount), safety });
    run.wait(5 * 3600);
    run.machine.inject({ kind: "wind", mps: 22, forS: 3600 });
    run.wait(1800);
    run.machine.inject({ kind: "power-cut", forS: 2 });
    const samples = run.watch(3 * 3600, 5);
    expect(secondsInside(samples, 5, centre, 1)).toBe(0);
    expect(samples.at(-1)!.status.reasonCode).toBe("homing-waits-for-dusk");
  });

  test("tilts clear of it while a lost axis 1 waits for dusk, through two blinks", () => {
    const { machine, type, watch } = stowed({ homeInSunlight: false }, 600);
    machine.inject({ kind: "dead-switch", axis: 1 });
    type("home", 4 * 3600);
    const samples = [2.8, 1.5].flatMap((hours) => {
      machine.inject({ kind: "power-cut", forS: 2 });
      return watch(3600 * hours, 5);
    });
    expect(secondsInside(samples, 5, centre, 1)).toBe(0);
    expect(samples.at(-1)!.status.reasonCode).toBe("homing-waits-for-dusk");
  });

  test("tilts while axis 1 homes, so that only the homing of axis 2 crosses it", () => {
    const { type, watch } = stowed();
    type("home", 0);
    const samples = watch(400, 1);
    expect(samples.filter(({ status }) => status.state === "homing").length).toBeGreaterThan(80);
    expect(secondsInside(samples, 1, centre, 1)).toBeLessThan(20);
  });

  test("tilts clear of it even though axis 1 has failed, and is level again afterwards", () => {
    const { machine, type, watch } = stowed({}, 5 * 3600);
    machine.inject({ kind: "stuck-switch", axis: 1 });
    type("home", 3600);
    const samples = watch(2.5 * 3600, 2);
    expect(samples.filter(({ status }) => status.state !== "fault")).toEqual([]);
    expect(secondsInside(samples, 2, centre, 1)).toBeLessThan(20);
    expect(Math.min(...samples.map(({ normal }) => normal[2]))).toBeGreaterThan(0.94);
    expect(samples.at(-1)!.normal[2]).toBeCloseTo(1, 6);
  });
});

test("hours of leaning leave writes in hand, so that a blink does not lose the position", () => {
  const centres: Xyz[] = [-3.9, 3.9].map((east) => [east, 9.3, 11.1]);
  const aim = { ...mirror([0, -20, 3]), keepOut: centres.map((enuM) => ({ enuM, radiusM: 1.5 })) };
  const config = configAt(40, 0, aim, { axis1: { minDeg: 30, maxDeg: 330 } });
  const run = startAt("2027-03-20T05:00Z", { ...config, safety: { homeInSunlight: false } });
  run.type("stow", 8 * 3600 + 180);
  run.machine.inject({ kind: "power-cut", forS: 2 });
  const samples = run.watch(3600, 5);
  expect(centres.map((centre) => secondsInside(samples, 5, centre, 1.5))).toEqual([0, 0]);
});

describe("a tracking mirror that may not home in sunlight", () => {
  function tracking(targetEnuM: number[], time: string, forH: number) {
    const aim = { ...mirror(targetEnuM), keepOut: [{ enuM: [15, 5, 1], radiusM: 1 }] };
    const safety = {
      stopSwitch: "normally-closed",
      homeInSunlight: false,
      wind: { sensor: "anemometer" },
    };
    const config = configAt(40, 0, aim, { axis1: { minDeg: 30, maxDeg: 330 } });
    const run = startAt(time, { ...config, safety });
    expect(run.wait(3600 * forH).status.state).toBe("tracking");
    return run;
  }

  test.each([
    { kind: "stop", forS: 5 },
    { kind: "stuck-switch", axis: 1, forS: 4 },
  ])("holds still near level after a $kind, while no zone is near", (event) => {
    const { machine, wait } = tracking([0, 20, 25], "2027-06-21T03:00Z", 8);
    machine.inject(event as any);
    const { stepsMoved, plantDeg } = wait(3);
    expect(plantDeg[1]).toBeGreaterThan(72);
    expect(wait(600)).toMatchObject({
      stepsMoved,
      status: { reasonCode: "homing-waits-for-dusk" },
    });
  });

  test("homes both axes when wind follows an emergency stop, and then tracks again", () => {
    const { machine, wait } = tracking([0, -20, 3], "2027-03-20T05:00Z", 6.5);
    machine.inject({ kind: "stop", forS: 5 } as any);
    wait(600);
    machine.inject({ kind: "wind", mps: 25, forS: 300 });
    expect(wait(1500).status.state).toBe("tracking");
  });
});

test("a mirror that stows upright crosses a zone that walls its switches off", () => {
  const wall = { enuM: [9.4, -3.4, -60], toEnuM: [9.4, -3.4, 200], radiusM: 1 };
  const mount = {
    axis1: { minDeg: 100, maxDeg: 260 },
    axis2: { minDeg: 5, maxDeg: 50, stowDeg: 10 },
  };
  const aim = { ...mirror([0, -20, 3]), keepOut: [wall] };
  const { wait } = startAt("2027-03-20T10:00Z", configAt(40, 0, aim, mount));
  expect(wait(600).status.state).toBe("tracking");
});

test("a level mirror that finds its beam in a window tilts out, rather than swing first", () => {
  // A low Sun, in which no tilt is clear all round, so that the homing ends in the window.
  const centre: Xyz = [-14, 3.5, 5];
  const aim = { ...mirror([0, -20, 3]), keepOut: [{ enuM: centre, radiusM: 1.5 }] };
  const mount = { axis1: { minDeg: 30, maxDeg: 330, homeAt: "min" } };
  const site = { latitudeDeg: 37.1, longitudeDeg: -2.36, heightM: 0 };
  const run = startAt("2027-03-20T05:00Z", configAt(37.1, -2.36, aim, mount));
  run.type("stow", 2 * 3600 + 34 * 60);
  run.type("home", 0);
  const homed = run.watch(600, 1).filter(({ status }) => status.state !== "homing");
  expect(secondsInside(homed, 1, centre, 1.5, new TrueSun(site))).toBeLessThan(10);
});

test.each([106, 120])("a wind stow stays on its side of the zenith, with travel to %i°", (max) => {
  const centre: Xyz = [-0.52, -10.86, 10.33];
  const aim = { ...mirror([0, 20, 3]), keepOut: [{ enuM: centre, radiusM: 1.5 }] };
  const mount = { axis2: { minDeg: 0, maxDeg: max, homeAt: "min" } };
  const safety = { wind: { sensor: "anemometer" } };
  const south = new TrueSun({ latitudeDeg: -23, longitudeDeg: 0, heightM: 0 });
  const inside = [55, 66, 80, 95].map((minutes) => {
    const run = startAt("2027-06-21T10:30Z", { ...configAt(-23, 0, aim, mount), safety });
    run.wait(60 * minutes);
    run.machine.inject({ kind: "wind", mps: 20 });
    return secondsInside(run.watch(2400, 2), 2, centre, 1.5, south);
  });
  expect(inside).toEqual([0, 0, 0, 0]);
});
