import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../../tools/files/config.js";
import { configWarnings } from "../../../tools/files/config-warnings.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";
import { configAt, mirror, SUN } from "../../support/machine.js";
import { standInSdk } from "../../support/stand-in-sdk.js";

const PANEL = configAt(37.1, -2.36, SUN);
const MIRROR = configAt(37.1, -2.36, mirror([0, -20, 3]));
const ZONED = { ...MIRROR, aim: { ...MIRROR.aim, keepOut: [{ enuM: [9, -10, 1], radiusM: 1 }] } };
const stop = (more = {}) => ({ ...PANEL, safety: { stopSwitch: "normally-closed", ...more } });
const mqtt = (more = {}) => ({
  ...PANEL,
  links: { wifi: { ssid: "barn" }, mqtt: { host: "localhost", ...more } },
});

const CASES: [string, object, RegExp | undefined][] = [
  ["a stop switch", stop(), /^safety.stopLatches is not stated.*Set it to true/],
  ["a stop that latches", stop({ stopLatches: true }), undefined],
  ["a stop that is said not to latch", stop({ stopLatches: false }), undefined],
  ["no stop switch", stop({ stopSwitch: "none" }), undefined],
  ["MQTT", mqtt(), /^links.mqtt.allowOrders is not stated.*Set it to false/],
  ["MQTT that is said to take orders", mqtt({ allowOrders: true }), undefined],
  ["a zone", ZONED, /^safety.homeInSunlight is not stated.*Set it to false/],
  ["a zone, and homing by day", { ...ZONED, safety: { homeInSunlight: true } }, undefined],
  ["an empty list of zones", { ...MIRROR, aim: { ...MIRROR.aim, keepOut: [] } }, undefined],
  ["a sun sensor", { ...MIRROR, sunSensor: { target: "default" } }, undefined],
  [
    "a sun sensor on one axis",
    { ...PANEL, mount: { kind: "single-axis" }, sunSensor: {} },
    /^sunSensor cannot work.*two axes/,
  ],
  [
    "a sun sensor for the Moon",
    { ...PANEL, aim: { ...SUN, source: "moon" }, sunSensor: {} },
    /^sunSensor cannot work.*moonlight/,
  ],
  [
    "a sun sensor on no target",
    { ...MIRROR, sunSensor: { target: "wall" } },
    /^sunSensor cannot work.*one of: default/,
  ],
];

async function expectWarning(args: string[], pattern: RegExp | undefined) {
  const { code, stdout, stderr } = await sunward([...args, "--json"]);
  const { warnings } = JSON.parse(stdout);
  expect([code, warnings]).toEqual([0, pattern ? [expect.stringMatching(pattern)] : []]);
  expect(stderr.match(/(?<=^warning: ).*/gm) ?? []).toEqual(warnings);
}

describe("what a config may not mean", () => {
  it.each(CASES)("sim, with %s", async (_, config, pattern) => {
    const scenario = scratchFile("minute.json", { until: "00:01" });
    await expectWarning(["sim", scratchFile("c.json", config), "--scenario", scenario], pattern);
  });

  it.each([CASES[0], CASES[1], CASES[4], CASES[6], CASES[10]])(
    "build, with %s",
    async (_, config, pattern) => {
      standInSdk();
      const flags = ["--board", "esp32-s3-devkit", "--out", scratchFolder()];
      await expectWarning(["build", scratchFile("c.json", config), ...flags], pattern);
    },
  );

  it("keeps the meaning of a released config", () => {
    const { safety, links } = readConfig(
      scratchFile("c.json", { ...mqtt(), ...stop(), ...ZONED }),
    ).settings;
    expect([safety.stopLatches, safety.homeInSunlight, links?.mqtt?.allowOrders]).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe("the examples", () => {
  const configs = readdirSync("examples").filter((file) => file.endsWith(".json"));
  it.each([...configs, "field/tower.json"])("%s leaves nothing to an unsafe default", (file) => {
    const { config, settings } = readConfig(`examples/${file}`);
    expect(configWarnings(config, settings)).toEqual([]);
  });

  it.each([
    ['"mqtt"', '"allowOrders"'],
    ['"keepOut"', '"homeInSunlight": false'],
    ['"stopSwitch": "normally', '"stopLatches": true'],
  ])("in the manual that have %s state %s", (part, value) => {
    const pages = readdirSync("docs").filter((file) => file.endsWith(".md"));
    const blocks = pages.flatMap(
      (page) => readFileSync(`docs/${page}`, "utf8").match(/```json[^`]*/g) ?? [],
    );
    expect(blocks.length).toBeGreaterThan(0);
    expect(blocks.filter((block) => block.includes(part) && !block.includes(value))).toEqual([]);
  });
});
