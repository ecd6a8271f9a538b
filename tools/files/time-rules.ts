import { bareKeyOf, nameAt, placesOf } from "./column-names.js";
import { isUnitsRow, MAX_UNITS_ROWS } from "./csv-units.js";
import type { DateOrder } from "./date.js";
import { quote } from "./quote.js";
import { zoneIn } from "./site-block.js";
import { isTime } from "./time-columns.js";
import { oneColumn } from "./time-parts.js";
import type { TimeRules } from "./time-reader.js";
import { offsetMinutesOf, TimeZone, zoneNamedIn } from "./time-zone.js";
import { stampIn } from "./time.js";
import type { Format } from "./weather-formats.js";

/** What the command line says about a table's times. */
export interface TimeFlags {
  readonly timeZone?: string;
  readonly timeColumn?: string;
  readonly dateOrder?: DateOrder;
}

/** As in "Date (MM/DD/YYYY)". */
const ORDER_IN_NAME = /(?<![-/.a-z])(?:(dd?)[-/.]mm?|mm?[-/.]dd?)[-/.]yy/i;

const ZONE_COLUMN = /^(tz|timezone|(utc|gmt|tz)offset(h|hours)?)$/;
const MAX_ZONES = 1000;

function oneZone(name: string | undefined): TimeRules["zoneOf"] {
  const zone = name === undefined ? undefined : TimeZone.named(name);
  return () => zone;
}

/** Each row's own zone, from the column at `place`. */
function zonesAt(place: number): TimeRules["zoneOf"] {
  const zones = new Map<string, TimeZone | undefined>();
  return ({ [place]: text = "" }) => {
    if (!zones.has(text)) {
      if (zones.size >= MAX_ZONES) zones.clear();
      zones.set(text, oneZone(zoneIn(text))([]));
    }
    return zones.get(text);
  };
}

function isSameZone(a: string, b: string): boolean {
  return (offsetMinutesOf(a) ?? a) === (offsetMinutesOf(b) ?? b);
}

/** How to read a table's times: by the flags, or else by what the file states. Tells what it took. */
export function timeRulesFor(
  format: Format,
  flags: TimeFlags,
  tell: (note: string) => void,
): TimeRules {
  const { cells: names, line, above, below, time, places } = format.header;
  const columns = new Map(time ? [["time", time.textOf]] : []);
  for (const [column, place] of places) {
    if (column.endsWith("_time")) columns.set(column, oneColumn(place).textOf);
  }
  const own = time?.places ?? [];
  const units = below.slice(0, MAX_UNITS_ROWS).filter((row) => isUnitsRow(row, own, true));
  const labels = [names, ...units].flatMap((row) => own.map((place) => row[place] ?? "")).join(" ");

  const isByName = own.length === 1 && own[0] === placesOf(names, ["time"]).get("time");
  if (time && !isByName && !format.startsWithRow && flags.timeColumn === undefined) {
    tell(`times are from ${own.map((place) => quote(nameAt(names, place))).join(", ")}.`);
  }

  if (time && above.some(({ cells }) => isTime(time.textOf(cells)))) {
    tell(`the table starts at line ${line}. The rows above it are left out.`);
  }

  const stated = time && (zoneNamedIn(labels) ?? format.zone);
  const zonePlace = names.findIndex(
    (name, place) => ZONE_COLUMN.test(bareKeyOf(name)) && below.some((row) => zoneIn(row[place])),
  );
  // Where a file has local times beside those in use, --time-zone is about the local ones.
  const flag = time?.hasLocalTwin ? undefined : flags.timeZone;
  const hasZoneColumn = zonePlace >= 0 && zoneNamedIn(labels) === undefined;
  if (time && !below.some((row) => stampIn(time.textOf(row))?.suffix)) {
    const source = hasZoneColumn ? `the zones in ${quote(names[zonePlace])}` : stated;
    if (source !== undefined && flag === undefined) {
      tell(`times are in ${source}, as the file states.`);
    } else if (source !== undefined && flag !== undefined && !isSameZone(source, flag)) {
      tell(`times are in ${flag}, as --time-zone says, although the file states ${source}.`);
    }
  }
  const zoneOf =
    hasZoneColumn && flag === undefined
      ? zonesAt(zonePlace)
      : oneZone(flag ?? stated ?? flags.timeZone);

  const written = ORDER_IN_NAME.exec(labels);
  const order = written ? (written[1] ? "dmy" : "mdy") : format.dateOrder;
  const hasDots = below.some((row) => /^\d\d?\./.test(time?.textOf(row) ?? ""));
  return {
    columns,
    zoneOf,
    // Dots put the day first only if no order is stated: a spreadsheet may have turned / into dots.
    fixedOrder: flags.dateOrder ?? (hasDots ? order : undefined),
    statedOrder: order && { order, line },
    tell,
  };
}
