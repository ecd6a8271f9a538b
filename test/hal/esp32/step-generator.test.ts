import { expect, it } from "vitest";
import { Random } from "../../../sim/plant/random.js";
import { describeHostC } from "../../support/host-c.js";
import { type Line, parse, playOnModel, textOf } from "./step-script.js";

const [STEP, DIRECTION, ENABLE, HOME, END, STOP] = [1, 2, 3, 4, 5, 6];
const [STEP_2, DIRECTION_2, HOME_2] = [11, 12, 14];
const COILS = [21, 22, 23, 24];
const NO_COILS = [-1, -1, -1, -1];
const FAR = 2 ** 31 - 1;

/** Two modules on one enable line, and a four-wire motor. All share the stop. */
const open = (pulseUs = 5, setupUs = 200): Line[] => [
  ["open", STEP, DIRECTION, ENABLE, ...NO_COILS, HOME, END, STOP, pulseUs, setupUs],
  ["open", STEP_2, DIRECTION_2, ENABLE, ...NO_COILS, HOME_2, -1, STOP, pulseUs, setupUs],
  ["open", -1, -1, -1, ...COILS, HOME, -1, STOP, pulseUs, setupUs],
];
const gapsOf = (times: number[]) => times.slice(1).map((us, i) => us - times[i]);

function randomScript(seed: number, pulseUs: number, setupUs: number): Line[] {
  const random = new Random(seed);
  const whole = (low: number, high: number) => random.whole(low, high);
  const bit = () => whole(0, 1);
  const configure = (i: number): Line => {
    const acceleration = random.pick([100, 2000, 77777, 1e6]);
    return ["configure", i, acceleration, random.pick([0, 0, 7, 300]), bit(), bit()];
  };
  const moveOf = (i: number): Line => {
    const reach = random.pick([3, 200, 5000]);
    return ["move", i, whole(-reach, reach), random.pick([10, 500, 7001, 40000])];
  };
  const others: ((i: number) => Line)[] = [
    (i) => ["brake", i],
    (i) => ["halt", i],
    (i) => ["hold", i, bit()],
    (i) => (random.chance(0.3) ? ["off", i] : configure(i)),
    (i) => ["position", i, whole(-50, 50), random.pick([1, -1]), 0, whole(0, 7)],
    (i) => ["trigger", i, bit(), bit(), bit(), random.pick([1, -1]), whole(-99, 999), whole(0, 99)],
    (i) => ["trigger", i, 2, bit(), 0, 0, 0, 0],
    () => ["pin", random.pick([HOME, END, HOME_2]), bit()],
    () => ["pin", STOP, +random.chance(0.3)],
    () => ["cost", whole(0, 2)],
  ];
  const script = [...open(pulseUs, setupUs), ...[0, 1, 2].map(configure)];
  for (let turn = 0; turn < 300; turn++) {
    const i = whole(0, 2);
    script.push(random.chance(0.45) ? moveOf(i) : random.pick(others)(i));
    script.push(["wait", whole(0, random.pick([40, 3000, 60000])), random.pick([0, 3, 18, 400])]);
    script.push(["report", whole(0, 2)]);
  }
  return script;
}

const FILES = ["hal/esp32/logic/step-generator.c", "test/hal/esp32/step-generator.c"];

