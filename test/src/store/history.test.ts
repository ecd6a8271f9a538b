import { expect, test } from "vitest";
import { EventLog } from "../../../src/store/event-log.js";
import { Records } from "../../../src/store/records.js";
import { Restarts } from "../../../src/store/restarts.js";
import { Shots } from "../../../src/store/shots.js";
import { Flash } from "./flash.js";

const MIDNIGHT = Date.UTC(2027, 5, 21);
const shot = (n) => ({
  timeMs: MIDNIGHT + n,
  axis1Deg: n / 8,
  axis2Deg: -1,
  source: n % 3 ? "sun" : "moon",
  spotEnuM: null,
});

test.each([MIDNIGHT, NaN])(
  "a fault and a reset every 30 s cost 24 writes a day (%d)",
  (startMs) => {
    const flash = new Flash();
    for (let second = 0; second < 86_400; second += 30) {
      const log = new EventLog(new Records(flash), { now: () => startMs + 1000 * second });
      log.add(`fault ${second}`);
      log.flush();
    }
    expect(flash.writes).toBe(24);
  },
);

test("the log counts repeats, and gathers 20 s of them into one write", () => {
  const flash = new Flash();
  const open = () => new EventLog(new Records(flash), { now: () => MIDNIGHT });
  const log = open();
  for (let second = 0; second < 20; second++) {
    expect(flash.writes).toBe(0);
    log.add("jam");
    log.tick();
  }
  expect(open().entries()).toEqual([[MIDNIGHT / 1000, 20, "jam"]]);
  log.add("jam");
  expect([log.entries()[0][1], log.entries()[0][1]]).toEqual([21, 21]);
});

test("events from before the time was known are dated by counting back, and stay in order", () => {
  const events = { 0: "started", 2: "no time", 9: "jam", 12: "doubt", 13: "more doubt" };
  let second = 0;
  const isKnown = () => (second >= 5 && second < 11) || second >= 15;
  const clock = { now: () => (isKnown() ? MIDNIGHT + 1000 * second : NaN) };
  const log = new EventLog(new Records(new Flash()), clock);
  for (; second < 30; log.tick(), second++) if (events[second]) log.add(events[second]);
  const times = log.entries().map(([timeS]) => timeS! - MIDNIGHT / 1000);
  expect(times).toEqual([...times].sort((a, b) => a - b));
  Object.keys(events).forEach((at, i) => expect([0, 1, 2]).toContain(times[i] - Number(at)));
});

test("resets in a row lengthen the hold, and stop costing writes", () => {
  const flash = new Flash();
  const boot = (reason) => new Restarts(new Records(flash), reason).holdS;
  expect(Array.from({ length: 8 }, () => boot("Task WDT"))).toEqual([
    0, 0, 60, 240, 960, 3840, 3840, 3840,
  ]);
  expect([flash.writes, boot("External Pin"), boot("Panic")]).toEqual([6, 0, 0]);
});

test("power-ons between brown-outs are not held, and cost no writes", () => {
  const flash = new Flash();
  const boot = (reason) => new Restarts(new Records(flash), reason).holdS;
  for (let i = 0; i < 100; i++) expect([boot("Brownout"), boot("Power-On")][1]).toBe(0);
  expect(flash.writes).toBe(6);
});

test("the ring keeps the latest shots, and ids go on after a restart and a clear", () => {
  const flash = new Flash();
  const open = () => new Shots(new Records(flash));
  for (let n = 1; n <= 130; n++) open().add(shot(n));
  const all = [];
  for (let page = open().after(0); page.length > 0; page = open().after(page.at(-1)!.id)) {
    all.push(...page);
  }
  expect(all).toEqual(Array.from({ length: 114 }, (_, i) => ({ id: 17 + i, ...shot(17 + i) })));
  open().clear();
  expect(open().after(0)).toEqual([]);
  open().add(shot(131));
  expect(open().after(0)).toEqual([{ id: 131, ...shot(131) }]);
});
