import { expect, test } from "vitest";
import { randomTrial, violationsIn } from "../../../sim/campaign/trial.js";

const seeds = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

test.each(seeds(25))("the campaign's seed %d breaks no invariant", (seed) => {
  expect(violationsIn(randomTrial(seed))).toEqual([]);
});

test.each([
  ["a homing that fails between two rows", 854],
  ["a dead switch that revives at the hard stop", 1100],
  ["the same on a lead screw", 1220],
])("%s breaks no invariant", (_, seed) => {
  expect(violationsIn(randomTrial(seed))).toEqual([]);
});

test("a seed gives one trial, and the seeds cover every mount and event", () => {
  expect(randomTrial(7)).toEqual(randomTrial(7));
  const trials: any[] = seeds(200).map(randomTrial);
  const kinds = trials.flatMap(({ scenario }) => scenario.events.map((event: any) => event.kind));
  expect(new Set(trials.map(({ config }) => config.mount.kind)).size).toBe(4);
  expect(new Set(kinds).size).toBe(17);
});
