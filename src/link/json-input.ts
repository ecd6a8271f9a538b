/**
 * JSON from outside is looked through before the engine parses it, for three reasons. The parser
 * recurses on a small stack. Two bytes of a list take 32 of the heap. And XS never frees a property
 * name, so each new one that it meets would take heap until the next restart.
 */
import { Refusal } from "../control/refusal.js";
import { utf8Bytes } from "../store/text-bytes.js";
import { utf8Text } from "./utf8-text.js";

/** Brackets within brackets. The deepest setting needs 5. */
export const MAX_JSON_DEPTH = 6;
/** An empty list or object counts twice. Every setting at once makes 316. */
export const MAX_JSON_VALUES = 320;

const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const BACKSLASH = 92;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

/** It leaves the text out, since that may hold a secret. */
const NOT_JSON = 'That is not valid JSON. Write it as in 1.5, true, [0, 1] or {"a": "b"}.';

/** The names and list indexes that lead to a value. */
export type JsonPath = readonly (string | number)[];

export interface JsonVisitor {
  /** For each member of an object, at any depth. */
  onName?(path: JsonPath): void;
  /** For each member of the outermost object, with its value as written. */
  onMember?(name: string, source: Uint8Array): void;
}

/** Throws Refusal if `text` holds too much. Whether it is valid is left to the parser. */
export function scanJson(text: string, visitor: JsonVisitor): void {
  const bytes = utf8Bytes(text);
  /** Null where an object's next name is due. */
  const path: (string | number | null)[] = [];
  let valueStart = 0;
  let values = 1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    const last = path.length - 1;
    const isOpening = byte === OPEN_LIST || byte === OPEN_OBJECT;
    if ((isOpening || byte === COMMA) && ++values > MAX_JSON_VALUES) {
      throw new Refusal(`The JSON has more than ${MAX_JSON_VALUES} values.`);
    }
    if (byte === QUOTE) {
      const start = at++;
      while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
      if (path[last] !== null) continue;
      path[last] = parseJson(utf8Text(bytes.subarray(start, at + 1)) ?? "") as string;
      visitor.onName?.(path as JsonPath);
    } else if (isOpening) {
      if (path.push(byte === OPEN_LIST ? 0 : null) > MAX_JSON_DEPTH) {
        throw new Refusal(`The JSON is nested more than ${MAX_JSON_DEPTH} deep.`);
      }
    } else if (byte === COLON && last === 0) valueStart = at + 1;
    else if (last >= 0 && (byte === COMMA || byte === CLOSE_LIST || byte === CLOSE_OBJECT)) {
      const place = path[last];
      if (last === 0 && typeof place === "string") {
        visitor.onMember?.(place, bytes.subarray(valueStart, at));
      }
      if (byte === COMMA) path[last] = typeof place === "number" ? place + 1 : null;
      else path.pop();
    }
  }
}

/** For text that `scanJson` has passed. XS skips the members that are not in `onlyNames`. */
export function parseJson(text: string, onlyNames?: readonly string[]): unknown {
  try {
    return JSON.parse(text, onlyNames as undefined);
  } catch {
    throw new Refusal(NOT_JSON);
  }
}
