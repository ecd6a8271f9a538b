import { bareKeyOf, isNumeral, keyOf, placesOf, type Cells } from "./column-names.js";
import { DATE_ORDERS, DAY_COUNT, monthNamed, readDate, type DateOrder } from "./date.js";
import { plainText } from "./plain-text.js";
import {
  cellAt,
  clockOfDigits,
  clockOfParts,
  dateOfParts,
  joined,
  oneColumn,
  timeOfParts,
  type TimeColumns,
} from "./time-parts.js";
import { Sample } from "./time-sample.js";
import { offsetMinutesOf, zoneNamedIn } from "./time-zone.js";
import { stampIn } from "./time.js";

const CLOCK = /^\d\d?:\d\d(:\d\d([.,]\d+)?)? *([ap]\.? ?m\.?)? *(z|utc|gmt|[-+][\d:]+)?$/i;
/** After a clock time. Anything else there is a further cell, under another delimiter. */
const LIKE_A_ZONE = /^[a-z]{0,5} ?([-+][\d:]+)?( [a-z]+|\[.*\])?$/i;
const MIDNIGHT = /[T ]0?0:00(:00(\.0+)?)?$| 12:00(:00)? AM$/;
const TIME_NAME = /time|dat(e|um)|epoch|unix|^(ts|dt|t|utc)$/;
/** Written like a clock time, but not the row's own. */
const OTHER_CLOCK = /duration|elapsed|length|sun(rise|set)|noon|^(run|up|down|operating)time$/;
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
  year: /^(year|yr|y|yy|yyyy|jahr|año|ano|année|anno)$/,
  month: /^(month|mon?|m|mm|monat|m[eê]s|mois|mese)$/,
  day: /^(day(ofmonth)?|d[ady]?|tag|d[ií]a|jour|giorno)$/,
  dayOfYear: /^(doy|dayofyear|j(ulian)?day|yday)$/,
  hour: /^(hours?|hourending|hour([ecmph]|ak)st|h[ehr]?|stunde|hora|heure|ora)$/,
  minute: /^minut(e|es|en|o|os|i)$/,
  second: /^(se[ckg](\w?und\w*|ond\w*|s)?)$/,
};

function isDate(text: string): boolean {
  return ![undefined, DAY_COUNT].includes(readDate(plainText(text)) as string | undefined);
}

/** Whether text is written like a time. It may still not exist, or lack its zone. */
export function isTime(text: string): boolean {
  const stamp = stampIn(text);
  return stamp !== undefined && isDate(stamp.date) && LIKE_A_ZONE.test(stamp.suffix);
}

/** Whether a cell is a date, a clock time or both, and so no column's name. */
export function isTimeValue(cell: string): boolean {
  return isTime(cell) || isDate(cell) || CLOCK.test(plainText(cell));
}

/** The columns of the minute and the second that go with the one of the hour. */
function afterHour(sample: Sample, hour: number): number[] {
  const beside = (place: number, name: RegExp): number | undefined =>
    [place + 1, place - 1].find((each) => name.test(sample.keys[each] ?? ""));
  const isPart = new RegExp(
    Object.values(PARTS)
      .map(({ source }) => source)
      .join("|"),
  );
  const isTerse = sample.keys[hour].length <= 2;
  const short = sample.where(
    (_, key, place) =>
      (place === hour + 1 && /^m(ins?|[imn])?$/.test(key) && sample.countsMinutes(place, hour)) ||
      // Elsewhere "min" is a minimum, and "mm" is rain.
      ((/^mi(ns?)?$/.test(key) || (isTerse && place === hour + 1 && /^m[mn]?$/.test(key))) &&
        beside(place, isPart) !== undefined &&
        beside(place, /^(max|mean|avg)$/) === undefined),
  );
  const minute: number | undefined = sample.numbers(PARTS.minute) ?? short[0];
  if (minute === undefined) return [];
  const second = sample.numbers(PARTS.second) ?? beside(minute, /^ss?$/);
  return second === undefined ? [minute] : [minute, second];
}

/** How many digits a column of clock times such as 930 or 093000 has in full, if it is one. */
function clockDigits(sample: Sample, place: number, isChosen: boolean): number | undefined {
  const key = sample.keys[place];
  if (MIDC_HOURS_EAST[key] || /^(hhmm|hourmin(ute)?|hrmn)$/.test(key)) return 4;
  const isClock = /^(time|utc|gmt)$/.test(key) || PARTS.hour.test(key) || isChosen;
  if (!isClock || PARTS.year.test(key) || PARTS.dayOfYear.test(key)) return undefined;
  // "12" alone may be noon or 00:12, and "1200" may be 00:12:00, so the longest values must tell.
  if (sample.all(place, /^\d{1,4}$/)) {
    const isHours = sample.some(place, /^\d{3,4}$/) && sample.all(place, /^(\d|\d{0,2}[0-5]\d)$/);
    return isHours ? 4 : undefined;
  }
  return sample.all(place, /^\d{1,6}$/) && sample.some(place, /^\d{6}$/) ? 6 : undefined;
}