describeHostC("the step generator in C", FILES, (run) => {
  const play = (...script: Line[]) => parse(run(textOf([...open(), ...script])));

  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "gives the simulator's pulses on random moves, seed %i",
    (seed) => {
      const [pulseUs, setupUs] = seed % 2 ? [5, 200] : [seed * 3, seed];
      const script = randomScript(seed, pulseUs, setupUs);
      const output = run(textOf(script));
      const modelled = playOnModel(script).split("\n");
      const firstOff = output.split("\n").findIndex((row, i) => row !== modelled[i]);
      expect(output.split("\n")[firstOff], `row ${firstOff}`).toBe(modelled[firstOff]);
      expect(modelled.length).toBeGreaterThan(2000);

      const { edges, reports } = parse(output);
      expect(reports.some((report) => report.trip)).toBe(true);
      const stepEdges = edges.filter((edge) => edge.pin === STEP).map((edge) => edge.us);
      expect(gapsOf(stepEdges).filter((us) => us < pulseUs)).toEqual([]);
      let turnedUs = -Infinity;
      const early = edges.filter(({ us, pin, level }) => {
        if (pin === DIRECTION) turnedUs = us;
        return pin === STEP && level === 1 && us - turnedUs < setupUs;
      });
      expect(early).toEqual([]);
    },
  );

  it.each([0, 7, 12])("runs two motors at 40,000 steps a second, %i µs apart", (apartUs) => {
    const { risesOf, reports } = play(
      ["configure", 0, 400000, 0, 0, 1],
      ["configure", 1, 400000, 0, 0, 1],
      ["move", 0, 24000, 40000],
      ["wait", apartUs],
      ["move", 1, 24000, 40000],
      ["wait", 1e6, 3],
      ["report", 0],
      ["report", 1],
    );
    for (const [i, rises] of [risesOf(STEP), risesOf(STEP_2)].entries()) {
      expect(rises).toHaveLength(24000);
      expect(reports[i]).toMatchObject({ count: 24000, isMoving: false, worstLateUs: 3 });
      expect(Math.abs(rises[22000] - rises[2000] - 500000)).toBeLessThanOrEqual(9);
      // Each ramp is 40,000² / (2 · 400,000) = 2,000 steps, and takes 0.1 s.
      expect(rises[2000] - rises[0]).toBeCloseTo(100000, -4);
      expect(rises[23999] - rises[21999]).toBeCloseTo(100000, -4);
    }
  });

  it("keeps a speed whose interval is no whole number of microseconds", () => {
    const rises = play(
      ["configure", 0, 1e6, 0, 0, 1],
      ["move", 0, 9000, 7001],
      ["wait", 2e6],
    ).risesOf(STEP);
    expect(Math.abs(rises[8001] - rises[1000] - 1e6)).toBeLessThan(30);
  });

  it("never changes speed faster than the acceleration, whatever it is told in a move", () => {
    const { edges, reports } = play(
      ["configure", 0, 50000, 0, 0, 1],
      ...[
        [9000, 5000],
        [9000, 1000],
        [-300, 5000],
        [4000, 3000],
        [100, 5000],
      ].flatMap(([to, speed]): Line[] => [
        ["move", 0, to, speed],
        ["wait", 200000],
      ]),
      ["wait", 2e6],
      ["report", 0],
    );
    const rises = edges.filter((e) => e.pin === STEP && e.level).map((e) => e.us);
    // Over ten steps, v² may change by 2a for each. Averaging adds 12% to that at the start.
    const squares = rises.slice(10).map((us, i) => (1e7 / (us - rises[i])) ** 2);
    const changes = squares.slice(10).map((square, i) => Math.abs(square - squares[i]));
    expect(Math.max(...changes)).toBeLessThan(1.15 * 2 * 50000 * 10);
    expect(Math.min(...gapsOf(rises))).toBe(200);
    let [way, net] = [0, 0];
    for (const { pin, level } of edges) {
      if (pin === DIRECTION) way = level ? 1 : -1;
      if (pin === STEP && level) net += way;
    }
    expect([net, reports[0].count]).toEqual([100, 100]);
  });

  it("makes no burst of steps after a late interrupt", () => {
    const { risesOf, reports } = play(
      ["configure", 0, 1e6, 0, 0, 1],
      ["move", 0, 500, 1000],
      ["wait", 100500],
      ["wait", 1000, 5000],
      ["wait", 1e6],
      ["report", 0],
    );
    expect(Math.min(...gapsOf(risesOf(STEP)))).toBe(1000);
    expect(reports[0].worstLateUs).toBe(5000);
  });

  // At 1,000 steps a second from 5 ms, 96 steps are out by 100.5 ms.
  const underWay = (...triggers: Line[]): Line[] => [
    ["configure", 0, 1e6, 0, 0, 0],
    ["configure", 1, 1e6, 0, 0, 0],
    ...triggers,
    ["move", 0, 500, 1000],
    ["wait", 100500],
  ];

  it("takes no step after a brief press of the stop, and holds a motor that was at rest", () => {
    const { risesOf, reports } = play(
      ...underWay(["trigger", 0, 2, 1, 0, 0, 0, 0], ["trigger", 1, 2, 1, 0, 0, 0, 0]),
      ["pin", STOP, 1],
      ["wait", 2000],
      ["pin", STOP, 0],
      ["move", 0, 500, 1000],
      ["move", 1, 500, 1000],
      ["wait", 1e6],
      ["report", 0],
      ["report", 1],
    );
    expect([risesOf(STEP).length, risesOf(STEP_2).length]).toEqual([96, 0]);
    expect(reports.map((report) => report.trip)).toEqual([
      { input: "stop", count: 96 },
      { input: "stop", count: 0 },
    ]);
  });

  it.each([
    ["a spike", [1, FAR], 520, undefined],
    ["a switch behind it", [-1, -FAR], 1e6, undefined],
    ["a switch where one is expected", [1, 90], 1e6, undefined],
    ["a switch ahead", [1, FAR], 1e6, { input: "home", count: 96 }],
  ])("tells %s", (_, [direction, until], highUs, trip) => {
    const { reports } = play(
      ...underWay(["trigger", 0, 0, 1, 0, direction, until, 0]),
      ["pin", HOME, 1],
      ["wait", highUs],
      ["pin", HOME, 0],
      ["wait", 1e6],
      ["report", 0],
    );
    expect(reports[0]).toMatchObject({ count: trip ? 96 : 500, trip });
  });

  it.each([
    [250, 249],
    [200, 0],
  ])("latches a trip, and with %i steps of room runs on by %i", (overrun, ranOn) => {
    // 1,000² / (2 · 2,000) = 250 steps reach the top speed, the first of them from rest.
    const [{ count, trip }] = play(
      ["configure", 0, 2000, 0, 0, 0],
      ["trigger", 0, 0, 1, 0, 1, FAR, overrun],
      ["move", 0, 5000, 1000],
      ["wait", 1e6],
      ["pin", HOME, 1],
      ["wait", 1e6],
      ["report", 0],
    ).reports;
    expect(trip?.count).toBeCloseTo(760, -2);
    expect(count - trip!.count).toBe(ranOn);
  });

  it.each([
    [2000, 8000],
    [2001, 2001],
  ])("beside a motor at %i steps a second, a test takes about %i steps", (speed, testSteps) => {
    const script: Line[] = [
      ...open(),
      ["open", -1, -1, -1, ...NO_COILS, -1, -1, -1, 5, 200],
      ["configure", 3, 8e8, 0, 0, 0],
      ["configure", 0, 1e6, 0, 0, 0],
      ["move", 3, 8000, 40000],
      ["wait", 50000],
      ["move", 0, 100, speed],
      ["wait", 1e6],
      ["report", 0],
      ["report", 3],
    ];
    const output = run(textOf(script));
    const [motor, test] = parse(output).reports;
    expect(output).toBe(playOnModel(script));
    expect([motor.count, test.isMoving]).toEqual([100, false]);
    expect(test.count).toBeCloseTo(testSteps, -2);
  });

  it("sends the backlash after a reversal, and does not count it", () => {
    const { risesOf, reports } = play(
      ["configure", 0, 1e6, 30, 0, 0],
      ["move", 0, -10, 1000],
      ["wait", 1e6],
      ["report", 0],
    );
    expect([risesOf(STEP).length, reports[0].count]).toEqual([40, -10]);
  });

  it("keeps a shared enable line low while either motor moves", () => {
    const { edges, risesOf } = play(
      ["configure", 0, 1e6, 0, 0, 0],
      ["configure", 1, 1e6, 0, 0, 0],
      ["move", 0, 10, 1000],
      ["move", 1, 100, 1000],
      ["wait", 1e6],
    );
    const enable = edges.filter((edge) => edge.pin === ENABLE);
    expect(enable.map((edge) => edge.level)).toEqual([1, 0, 1]);
    expect(enable[2].us).toBeGreaterThan(risesOf(STEP_2)[99]);
  });

  it.each([
    [0, "+B -A +C -B +D -C +A -D"],
    [1, "+D -A +C -D +B -C +A -B"],
  ])("half-steps a four-wire motor, with reversed %i", (reversed, changes) => {
    const { edges } = play(
      ["configure", 2, 2000, 0, reversed, 0],
      ["move", 2, 8, 300],
      ["wait", 1e6],
    );
    const seen = edges
      .filter((edge) => COILS.includes(edge.pin))
      .map(({ pin, level }) => (level ? "+" : "-") + "ABCD"[COILS.indexOf(pin)]);
    expect(seen.join(" ")).toBe(`+A ${changes} -A`);
  });

  it("heads the right way between the two ends of the count", () => {
    const [{ count }] = play(
      ["configure", 0, 1e6, 0, 0, 0],
      ["position", 0, -FAR, 1, 0],
      ["move", 0, FAR, 1000],
      ["wait", 100500],
      ["report", 0],
    ).reports;
    expect(count).toBe(96 - FAR);
  });
});
