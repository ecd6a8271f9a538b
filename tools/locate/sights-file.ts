import { DEGREE } from "../../src/math/angle.js";
import { azimuthOf, elevationOf, fromAngles, vector } from "../../src/math/vector.js";
import { Pointing } from "../../src/mount/pointing.js";
import type { Settings } from "../../src/settings/schema.js";
import type { SunOptions } from "../../src/sky/site.js";
import { InputError } from "../cli/input-error.js";
import { Table, type Row, type TableInput } from "../files/csv.js";
import { UNBOUNDED } from "../files/number.js";
import { quote } from "../files/quote.js";
import type { NumberedSight } from "./north.js";
import { sunSight, type Instrument, type Limb } from "./reduction.js";

const MAX_SIGHTS = 1000;
const AXES = ["axis1_deg", "axis2_deg"];
const COLUMNS = ["time", "elevation_deg", "azimuth_deg", "limb", "spot_east_m", ...AXES];
/** The sea horizon from a mountain is 3° down. */
const LOWEST_DEG = -3;
const LIMB_WORDS: readonly (readonly [RegExp, Limb])[] = [
  [/^(l|ll|lower( limb)?)$/i, "lower"],
  [/^(u|ul|upper( limb)?)$/i, "upper"],
  [/^(c|centre|center)$/i, "centre"],
];

export interface SightOptions {
  readonly input: TableInput;
  /** For rows that name none. */
  readonly limb: Limb;
  readonly instrument: Instrument;
  readonly sky: SunOptions;
  /** Says what axis angles mean. Without it they are azimuth and elevation. */
  readonly settings: Settings | undefined;
}

/** Radians. */
interface Reading {
  readonly elevation: number;
  readonly azimuth?: number;
}

export function parseLimb(text: string, label: string): Limb {
  const limb = LIMB_WORDS.find(([words]) => words.test(text))?.[1];
  if (limb !== undefined) return limb;
  throw new InputError(`${label}: ${quote(text)} is not a limb. Write lower, upper or centre.`);
}

/** Decimal, or in degrees and minutes as a sextant shows it. */
function elevationIn(row: Row): number {
  const text = row.text("elevation_deg");
  if (!/\d\D*[°º: ]\s*\d/.test(text))
    return row.number("elevation_deg", { min: LOWEST_DEG, max: 90 });
  try {
    return row.coordinate("elevation_deg", "latitude");
  } catch {
    throw row.error(
      "elevation_deg",
      `${quote(text)} is not an elevation. Write it like 21.328 or 21°19.7'.`,
    );
  }
}

function readingIn(row: Row, pointing: Pointing | undefined, hasAxes: boolean): Reading {
  const angle = (column: string): number => row.number(column, UNBOUNDED) * DEGREE;
  if (!hasAxes || row.has("elevation_deg")) {
    const elevation = elevationIn(row) * DEGREE;
    if (row.has("azimuth_deg")) return { elevation, azimuth: angle("azimuth_deg") };
    if (!row.has(AXES[0])) return { elevation };
    if (!hasAxes) return { elevation, azimuth: angle(AXES[0]) };
    return { elevation, azimuth: faceIn(row, pointing).azimuth };
  }
  return faceIn(row, pointing);
}

function faceIn(row: Row, pointing: Pointing | undefined): Reading {
  const [first, second] = AXES.map(
    (column) => row.number(column, { min: -3600, max: 3600 }) * DEGREE,
  );
  const face = pointing?.kinematics.normalAt(first, second, vector()) ?? fromAngles(first, second);
  return { elevation: elevationOf(face), azimuth: azimuthOf(face) };
}

export async function readSights(path: string, options: SightOptions): Promise<NumberedSight[]> {
  const { input, settings, instrument, sky } = options;
  const table = await Table.open(path, { ...input, columns: COLUMNS });
  const hasAxes = AXES.every((column) => table.has(column));
  table.require(hasAxes ? ["time"] : ["time", "elevation_deg"], `give ${AXES.join(" and ")}`);
  const kind = settings?.mount.kind ?? "azimuth-elevation";
  if (table.has(AXES[0]) && kind !== "azimuth-elevation" && (!hasAxes || kind === "single-axis")) {
    throw table.error(
      "one axis of this mount does not tell where the Sun is. Remove axis1_deg, and give elevation_deg.",
    );
  }
  const pointing = settings && new Pointing(settings);
  const sights: NumberedSight[] = [];
  for await (const row of table) {
    if (sights.length === MAX_SIGHTS)
      throw table.error(`the limit is ${MAX_SIGHTS} sights. Keep fewer.`, row.line);
    if (row.has("spot_east_m")) {
      throw row.error(
        "spot_east_m",
        "this is a shot of the beam. Give sights with the face on the Sun.",
      );
    }
    const unixMs = row.time("time");
    const { elevation, azimuth } = readingIn(row, pointing, hasAxes);
    if (elevation < LOWEST_DEG * DEGREE) {
      throw row.error(
        row.has("elevation_deg") ? "elevation_deg" : AXES[1],
        "puts the Sun below the horizon. Check its sign.",
      );
    }
    const limb = row.has("limb")
      ? parseLimb(
          row.text("limb"),
          `${path === "-" ? "standard input" : path}, line ${row.line}, limb`,
        )
      : options.limb;
    sights.push({ ...sunSight(unixMs, elevation, limb, instrument, sky), azimuth, line: row.line });
  }
  if (sights.length >= 2) return sights;
  throw table.error(
    `two or more sights are needed, not ${sights.length}. Six across a day are good.`,
  );
}
