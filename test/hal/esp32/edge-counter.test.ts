import { expect, it } from "vitest";
import { DebouncedCount } from "../../../sim/board/edge-counter.js";
import { Random } from "../../../sim/plant/random.js";
import { describeHostC } from "../../support/host-c.js";

/** As edge-counter.c reads them. */
type Event = readonly [action: "O" | "C" | "o" | "c" | "t" | "h", atUs: number];

interface Sensor {
  /** The part of each period for which it is closed. */
  readonly duty: number;
  /** How long an edge takes to settle, at most. */
  readonly bounceUs: (periodUs: number) => number;
  /** The most times that it springs back. */
  readonly rebounds: number;
}

const CLEAN: Sensor = { duty: 0.5, bounceUs: () => 0, rebounds: 0 };
/** The worst that edge-counter.h allows. */
const worstBounceUs = (periodUs: number) => Math.min(2000, periodUs / 8);
const REED: Sensor = { duty: 0.5, bounceUs: worstBounceUs, rebounds: 4 };
const SEEDS = Array.from({ length: 20 }, (_, i) => i + 1);

/** One closing for each period. It starts just short of where 32 bits of microseconds wrap. */
function train(random: Random, periodsUs: number[], { duty, bounceUs, rebounds }: Sensor) {
  let startUs = 2 ** 32 - 20_000;
  const events: Event[] = [["O", startUs - 100]];
  const edge = (to: "o" | "c", atUs: number, periodUs: number) => {
    const length = 2 * random.whole(0, rebounds);
    const laterUs = Array.from({ length }, () => random.between(0, bounceUs(periodUs)));
    [0, ...laterUs.sort((a, b) => a - b)].forEach((us, i) =>
      events.push([i % 2 === 0 ? to : to === "o" ? "c" : "o", Math.round(atUs + us)]),
    );
  };
  for (const periodUs of periodsUs) {
    edge("c", startUs, periodUs);
    edge("o", startUs + duty * periodUs, periodUs);
    startUs += periodUs;
  }
  // A last closing that lasts, so that a short opening before it is seen for what it is.
  events.push(["c", Math.round(startUs)], ["t", Math.round(startUs) + 1e6]);
  return { events, closings: periodsUs.length + 1 };
}

/** From 10 Hz to `hz` at a tenth more each turn, and on at that rate. */
function spinUp(hz: number, turns = 200) {
  const rate = (turn: number) => Math.min(hz, 10 * 1.1 ** turn);
  return Array.from({ length: turns }, (_, turn) => 1e6 / rate(turn));
}

function model(events: Event[]) {
  let counter = new DebouncedCount(false);
  const counts: number[] = [];
  for (const [action, atUs] of events) {
    if (action === "O" || action === "C") counter = new DebouncedCount(action === "C");
    else if (action === "t") counts.push(counter.take(atUs));
    else if (action === "h") counts.push(counter.takeHeld(atUs));
    else counter.see(action === "c", atUs);
  }
  return counts;
}

const sum = (counts: number[]) => counts.reduce((a, b) => a + b, 0);
const FILES = ["hal/esp32/logic/edge-counter.c", "test/hal/esp32/edge-counter.c"];

