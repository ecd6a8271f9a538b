import { bareKeyOf, isNumeral, keyOf, placesOf } from "./column-names.js";
import { DAY_COUNT, readDate } from "./date.js";
import { plainText } from "./plain-text.js";
import { offsetMinutesOf, zoneNamedIn } from "./time-zone.js";
import { stampIn } from "./time.js";

type Cells = readonly string[];

/** One or more columns that together give a time, or a part of one. */
export interface TimeColumns {
  readonly places: readonly number[];
  textOf(cells: Cells): string;
}

const CLOCK = /^\d\d?:\d\d(:\d\d([.,]\d+)?)? *([ap]\.?m\.?)? *(z|utc|gmt|[-+][\d:]+)?$/i;
const MIDNIGHT = /[T ]0?0:00(:00(\.0+)?)?$| 12:00(:00)? AM$/;
const TIME_NAME = /time|date|epoch|unix|^ts$/;
/** The MIDC network names its clock column after the station's zone. */
export const MIDC_HOURS_EAST: Readonly<Record<string, number | undefined>> = {
  est: -5,
  cst: -6,
  mst: -7,
  pst: -8,
  akst: -9,
  hst: -10,
};
const PARTS = {
  year: /^(year|yr|yyyy|jahr|año|ano|année|anno)$/,
  month: /^(month|mon?|mm|monat|m[eê]s|mois|mese)$/,
  day: /^(day(ofmonth)?|dy|dd|tag|d[ií]a|jour|giorno)$/,
  dayOfYear: /^(doy|dayofyear|j(ulian)?day|yday)$/,
  hour: /^(hours?|hourending|hr|hh|stunde|hora|heure|ora)$/,
};

const cellAt = (cells: Cells, place: number): string => cells[place]?.trim() ?? "";
const pad = (text: string, width: number): string =>
  /^\d+([.,]0*)?$/.test(text) ? `${parseInt(text)}`.padStart(width, "0") : text;

function isDate(text: string): boolean {
  return ![undefined, DAY_COUNT].includes(readDate(plainText(text)) as string | undefined);
}

/** Whether text is written like a time. It may still not exist, or lack its zone. */
export function isTime(text: string): boolean {
  const stamp = stampIn(text);
  return stamp !== undefined && isDate(stamp.date) && /^[-+\w: ]*$/.test(stamp.suffix);
}

/** Whether a cell is a date, a clock time or both, and so no column's name. */
export function isTimeValue(cell: string): boolean {
  return isTime(cell) || isDate(cell) || CLOCK.test(plainText(cell));
}

export function oneColumn(place: number): TimeColumns {
  return { places: [place], textOf: (cells) => cellAt(cells, place) };
}

function joined(parts: readonly TimeColumns[]): TimeColumns {
  return {
    places: parts.flatMap(({ places }) => places),
    textOf: (cells) =>
      parts
        .map(({ textOf }) => textOf(cells))
        .join(" ")
        .trim(),
  };
}

/** Year, month and day; or year and day of the year. */
function dateOfParts(places: readonly number[]): TimeColumns {
  const widths = places.length === 3 ? [0, 2, 2] : [0, 3];
  return {
    places,
    textOf: (cells) => places.map((place, at) => pad(cellAt(cells, place), widths[at])).join("-"),
  };
}

/** Hour, and perhaps minute and second. An hour alone may have a fraction. */
function clockOfParts(places: readonly number[]): TimeColumns {
  const textOf = (cells: Cells): string => {
    const parts = places.map((place) => cellAt(cells, place));
    if (parts.length === 1 && /^\d\d?([.,]\d+)?$/.test(parts[0])) {
      const s = Math.round(Number(parts[0].replace(",", ".")) * 3600);
      parts.splice(0, 1, ...[s / 3600, (s / 60) % 60, s % 60].map((part) => `${Math.floor(part)}`));
    }
    return parts.map((part) => pad(part, 2).replace(/^\d[.,]/, "0$&")).join(":");
  };
  return { places, textOf };
}

