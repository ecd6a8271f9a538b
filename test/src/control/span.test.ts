import { describe, expect, test, vi } from "vitest";
import { decimal } from "../../../sim/campaign/random-aim.js";
import { randomConfig } from "../../../sim/campaign/random-config.js";
import { Random } from "../../../sim/plant/random.js";
import { Controller } from "../../../src/control/controller.js";
import { Refusal } from "../../../src/control/refusal.js";
import { Span } from "../../../src/control/span.js";
import { Tracker } from "../../../src/control/tracker.js";
import { DEGREE } from "../../../src/math/angle.js";
import { readSettings } from "../../../src/settings/schema.js";
import { SettingError } from "../../../src/settings/setting-error.js";
import { PUBLISHED_MODELS } from "../../../src/sky/models/index.js";
import { IdealAxis } from "../../support/ideal-axis.js";
import { configAt, mirror, SUN } from "../../support/machine.js";

vi.mock("../../../src/motion/axis.js", async () => ({
  Axis: (await import("../../support/ideal-axis.js")).IdealAxis,
}));

/** `SEEDS=500` searches further. */
const seeds = (count: number) =>
  Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, seed) => seed);

// Plain wrappers: a spy would keep each of a million calls.
let isSpanAllowed = true;
let solves = 0;
const { isDue } = Span.prototype;
Span.prototype.isDue = function (unixMs) {
  return isSpanAllowed && isDue.call(this, unixMs);
};
const { solve, solveAhead } = Tracker.prototype;
Tracker.prototype.solve = function () {
  solves++;
  solve.call(this);
};
Tracker.prototype.solveAhead = function (out) {
  solves++;
  return solveAhead.call(this, out);
};

type Mount = ReturnType<typeof start>;

