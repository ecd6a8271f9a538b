import type { Command } from "commander";
import { SITE } from "../../src/settings/site.js";
import { SKY } from "../../src/settings/sky.js";
import { addTimeFlags, tableInput } from "../cli/table-flags.js";
import { printJson, printLines, type Terminal } from "../cli/terminal.js";
import { readConfig } from "../files/config.js";
import { rangeOf } from "../files/number.js";
import type { TimeFlags } from "../files/time-rules.js";
import { locate } from "../locate/locate.js";
import { ARCMINUTE, type Limb } from "../locate/reduction.js";
import { parseLimb, readSights } from "../locate/sights-file.js";
import { checkSite } from "../locate/site-check.js";
import { locationLines } from "../locate/text.js";
import { numeric } from "../survey/options.js";
import { parsePlace } from "../survey/places.js";
import type { LatLon } from "../survey/routes.js";

interface Flags extends TimeFlags {
  readonly config?: string;
  readonly limb?: Limb;
  readonly eyeHeight?: number;
  readonly indexError?: number;
  readonly height?: number;
  readonly pressure?: number;
  readonly temperature?: number;
  readonly dut1?: number;
  readonly noise?: number;
  readonly near?: LatLon;
  readonly json?: boolean;
}

const HELP = `
Columns:
  time and elevation_deg, as read. Optional: limb, and azimuth_deg from any zero, for true north.
  Or time, axis1_deg and axis2_deg, with the face straight at the Sun.

The exit code is 1 if the sights contradict the config's site.

Examples:
  sunward locate sights.csv --limb lower --eye-height 5.4
  sunward locate sights.csv --config config.json`;

async function run(path: string, flags: Flags, terminal: Terminal): Promise<void> {
  const settings = flags.config === undefined ? undefined : readConfig(flags.config).settings;
  const site = settings?.site;
  const sights = await readSights(path, {
    input: tableInput(terminal, flags),
    limb: flags.limb ?? "centre",
    instrument: {
      indexError: (flags.indexError ?? 0) * ARCMINUTE,
      eyeHeightM: flags.eyeHeight ?? 0,
      air: {
        heightM: flags.height ?? site?.heightM ?? flags.eyeHeight,
        pressureHpa: flags.pressure ?? site?.pressureHpa,
        temperatureC: flags.temperature ?? site?.temperatureC,
      },
    },
    sky: { dut1S: flags.dut1 ?? settings?.sky.dut1S, deltaTS: settings?.sky.deltaTS },
    settings,
  });
  const location = locate(sights, {
    sigma: flags.noise && flags.noise * ARCMINUTE,
    near: flags.near,
  });
  const { candidates, weakGeometry, scattered } = location;
  const ambiguous = candidates.length > 1;
  const config = site
    ? checkSite(site, candidates, !(ambiguous || weakGeometry || scattered))
    : null;
  if (config && config.verdict !== "agrees" && config.verdict !== "unconfirmed")
    terminal.exitCode = 1;
  if (!flags.json) return printLines(terminal, locationLines(location, config));
  const unknown = { latitudeDeg: null, longitudeDeg: null, ellipse: null, north: null };
  printJson(terminal, { ...(ambiguous ? unknown : candidates[0]), ambiguous, ...location, config });
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Find the site, and true north, from timed elevations of the Sun.")
    .argument("<sights>", "CSV with a row for each sight; - is standard input")
    .option("--config <file>", "check this config's site, and take its mount and air")
    .option("--limb <limb>", "lower, upper or centre (the default)", (text) =>
      parseLimb(text, "--limb"),
    )
    .addOption(
      numeric("--eye-height <m>", "above the sea, if its horizon was the reference", {
        min: 0,
        max: 9000,
      }),
    )
    .addOption(
      numeric("--index-error <arcmin>", "how much the instrument reads too high", {
        min: -600,
        max: 600,
      }),
    )
    .addOption(numeric("--height <m>", "above sea level, for refraction", rangeOf(SITE, "heightM")))
    .addOption(
      numeric("--pressure <hPa>", "at the site; 0 for no refraction", rangeOf(SITE, "pressureHpa")),
    )
    .addOption(numeric("--temperature <C>", "of the air", rangeOf(SITE, "temperatureC")))
    .addOption(numeric("--dut1 <s>", "UT1 − UTC", rangeOf(SKY, "dut1S")))
    .addOption(
      numeric("--noise <arcmin>", "standard deviation of a sight; default: estimated", {
        min: 0.01,
        max: 600,
      }),
    )
    .option("--near <place>", "a rough latitude and longitude, if two places fit", (text) =>
      parsePlace(text, "--near"),
    );
  addTimeFlags(command)
    .option("--json", "print one JSON object")
    .addHelpText("after", HELP)
    .action((path: string, flags: Flags) => run(path, flags, terminal));
}
