import { DEGREE } from "../../src/math/angle.js";
import { fromAngles, vector, type Vector } from "../../src/math/vector.js";
import { Pointing } from "../../src/mount/pointing.js";
import { checkRange } from "../../src/settings/check-aim.js";
import type { Settings } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { PUBLISHED_MODELS } from "../../src/sky/models/index.js";
import { Refraction } from "../../src/sky/refraction.js";
import { sourceFor } from "../../src/sky/source.js";
import { directionOf } from "../night/direction.js";
import {
  parseBodyName,
  parseDeclination,
  parseRightAscension,
  type BodyName,
  type Star,
} from "../night/names.js";
import type { Cell } from "./csv-writer.js";
import type { Row, Table } from "./csv.js";
import { UNBOUNDED } from "./number.js";
import { tellConfigSite } from "./stated-site.js";
import { formatTime } from "./time.js";

export const SOURCE = ["source_azimuth_deg", "source_elevation_deg"];
export const SPOT = ["spot_east_m", "spot_north_m", "spot_up_m"];
export const STAR = ["ra_deg", "dec_deg"];
const ELEVATION_DEG = { min: -90, max: 90 };
const SPOT_M = { min: -1e5, max: 1e5 };

/** The columns that say where the light came from and where it went. */
export const SIGHTING_COLUMNS = ["time", "source", ...STAR, ...SOURCE, ...SPOT];

export type Body = BodyName | Star;

export interface Sighting {
  /** What was seen at the time, if not the config's source. */
  readonly body: Body | undefined;
  /** The apparent direction of the light. */
  readonly source: Vector;
  /** Whether the source was worked out from the time, clock offset included. */
  readonly isFromTime: boolean;
  readonly unixMs: number | undefined;
  /** In metres from the pivot. Undefined means the config's target. */
  readonly spot: Vector | undefined;
  /** The row's values, tidied, under `SightingReader.columns`. */
  readonly cells: readonly Cell[];
}

/** The apparent Sun at a config's site, as a new vector for each time. */
export function apparentSunAt(settings: Settings): (unixMs: number) => Vector {
  const [sun, air] = [sourceFor(settings, PUBLISHED_MODELS), new Refraction(settings.site)];
  return (unixMs) => air.apply(sun.directionAt(unixMs), vector());
}

/** The apparent direction of a body, by default the config's source. */
export function apparentSourceAt(settings: Settings): (unixMs: number, body?: Body) => Vector {
  const { site, sky, aim } = settings;
  const [sunAt, air] = [apparentSunAt(settings), new Refraction(site)];
  return (unixMs, body = aim.source) =>
    body === "sun" ? sunAt(unixMs) : air.apply(directionOf(body, site, unixMs, sky), vector());
}

/** Beside a star's place, `source` is only a label. */
export function bodyIn(row: Row): Body | undefined {
  if (STAR.some((column) => row.has(column))) {
    return {
      raDeg: row.parsed(STAR[0], parseRightAscension),
      decDeg: row.parsed(STAR[1], parseDeclination),
    };
  }
  return row.has("source") ? row.parsed("source", parseBodyName) : undefined;
}

/** Reads a table opened with SIGHTING_COLUMNS. A row's source direction overrides its time. */
export class SightingReader {
  /** Those of SIGHTING_COLUMNS that the table has. */
  readonly columns: readonly string[];
  readonly #aim: Settings["aim"];
  readonly #sourceAt: (unixMs: number, body?: Body) => Vector;

  constructor(table: Table, settings: Settings) {
    const has = (column: string): boolean => table.has(column);
    if (SOURCE.some(has)) table.require(SOURCE);
    else table.require(["time"], `give ${SOURCE.join(" and ")}`);
    if (SPOT.some(has)) table.require(SPOT, "remove every spot column");
    tellConfigSite(table, settings.site);
    this.columns = SIGHTING_COLUMNS.filter(has);
    this.#aim = settings.aim;
    const sourceAt = apparentSourceAt(settings);
    const { clockOffsetMs } = new Pointing(settings);
    this.#sourceAt = (unixMs, body) => sourceAt(unixMs + clockOffsetMs, body);
  }

  read(row: Row): Sighting {
    const values: Record<string, Cell> = {};
    let source: Vector;
    const isFromTime = this.columns.includes("time") && !SOURCE.some((column) => row.has(column));
    const unixMs = isFromTime || row.has("time") ? row.time("time") : undefined;
    const body = isFromTime ? bodyIn(row) : undefined;
    for (const column of ["source", ...STAR]) values[column] = row.text(column) || undefined;
    if (typeof body === "object") [values.ra_deg, values.dec_deg] = [body.raDeg, body.decDeg];
    if (isFromTime && unixMs !== undefined) {
      source = this.#sourceAt(unixMs, body);
    } else {
      const azimuthDeg = (values[SOURCE[0]] = row.number(SOURCE[0], UNBOUNDED));
      const elevationDeg = (values[SOURCE[1]] = row.number(SOURCE[1], ELEVATION_DEG));
      source = fromAngles((azimuthDeg % 360) * DEGREE, elevationDeg * DEGREE);
    }
    if (unixMs !== undefined) values.time = formatTime(unixMs);
    let spot: Vector | undefined;
    if (SPOT.some((column) => row.has(column))) {
      const [east, north, up] = SPOT.map((column) => (values[column] = row.number(column, SPOT_M)));
      spot = vector(east, north, up);
      this.#checkSpot(row, spot);
    }
    return {
      source,
      body,
      isFromTime,
      unixMs,
      spot,
      cells: this.columns.map((column) => values[column]),
    };
  }

  #checkSpot(row: Row, { east, north, up }: Vector): void {
    if (this.#aim.kind !== "heliostat") {
      const fix = 'Set aim.kind to "heliostat" in the config, or remove the spot columns.';
      throw row.error(SPOT[0], `only a heliostat has a spot. ${fix}`);
    }
    try {
      checkRange(this.#aim, [east, north, up], "spot");
    } catch (error) {
      throw error instanceof SettingError ? row.error(SPOT[0], `the spot ${error.problem}`) : error;
    }
  }
}
