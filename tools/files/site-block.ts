import { InputError } from "../cli/input-error.js";
import { bareKeyOf, isFilled, isNumeral, placesOf } from "./column-names.js";
import { parseCoordinate, type CoordinateKind } from "./coordinate.js";
import type { HeadLine } from "./csv-head.js";
import { findSideColumns, parseWithSide } from "./hemisphere.js";
import { isTimeZone, zoneOfHours } from "./time-zone.js";

/** What a file says of itself, outside its rows. */
export interface Stated {
  /** Degrees. Read on demand, so that a flag can stand in for a value that is faulty. */
  readonly coordinate?: (kind: CoordinateKind, fileName: string) => number | undefined;
  readonly heightM?: number;
  readonly zone?: string;
}

const COLUMNS = { latitude: "latitude_deg", longitude: "longitude_deg" };
const KEY = String.raw`latitude|lat|longitude|long?|lng|elevation|elev|altitude|time[ _]?zone|utc[ _]offset`;
/** "Latitude (decimal degrees): 45.0", up to the line's end or the next such key. */
const KEY_AND_VALUE = new RegExp(
  String.raw`(?:^[#\s]*|[,;|\t] *|(?<=\d) +)(?:site )?(${KEY}) ?([[(][^\])]*[\])])?[\s:=,;|]+(.+?)(?=[\s,;|]*$|[\s,;|]+(?:${KEY})\b)`,
  "gi",
);
const MAX_LINE_LENGTH = 300;

export function numberIn(text: string | undefined): number | undefined {
  return text !== undefined && isNumeral(text) ? Number(text.replace(",", ".")) : undefined;
}

/** A zone's name or offset, or hours east of UTC. */
function zoneIn(text = ""): string | undefined {
  return zoneOfHours(numberIn(text) ?? NaN) ?? (isTimeZone(text.trim()) ? text.trim() : undefined);
}

function severalSites(fileName: string, line: number): InputError {
  return new InputError(
    `${fileName}, line ${line}: the file states a second site. Give a file for each site.`,
  );
}

/** From cells at fixed places of one line: latitude, longitude, zone in hours, and height. */
export function statedAt(
  { cells, line }: Pick<HeadLine, "cells" | "line">,
  places: readonly number[],
): Stated {
  const [latitude = "", longitude = "", zone, height] = places.map((place) => cells[place]);
  return {
    coordinate: (kind, fileName) =>
      parseCoordinate({ latitude, longitude }[kind], `${fileName}, line ${line}, ${kind}`, kind),
    heightM: numberIn(height),
    zone: zoneIn(zone),
  };
}

/** A row of names over a row of values, as NSRDB and Open-Meteo write. */
function fromSmallTable(lines: readonly HeadLine[]): Stated | undefined {
  const columns = Object.values(COLUMNS);
  const at = lines.findIndex(
    ({ cells }) => placesOf(cells, columns).size === 2 && !cells.some(isNumeral),
  );
  if (at < 0) return undefined;
  const names = lines[at].cells;
  const places = placesOf(names, columns);
  const [values, second] = lines
    .slice(at + 1)
    .filter(({ cells }) => [...places.values()].every((place) => /\d/.test(cells[place] ?? "")));
  if (values === undefined) return undefined;
  const { sides } = findSideColumns(names, places, [values.cells]);
  const valueOf = (key: RegExp): string | undefined =>
    values.cells[
      names.findIndex((name) => key.test(bareKeyOf(name)) && !/\b(ft|feet)/i.test(name))
    ];
  const offsetS = numberIn(valueOf(/^utcoffsetseconds$/));
  return {
    coordinate(kind, fileName) {
      if (second) throw severalSites(fileName, second.line);
      const text = values.cells[places.get(COLUMNS[kind]) ?? -1];
      const [label, side] = [`${fileName}, line ${values.line}, ${kind}`, sides.get(COLUMNS[kind])];
      return side
        ? parseWithSide(text, values.cells, side, label, kind)
        : parseCoordinate(text, label, kind);
    },
    heightM: numberIn(valueOf(/^(elev(ation)?|altitude|height)m?$/)),
    // Open-Meteo holds one offset through the whole file, although it also names the zone.
    zone: second
      ? undefined
      : offsetS === undefined
        ? zoneIn(valueOf(/^(timezone|tz|utcoffset)$/))
        : zoneOfHours(offsetS / 3600),
  };
}

/** A line for each fact, as PVGIS writes. */
function fromKeys(lines: readonly HeadLine[]): Stated {
  const facts = lines.flatMap(({ text, line }) =>
    [
      ...text
        .slice(0, MAX_LINE_LENGTH)
        .replace(/(?<![\d])"|"(?![ NSEW])/g, "")
        .trim()
        .matchAll(KEY_AND_VALUE),
    ].map(([, key, unit = "", value]) => ({ key, unit, value, line })),
  );
  const height = facts.find(({ key, unit }) => /^(elev|alt)/i.test(key) && /^(.m.)?$/.test(unit));
  return {
    coordinate(kind, fileName) {
      const [first, ...others] = facts.filter(
        ({ key, value }) =>
          (kind === "latitude" ? /^la/i : /^l[on]/i).test(key) && /\d/.test(value),
      );
      if (first === undefined) return undefined;
      const second = others.find(({ value }) => value !== first.value);
      if (second) throw severalSites(fileName, second.line);
      // "Long (deg W): 105.18" is west. "(south is negative)" and "(E/W)" give no side.
      const side = /^.(?:°|deg(?:rees)? |positive )?(S|W)(?:outh|est)?(?: positive)?.$/i.exec(
        first.unit,
      );
      const text = first.value.replace(/[,;|\t](?=[NSEW]$)/, " ") + (side ? ` ${side[1]}` : "");
      return parseCoordinate(text, `${fileName}, line ${first.line}, ${kind}`, kind);
    },
    heightM: numberIn(height?.value.replace(/ ?m$/, "")),
    zone: zoneIn(facts.find(({ key }) => /^(time|utc)/i.test(key))?.value),
  };
}

/** The site and time zone in the lines above a header. */
export function readSiteBlock(above: readonly HeadLine[]): Stated {
  const lines = above.filter(({ cells }) => cells.some(isFilled));
  return fromSmallTable(lines) ?? fromKeys(lines);
}
