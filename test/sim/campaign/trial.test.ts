import { expect, test } from "vitest";
import { randomTrial } from "../../../sim/campaign/random-trial.js";
import { STORIES } from "../../../sim/campaign/stories.js";
import { verdictOnSeed } from "../../../sim/campaign/trial.js";
import { EVENT, type EventKind } from "../../../sim/scenario/events.js";
import { readScenario } from "../../../sim/scenario/scenario.js";
import { readSettings } from "../../../src/settings/schema.js";
import { bundleCampaign, verdictsOn } from "../../../tools/sim/seed-pool.js";
import { scratchFile, sunward } from "../../support/cli.js";

const seeds = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const trials: any[] = seeds(300).map(randomTrial);

test.each(seeds(100))("the campaign's seed %d breaks no invariant", (seed) => {
  expect(verdictOnSeed(seed).violations).toEqual([]);
});

test("a seed gives one trial, whose two files are accepted", () => {
  expect(randomTrial(7)).toEqual(trials[6]);
  for (const { config, scenario } of JSON.parse(JSON.stringify(trials))) {
    expect(() => readScenario(scenario, readSettings(config))).not.toThrow();
  }
});

test("300 seeds cover every story, mount and event", () => {
  const kinds: EventKind[] = (EVENT as any).fields.kind.choices;
  const events = trials.flatMap(({ scenario }) => scenario.events);
  expect(new Set(trials.map(({ scenario }) => scenario.about)).size).toBe(STORIES.length);
  expect(new Set(trials.map(({ config }) => config.mount.kind)).size).toBe(4);
  expect(new Set(events.map(({ kind }) => kind))).toEqual(new Set(kinds));
});

test("verdicts are the same on any number of threads, and come in order", async () => {
  const script = await bundleCampaign();
  const here = [4, 5, 6, 7].map(verdictOnSeed);
  for (const threads of [1, 3]) {
    const there = [];
    for await (const verdict of verdictsOn(script, 4, 4, threads)) there.push(verdict);
    expect(there).toEqual(here);
  }
});

test("a seed's files give the same links and orders in `sim`", async () => {
  const { config, scenario } = trials.find(
    (trial) =>
      trial.scenario.about === "Orders from every side" &&
      ["mqtt", "modbus"].every((kind) => trial.scenario.events.some((e: any) => e.kind === kind)),
  );
  const files = [scratchFile("c.json", config), "--scenario", scratchFile("s.json", scenario)];
  const { violations, events } = JSON.parse(
    (await sunward(["sim", ...files, "--check", "--json"])).stdout,
  );
  expect(violations).toEqual([]);
  for (const answer of [/^mqtt: .*"ok":/, /^modbus: (written|exception)/]) {
    expect(events.map(({ message }: any) => message)).toContainEqual(expect.stringMatching(answer));
  }
});