describeHostC("the edge counter, in C and in the simulator", FILES, (run) => {
  /** What each reading gives. The two must agree. */
  function count(events: Event[]) {
    const counts = run(events.flat().join(" ")).trim().split("\n").map(Number);
    expect(model(events)).toEqual(counts);
    return counts;
  }

  function expectExact(make: (random: Random) => ReturnType<typeof train>) {
    const trains = SEEDS.map((seed) => make(new Random(seed)));
    expect(count(trains.flatMap((t) => t.events))).toEqual(trains.map((t) => t.closings));
  }

  it.each([0.01, 1.5, 40, 83, 130, 200, 700, 2000])("counts a bouncing reed at %s Hz", (hz) => {
    expectExact((random) =>
      train(random, spinUp(hz), { ...REED, duty: random.between(0.25, 0.75) }),
    );
  });

  it.each([1.5, 200, 2000])("counts slow edges that chatter, at %s Hz", (hz) => {
    expectExact((random) => train(random, spinUp(hz), { ...REED, rebounds: 25 }));
  });

  it.each([0.1, 0.9])("counts a sensor that is closed for %s of each turn", (duty) => {
    expectExact((random) => train(random, spinUp(random.between(1, 2000)), { ...CLEAN, duty }));
  });

  it("follows gusts and lulls of up to 30% a turn", () => {
    expectExact((random) => {
      let hz = 20;
      const next = () => (hz = Math.max(5, Math.min(2000, hz * 1.3 ** random.between(-1, 1))));
      return train(
        random,
        Array.from({ length: 1500 }, () => 1e6 / next()),
        REED,
      );
    });
  });

  const jumps = (random: Random) =>
    [2, 2000, 30, 400, 2, 150].flatMap((hz) => Array(100).fill(1e6 / hz / random.between(0.8, 1)));

  it("loses no clean closing when the rate jumps", () => {
    expectExact((random) => train(random, jumps(random), CLEAN));
  });

  it.each([150, 400, 2000])("errs briefly when a bouncing reed jumps from 2 to %s Hz", (hz) => {
    const errorsAfter = (turns: number) => {
      const periodsUs = [5e5, 5e5, ...Array(turns).fill(1e6 / hz)];
      const trains = SEEDS.map((seed) => train(new Random(seed), periodsUs, REED));
      return count(trains.flatMap((t) => t.events)).map((n, i) => n - trains[i].closings);
    };
    const errors = errorsAfter(30);
    expect(errorsAfter(600)).toEqual(errors);
    expect(Math.min(...errors)).toBeGreaterThanOrEqual(-1);
    expect(Math.max(...errors)).toBeLessThan(20);
  });

  it.each(["o", "c"] as const)(
    "takes no spike under 40 µs for a closing, at rest on %s",
    (rest) => {
      const spikes = (widthUs: number): Event[] => [
        [rest === "o" ? "O" : "C", 0],
        ...SEEDS.flatMap((i): Event[] => [
          [rest === "o" ? "c" : "o", i * 20_000],
          [rest, i * 20_000 + widthUs],
        ]),
        ["t", 1e6],
      ];
      expect(count([...spikes(39), ...spikes(40)])).toEqual([0, SEEDS.length]);
    },
  );

  it.each([
    { rest: "o", pressed: "c", restBit: 2 },
    { rest: "c", pressed: "o", restBit: 1 },
  ] as const)("remembers a press of 20 ms once, at rest on $rest", ({ rest, pressed, restBit }) => {
    const press = (forUs: number): Event[] => [
      [rest === "o" ? "O" : "C", 0],
      [pressed, 1e5],
      // A spike of noise does not cut it in two.
      [rest, 1e5 + 9000],
      [pressed, 1e5 + 9030],
      [rest, 1e5 + forUs],
      ["h", 1e6],
      ["h", 2e6],
    ];
    expect(count([...press(19_999), ...press(20_000)])).toEqual([restBit, 0, 3, 0]);
  });

  it("reads an oscillating input as its top rate, not as calm, and then recovers", () => {
    const noise = (length: number) =>
      Array.from({ length }, (_, i): Event => [i % 2 === 0 ? "c" : "o", 2 * i]);
    const closing = (atUs: number): Event[] => [
      ["c", atUs],
      ["o", atUs + 1e4],
    ];
    const second = (edges: number): Event[] => [["O", 0], ...noise(edges), ["t", 1e6]];
    const events: Event[] = [...second(99_998), ...second(120_000), ...closing(15e5), ["t", 2e6]];
    expect(count(events)).toEqual([0, 2000, 1]);
  });

  // ESP-IDF's interrupt watchdog allows 300 ms. On two cores, a reading may come meanwhile.
  it("stops listening to edges that never pause before the watchdog would restart the chip", () => {
    const noise = (fromUs: number, toUs: number) =>
      Array.from({ length: (toUs - fromUs) / 5 }, (_, i): Event => [
        i % 2 ? "o" : "c",
        fromUs + 5 * i,
      ]);
    const until = (toUs: number): Event[] => [
      ["O", 0],
      ...noise(0, 150_000),
      ["t", 150_000],
      ...noise(150_000, toUs),
      ["t", 1e6],
    ];
    expect(count([...until(190_000), ...until(210_000)])).toEqual([0, 0, 0, 2000]);
  });

  it("does not read a gale as calm when 30 kHz noise hides each opening", () => {
    const turn = (startUs: number): Event[] =>
      Array.from({ length: 600 }, (_, i): Event => [i % 2 ? "c" : "o", startUs + 17 * i]);
    const gale = Array.from({ length: 50 }, (_, i) => turn(20_000 * i)).flat();
    expect(count([["C", 0], ...gale, ["t", 1e6], ["t", 2e6]])).toEqual([2000, 0]);
  });

  it.each([1, 2, 3, 4])(
    "agrees on noise, and gives one total whenever it is read, seed %s",
    (seed) => {
      const random = new Random(seed);
      let atUs = 0;
      const events: Event[] = [[random.pick(["O", "C"]), 0]];
      for (let i = 0; i < 5000; i++) {
        atUs += random.whole(0, random.pick([50, 50, 500, 500, 4000, 20_000]));
        events.push([random.pick(["o", "c", "o", "c", "t"]), atUs]);
      }
      const last: Event = ["t", atUs + 1e6];
      const [total] = count([...events.filter(([action]) => action !== "t"), last]);
      expect(sum(count([...events, last]))).toBe(total);
      expect(total).toBeGreaterThan(300);
    },
  );
});
