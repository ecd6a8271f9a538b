import { Option, type Command } from "commander";
import { calibrate } from "../calibrate/calibrate.js";
import { alignmentOf, poleFromDrifts } from "../calibrate/polar-alignment.js";
import { summaryOf } from "../calibrate/summary.js";
import { InputError } from "../cli/input-error.js";
import { addTimeFlags, tableInput } from "../cli/table-flags.js";
import { printJson, printLines, type Terminal } from "../cli/terminal.js";
import { readConfig, withSetting } from "../files/config.js";
import { readMeasurements } from "../files/shots.js";
import type { TimeFlags } from "../files/time-rules.js";
import { AZIMUTH_CONVENTIONS, azimuthSentence, type AzimuthFrom } from "../files/tpoint-azimuth.js";
import { refuseOverwrite, WholeFile, writeWhole } from "../files/write-whole.js";
import { checkReportPlace } from "../report/place.js";

interface Flags extends TimeFlags {
  readonly out?: string;
  readonly report?: string;
  readonly azimuthFrom?: AzimuthFrom;
  readonly json?: boolean;
}

const HELP = `
Columns of shots:
  Those of sunward point, and the axis1_deg and axis2_deg at which the face was
  on the source, or the beam on the spot. A TPOINT file in format 4 also serves.
Columns of drifts, which tell how to align a polar mount and give no config:
  start_time, end_time, drift_north_arcsec.

Examples:
  sunward calibrate config.json shots.csv --out calibrated.json --report fit.html
  sunward calibrate polar.json drifts.csv`;

async function run(
  terminal: Terminal,
  configPath: string,
  shotsPath: string,
  flags: Flags,
): Promise<void> {
  const { out, report, azimuthFrom, json } = flags;
  const { settings, text } = readConfig(configPath);
  const inputs = [configPath, shotsPath === "-" ? "/dev/stdin" : shotsPath];
  refuseOverwrite(out, inputs);
  checkReportPlace(report, [...inputs, out]);
  const read = await readMeasurements(shotsPath, settings, {
    ...tableInput(terminal, flags),
    azimuthFrom,
  });
  if ("drifts" in read) {
    if (out !== undefined)
      throw new InputError("drifts give advice, not a config. Remove --out, or give shots.");
    const { latitudeDeg } = settings.site;
    const polarAlignment = alignmentOf(poleFromDrifts(read.drifts, latitudeDeg), latitudeDeg);
    if (report !== undefined) {
      const { driftPage } = await import("../report/drift-page.js");
      writeWhole(report, driftPage(settings, read.drifts, polarAlignment));
    }
    return json
      ? printJson(terminal, { polarAlignment })
      : printLines(terminal, [polarAlignment.advice]);
  }
  const file = out === undefined ? undefined : new WholeFile(out);
  try {
    const nowMs = read.shots.reduce(
      (latest, { unixMs = 0 }) => Math.max(latest, unixMs),
      Date.now(),
    );
    const fit = calibrate(settings, read.shots, nowMs);
    file?.write(withSetting(text, "calibration", fit.calibration));
    if (report !== undefined) {
      const { calibratePage } = await import("../report/calibrate-page.js");
      writeWhole(report, calibratePage(settings, read.shots, fit));
    }
    file?.commit();
    const { tpointAzimuth } = read;
    if (json) return printJson(terminal, { ...fit, tpointAzimuth });
    const opening = tpointAzimuth ? [azimuthSentence(tpointAzimuth)] : [];
    const ending = [report, out].flatMap((path) => (path === undefined ? [] : `Wrote ${path}.`));
    if (out === undefined) {
      ending.push(
        `${report ? "No config" : "Nothing"} was written: add --out FILE to keep this fit.`,
      );
    }
    printLines(terminal, [...opening, ...summaryOf(fit, settings), ...ending]);
  } finally {
    file?.abandon();
  }
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Fit a pointing model to shots, and write a config that has it.")
    .argument("<config>", "the machine's config file")
    .argument("<shots>", "CSV or TPOINT file with a row for each shot; - is standard input")
    .option("--out <file>", "the new config; without it the fit is only shown")
    .option("--report <file>", "write an HTML report with charts")
    .addOption(
      new Option(
        "--azimuth-from <zero>",
        "how a TPOINT run's azimuths count; north and south go through east (default: as its remarks say, or south)",
      ).choices(Object.keys(AZIMUTH_CONVENTIONS)),
    );
  addTimeFlags(command)
    .option("--json", "print one JSON object")
    .addHelpText("after", HELP)
    .action((config: string, shots: string, flags: Flags) => run(terminal, config, shots, flags));
}
