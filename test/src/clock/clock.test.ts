import { expect, test } from "vitest";
import { rig } from "./rig.js";
import { rmc } from "./sentences.js";

const DAY_S = 86_400;

test.each([0, 250, 562, 563, 999])("finds the edge of an RTC that is %i ms ahead", (offsetMs) => {
  const { clock, chip, run, now } = rig({ hasGps: false });
  chip.offsetMs = offsetMs;
  expect([clock.trusted, clock.now()]).toEqual([false, NaN]);
  run(1.1);
  expect([clock.trusted, clock.source, clock.reason]).toEqual([true, "rtc", ""]);
  expect(Math.abs(clock.now() - now() - offsetMs)).toBeLessThanOrEqual(10);
});

test("follows the RTC, not a crystal that is 40 ppm off", () => {
  const { run } = rig({ hasGps: false, crystalPpm: 40 });
  run(2);
  expect(run(DAY_S)).toBeLessThan(25);
});

test("a routine check of the RTC waits for the motors to rest, but a minute at most", () => {
  const { clock, counts, motors, run } = rig({ hasGps: false });
  const readsIn = (seconds: number) => {
    counts.rtcReads = 0;
    run(seconds);
    return counts.rtcReads;
  };
  motors.areStepping = true;
  run(2);
  expect(clock.source).toBe("rtc");
  expect(readsIn(350)).toBe(0);
  expect(readsIn(15)).toBeGreaterThan(0);
  expect(readsIn(320)).toBe(0);
  motors.areStepping = false;
  expect(readsIn(0.3)).toBeGreaterThan(0);
});

test("a time set by hand reaches the RTC while the motors run", () => {
  const { clock, chip, motors, run, now } = rig({ hasGps: false });
  motors.areStepping = true;
  run(2);
  clock.setByHand(now() + 60_000);
  run(3);
  expect(Math.abs(chip.errorMs - 60_000)).toBeLessThan(100);
});

test("a cold start leaves a good RTC alone, and so does the fix", () => {
  const { clock, counts, faults, run } = rig();
  run(2);
  expect(run(25)).toBeLessThanOrEqual(10);
  expect([clock.source, clock.latitudeDeg]).toEqual(["rtc", NaN]);
  expect(run(3600)).toBeLessThan(100);
  expect([clock.source, counts.rtcWrites, faults]).toEqual(["gps", 0, []]);
  expect(clock.latitudeDeg).toBeCloseTo(-33.868, 6);
  expect(clock.longitudeDeg).toBeCloseTo(-70.5, 6);
});

test("after a dead battery the time is untrusted until GPS sets the RTC", () => {
  const { clock, chip, rtc, counts, faults, run } = rig();
  chip.killBattery();
  run(29);
  expect([clock.trusted, clock.now()]).toEqual([false, NaN]);
  expect(clock.reason).toMatch(/RTC .* stopped/);
  run(15);
  expect(rtc.read()).not.toBeNaN();
  expect(Math.abs(chip.errorMs)).toBeLessThan(100);
  expect(run(3600)).toBeLessThan(100);
  expect([counts.rtcWrites, faults]).toEqual([1, [expect.stringMatching(/battery/)]]);
});

test.each(["throws", "floats"] as const)("GPS serves when the RTC's bus %s", (fault) => {
  const { chip, faults, notes, run } = rig();
  chip.busFault = fault;
  run(45);
  expect(run(3600)).toBeLessThan(100);
  expect([faults.length, notes]).toEqual([1, ["Time comes from GPS."]]);
});

test("an RTC that does not count gives no time", () => {
  const { clock, chip, run } = rig({ hasGps: false });
  chip.driftPpm = -1e6;
  run(60);
  expect(clock.trusted).toBe(false);
});

test("an RTC from before the build date gives no time", () => {
  const { clock, chip, run } = rig({ hasGps: false });
  chip.offsetMs = -2 * DAY_S * 1000;
  run(60);
  expect([clock.trusted, clock.reason]).toEqual([false, expect.stringMatching(/build date/)]);
});

test("GPS keeps a drifting RTC in step, which takes over when GPS goes", () => {
  const { clock, chip, receiver, counts, run } = rig({ crystalPpm: -40 });
  chip.driftPpm = 20;
  run(2);
  expect(run(DAY_S)).toBeLessThan(300);
  expect(counts.rtcWrites).toBeLessThanOrEqual(6);
  receiver.silent = true;
  expect(run(900)).toBeLessThan(800);
  expect(clock.source).toBe("rtc");
});

