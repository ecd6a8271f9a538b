import { isFilled, isNumeral } from "./column-names.js";

/** Under one header. Campbell's TOA5 has two: the units, and how each value was sampled. */
export const MAX_UNITS_ROWS = 3;

/** By the end of a column's name. A time's own cells say how it is written. */
const OWN_UNITS: Readonly<Record<string, RegExp | undefined>> = {
  deg: /^(°|º|(decimal )?deg(rees?)?)( ?[NE])?$/i,
  m: /^(m|metres?|meters?)$/i,
  s: /^(s|sec(onds?)?)$/i,
  arcsec: /^("|″|arcsec(onds?)?)$/i,
};
const TIME_UNIT =
  /^((UTC?|GMT) ?([-+][\d:]+)?|ISO[ -]?8601|local( time)?|LST|TS|[YMD]{2,4}[-./].*|(TT|JJJJ)\..*|h{1,2}:mm.*|yyyy|dd|hh)$/i;
const OTHER_UNIT = /^(m?rad(ians?)?|arcmin|gon|steps|[kcm]m|ft|feet|ms|min|h)$/i;
const SAMPLING = /^(Smp|Avg|Min|Max|Tot|Std)$/;
const STATISTIC = /^(mean|average|avg|sum|total|sample|instant(aneous)?)$/i;
const PATTERNS = [...Object.values(OWN_UNITS), TIME_UNIT, OTHER_UNIT];
/** Units of the columns that a plant logs. */
const PLANT_UNIT =
  /^([km]?(Wh?|V|A|Pa)|hPa|RN|units?|k?Wh? ?m-2|(deg ?)?[CF]|volts?|[°º%].*|(?!n\/a$)\w{1,4}\/[\w²^]{1,4})$/i;

function bare(cell: string): string {
  return cell
    .trim()
    .replace(/^[[(]|[\])]$/g, "")
    .replace(/^-$/, "")
    .trim();
}

function isUnit(cell: string): boolean {
  return cell === "-" || PATTERNS.some((pattern) => pattern?.test(bare(cell)));
}

export function looksLikeUnit(cell: string): boolean {
  return isUnit(cell) || [PLANT_UNIT, SAMPLING, STATISTIC].some((each) => each.test(bare(cell)));
}

/**
 * Whether the cells at `places` name a unit, or none with a dash, and hold no value. In a table of
 * times they may also be blank or hold a label, if the rest of the row has units.
 */
export function isUnitsRow(
  row: readonly string[],
  places: readonly number[],
  hasTimes: boolean,
): boolean {
  const cells = places.map((place) => row[place]?.trim() ?? "");
  if (!cells.every((cell) => isUnit(cell) || !/\d/.test(cell))) return false;
  if (cells.some(isUnit)) return true;
  return hasTimes && !row.some(isNumeral) && (!cells.some(isFilled) || row.some(looksLikeUnit));
}

export function suitsColumn(cell: string, column: string): boolean {
  if (bare(cell) === "" || SAMPLING.test(cell)) return true;
  return OWN_UNITS[column.replace(/.*_/, "")]?.test(bare(cell)) ?? true;
}