function clocksIn(sample: Sample, chosen: readonly number[]): TimeColumns[] {
  const written = sample.where(
    (value, key, place) => CLOCK.test(value) && (!OTHER_CLOCK.test(key) || chosen.includes(place)),
  );
  const isChosen = written.some((place) => chosen.includes(place));
  const clocks = (isChosen ? written : sample.preferring("time", written)).map(oneColumn);
  for (const place of sample.where((value) => /^\d+([.,]0+)?$/.test(value))) {
    const digits = clockDigits(sample, place, chosen.at(-1) === place);
    if (digits !== undefined) clocks.push(clockOfDigits(place, digits));
  }
  const hour = sample.numbers(PARTS.hour);
  const isTaken = clocks.some(({ places }) => places[0] === hour);
  const isRepeat = hour !== undefined && clocks.some((clock) => sample.repeatsHour(hour, clock));
  if (hour !== undefined && !isTaken && (!isRepeat || chosen.includes(hour))) {
    // "h" may be a height, and "hours" those of sunshine, unless it follows the day or counts up.
    const isSure =
      !/^h(ours)?$/.test(sample.keys[hour]) ||
      chosen.includes(hour) ||
      PARTS.day.test(sample.keys[hour - 1] ?? "") ||
      sample.countsHours(hour);
    // 12.30 may be half past twelve or 12.3 hours, so it is left as text, and refused.
    const isInDoubt =
      sample.all(hour, /^\d\d?[.,][0-5]\d$/) && sample.some(hour, /[.,](?!00|25|50)/);
    if (isSure)
      clocks.push(isInDoubt ? oneColumn(hour) : clockOfParts([hour, ...afterHour(sample, hour)]));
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
  const year = sample.numbers(PARTS.year);
  if (year === undefined) return [];
  // "Month" goes before "mm", which may be the minute or the rain.
  const [month]: (number | undefined)[] = sample.preferring(
    "month",
    sample.where(
      (value, key) =>
        PARTS.month.test(key) && (isNumeral(value) || (value.length > 2 && !!monthNamed(value))),
    ),
  );
  const [day, dayOfYear] = [sample.numbers(PARTS.day), sample.numbers(PARTS.dayOfYear)];
  if (month !== undefined && day !== undefined) return [dateOfParts([year, month, day])];
  // With no month, a day beyond 31 is a day of the year.
  const counts = day !== undefined && sample.some(day, /^(3[2-9]|[4-9]\d|\d{3})$/);
  const count = dayOfYear ?? (counts ? day : undefined);
  return count === undefined ? [] : [dateOfParts([year, count])];
}

/** Of several ways to a time, the one that states its zone, if all tell the same moments. */
function agreeing(
  found: readonly TimeColumns[],
  names: Cells,
  rows: readonly Cells[],
): TimeColumns | undefined {
  const momentsIn = (row: Cells, order?: DateOrder): { east?: number; minutes: number }[] =>
    found.map(({ places, textOf }) => {
      const { date = "", clockMs = NaN, suffix = "" } = stampIn(textOf(row)) ?? {};
      const zone = suffix || zoneNamedIn(places.map((place) => names[place]).join(" "));
      const east = zone ? offsetMinutesOf(zone) : undefined;
      return { east, minutes: (Number(readDate(date, order)) + clockMs) / 60_000 - (east ?? 0) };
    });
  const isZoned = momentsIn(rows[0]).map(({ east }) => east !== undefined);
  const best = Math.max(0, isZoned.indexOf(true));
  const isLocal = isZoned.map((each) => !each && isZoned[best]);
  // One date cannot serve the clocks of two zones: near midnight it is wrong for one of them.
  const sharesDate = found.some(
    ({ places }, at) => isLocal[at] && places.some((place) => found[best].places.includes(place)),
  );
  const agrees = (row: Cells, order: DateOrder): boolean =>
    momentsIn(row, order).every(({ minutes }, at, all) => {
      const apart = Math.abs(minutes - all[best].minutes);
      // A later row with a gap shows nothing.
      if (Number.isNaN(apart)) return row !== rows[0];
      // A date and an hour that were cut from a whole time lack its minutes.
      const isCut =
        found[at].places.length > 1 && minutes % 60 === 0 && minutes < all[best].minutes;
      if (isCut && apart < 60) return true;
      // Zones lie whole quarter hours from UTC, and at most 14 hours.
      return isLocal[at] ? apart % 15 === 0 && apart <= 14 * 60 : apart === 0;
    });
  return !sharesDate && DATE_ORDERS.some((order) => rows.every((row) => agrees(row, order)))
    ? { ...found[best], hasLocalTwin: isLocal.includes(true) }
    : undefined;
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
  const found = goingByFirstRow(names, rows, chosen);
  // A faulty first row is then refused with its own cause.
  return found.length > 0 || rows.length < 2
    ? found
    : goingByFirstRow(names, rows.slice(1), chosen);
}

function goingByFirstRow(
  names: Cells,
  rows: readonly Cells[],
  chosen: readonly number[],
): TimeColumns[] {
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
  const same = agreeing(found, names, rows);
  if (same) return [same];
  // pandas leaves its index, the first column, without a name.
  const isCalledTime = (place: number): boolean =>
    /^(time|timestamp|datetime)$/.test(sample.keys[place]) ||
    (place === 0 && sample.keys[0] === "");
  const called = found.filter(({ places }) => places.some(isCalledTime));
  return called.length === 1 ? called : found;
}

/** Why a header gives no time, and what to do about it. Ends without a full stop. */
export function whyNoTime(names: Cells): string {
  const has = (part: RegExp): boolean => names.some((name) => part.test(bareKeyOf(name)));
  if (names.some(isTimeValue)) return "These are values, not names. Add a header above them";
  if (has(PARTS.month) && has(PARTS.day) && !has(PARTS.year)) {
    return "Its dates have no year. Add a column called year";
  }
  return "No column holds a date with a time of day. Add one, name it with --time-column";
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
