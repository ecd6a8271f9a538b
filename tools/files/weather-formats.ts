import { bareKeyOf, isNumeral, keyOf, nameAt } from "./column-names.js";
import type { HeadLine } from "./csv-head.js";
import { findHeader, type Header, type HeaderOptions } from "./csv-header.js";
import type { DateOrder } from "./date.js";
import { numberIn, readSiteBlock, statedAt, type Stated } from "./site-block.js";
import { MIDC_HOURS_EAST } from "./time-columns.js";
import { timeOfParts, type TimeColumns } from "./time-parts.js";
import { zoneOfHours } from "./time-zone.js";

/** Where a file's rows are, and what its format says about them. */
export interface Format extends Stated {
  readonly header: Header;
  /** Set if the format has no header, so that `header` stands for the line of the first row. */
  readonly startsWithRow?: boolean;
  readonly dateOrder?: DateOrder;
  readonly notes?: readonly string[];
}

type Head = readonly (readonly HeadLine[])[];

const endOf = (format: string, period: string): string =>
  `${format} stamps each row at the end of its ${period}. Results are for the stamp, not the middle.`;

/** The fields of EnergyPlus's weather files, in order. */
const EPW_NAMES = `year month day hour minute data_source dry_bulb_c dew_point_c relative_humidity
  pressure_pa extraterrestrial_horizontal extraterrestrial_direct_normal horizontal_infrared ghi dni
  dhi global_illuminance direct_illuminance diffuse_illuminance zenith_luminance wind_direction_deg
  wind_speed_m_per_s total_sky_cover opaque_sky_cover visibility_km ceiling_height_m
  weather_observation weather_codes precipitable_water_mm aerosol_optical_depth snow_depth_cm
  days_since_snowfall albedo precipitation_mm precipitation_hours`.split(/\s+/);
/** The fields of NOAA's SURFRAD files, in order. Its SOLRAD files share the first eight. */
const NOAA_NAMES = "year day_of_year month day hour minute decimal_hour zenith_deg".split(" ");
const SURFRAD_NAMES = `dw_solar uw_solar direct_normal diffuse dw_ir dw_case_temp dw_dome_temp uw_ir
  uw_case_temp uw_dome_temp uvb par net_solar net_ir total_net air_temp relative_humidity wind_speed
  wind_direction pressure`
  .split(/\s+/)
  .flatMap((name) => [name, `${name}_qc`]);
const NOAA_SITE = /^\s*-?\d+\.\d+\s+-?\d+\.\d+\s+-?[\d.]+\s.*\bversion\s+\d/;

/** `names`, made as many as the row's cells. */
function namesFor(row: readonly string[], names: readonly string[]): string[] {
  return row.map((_, place) => names[place] ?? nameAt([], place));
}

function withoutHeader(
  row: HeadLine,
  names: readonly string[],
  time: TimeColumns,
): Pick<Format, "header" | "startsWithRow"> {
  const header = {
    ...row,
    cells: namesFor(row.cells, names),
    places: new Map(),
    time,
    above: [],
    below: [],
  };
  return { header, startsWithRow: true };
}

/**
 * An EPW's hour 1 runs from 00:00 to 01:00. With one row an hour, the minute means nothing. With
 * more, it ends the row's interval, unless the `first` row shows that minutes count from 0.
 */
function epwTime(rowsPerHour: number, first: readonly string[]): TimeColumns {
  const { places, textOf } = timeOfParts([0, 1, 2, 3, 4]);
  const toEnd = numberIn(first[4]) === 0 ? 60 / rowsPerHour : 0;
  return {
    places,
    textOf(cells) {
      const [hour = NaN, minute = NaN] = cells.slice(3, 5).map(numberIn);
      if (!(hour >= 1 && minute >= 0 && minute <= 60)) return textOf(cells);
      const end = rowsPerHour > 1 ? minute + toEnd : 60;
      const clock = end % 60 === 0 ? [hour, 0] : [hour - 1, end];
      return textOf([...cells.slice(0, 3), ...clock.map(String)]);
    },
  };
}

