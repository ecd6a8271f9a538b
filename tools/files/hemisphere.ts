import { InputError } from "../cli/input-error.js";
import { isFilled, keyOf, nameAt } from "./column-names.js";
import { parseCoordinate, type CoordinateKind } from "./coordinate.js";
import { plainText } from "./plain-text.js";
import { quote } from "./quote.js";

type Cells = readonly string[];

const WORD = "dir|hem|ref|ind|sign|card|letter";
const KINDS = {
  latitude: {
    column: "latitude_deg",
    letters: "N/S",
    name: new RegExp(`^(nor?s|ns|sn|northsouth)(${WORD}|$)|lat.*(${WORD}|ns$|h$)|(${WORD}).*lat`),
    side: /^(?:(n|north(?:ern)?)|s|south(?:ern)?|(?:(n)|s)[ /]?[ew])$/i,
  },
  longitude: {
    column: "longitude_deg",
    letters: "E/W",
    name: new RegExp(
      `^(eor?w|ew|we|eastwest)(${WORD}|$)|(lon|lng).*(${WORD}|ew$|h$)|(${WORD}).*(lon|lng)`,
    ),
    side: /^(?:(e|east(?:ern)?)|w|west(?:ern)?|[ns][ /]?(?:(e)|w))$/i,
  },
} as const;
/** Whatever may be meant as a side, such as O, which is east in German and west in Spanish. */
const ANY_SIDE = /^([a-z]{1,2}|(no|s[ouü]|e[as]|o[esuv]|we)\p{L}{1,6}|[-+]1?)$/iu;
/** Columns of compass points or of watts, which say nothing of the site. */
const NOT_A_SIDE =
  /wind|^wd|fac(e|ing)|orient|aspect|azim|head|course|bearing|expos|slope|roof|unit/;
/** A GPS receiver's ddmm.mmmm. */
const DEGREES_AND_MINUTES = /^(\d{2,3})(\d\d(?:[.,]\d+)?)$/;

/** A column that holds the N or S of a latitude, or the E or W of a longitude. */
export interface SideColumn {
  readonly place: number;
  readonly name: string;
  /** Whether the first rows fill it in, so that a gap is a fault. */
  readonly isInUse: boolean;
}

export interface SideColumns {
  /** By the column of the coordinate. */
  readonly sides: ReadonlyMap<string, SideColumn>;
  /** For each column of S or W that was not taken, a sentence that says so. */
  readonly doubts: readonly string[];
}

/** Finds columns of hemisphere letters by their names, or by their values and places. */
export function findSideColumns(
  names: Cells,
  places: ReadonlyMap<string, number>,
  rows: readonly Cells[],
): SideColumns {
  const keys = names.map(keyOf);
  const free = [...names.keys()].filter(
    (place) => ![...places.values()].includes(place) && !NOT_A_SIDE.test(keys[place]),
  );
  const valuesAt = (place: number): string[] =>
    rows.map((cells) => plainText(cells[place] ?? "")).filter(isFilled);
  const kinds = Object.values(KINDS).flatMap((kind) => {
    const own = places.get(kind.column);
    if (own === undefined) return [];
    const lettered = free.filter((place) => {
      const values = valuesAt(place);
      return values.filter((value) => kind.side.test(value)).length > values.length / 2;
    });
    const named = free.find((place) => {
      const values = valuesAt(place);
      return (
        kind.name.test(keys[place]) &&
        (values.length === 0 || values.some((value) => ANY_SIDE.test(value)))
      );
    });
    const near = [own + 1, own - 1, own + 2, own - 2].find((place) => lettered.includes(place));
    const sure = named ?? lettered.find((place) => /hemi?/.test(keys[place]));
    return [{ ...kind, lettered, near, sure }];
  });
  const found = kinds.map(({ sure, near }) => sure ?? near);
  // Letters beside both coordinates are no accident, whatever their columns are called.
  const isPair = new Set(found.filter((place) => place !== undefined)).size === 2;
  const sides = new Map<string, SideColumn>();
  const doubts: string[] = [];
  for (const { column, letters, side, lettered, near, sure } of kinds) {
    const place = sure ?? (near !== undefined && (isPair || keys[near] === "") ? near : undefined);
    if (place !== undefined) {
      sides.set(column, { place, name: nameAt(names, place), isInUse: valuesAt(place).length > 0 });
      continue;
    }
    for (const other of lettered) {
      if (valuesAt(other).every((value) => side.exec(value)?.slice(1).some(Boolean))) continue;
      doubts.push(
        `${quote(nameAt(names, other))} holds ${letters[2]}, but is not taken as the hemisphere of ` +
          `${column}. If it is that, name it ${letters}.`,
      );
    }
  }
  return { sides, doubts };
}

/** Degrees, north and east positive, from a value and the cell that gives its side. */
export function parseWithSide(
  text: string,
  cells: Cells,
  { place, name, isInUse }: SideColumn,
  label: string,
  kind: CoordinateKind,
): number {
  const { letters, side } = KINDS[kind];
  const letter = plainText(cells[place] ?? "");
  const plain = plainText(text);
  const degrees = parseCoordinate(plain.replace(DEGREES_AND_MINUTES, "$1 $2"), label, kind);
  const hasOwnSide = /^-|^[nsew]|[nsew]$|th$|st$/i.test(plain);
  if (letter === "" && (hasOwnSide || degrees === 0 || !isInUse)) return degrees;
  const match = side.exec(letter);
  if (match === null) {
    const fix = `Write ${letters.replace("/", " or ")} there.`;
    throw new InputError(
      `${label}: its hemisphere, in ${quote(name)}, is ${quote(letter)}. ${fix}`,
    );
  }
  const signed = (match.slice(1).some(Boolean) ? 1 : -1) * Math.abs(degrees) + 0;
  if (!hasOwnSide || signed === degrees) return signed;
  throw new InputError(
    `${label}: ${quote(text)} contradicts ${quote(letter)} in ${quote(name)}. Correct one.`,
  );
}