test("accepts the step when stale leap seconds are put right", () => {
  const { clock, chip, receiver, notes, run, now } = rig();
  receiver.timeOffsetMs = 3000;
  run(750);
  expect(Math.abs(clock.now() - now() - 3000)).toBeLessThan(100);
  receiver.timeOffsetMs = 0;
  run(70);
  expect(run(600)).toBeLessThan(100);
  expect(Math.abs(chip.errorMs)).toBeLessThan(100);
  expect(notes).toContain("Clock stepped by -3 s to match GPS.");
});

test("a receiver past its week rollover gives today's date", () => {
  const { receiver, run } = rig({ hasRtc: false });
  receiver.weekRollover = true;
  run(45);
  expect(run(300)).toBeLessThan(100);
});

test.each(["silent", "noFix", "garbage"] as const)("no time while GPS is %s", (fault) => {
  const { clock, receiver, counts, run } = rig({ hasRtc: false });
  receiver[fault] = true;
  run(DAY_S / 8);
  counts.callbacks = 0;
  run(600);
  expect([clock.trusted, clock.reason]).toEqual([false, "no GPS fix yet, and no RTC"]);
  expect(counts.callbacks).toBeLessThan(2 * 600);
  receiver[fault] = false;
  run(70);
  expect(run(60)).toBeLessThan(100);
});

test("says so when the board has no time source", () => {
  const { clock, run } = rig({ hasRtc: false, hasGps: false });
  run(60);
  expect([clock.trusted, clock.reason]).toEqual([false, expect.stringMatching(/neither/)]);
});

test.each([
  ["one lone sentence", 1],
  ["a receiver stuck on one second", 40],
])("takes no time from %s", (_name, repeats) => {
  const { clock, receiver, fifo, run } = rig({ hasRtc: false });
  receiver.silent = true;
  for (let count = 0; count < repeats; count++) {
    run(0.5);
    fifo.push(...Buffer.from(rmc("120000", "010130")));
  }
  run(60);
  expect(clock.latitudeDeg).toBeCloseTo(48.1173, 6);
  expect(clock.trusted).toBe(false);
});

test("takes no time from what waited in the UART", () => {
  const { clock, receiver, fifo, run } = rig({ hasRtc: false });
  receiver.silent = true;
  for (const time of ["120000", "120001", "120002"]) fifo.push(...Buffer.from(rmc(time, "010130")));
  run(30);
  expect([fifo.length, clock.trusted]).toEqual([0, false]);
});

test("a bus that is slow to clear, at any moment, does not shift the RTC's edge", () => {
  for (let atMs = 500; atMs < 600; atMs += 7) {
    const { chip, faults, run, now } = rig({ hasGps: false });
    run(atMs / 1000);
    chip.stuckUntilMs = now() + 50;
    run(2);
    expect(run(60)).toBeLessThanOrEqual(15);
    expect(faults).toEqual([]);
  }
});

test("a bus that stays stuck costs 51 ms a try, and the time comes once it is free", () => {
  const { clock, chip, rtc, run, now } = rig({ hasGps: false });
  chip.stuckUntilMs = now() + 60_000;
  const beforeMs = now();
  expect([rtc.read(), now() - beforeMs]).toEqual([NaN, 51]);
  run(59);
  expect(clock.trusted).toBe(false);
  run(13);
  expect(run(60)).toBeLessThanOrEqual(10);
});

test("a callback of over a second does not make the RTC seem broken", () => {
  const { faults, run, block } = rig({ hasGps: false });
  run(0.4);
  block(1500);
  run(2);
  expect([run(60) <= 10, faults]).toEqual([true, []]);
});

test.each([2 ** 31 - 500, 2 ** 31 - 35_000, -35_000])("the tick count wraps from %i", (tick) => {
  const [plain, wrapping] = [rig(), rig({ firstTick: tick })];
  for (const { chip, run } of [plain, wrapping]) {
    chip.offsetMs = 4000;
    run(120);
  }
  expect(Math.abs(wrapping.clock.now() - wrapping.now())).toBeLessThan(100);
  expect([wrapping.clock.now(), wrapping.notes]).toEqual([plain.clock.now(), plain.notes]);
});

test("with every source gone, it holds the time for three days, and recovers", () => {
  const { clock, chip, faults, run } = rig({ hasGps: false });
  run(2);
  chip.busFault = "floats";
  expect(run(2.9 * DAY_S)).toBeLessThanOrEqual(10);
  expect(clock.source).toBe("holdover");
  run(0.2 * DAY_S);
  expect([clock.trusted, clock.now(), faults.length]).toEqual([false, NaN, 2]);
  chip.busFault = "none";
  run(12);
  expect(run(60)).toBeLessThanOrEqual(10);
});
