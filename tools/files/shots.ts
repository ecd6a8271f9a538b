import { Readable } from "node:stream";
import { DEGREE } from "../../src/math/angle.js";
import type { Settings } from "../../src/settings/schema.js";
import type { Drift } from "../calibrate/polar-alignment.js";
import type { Shot } from "../calibrate/problem.js";
import { InputError } from "../cli/input-error.js";
import { textOf, wholeText } from "./csv-records.js";
import { Table, type TableOptions, type TableInput } from "./csv.js";
import { apparentSunAt, SIGHTING_COLUMNS, SightingReader } from "./sightings.js";
import type { AzimuthFrom, TpointAzimuth } from "./tpoint-azimuth.js";
import { isTpoint, readTpoint } from "./tpoint.js";

const MAX_MIB = 16;
const MAX_ROWS = 100_000;
const AXIS_DEG = { min: -1080, max: 1080 };
const DRIFT_COLUMNS = ["start_time", "end_time", "drift_north_arcsec"];
/** The sine of how far below the horizon the Sun may be seen from a mountain. */
const LOWEST_SUN = Math.sin(-3 * DEGREE);
const IS_DOWN =
  "the source is below the horizon then. Check the time's offset and the config's site.";

interface Input extends TableInput {
  /** The text of --azimuth-from. */
  readonly azimuthFrom?: AzimuthFrom;
}

async function openText(
  text: string,
  name: string,
  options: Omit<TableOptions, "stdin">,
): Promise<Table> {
  return Table.open("-", { ...options, name, stdin: Readable.from([Buffer.from(text)]) });
}

async function shotsIn(table: Table, settings: Settings, axes: readonly string[]): Promise<Shot[]> {
  const reader = new SightingReader(table, settings);
  table.require(axes);
  const shots: Shot[] = [];
  for await (const row of table) {
    const { source, body, isFromTime, unixMs, spot } = reader.read(row);
    if (isFromTime && source.up < LOWEST_SUN) throw row.error("time", IS_DOWN);
    const [axis1Deg, axis2Deg] = axes.map((column) => row.number(column, AXIS_DEG));
    const shot = {
      line: row.line,
      body,
      unixMs,
      source: isFromTime ? undefined : source,
      spot,
      axis1Deg,
      axis2Deg,
    };
    if (shots.push(shot) > MAX_ROWS) break;
  }
  return shots;
}

/** What a file holds to calibrate by. */
export type Measurements =
  { readonly shots: Shot[]; readonly tpointAzimuth?: TpointAzimuth } | { readonly drifts: Drift[] };

async function driftsIn(table: Table, settings: Settings): Promise<Drift[]> {
  table.require(DRIFT_COLUMNS);
  if (settings.mount.kind !== "polar")
    throw table.error('drifts align only a mount whose kind is "polar".');
  const sunAt = apparentSunAt(settings);
  const drifts: Drift[] = [];
  for await (const row of table) {
    const [from, to] = DRIFT_COLUMNS.slice(0, 2).map((column) => {
      const sun = sunAt(row.time(column));
      if (sun.up < LOWEST_SUN) throw row.error(column, IS_DOWN);
      return sun;
    });
    const north = (row.number(DRIFT_COLUMNS[2], { min: -1e5, max: 1e5 }) / 3600) * DEGREE;
    drifts.push({ from, to, north });
  }
  return drifts;
}

/** Reads shots from CSV or a TPOINT file, or declination drifts from CSV. "-" is standard input. */
export async function readMeasurements(
  path: string,
  settings: Settings,
  { stdin, azimuthFrom, ...options }: Input,
): Promise<Measurements> {
  const name = path === "-" ? "standard input" : path;
  const text = await wholeText(textOf(path === "-" ? stdin : path, name), name, MAX_MIB);
  let shots: Shot[];
  let tpointAzimuth: TpointAzimuth | undefined;
  if (isTpoint(text)) {
    ({ shots, tpointAzimuth } = readTpoint(text, name, settings, azimuthFrom));
  } else if (azimuthFrom !== undefined) {
    throw new InputError(
      `--azimuth-from is for a TPOINT run, and ${name} is a table, whose azimuths count from north. Drop it.`,
    );
  } else {
    const axes = settings.mount.kind === "single-axis" ? ["axis1_deg"] : ["axis1_deg", "axis2_deg"];
    const columns = [...SIGHTING_COLUMNS, ...axes, ...DRIFT_COLUMNS];
    const table = await openText(text, name, { ...options, columns });
    if (table.has(DRIFT_COLUMNS[2])) return { drifts: await driftsIn(table, settings) };
    shots = await shotsIn(table, settings, axes);
  }
  if (shots.length === 0) throw new InputError(`${name} has no shots. Record at least one.`);
  if (shots.length > MAX_ROWS)
    throw new InputError(`${name} is over the limit of ${MAX_ROWS} shots. Use fewer.`);
  return { shots, tpointAzimuth };
}
