import { nameAt, placesOf } from "./column-names.js";
import { isUnitsRow, MAX_UNITS_ROWS } from "./csv-units.js";
import type { DateOrder } from "./date.js";
import { quote } from "./quote.js";
import { oneColumn } from "./time-columns.js";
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
const ORDER_IN_NAME = /(?<![-/.a-z])(?:(dd?)([-/.])mm?|mm?([-/.])dd?)[-/.]yy/i;

function isSameZone(a: string, b: string): boolean {
  return (offsetMinutesOf(a) ?? a) === (offsetMinutesOf(b) ?? b);
}

/** How to read a table's times: by the flags, or else by what the file states. Tells what it took. */
export function timeRulesFor(
  format: Format,
  flags: TimeFlags,
  tell: (note: string) => void,
): TimeRules {
  const { cells: names, line, below, time, places } = format.header;
  const columns = new Map(time ? [["time", time.textOf]] : []);
  for (const [column, place] of places) {
    if (column.endsWith("_time")) columns.set(column, oneColumn(place).textOf);
  }
  const own = time?.places ?? [];
  const units = below.slice(0, MAX_UNITS_ROWS).filter((row) => isUnitsRow(row, own));
  const labels = [names, ...units].flatMap((row) => own.map((place) => row[place] ?? "")).join(" ");

  const isByName = own.length === 1 && own[0] === placesOf(names, ["time"]).get("time");
  if (time && !isByName && !format.startsWithRow && flags.timeColumn === undefined) {
    tell(`times are from ${own.map((place) => quote(nameAt(names, place))).join(", ")}.`);
  }

  const stated = time && (zoneNamedIn(labels) ?? format.zone);
  const hasOffsets = time && below.some((row) => stampIn(time.textOf(row))?.suffix);
  if (stated !== undefined && !hasOffsets) {
    if (flags.timeZone === undefined) tell(`times are in ${stated}, as the file states.`);
    else if (!isSameZone(stated, flags.timeZone)) {
      tell(
        `times are in ${flags.timeZone}, as --time-zone says, although the file states ${stated}.`,
      );
    }
  }
  const zone = flags.timeZone ?? stated;

  const written = ORDER_IN_NAME.exec(labels);
  const order = written ? (written[1] ? "dmy" : "mdy") : format.dateOrder;
  return {
    columns,
    zone: zone === undefined ? undefined : TimeZone.named(zone),
    // Dates with dots have the day first, unless the header's own pattern has dots.
    fixedOrder: flags.dateOrder ?? (written?.[3] === "." ? "mdy" : undefined),
    statedOrder: order && { order, line },
    tell,
  };
}
