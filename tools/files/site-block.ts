import { InputError } from "../cli/input-error.js";
import { bareKeyOf, COORDINATE_COLUMNS, isFilled, isNumeral, placesOf } from "./column-names.js";
import { coordinateReaders } from "./coordinate-columns.js";
import { parseCoordinate, type CoordinateKind } from "./coordinate.js";
import type { HeadLine } from "./csv-head.js";
import { parseUnder, parseWithSide, sideInName, signOfWord } from "./hemisphere.js";
import { plainText } from "./plain-text.js";
import { isTimeZone, zoneOfHours } from "./time-zone.js";

/** What a file says of itself, outside its rows. */
export interface Stated {
  /** Degrees. Read on demand, so that a flag can stand in for a value that is faulty. */
  readonly coordinate?: (kind: CoordinateKind, fileName: string) => number | undefined;
  readonly heightM?: number;
  readonly zone?: string;
}

const KEY = String.raw`latitude|lat|longitude|long?|lng|elevation|elev|altitude|time[ _]?zone|utc[ _]offset|n/s|e/w|hemisphere`;
/** "Latitude (decimal degrees): 45.0", up to the line's end or the next such key. */
const KEY_AND_VALUE = new RegExp(
  String.raw`(?:^[#\s]*|[,;|\t:] *|(?<=\d) +)(?:site )?(${KEY}) ?([[(][^\])]*[\])])?[\s:=,;|]+(.+?)(?=[\s,;|]*$|[\s,;|]+(?:${KEY})\b)`,
  "gi",
);
/** How NASA POWER states it. */
const POWER_IN_UTC = /^Dates \(.* in UTC\b/;
const MAX_LINE_LENGTH = 300;

export function numberIn(text: string | undefined): number | undefined {
  const plain = plainText(text ?? "");
  return isNumeral(plain) ? Number(plain.replace(",", ".")) : undefined;
}

/** A zone's name or offset, or hours east of UTC. */
export function zoneIn(text = ""): string | undefined {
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
  const columns = Object.values(COORDINATE_COLUMNS);
  const at = lines.findIndex(
    ({ cells }) => placesOf(cells, columns).size === 2 && !cells.some(isNumeral),
  );
  if (at < 0) return undefined;
  const names = lines[at].cells;
  const places = placesOf(names, columns);
  const hasSite = (line?: HeadLine): boolean =>
    [...places.values()].every((place) => /\d/.test(line?.cells[place] ?? ""));
  const first = lines.findIndex((line, each) => each > at && hasSite(line));
  if (first < 0) return undefined;
  const values = lines[first];
  const second =
    hasSite(lines[first + 1]) && lines[first + 1].cells.some(isNumeral)
      ? lines[first + 1]
      : undefined;
  const readers = coordinateReaders(names, places, [values.cells], () => undefined);
  const valueOf = (key: RegExp): string | undefined =>
    values.cells[
      names.findIndex((name) => key.test(bareKeyOf(name)) && !/\b(ft|feet)/i.test(name))
    ];
  const offsetS = numberIn(valueOf(/^utcoffsetseconds$/));
  return {
    coordinate(kind, fileName) {
      if (second) throw severalSites(fileName, second.line);
      return readers.get(kind)?.(values.cells, `${fileName}, line ${values.line}, ${kind}`);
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
      ...plainText(text.slice(0, MAX_LINE_LENGTH))
        .replace(/(?<![\d])"|"(?![ NSEW])/g, "")
        .trim()
        .matchAll(KEY_AND_VALUE),
    ].map(([, key, unit = "", value]) => ({ key, unit, value, line })),
  );
  const zone = facts.find(({ key }) => /^(time|utc)/i.test(key));
  const hoursWest = /\bwest/i.test(zone?.unit ?? "") ? numberIn(zone?.value) : undefined;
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
      const text = first.value.replace(/[,;|\t](?=[NSEW]$)/, " ");
      const label = `${fileName}, line ${first.line}, ${kind}`;
      if (sideInName(first.unit, kind))
        return parseUnder(text, `${first.key} ${first.unit}`, label, kind);
      const side = facts.find(({ value }) => signOfWord(value, kind))?.value;
      return side === undefined
        ? parseCoordinate(text, label, kind)
        : parseWithSide(text, side, "the lines above the header", label, kind);
    },
    heightM: numberIn(height?.value.replace(/ ?m$/, "")),
    zone:
      (hoursWest === undefined ? zoneIn(zone?.value) : zoneOfHours(-hoursWest)) ??
      (lines.some(({ text }) => POWER_IN_UTC.test(text)) ? "UTC" : undefined),
  };
}

/** The site and time zone in the lines above a header. */
export function readSiteBlock(above: readonly HeadLine[]): Stated {
  const lines = above.filter(({ cells }) => cells.some(isFilled));
  return fromSmallTable(lines) ?? fromKeys(lines);
}
