import { DEGREE } from "../../src/math/angle.js";
import { fromAngles } from "../../src/math/vector.js";
import type { Settings } from "../../src/settings/schema.js";
import type { Shot } from "../calibrate/problem.js";
import { InputError } from "../cli/input-error.js";
import { parseNumber, UNBOUNDED } from "./number.js";
import { quote } from "./quote.js";
import {
  AZIMUTH_CONVENTIONS,
  azimuthOfRun,
  type AzimuthFrom,
  type Remark,
  type TpointAzimuth,
} from "./tpoint-azimuth.js";

const OPTION = /^[ \t]*:[ \t]*(ALTAZ|EQUAT|NODA|ALLSKY|J2000|B1950)\b/im;
/** Format 1: two right ascensions and declinations in three parts each, and a sidereal time. */
const EQUATORIAL = /^[ \t]*(?:[-+]?\d+(?:\.\d*)?[ \t]+){13}\d/m;
/** The latitude in three parts, alone or before a date. */
const PARAMETERS = /^[ \t]*[-+]?\d\d?[ \t]+\d\d?[ \t]+\d\d?(?:\.\d*)?(?:[ \t]*$|[ \t]+\d{4}[ \t])/m;
const ELEVATION_DEG = { min: -90, max: 90 };
/** Further than this from the config's latitude, a run is of another site. */
const LATITUDE_SLACK_DEG = 1;
const AS_CSV =
  "Only format 4, azimuth and elevation, is. Give other runs as CSV with time, ra_deg, dec_deg, axis1_deg and axis2_deg.";

/** Whether text is a TPOINT run, going by its options, which an equatorial run may lack. */
export function isTpoint(text: string): boolean {
  return OPTION.test(text) || (PARAMETERS.test(text) && EQUATORIAL.test(text));
}

export interface TpointRun {
  readonly shots: Shot[];
  readonly tpointAzimuth: TpointAzimuth;
}

/** The caption, which stands before the options, and whatever follows a "!" or the END. */
function remarksIn(lines: readonly string[]): Remark[] {
  const firstOption = lines.findIndex((line) => OPTION.test(line));
  const end = lines.findIndex((line) => /^\s*END\s*(!|$)/i.test(line));
  return lines
    .map((line, at) => ({
      line: at + 1,
      text: at < firstOption || (end >= 0 && at > end) ? line : line.replace(/^[^!]*/, ""),
    }))
    .filter(({ text }) => text !== "");
}

/**
 * Reads TPOINT's format 4: a caption, options, the run's parameters, then the observed and the raw
 * azimuth and elevation of each star in degrees.
 */
export function readTpoint(
  text: string,
  name: string,
  { mount, site }: Settings,
  azimuthFrom?: AzimuthFrom,
): TpointRun {
  const lines = text.split(/\r\n?|\n/);
  const records = lines
    .map((record, at) => ({ line: at + 1, record: record.replace(/!.*/, "").trim() }))
    .filter(({ record }) => record !== "");
  if (!records.some(({ record }) => /^:\s*ALTAZ/i.test(record))) {
    throw new InputError(
      `${name} is an equatorial TPOINT run (it has no ": ALTAZ"), which is not read. ${AS_CSV}`,
    );
  }
  if (mount.kind !== "azimuth-elevation") {
    throw new InputError(
      `${name} is of an azimuth-elevation mount, but the config's mount.kind is "${mount.kind}".`,
    );
  }
  const end = records.findIndex(({ record }) => /^END$/i.test(record));
  const [parameters, ...stars] = records
    .slice(
      records.findIndex(({ record }) => OPTION.test(record)),
      end < 0 ? undefined : end,
    )
    .filter(({ record }) => !record.startsWith(":"))
    .map(({ line, record }) => ({ line, fields: record.split(/\s*[,;]\s+|\s+|,(?=\S*\.)/) }));
  const tpointAzimuth = azimuthOfRun(remarksIn(lines), name, azimuthFrom);
  const { zeroDeg, sign } = AZIMUTH_CONVENTIONS[tpointAzimuth.from];
  if (parameters === undefined) return { shots: [], tpointAzimuth };
  const [degrees, minutes] = parameters.fields;
  const latitudeDeg = Number(degrees) + ((degrees.startsWith("-") ? -1 : 1) * Number(minutes)) / 60;
  if (
    !/^[-+]?\d+$/.test(degrees) ||
    !(Math.abs(latitudeDeg - site.latitudeDeg) < LATITUDE_SLACK_DEG)
  ) {
    throw new InputError(
      `${name}, line ${parameters.line}: expected the run's parameters, starting with the config's latitude ` +
        `(${site.latitudeDeg}°) in degrees, minutes and seconds, not ${quote(parameters.fields.join(" "))}.`,
    );
  }
  const shots = stars.map(({ line, fields }) => {
    const place = `${name}, line ${line}`;
    if (EQUATORIAL.test(fields.join(" "))) {
      throw new InputError(`${place}: TPOINT's equatorial format 1 is not read. ${AS_CSV}`);
    }
    // Two more may follow: TPOINT's auxiliary readings.
    if (fields.length < 4 || fields.length > 6) {
      throw new InputError(
        `${place}: expected observed azimuth and elevation, then raw azimuth and elevation, in degrees; found ${fields.length} values.`,
      );
    }
    const azimuthDeg = parseNumber(fields[0], `${place}, observed azimuth`, UNBOUNDED, ".");
    const elevationDeg = parseNumber(fields[1], `${place}, observed elevation`, ELEVATION_DEG, ".");
    return {
      line,
      source: fromAngles(((zeroDeg + sign * azimuthDeg) % 360) * DEGREE, elevationDeg * DEGREE),
      axis1Deg:
        zeroDeg +
        sign * parseNumber(fields[2], `${place}, raw azimuth`, { min: -900, max: 900 }, "."),
      axis2Deg: parseNumber(fields[3], `${place}, raw elevation`, { min: -180, max: 180 }, "."),
    };
  });
  return { shots, tpointAzimuth };
}