function epw(head: Head): Format | undefined {
  for (const lines of head) {
    const [site, periods] = ["location", "dataperiods"].map((key) =>
      lines.find(({ cells }) => cells.length > 1 && keyOf(cells[0]) === key),
    );
    const row = periods && lines.find(({ line, cells }) => line > periods.line && cells.length > 1);
    if (site === undefined || row === undefined || !row.cells.some(isNumeral)) continue;
    // Some writers state one row an hour whatever they write, so the first hour is counted too.
    const inFirstHour = lines.filter(({ cells }) =>
      [0, 1, 2, 3].every((at) => cells[at] === row.cells[at]),
    );
    const rowsPerHour = Math.max(
      numberIn(periods?.cells[2]) ?? 1,
      new Set(inFirstHour.map(({ cells }) => cells[4])).size,
    );
    const notes = [endOf("EPW", rowsPerHour > 1 ? "interval" : "hour")];
    const time = epwTime(rowsPerHour, row.cells);
    // From the line's end, since a place's name may hold a comma.
    const last = Math.max(9, site.cells.findLastIndex(isNumeral));
    const stated = statedAt(site, [last - 3, last - 2, last - 1, last]);
    return { ...withoutHeader(row, EPW_NAMES, time), ...stated, notes };
  }
  return undefined;
}

function surfrad([lines]: Head): Format | undefined {
  const [site, row] = lines
    .filter(({ text }) => text.trim() !== "")
    .slice(1, 3)
    .map((line) => ({ ...line, delimiter: " ", cells: line.text.trim().split(/\s+/) }));
  if (row === undefined || !NOAA_SITE.test(site.text)) return undefined;
  const all = [...NOAA_NAMES, ...SURFRAD_NAMES];
  const names = row.cells.length === all.length ? all : NOAA_NAMES;
  const [latitude, longitude, height] = site.cells;
  // Every station is in the United States, and some files leave out the minus sign.
  const cells = [latitude, longitude.replace(/^-?/, "-"), "0", height];
  return {
    ...withoutHeader(row, names, timeOfParts([0, 2, 3, 4, 5])),
    ...statedAt({ ...site, cells }, [0, 1, 2, 3]),
    notes: [endOf("NOAA", "interval")],
  };
}

/** The station's number, name and state, then its zone, latitude, longitude and height. */
function tmy3(header: Header): Format | undefined {
  const site = header.above.find(
    ({ cells }) => cells.length >= 7 && cells.slice(3, 7).every(isNumeral) && !isNumeral(cells[1]),
  );
  const isDated = header.cells.some((name) => /^(date|observationtime)$/.test(bareKeyOf(name)));
  if (site === undefined || !isDated) return undefined;
  return {
    header,
    ...statedAt(site, [4, 5, 3, 6]),
    dateOrder: "mdy",
    notes: [endOf("TMY3", "interval")],
  };
}

function midc(header: Header): Format | undefined {
  const keys = header.cells.map(keyOf);
  const clock = header.time?.places.at(-1) ?? 0;
  const hoursEast = MIDC_HOURS_EAST[keys[clock].replace(/^hour/, "")];
  // Elsewhere CST may be China's time.
  if (hoursEast === undefined || !keys.some((key) => /^(doy|datemmddyyyy)$/.test(key)))
    return undefined;
  // Some stations name fewer columns than they fill.
  const [row = []] = header.below;
  const cells = row.length > keys.length ? namesFor(row, header.cells) : header.cells;
  return {
    ...readSiteBlock(header.above),
    header: { ...header, cells },
    zone: zoneOfHours(hoursEast),
    notes: keys[clock].startsWith("hour") ? [endOf("MIDC", "hour")] : [],
  };
}

function anyTable(header: Header): Format {
  const stated = readSiteBlock(header.above);
  const isPvgis = /^\d{8}:\d{4}$/.test(header.time?.textOf(header.below[0] ?? []) ?? "");
  const isToa5 = header.above.some(({ cells }) => cells[0] === "TOA5");
  const notes = isToa5 ? [endOf("TOA5", "interval")] : [];
  return { header, ...stated, zone: stated.zone ?? (isPvgis ? "UTC" : undefined), notes };
}

/** Tells a file's format from its first lines, whatever the file is called. */
export function findFormat(head: Head, name: string, options: HeaderOptions): Format {
  const headerless = options.columns.includes("time") ? (epw(head) ?? surfrad(head)) : undefined;
  if (headerless) return headerless;
  const header = findHeader(head, name, options);
  return tmy3(header) ?? midc(header) ?? anyTable(header);
}