function start(config: any, startMs: number, hasSpans: boolean) {
  const settings = readSettings({ ...config, mount: { ...config.mount, homeEveryNights: 0 } });
  const clock = {
    ms: startMs,
    trusted: true,
    stored: {},
    now: () => clock.ms,
    guess: () => clock.ms,
  };
  const journal = { note() {}, fault() {} };
  const records = { read() {}, write: () => true };
  const motor = { configure() {}, stopOn() {} };
  const parts = [{}, clock, journal, records] as [any, any, any, any];
  IdealAxis.made = [];
  const controller = new Controller(
    { ...settings.safety, wind: { ...settings.safety.wind, sensor: "none" }, stopSwitch: "none" },
    ...parts,
  );
  controller.start(settings, [{ motor }, { motor }] as any, PUBLISHED_MODELS);
  const mount = {
    settings,
    clock,
    controller,
    order: (order) => controller.order(order, "console"),
    axes: IdealAxis.made,
    solves: 0,
    /** Ticks, after whatever `meddle` does to it. */
    tick(meddle?: (mount: any) => void) {
      isSpanAllowed = hasSpans;
      solves = 0;
      mount.axes.forEach((axis) => axis.run());
      try {
        meddle?.(mount);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      clock.ms += 1000;
      controller.tick();
      mount.solves += solves;
    },
  };
  return mount;
}

/** Runs the firmware with spans beside one that solves every tick, and says how they differed. */
function compare(
  config: object,
  startMs: number,
  seconds: number,
  meddleAt: (second: number) => ((mount: Mount) => void) | undefined = () => undefined,
) {
  const [spanned, solved] = [true, false].map((hasSpans) => start(config, startMs, hasSpans));
  const found = { steps: 0, goalSteps: 0, tracked: 0, solves: 0, moves: [0, 0] };
  const otherStates: string[] = [];
  for (let second = 0; second < seconds; second++) {
    const meddle = meddleAt(second);
    const before = spanned.solves;
    spanned.tick(meddle);
    solved.tick(meddle);
    const [a, b] = [spanned, solved].map(({ controller }) => controller.status());
    if (a.state !== b.state || a.reason !== b.reason || a.target !== b.target) {
      otherStates.push(`${second} s: ${a.reason}, not ${b.reason}`);
    }
    const [goalA, goalB] = [spanned, solved].map(
      ({ controller }) => controller.supervisor!.pilot.goal,
    );
    spanned.axes.forEach((axis, i) => {
      const key = i === 0 ? "axis1" : "axis2";
      const goalSteps = axis.stepsAt(goalA[key]) - axis.stepsAt(goalB[key]);
      // Among zones, the full solve sends a moving axis no new count until it rests.
      const counts = [solved.axes[i].target, Math.round(axis.stepsAt(goalB[key]))];
      const steps = Math.min(...counts.map((count) => Math.abs(axis.target - count)));
      found.steps = Math.max(found.steps, steps);
      found.goalSteps = Math.max(found.goalSteps, Math.abs(goalSteps));
    });
    if (b.state !== "tracking") continue;
    found.tracked++;
    found.solves += spanned.solves - before;
    [spanned, solved].forEach(({ axes }, i) => (found.moves[i] += Number(axes[0].isMoving)));
  }
  return { ...found, otherStates: otherStates.slice(0, 5) };
}

function expectAlike(found: ReturnType<typeof compare>, mostSolvedPart: number) {
  // With the axes a step apart, a slew may once count as over a tick apart.
  expect(found.otherStates.filter((text) => !text.includes("on the way"))).toEqual([]);
  expect(found.otherStates.length).toBeLessThanOrEqual(1);
  expect(found.steps).toBeLessThanOrEqual(1);
  expect(found.goalSteps).toBeLessThan(1);
  expect(found.solves).toBeLessThanOrEqual(mostSolvedPart * found.tracked + 100);
}

function randomCalibration(random: Random) {
  const within = (most: number) => decimal(random, -most, most);
  const axis = () => ({
    zeroDeg: within(2),
    scalePpm: within(2000),
    sineDeg: within(0.1),
    cosineDeg: within(0.1),
  });
  return {
    axis1: axis(),
    axis2: axis(),
    tiltTo0Deg: within(2),
    tiltTo90Deg: within(2),
    skewDeg: within(0.5),
    cantDeg: within(0.5),
    sagDeg: within(0.2),
    sagCotDeg: within(0.01),
    clockOffsetS: within(100),
  };
}

/** The campaign's machines, with no dead band, and with calibrations and other lights added. */
function randomCase(random: Random): { config: any; startMs: number } {
  const { site, mount, aim }: any = randomConfig(random);
  const config = {
    site,
    mount: { ...mount, deadBandDeg: 0 },
    aim: { ...aim, source: random.chance(0.15) ? "moon" : "sun" },
    sky: { model: random.pick(["default", "default", "fixed", "psa-plus", "almanac"]) },
    ...(random.chance(0.6) && { calibration: randomCalibration(random) }),
  };
  try {
    readSettings(config);
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    return randomCase(random);
  }
  return { config, startMs: Date.UTC(2026, 0, 1) + random.whole(0, 2e8) * 3001 };
}

describe("against a full solve on every tick", () => {
  test.each(seeds(12))("random machine %i keeps within a step for a day", (seed) => {
    const { config, startMs } = randomCase(new Random(seed));
    expectAlike(compare(config, startMs, 86400), 0.2);
  });

  test.each(seeds(8))("random machine %i does the same under orders and upsets", (seed) => {
    const random = new Random(1000 + seed);
    const { config, startMs } = randomCase(random);
    const meddle = (): ((mount: Mount) => void) => {
      const byDeg = decimal(random, -1, 1);
      const stepMs = random.pick([1, -300, 5000, -5000, 200_000, -3_600_000]);
      const pick = random.whole(0, 9);
      return random.pick([
        ({ order, axes }) =>
          order({ kind: "jog", axis1Deg: byDeg, axis2Deg: axes.length > 1 ? byDeg / 2 : 0 }),
        ({ order }) => order({ kind: "track" }),
        ({ controller, order }) => {
          const { all } = controller.supervisor!.pilot.pointing.targets;
          order({ kind: "track", target: all[pick % all.length]?.name });
        },
        ({ order }) => order({ kind: pick < 3 ? "stop" : "resume" }),
        ({ controller }) => (controller.wind.remote = pick < 1 ? "high" : "calm"),
        ({ controller, settings }) =>
          controller.configure({ ...settings, calibration: { tiltTo0Deg: byDeg } as any }),
        ({ clock }) => (clock.ms += stepMs),
      ] as ((mount: Mount) => void)[]);
    };
    const found = compare(config, startMs, 86400, () =>
      random.chance(0.002) ? meddle() : undefined,
    );
    expectAlike(found, 0.3);
  });

  // On this day the Sun's declination is 23.437° at noon, which comes at 12:01:47 on longitude 0.
  test.each([0, 0.02, 0.1, -0.3, 1, 5])("a panel passes %s° from the zenith", (missDeg) => {
    const config = configAt(23.437 + missDeg, 0, SUN, { axis1: { minDeg: -120, maxDeg: 420 } });
    const found = compare(config, Date.parse("2027-06-21T10:00Z"), 4 * 3600);
    expect(found.tracked).toBeGreaterThan(13000);
    expectAlike(found, 0.2);
  });

  test.each([
    [200, 0.03],
    [3e6, 0.03],
    [1e8, 0.3],
  ])("%d steps a turn neither overflow nor lose a step", (stepsPerTurn, mostSolvedPart) => {
    const axis = { stepsPerTurn, maxStepsPerSecond: 1000 };
    const config = configAt(50, 0, mirror([0, -20, 3]), { axis1: axis, axis2: axis });
    const speedUp = ({ axes }: Mount) => axes.forEach((axis) => (axis.position = axis.target));
    const found = compare(config, Date.parse("2027-03-20T07:00Z"), 9 * 3600, () => speedUp);
    expect(found.tracked).toBeGreaterThan(30000);
    expectAlike(found, mostSolvedPart);
  });

  test.each([
    ["10 s apart", () => 9000],
    [
      "on a clock that steps both ways",
      (tick: number) => ({ 10: 4000, 20: -4000 })[(tick % 20) + 1] ?? 0,
    ],
  ])("ticks %s keep to the span", (_, extraMs) => {
    const config = configAt(40, 0, mirror([0, -20, 3]));
    const found = compare(config, Date.parse("2027-03-20T08:00Z"), 2000, (tick) => {
      return ({ clock }) => (clock.ms += extraMs(tick));
    });
    expect(found.tracked).toBeGreaterThan(1500);
    expectAlike(found, 0.15);
  });

  test("a schedule's one-minute entry is not stepped over", () => {
    const aim = {
      ...mirror([0, -20, 3]),
      targets: [{ name: "b", enuM: [1, -20, 3] }],
      schedule: ["10:07", "10:31", "11:02"].flatMap((from) => [
        { from, target: "b" },
        { from: from.slice(0, 4) + (Number(from[4]) + 1), target: "default" },
      ]),
    };
    expectAlike(compare(configAt(40, 0, aim), Date.parse("2027-03-20T09:30Z"), 7200), 0.03);
  });

  test("a jogged beam that drifts towards a zone is held back at the same time", () => {
    // A jog of axis 1 puts the beam beside the target, by an angle that changes through the day.
    const keepOut = [{ enuM: [-5.2, -20, 3.9], radiusM: 0.3 }];
    const config = configAt(40, 0, { ...mirror([0, -20, 3]), keepOut });
    const reasons = new Set<string>();
    const found = compare(config, Date.parse("2027-03-20T07:00Z"), 10 * 3600, (second) => {
      if (second === 600) return ({ order }) => order({ kind: "jog", axis1Deg: 6, axis2Deg: 0 });
      return ({ controller }) => reasons.add(controller.headline().reason);
    });
    expect(reasons).toContain("a keep-out zone is in the way");
    expect(found.tracked).toBeGreaterThan(3600);
    expectAlike(found, 0.5);
  });

  // A move that comes one tick sooner shifts every later one, so the counts cannot be compared.
  test.each(seeds(4))("random machine %i keeps to its dead band, in as few moves", (seed) => {
    const random = new Random(2000 + seed);
    const deadBandDeg = random.pick([0.02, 0.25, 1]);
    const { site, mount }: any = randomConfig(random);
    const config = { site, mount: { ...mount, deadBandDeg }, aim: SUN };
    const startMs = Date.UTC(2027, random.whole(0, 11), 1);
    const banded = start(config, startMs, true);
    const exact = start({ ...config, mount: { ...mount, deadBandDeg: 0 } }, startMs, false);
    let worst = 0;
    for (let second = 0; second < 86400; second++) {
      banded.tick();
      exact.tick();
      if ([banded, exact].some((one) => one.controller.headline().state !== "tracking")) continue;
      const [a, b] = [banded, exact].map(({ controller }) => controller.supervisor!.pilot.goal);
      worst = Math.max(worst, Math.abs(a.axis1 - b.axis1), Math.abs(a.axis2 - b.axis2));
    }
    expect(worst / DEGREE).toBeLessThan(deadBandDeg + 0.001);
    const { moves, solves, tracked } = compare(config, startMs, 86400);
    expect(moves[0]).toBeLessThanOrEqual(1.05 * moves[1] + 3);
    expect(solves).toBeLessThanOrEqual(0.1 * tracked + 100);
  });
});
