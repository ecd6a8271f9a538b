import { InputError } from "../cli/input-error.js";
import { keyOf } from "./column-names.js";
import { parseCoordinate, type CoordinateKind } from "./coordinate.js";
import { plainText } from "./plain-text.js";
import { quote } from "./quote.js";

export const LETTERS = { latitude: "N/S", longitude: "E/W" } as const;

/** The positive side, then the negative. */
const WORDS = {
  latitude: [/^(n|north(ern)?|noo?rd(en)?|norte)$/, /^(s|south(ern)?|s[uü]d(en)?|su[rl]|zuid)$/],
  longitude: [/^(e|east(ern)?|l?este?|oo?st(en)?)$/, /^(w|west(ern|en)?|oeste|o[uv]est)$/],
} as const;
const BOTH_SIDES = /^([ns])[ /,]?([ew])$/;

function bare(text: string): string {
  return plainText(text)
    .toLowerCase()
    .replace(/^° ?|^'|['.]$/g, "");
}

/** 1 for north or east and -1 for south or west, if `text` is one such letter or word. */
export function signOfWord(text: string, kind: CoordinateKind): number | undefined {
  return [1, -1][WORDS[kind].findIndex((word) => word.test(bare(text)))];
}

/** As `signOfWord`, with the forms that only a column known to hold the hemisphere can have. */
export function signIn(text: string, kind: CoordinateKind, columnName: string): number | undefined {
  const word = bare(text);
  if (/^([-+]|[-+]?1)$/.test(word)) return word.startsWith("-") ? -1 : 1;
  // O is east in German and west in Spanish, so the other letter of the column's name must tell.
  if (word === "o" && kind === "longitude") {
    const key = keyOf(columnName);
    return /^(ow|wo)$/.test(key) ? 1 : /^(eo|oe)$/.test(key) ? -1 : undefined;
  }
  return signOfWord(BOTH_SIDES.exec(word)?.[kind === "latitude" ? 1 : 2] ?? word, kind);
}

/** The S or W that a name or unit makes positive: "Long (deg W)", but not "(south is negative)". */
export function sideInName(name: string, kind: CoordinateKind): string | undefined {
  const words = name.trim().replace(/(?<=[a-z])(?=[SW])|(?=(?:south|west)$)/g, " ");
  const side = /[ _[(°+](?:positive )?([a-z]+)(?: positive|\+)?[\])]?$/i.exec(words)?.[1];
  return side !== undefined && signOfWord(side, kind) === -1 && !name.includes("/")
    ? side
    : undefined;
}

export function hasOwnSide(text: string): boolean {
  return /^-|^[nsew]|[nsew]$|th$|st$/i.test(plainText(text));
}

/** Degrees, north and east positive, from a value and the `side` in the column `sideName`. */
export function parseWithSide(
  text: string,
  side: string,
  sideName: string,
  label: string,
  kind: CoordinateKind,
): number {
  const degrees = parseCoordinate(text, label, kind);
  const sign = signIn(side, kind, sideName);
  // A value that carries its own side needs no letter, but may not stand beside the wrong kind.
  if (sign === undefined && !/^[nsewo]$/i.test(side) && (hasOwnSide(text) || degrees === 0))
    return degrees;
  if (sign === undefined) {
    throw new InputError(
      `${label}: its hemisphere, in ${quote(sideName)}, is ${side ? quote(side) : "empty"}. ` +
        `Write ${LETTERS[kind].replace("/", " or ")} there.`,
    );
  }
  const signed = sign * Math.abs(degrees) + 0;
  if (!hasOwnSide(text) || signed === degrees) return signed;
  throw new InputError(
    `${label}: ${quote(text)} contradicts ${quote(side)} in ${quote(sideName)}. Correct one.`,
  );
}

/** Degrees, north and east positive, from a value under a `name` that makes S or W positive. */
export function parseUnder(
  text: string,
  name: string,
  label: string,
  kind: CoordinateKind,
): number {
  if (text.startsWith("-") && parseCoordinate(text, label, kind) !== 0) {
    throw new InputError(
      `${label}: ${quote(text)} under ${quote(name)} may lie in either hemisphere. ` +
        `Call it ${kind}, and make north and east positive.`,
    );
  }
  return parseWithSide(text, sideInName(name, kind) ?? "", name, label, kind);
}
