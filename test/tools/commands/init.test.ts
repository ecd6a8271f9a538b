import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../../tools/files/config.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";

const SITE = ["--site", "37.1, -2.36"];

async function init(args: string[], typed = "") {
  const path = join(scratchFolder(), "my config.json");
  const result = await sunward(["init", path, ...args], typed);
  const file = existsSync(path) ? readConfig(path) : undefined;
  return { ...result, path, config: file?.config as any, settings: file?.settings };
}

describe("sunward init", () => {
  it.each([
    ["37.1, -2.36", 37.1, -2.36],
    [`37°06'00"N 2°21'36"W`, 37.1, -2.36],
    ["33,87 S; 151,21 E", -33.87, 151.21],
    ["-33.87 151.21", -33.87, 151.21],
    ["https://maps.example/place/x/@37.2,-2.5,17z/data=!3d37.1!4d-2.36", 37.1, -2.36],
    ["https://maps.example/#map=15/-33.87/151.21", -33.87, 151.21],
  ])("takes the site %s", async (site, latitudeDeg, longitudeDeg) => {
    const { config } = await init(["--site", site]);
    expect(config.site).toEqual({ latitudeDeg, longitudeDeg, heightM: 0 });
  });

  it.each([
    ["", 96000, 96000],
    ["--motor 1.8 --microsteps 1/8 --gearing 50:1", 80000, 80000],
    ["--motor 0.9° --microsteps 4 --gearing 60:20x10 --gearing2 5", 48000, 8000],
    ["--motor 48 --microsteps 2 --gearing 63,5", 6096, 6096],
    ["--board esp32-c3-desk --gearing 3 --gearing2 1", 12288, 4096],
  ])("works out steps from '%s'", async (flags, first, second) => {
    const { settings } = await init([...SITE, ...flags.split(" ").filter(Boolean)]);
    const { axis1, axis2 } = settings!.mount;
    expect([axis1.stepsPerTurn, axis2.stepsPerTurn]).toEqual([first, second]);
  });

  it("asks its questions, and takes an empty answer as the default", async () => {
    const { config, stderr } = await init(
      [],
      "37.1 N 2.36 W\n500 m\n\nheliostat\n0 -20 3\n\n8\n10\n\n",
    );
    expect(stderr).toContain("Microsteps [16]: ");
    expect(config).toMatchObject({
      site: { latitudeDeg: 37.1, longitudeDeg: -2.36, heightM: 500 },
      mount: { kind: "azimuth-elevation", axis2: { stepsPerTurn: 16000 } },
      aim: { kind: "heliostat", targetEnuM: [0, -20, 3] },
    });
  });

  it("writes the safe values for a stop switch and for zones", async () => {
    const zones = ["--keep-out", "6,-20,3,1.5", "--keep-out", "-9; 4; 2; 0,5"];
    const flags = [...SITE, "--target", "0,-20,3", "--stop-switch", "normally-closed", ...zones];
    const typed =
      "37.1 -2.36\n\n\nheliostat\n0 -20 3\n\n\n\n\nnormally-closed\n6 -20 3 1.5\n-9 4 2 0.5\n";
    for (const { config, stdout } of [await init(flags), await init([], typed)]) {
      expect(config.safety).toEqual({
        stopSwitch: "normally-closed",
        stopLatches: true,
        homeInSunlight: false,
      });
      expect(config.aim.keepOut).toEqual([
        { enuM: [6, -20, 3], radiusM: 1.5 },
        { enuM: [-9, 4, 2], radiusM: 0.5 },
      ]);
      expect(stdout).toMatch(/waits for `resume`[^]*waits for dusk/);
    }
    expect((await init([...SITE, "--target", "0,-20,3"])).config).not.toHaveProperty("safety");
  });

  it("points at the JSON Schema", async () => {
    const { config, path } = await init(["--lat", "37.1", "--lon", "-2.36"]);
    const schema = readFileSync(new URL(config.$schema, pathToFileURL(path)), "utf8");
    expect(JSON.parse(schema).title).toBe("Sunward config");
  });

  it.each([
    [[], "--site is needed"],
    [["--site", "Almería"], "is not a latitude and a longitude"],
    [["--lat", "37"], "both --lat and --lon"],
    [[...SITE, "--aim", "heliostat"], "--target is needed"],
    [[...SITE, "--aim", "sun", "--target", "1,2,3"], "--target is for a heliostat"],
    [[...SITE, "--target", "1,2"], "is not three numbers"],
    [[...SITE, "--keep-out", "6,-20,3,1"], "--keep-out is for a heliostat"],
    [[...SITE, "--target", "0,-20,3", "--keep-out", "6,-20,3"], "is not four numbers"],
    [[...SITE, "--target", "0,-20,3", "--keep-out", "6,-20,3,-1"], "aim.keepOut.0.radiusM"],
    [[...SITE, "--target", "0,-20,3", "--keep-out", "0,-10,1.5,1"], "is in line with"],
    [[...SITE, "--stop-switch", "normaly-closed"], 'Did you mean "normally-closed"?'],
    [[...SITE, "--stop-switch", "normally-open", "--board", "esp32-c3-desk"], "has no pin"],
    [[...SITE, "--stop-switch", "closed"], "is not one of none, normally-open, normally-closed.\n"],
    [[...SITE, "--mount", "polr"], 'Did you mean "polar"?'],
    [[...SITE, "--gearing", "1:30"], "motor's turns first"],
    [[...SITE, "--gearing", "1e6"], "mount.axis1.stepsPerTurn"],
    [[...SITE, "--mount", "single-axis", "--target", "0,-20,3"], "on a single axis"],
  ])("refuses %j and writes nothing", async (args, message) => {
    const { code, stderr, config } = await init(args);
    expect(stderr).toContain(message);
    expect([code, config]).toEqual([2, undefined]);
  });

  it("replaces a file only with --force", async () => {
    const path = scratchFile("old.json", "calibrated");
    expect((await sunward(["init", path, ...SITE])).stderr).toContain("already exists");
    expect(readFileSync(path, "utf8")).toBe("calibrated");
    await sunward(["init", path, ...SITE, "--force"]);
    expect(readConfig(path).settings.site.latitudeDeg).toBe(37.1);
  });
});