/** 930 for 09:30, or with `digits` 6, 93000. */
function clockOfDigits(place: number, digits: number): TimeColumns {
  return {
    places: [place],
    textOf: (cells) => pad(cellAt(cells, place), digits).replace(/\d\d(?=(\d\d)+$)/g, "$&:"),
  };
}

/** Year, month, day, hour, and perhaps minute and second. */
export function timeOfParts(places: readonly number[]): TimeColumns {
  return joined([dateOfParts(places.slice(0, 3)), clockOfParts(places.slice(3, 6))]);
}

/** A header and the first rows under it. */
class Sample {
  readonly keys: readonly string[];
  readonly #rows: readonly Cells[];

  constructor(names: Cells, rows: readonly Cells[]) {
    this.keys = names.map(bareKeyOf);
    this.#rows = rows;
  }

  first(place: number): string {
    return plainText(this.#rows[0][place] ?? "");
  }

  all(place: number, pattern: RegExp): boolean {
    return this.#rows.every((cells) => pattern.test(cellAt(cells, place)));
  }

  where(holds: (value: string, key: string, place: number) => boolean): number[] {
    return [...this.keys.keys()].filter((place) =>
      holds(this.first(place), this.keys[place], place),
    );
  }

  numbers(name: RegExp): number | undefined {
    return this.where((value, key) => name.test(key) && isNumeral(value))[0];
  }

  /** Those of `places` that are called `key`, or all if none is. */
  preferring(key: string, places: number[]): number[] {
    const named = places.filter((place) => this.keys[place] === key);
    return named.length > 0 ? named : places;
  }
}

function clocksIn(sample: Sample, chosen: readonly number[]): TimeColumns[] {
  const written = sample.where((value) => CLOCK.test(value));
  const isChosen = written.some((place) => chosen.includes(place));
  const clocks = (isChosen ? written : sample.preferring("time", written)).map(oneColumn);
  for (const place of sample.where((value) => /^\d+([.,]0+)?$/.test(value))) {
    const key = sample.keys[place];
    const isClock = /^(time|utc|gmt)$/.test(key) || chosen.includes(place);
    // "12" alone may be noon or 00:12, so the name or the full width must tell.
    if (MIDC_HOURS_EAST[key] || /^(hhmm|hourmin(ute)?|hrmn)$/.test(key))
      clocks.push(clockOfDigits(place, 4));
    else if (isClock && !PARTS.year.test(key) && sample.all(place, /^(\d{4}|\d{6})$/)) {
      clocks.push(clockOfDigits(place, sample.first(place).length));
    }
  }
  const hour = sample.numbers(PARTS.hour);
  if (hour !== undefined && (clocks.length === 0 || chosen.includes(hour))) {
    // A "min" that does not follow the hour is more likely a minimum.
    const after = (place: number, name: RegExp): number | undefined =>
      name.test(sample.keys[place + 1] ?? "") ? place + 1 : undefined;
    const minute = sample.numbers(/^minut(e|es|en|o|os|i)$/) ?? after(hour, /^(mins?|m[imn]?)$/);
    const second =
      minute === undefined ? undefined : after(minute, /^(se[ckg](\w?und\w*|ond\w*|s)?|ss?)$/);
    clocks.push(clockOfParts([hour, minute, second].filter((place) => place !== undefined)));
  }
  const halves = sample.where((value) => /^[ap]\.?m\.?$/i.test(value)).slice(0, 1);
  return clocks.map((clock) =>
    /m/i.test(sample.first(clock.places[0])) ? clock : joined([clock, ...halves.map(oneColumn)]),
  );
}

function datesIn(sample: Sample, chosen: readonly number[]): TimeColumns[] {
  // A spreadsheet writes a date as its midnight.
  const written = sample.where(
    (value, _, place) => isDate(value) || (isTime(value) && sample.all(place, MIDNIGHT)),
  );
  const isChosen = written.some((place) => chosen.includes(place));
  const dates = (isChosen ? written : sample.preferring("date", written)).map((place) => ({
    places: [place],
    textOf: (cells: Cells) => cellAt(cells, place).replace(MIDNIGHT, ""),
  }));
  if (dates.length > 0) return dates;
  const [year, month, day, dayOfYear] = Object.values(PARTS).map((name) => sample.numbers(name));
  if (year === undefined) return [];
  if (month !== undefined && day !== undefined) return [dateOfParts([year, month, day])];
  return dayOfYear === undefined ? [] : [dateOfParts([year, dayOfYear])];
}

/** Of several ways to a time, the one that states its zone, if all tell the same moment. */
function agreeing(
  found: readonly TimeColumns[],
  names: Cells,
  row: Cells,
): TimeColumns | undefined {
  const moments = found.map((columns) => {
    const { date = "", clockMs = NaN, suffix = "" } = stampIn(columns.textOf(row)) ?? {};
    const zone = suffix || zoneNamedIn(columns.places.map((place) => names[place]).join(" "));
    const east = zone ? offsetMinutesOf(zone) : undefined;
    const midnight = [readDate(date), readDate(date, "mdy")].find(
      (each) => typeof each === "number",
    );
    return { columns, east, minutes: (Number(midnight) + clockMs) / 60_000 - (east ?? 0) };
  });
  const best = moments.find(({ east }) => east !== undefined) ?? moments[0];
  const agrees = moments.every(({ east, minutes }) => {
    const apart = Math.abs(minutes - best.minutes);
    // Zones lie whole quarter hours from UTC, and at most 14 hours.
    const isLocal = east === undefined && best.east !== undefined;
    return isLocal ? apart % 15 === 0 && apart <= 14 * 60 : apart === 0;
  });
  return agrees ? best.columns : undefined;
}

/**
 * The columns that give the time of each row, going by `names` and by the values in `rows`: none,
 * one answer, or several between which the user must choose. `chosen` are the user's places.
 */
export function findTimeColumns(
  names: Cells,
  rows: readonly Cells[],
  chosen: readonly number[] = [],
): TimeColumns[] {
  if (rows.length === 0) return [];
  const sample = new Sample(names, rows);
  const named = chosen.length > 0 ? undefined : placesOf(names, ["time"]).get("time");
  if (named !== undefined && isTime(sample.first(named))) return [oneColumn(named)];
  const clocks = clocksIn(sample, chosen);
  const split = datesIn(sample, chosen).flatMap((date) =>
    clocks.map((clock) => joined([date, clock])),
  );
  const whole = sample.where(
    (value, key, place) =>
      isTime(value) &&
      // Digits alone may be a meter's reading.
      (!isNumeral(value) || TIME_NAME.test(key) || chosen.includes(place)) &&
      !split.some(({ places }) => places.includes(place)),
  );
  const found = [...whole.map(oneColumn), ...split].filter(({ places }) =>
    chosen.every((place) => places.includes(place)),
  );
  if (found.length < 2) return found;
  const same = agreeing(found, names, rows[0]);
  if (same) return [same];
  // pandas leaves its index, the first column, without a name.
  const isCalledTime = (place: number): boolean =>
    /^(time|timestamp|datetime)$/.test(sample.keys[place]) ||
    (place === 0 && sample.keys[0] === "");
  const called = found.filter(({ places }) => places.some(isCalledTime));
  return called.length === 1 ? called : found;
}

/** The places that --time-column gives, by name or by number from 1, if the header has them all. */
export function chosenPlaces(names: Cells, flag: string): number[] | undefined {
  const keys = names.map(keyOf);
  const placeOf = (name: string): number => {
    const place = names.findIndex((each) => each.trim() === name.trim());
    if (place >= 0) return place;
    if (/^\s*\d+\s*$/.test(name)) return +name <= names.length ? +name - 1 : -1;
    return keys.includes(keyOf(name))
      ? keys.indexOf(keyOf(name))
      : names.map(bareKeyOf).indexOf(keyOf(name));
  };
  return [[flag], flag.split(",")]
    .map((list) => list.map(placeOf))
    .find((places) => !places.includes(-1));
}

/** The user's columns as they stand, for when their values fit no known form. */
export function asChosen(places: readonly number[]): TimeColumns {
  return places.length > 3 ? timeOfParts(places) : joined(places.map(oneColumn));
}
