import { InputError } from "../cli/input-error.js";
import { isFilled, keyOf, nameAt, type Cells } from "./column-names.js";
import { parseCoordinate, type CoordinateKind } from "./coordinate.js";
import {
  hasOwnSide,
  LETTERS,
  parseUnder,
  parseWithSide,
  sideInName,
  signIn,
  signOfWord,
} from "./hemisphere.js";
import { plainText } from "./plain-text.js";
import { quote } from "./quote.js";

/** Degrees, north and east positive, from a row. `label` begins any error. */
export type CoordinateReader = (cells: Cells, label: string) => number;

const KINDS = ["latitude", "longitude"] as const;
const STEMS = { latitude: "lat(itude)?", longitude: "(long?|lng|longitude)" };
const PAIRS = {
  latitude: "n(or)?s|sn|north(or)?south",
  longitude: "e(or)?w|we|east(or)?west|[ew]o|o[ew]",
};
const SIDE_WORD =
  "dir(ection)?|h|hem|hemi\\w*|ref(erence)?|ind(icator)?|sign|card(inal)?|letter|side|flag|orientation|heading|bearing|units?";
/** Names that leave no doubt, so that a faulty value is refused rather than passed over. */
const SURE_NAME = /(?<!c)hemi|hem$|dir|sign|[newo]\/[nsewo]/i;
/** Columns of compass points or of watts, which say nothing of the site. */
const NOT_A_SIDE =
  /wind|^wd|fac(e|ing)|aspect|azim|course|expos|slope|roof|(?<!lat|lon|long|lng|itude)(orient|head|bearing|unit)/;
/** Could be the hemisphere, or the way that something faces. */
const VAGUE_NAME = /^(dir|direction|side|cardinal|compass|unnamed|column|.?)\d*$/;
/** A GPS receiver's ddmm.mmmm. */
const PACKED = /^\d{4,5}([.,]\d+)?$/;

/** East in German and west in Spanish. */
function isO(value: string, kind: CoordinateKind): boolean {
  return kind === "longitude" && /^o$/i.test(value);
}

/** A header and the first rows under it. */
class Columns {
  readonly names: Cells;
  readonly keys: Cells;
  readonly #rows: readonly Cells[];
  /** The places that are not known to hold something else. */
  readonly #free: readonly number[];

  constructor(names: Cells, places: ReadonlyMap<string, number>, rows: readonly Cells[]) {
    this.names = names;
    this.keys = names.map(keyOf);
    this.#rows = rows;
    // In "lat,unit,lon,unit", their places tie the two columns to the coordinates.
    const after = KINDS.map((kind) => (places.get(`${kind}_deg`) ?? NaN) + 1);
    const taken = [...places.values()];
    const isLaidOut = after.every((place, at) =>
      this.values(place).some((value) => signOfWord(value, KINDS[at])),
    );
    const mayBeSide = (place: number): boolean =>
      !NOT_A_SIDE.test(this.keys[place]) || (isLaidOut && after.includes(place));
    this.#free = [...names.keys()].filter((place) => !taken.includes(place) && mayBeSide(place));
  }

  values(place: number): string[] {
    return this.#rows.map((cells) => plainText(cells[place] ?? "")).filter(isFilled);
  }

  /** The column whose name says that it holds this coordinate's hemisphere. */
  namedSide(kind: CoordinateKind): number | undefined {
    const [stem, word] = [`(gps)?${STEMS[kind]}`, `(${SIDE_WORD}|${PAIRS[kind]})`];
    const name = new RegExp(`^((${PAIRS[kind]})${word}?|${stem}${word}|${word}(of)?${stem})$`);
    const isWord = (value: string): boolean => /\p{L}/u.test(value) && !!signIn(value, kind, "");
    const isShared = (place: number): boolean =>
      /(?<!c)hemi|^hem\d?$/.test(this.keys[place]) && this.values(place).some(isWord);
    return (
      this.#free.find((place) => {
        if (!name.test(this.keys[place])) return false;
        const values = this.values(place);
        // S/N may be a serial number, lat_flag a mark of quality, and E/W a distance.
        if (values.length === 0) return this.keys[place] !== "sn";
        if (!SURE_NAME.test(this.names[place]))
          return values.some((value) => /^[nsewo]$/i.test(value) || isWord(value));
        return (
          values.some((value) => /^\D{1,11}$/.test(value)) ||
          values.every((value) => /^[-+]?1$/.test(value))
        );
      }) ?? this.#free.find(isShared)
    );
  }

  /** The columns that hold this coordinate's letters and no other compass point, nearest first. */
  lettered(kind: CoordinateKind, own: number): number[] {
    const distance = (place: number): number => Math.abs(place - own - 0.25);
    return this.#free
      .filter((place) => {
        const values = this.values(place);
        const others = values.filter((value) => !signOfWord(value, kind) && !isO(value, kind));
        return others.length < values.length / 2 && !others.some((v) => /^[nsew]{1,3}$/i.test(v));
      })
      .sort((a, b) => distance(a) - distance(b));
  }

  /** The columns of minutes and seconds of arc that go with the degrees at `own`. */
  fractions(kind: CoordinateKind, own: number, side: number | undefined): number[] {
    const called = (unit: string): number =>
      this.keys.findIndex(
        (key, place) =>
          new RegExp(`^${STEMS[kind]}(${unit})$`).test(key) ||
          (side !== undefined &&
            place > own &&
            place < side &&
            new RegExp(`^(${unit})$`).test(key)),
      );
    const seconds = called("s(ec(ond)?s?)?");
    // With no seconds, lat_m may be in metres.
    const minutes = called(seconds < 0 ? "min(ute)?s?" : "m(in(ute)?s?)?");
    // Beside lat_max, lat_min is the edge of an area.
    if (minutes < 0 || called("max") >= 0) return [];
    if (!this.values(own).some((value) => /^-?\d+$/.test(value))) return [];
    return seconds < 0 ? [minutes] : [minutes, seconds];
  }
}

