import type { Command } from "commander";
import type { Vector } from "../../src/math/vector.js";
import { Pointing } from "../../src/mount/pointing.js";
import type { Settings } from "../../src/settings/schema.js";
import { InputError } from "../cli/input-error.js";
import {
  addTimeFlags,
  KEEP_COLUMNS,
  refuseColumnFlagsAlone,
  tableInput,
  type InputFlags,
} from "../cli/table-flags.js";
import { printJson, printLines, type Terminal } from "../cli/terminal.js";
import { readConfig } from "../files/config.js";
import { printTable, type Cell } from "../files/csv-writer.js";
import { Table } from "../files/csv.js";
import { toDegrees } from "../files/degrees.js";
import { keptColumns, NO_COLUMNS } from "../files/kept-columns.js";
import { apparentSourceAt, SIGHTING_COLUMNS, SightingReader } from "../files/sightings.js";
import { formatTime, parseTime } from "../files/time.js";

interface Flags extends InputFlags {
  readonly time?: string;
  readonly json?: boolean;
}

const HELP = `
Input columns:
  time, or the apparent direction as source_azimuth_deg and source_elevation_deg.
  spot_east_m, spot_north_m and spot_up_m, if given, replace a heliostat's target.
  Without them, a row with a time takes the schedule's target.

Examples:
  sunward point config.json --time 2027-06-21T12:00Z
  sunward point config.json --input times.csv > angles.csv
  sunward point config.json --input log.csv --time-zone Europe/Madrid --keep-columns`;

function degreesFor(pointing: Pointing, source: Vector, spot?: Vector): [number, number] {
  const pose = { axis1: 0, axis2: 0 };
  pointing.anglesFor(source, spot, pose);
  return [toDegrees(pose.axis1), toDegrees(pose.axis2)];
}

function printOne(terminal: Terminal, settings: Settings, unixMs: number, flags: Flags): void {
  const pointing = new Pointing(settings);
  const source = apparentSourceAt(settings)(unixMs + pointing.clockOffsetMs);
  const target = pointing.targets.at(unixMs);
  const [axis1, axis2] = degreesFor(pointing, source, target?.place);
  const time = formatTime(unixMs);
  if (flags.json) return printJson(terminal, { time, axis1_deg: axis1, axis2_deg: axis2 });
  const isOffDuty = target === undefined && settings.aim.kind === "heliostat";
  const reason =
    source.up < 0
      ? `the ${settings.aim.source === "moon" ? "Moon" : "Sun"} is down`
      : isOffDuty && "the schedule has no target";
  printLines(terminal, [
    `At ${time}${reason ? ` (${reason}, so the firmware would stow instead)` : ""}`,
    `Axis 1  ${axis1.toFixed(4).padStart(9)}°`,
    ...(pointing.travels.length > 1 ? [`Axis 2  ${axis2.toFixed(4).padStart(9)}°`] : []),
  ]);
}

async function printMany(
  terminal: Terminal,
  settings: Settings,
  path: string,
  flags: Flags,
): Promise<void> {
  const pointing = new Pointing(settings);
  const table = await Table.open(path, {
    ...tableInput(terminal, flags),
    columns: SIGHTING_COLUMNS,
  });
  const reader = new SightingReader(table, settings);
  const own = [...reader.columns, "axis1_deg", "axis2_deg"];
  const kept = flags.keepColumns ? keptColumns(table, own) : NO_COLUMNS;
  async function* rows(): AsyncGenerator<Cell[]> {
    for await (const row of table) {
      const { source, unixMs, spot, cells } = reader.read(row);
      const target =
        spot ?? (unixMs === undefined ? undefined : pointing.targets.at(unixMs)?.place);
      yield [...cells, ...degreesFor(pointing, source, target), ...kept.cellsOf(row)];
    }
  }
  await printTable(terminal.stdout, [...own, ...kept.names], rows(), flags.json);
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Tell the axis angles that the firmware would command.")
    .argument("<config>", "the machine's config file")
    .option("--input <file>", "CSV with a row for each pointing; - is standard input")
    .option(...KEEP_COLUMNS)
    .option("--time <time>", "one time, in ISO 8601");
  addTimeFlags(command)
    .option("--json", "print one JSON object")
    .addHelpText("after", HELP)
    .action(async (path: string, flags: Flags) => {
      const { settings } = readConfig(path);
      const { input, time, timeZone, dateOrder } = flags;
      refuseColumnFlagsAlone(flags);
      if (input !== undefined && time === undefined) {
        await printMany(terminal, settings, input, flags);
      } else if (time !== undefined && input === undefined) {
        printOne(terminal, settings, parseTime(time, "--time", timeZone, dateOrder), flags);
      } else {
        throw new InputError("give one of --input FILE and --time 2027-06-21T12:00Z.");
      }
    });
}
