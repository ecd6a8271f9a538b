import { SITE } from "../../src/settings/site.js";
import { InputError } from "../cli/input-error.js";
import { isNumeral } from "./column-names.js";
import { parseCoordinate } from "./coordinate.js";
import { Table, type Row, type TableInput } from "./csv.js";
import type { DateOrder } from "./date.js";
import { readPlace } from "./map-link.js";
import { parseNumber, rangeOf } from "./number.js";
import { siteFor } from "./stated-site.js";
import { isTimeValue } from "./time-columns.js";
import { TimeZone } from "./time-zone.js";
import { parseTime } from "./time.js";

/** A place and a time from which to look at the sky. */
export interface Observation {
  readonly unixMs: number;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number | undefined;
  readonly dut1S: number | undefined;
  readonly deltaTS: number | undefined;
}

export interface ObservationFlags {
  readonly lat?: string;
  readonly lon?: string;
  readonly time?: string;
  readonly height?: string;
  readonly timeZone?: string;
  readonly dateOrder?: DateOrder;
}

const HEIGHT_M = rangeOf(SITE, "heightM");
/** Wider than today's ±0.9, since leap seconds are due to end. */
const DUT1_S = { min: -300, max: 300 };
const DELTA_T_S = { min: -100, max: 1000 };
const NEEDED = [
  ["time", "--time", "unixMs"],
  ["latitude_deg", "--lat", "latitudeDeg"],
  ["longitude_deg", "--lon", "longitudeDeg"],
] as const;
const OPTIONAL = { height_m: "heightM", dut1_s: "dut1S", delta_t_s: "deltaTS" } as const;

function readFlags(flags: ObservationFlags): Partial<Observation> {
  const { lat, lon, time, height, timeZone, dateOrder } = flags;
  if (timeZone !== undefined) TimeZone.named(timeZone);
  const given: { -readonly [K in keyof Observation]?: number } = {};
  const pair = lat !== undefined && lon === undefined ? readPlace(lat, "--lat") : undefined;
  if (pair !== undefined) [given.latitudeDeg, given.longitudeDeg] = pair;
  else if (lat !== undefined) given.latitudeDeg = parseCoordinate(lat, "--lat", "latitude");
  if (lon !== undefined) given.longitudeDeg = parseCoordinate(lon, "--lon", "longitude");
  if (time !== undefined) given.unixMs = parseTime(time, "--time", timeZone, dateOrder);
  if (height !== undefined) given.heightM = parseNumber(height, "--height", HEIGHT_M);
  return given;
}

/** The one observation that flags give, by default now. `otherwise` may stand for the site. */
export function observationFromFlags(flags: ObservationFlags, otherwise: string): Observation {
  const { latitudeDeg, longitudeDeg, heightM, unixMs = Date.now() } = readFlags(flags);
  if (latitudeDeg === undefined || longitudeDeg === undefined) {
    const missing = latitudeDeg === undefined ? "--lat" : "--lon";
    throw new InputError(`${missing} is missing. Give --lat 37.1 --lon -2.36, or ${otherwise}.`);
  }
  return { unixMs, latitudeDeg, longitudeDeg, heightM, dut1S: undefined, deltaTS: undefined };
}

export interface ObservationTable {
  readonly table: Table;
  /** The optional columns that the table has, each with its key in an Observation. */
  readonly optional: readonly (readonly [string, keyof Observation])[];
  read(row: Row): Observation;
}

/** A table of observations. A flag, or else the site above the header, stands in for a column. */
export async function openObservations(
  path: string,
  flags: ObservationFlags,
  input: TableInput,
): Promise<ObservationTable> {
  const flagged = readFlags(flags);
  const columns = [...NEEDED.map(([column]) => column), ...Object.keys(OPTIONAL)];
  const table = await Table.open(path, {
    ...input,
    columns,
    flagged: NEEDED.filter(([, , key]) => flagged[key] !== undefined).map(([column]) => column),
  });
  for (const [column, flag, key] of NEEDED) {
    if (flagged[key] !== undefined && table.has(column)) {
      throw table.error(`${flag} and ${column} clash. Keep one.`);
    }
  }
  if (flags.time === undefined) {
    table.require(["time"], "give --time if all rows are of one instant");
  } else if (
    table.header.below.some((cells) => cells.some((cell) => !isNumeral(cell) && isTimeValue(cell)))
  ) {
    table.tell("every row gets --time, and the file's own times are not used.");
  }
  const given = { ...flagged, ...siteFor(table, flagged) };
  for (const [column, flag, key] of NEEDED) {
    if (given[key] === undefined) table.require([column], `give ${flag}`);
  }
  return {
    table,
    optional: Object.entries(OPTIONAL).filter(([column]) => table.has(column)),
    read: (row) => ({
      unixMs: given.unixMs ?? row.time("time"),
      latitudeDeg: given.latitudeDeg ?? row.coordinate("latitude_deg", "latitude"),
      longitudeDeg: given.longitudeDeg ?? row.coordinate("longitude_deg", "longitude"),
      heightM: row.optionalNumber("height_m", HEIGHT_M) ?? given.heightM,
      dut1S: row.optionalNumber("dut1_s", DUT1_S),
      deltaTS: row.optionalNumber("delta_t_s", DELTA_T_S),
    }),
  };
}