function unpacked(text: string): string {
  return text.replace(/^\d+(?=[.,]\d+$|$)/, (whole) =>
    whole.padStart(3, "0").replace(/\d\d$/, " $&"),
  );
}

/**
 * How to read the latitude and longitude at `places`, together with any columns that hold their
 * hemispheres, minutes or seconds. Those are found by their names, or by their values in `rows`.
 */
export function coordinateReaders(
  names: Cells,
  places: ReadonlyMap<string, number>,
  rows: readonly Cells[],
  tell: (note: string) => void,
): Map<CoordinateKind, CoordinateReader> {
  const columns = new Columns(names, places, rows);
  const found = KINDS.flatMap((kind) => {
    const own = places.get(`${kind}_deg`);
    if (own === undefined) return [];
    const lettered: (number | undefined)[] = columns.lettered(kind, own);
    return [{ kind, own, named: columns.namedSide(kind), nearest: lettered[0] }];
  });
  const isPair = found.filter(({ named, nearest }) => (named ?? nearest) !== undefined).length > 1;
  const isSigned = found.some(({ own }) => columns.values(own).some(hasOwnSide));
  const isVague = (place: number): boolean => VAGUE_NAME.test(columns.keys[place]);
  const isBetween = (place: number): boolean =>
    [place - 1, place + 1].every((beside) => found.some(({ own }) => own === beside));
  /** Whether letters that no sure name ties to the coordinate at `own` still belong to it. */
  const belongs = (place: number, own: number, kind: CoordinateKind): boolean => {
    const step = place - own;
    if (Math.abs(step) === 1) {
      const isPattern =
        isPair && found.every((each) => (each.named ?? each.nearest) === each.own + step);
      if (isPattern || columns.keys[place] === "" || (isBetween(place) && isVague(place)))
        return true;
    }
    const stem = new RegExp(`(?<![a-z])${STEMS[kind]}(?![a-z])`, "i");
    return isPair && (stem.test(names[place]) || (!isSigned && isVague(place)));
  };
  const isPacked = found.some(({ own }) => {
    const values = columns.values(own);
    return values.length > 0 && values.every((value) => PACKED.test(value));
  });
  const sides = found.map(
    ({ kind, own, named, nearest }) =>
      named ?? (nearest !== undefined && belongs(nearest, own, kind) ? nearest : undefined),
  );
  const hasLetters = sides.some((side) => side !== undefined && columns.values(side).length > 0);
  const readers = new Map<CoordinateKind, CoordinateReader>();
  for (const [at, { kind, own, nearest }] of found.entries()) {
    const side = sides[at];
    const fractions = columns.fractions(kind, own, side);
    const textOf = (cells: Cells): string => {
      let text = plainText(cells[own] ?? "");
      for (const place of fractions) text += ` ${plainText(cells[place] ?? "")}`;
      return isPacked && side !== undefined ? unpacked(text) : text.trim();
    };
    const sources = [own, ...fractions, ...(side === undefined ? [] : [side])];
    if (sources.length > 1) {
      tell(`the ${kind} is from ${sources.map((at) => quote(nameAt(names, at))).join(", ")}.`);
    }
    const plain: CoordinateReader = (cells, label) => parseCoordinate(textOf(cells), label, kind);
    if (side !== undefined) {
      readers.set(kind, (cells, label) => {
        const letter = plainText(cells[side] ?? "");
        // A gap is a fault only where the first rows have letters.
        if (letter === "" && !hasLetters) return plain(cells, label);
        return parseWithSide(textOf(cells), letter, nameAt(names, side), label, kind);
      });
    } else if (sideInName(names[own], kind) !== undefined) {
      readers.set(kind, (cells, label) => parseUnder(textOf(cells), names[own], label, kind));
    } else if (nearest !== undefined) {
      // Away from its coordinate, a lone letter under a name is the way that something faces.
      const isPlaced = Math.abs(nearest - own) === 1 || columns.keys[nearest] === "";
      const isAmbiguous = isBetween(nearest)
        ? !columns.values(own).some(hasOwnSide)
        : !isSigned && (isPair || (isVague(nearest) && isPlaced));
      readers.set(kind, doubting(plain, kind, nearest, names, isAmbiguous ? undefined : tell));
    } else {
      readers.set(kind, plain);
    }
  }
  return readers;
}

/**
 * For a column at `place` whose S or W may mean something else. Where the letter would change the
 * value, `tell` hears of it once; with no `tell`, the row is refused.
 */
function doubting(
  read: CoordinateReader,
  kind: CoordinateKind,
  place: number,
  names: Cells,
  tell: ((note: string) => void) | undefined,
): CoordinateReader {
  const rename = `If it is, name that column ${LETTERS[kind]}.`;
  let isTold = false;
  return (cells, label) => {
    const degrees = read(cells, label);
    if (isTold || degrees <= 0) return degrees;
    const side = cells[place]?.trim() ?? "";
    if (signOfWord(side, kind) !== -1 && (tell || !isO(side, kind))) return degrees;
    const letter = `the ${quote(side)} in ${quote(nameAt(names, place))}`;
    if (tell === undefined) {
      throw new InputError(
        `${label}: ${letter} may be its hemisphere. ${rename} If not, name it facing.`,
      );
    }
    tell(`${letter} is not taken as the hemisphere of the ${kind}. ${rename}`);
    isTold = true;
    return degrees;
  };
}
