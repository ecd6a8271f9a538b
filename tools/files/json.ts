import { closeSync, openSync, readSync } from "node:fs";
import jsonc, { type Node, type ParseError } from "jsonc-parser";
import { SettingError } from "../../src/settings/setting-error.js";
import { InputError } from "../cli/input-error.js";
import { Decoder } from "./decode.js";
import { fileError } from "./file-error.js";
import { quote } from "./quote.js";

export const MAX_JSON_BYTES = 1 << 20;
const MAX_DEPTH = 32;
const LINE_END = /\r\n?|\n/;

const SYNTAX_FIXES: Readonly<Record<string, string>> = {
  InvalidSymbol: 'Put keys and text in straight double quotes ("), and write numbers like -2.36.',
  PropertyNameExpected: 'Expected a key in double quotes. Numbers take a decimal point: "a": 2.5.',
  ValueExpected: "A value is missing.",
  ColonExpected: "Put a colon after the key.",
  CommaExpected: "A comma is missing before this, or a number is malformed.",
  CloseBraceExpected: "A closing } is missing.",
  CloseBracketExpected: "A closing ] is missing.",
  EndOfFileExpected: "Remove what follows the last }, or look for a } too many above.",
  UnexpectedEndOfComment: "Close the comment with */.",
  UnexpectedEndOfString: "Close the text with a double quote.",
  UnexpectedEndOfNumber: "Finish the number.",
  InvalidEscapeCharacter: "Write each backslash twice.",
};

/** Reads no more than the limit, so that an endless device is refused as quickly as a big file. */
function readLimited(path: string): Buffer {
  const bytes = Buffer.allocUnsafe(MAX_JSON_BYTES + 1);
  let length = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let count = 1; count > 0 && length <= MAX_JSON_BYTES; length += count) {
      count = readSync(descriptor, bytes, length, bytes.length - length, null);
    }
  } catch (error) {
    throw fileError(error, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (length <= MAX_JSON_BYTES) return bytes.subarray(0, length);
  throw new InputError(`${path} is over the limit of 1 MiB for JSON. Is it the right file?`);
}

/** A file's text, parsed so that every value can be traced to its line. */
class JsonSource {
  readonly #path: string;
  readonly text: string;
  readonly #guessed: boolean;
  readonly #root: Node;

  constructor(path: string) {
    const decoder = new Decoder(path);
    this.#path = path;
    // Pasting from a page brings no-break spaces. In quoted text they stay as they are.
    this.text = decoder
      .decode(readLimited(path), true)
      .replace(/("(?:[^"\\\n]|\\.)*"?)|[^\S \t\r\n]|\p{Cf}/gu, (_, text?: string) => text ?? " ");
    this.#guessed = decoder.guessed;
    this.#root = this.#parse();
  }

  value(node = this.#root, field = ""): unknown {
    const children = node.children ?? [];
    const child = (key: string | number): string => (field === "" ? `${key}` : `${field}.${key}`);
    if (node.type === "array") return children.map((item, at) => this.value(item, child(at)));
    if (node.type === "object") {
      const entries = new Map<string, unknown>();
      for (const property of children) {
        const [key, value] = property.children as [Node, Node];
        if (entries.has(key.value)) {
          const first = this.#lineAt((jsonc.findNodeAtLocation(node, [key.value]) ?? key).offset);
          const problem = `is given twice, first on line ${first}. Keep one.`;
          throw this.#refusal(key.offset, `${quote(child(key.value))} ${problem}`);
        }
        entries.set(key.value, this.value(value, child(key.value)));
      }
      return Object.fromEntries(entries);
    }
    if (this.#guessed && /[^ -~]/.test(this.text.slice(node.offset, node.offset + node.length))) {
      const problem = "has letters in an unknown code page. Save the file as UTF-8.";
      throw this.#refusal(node.offset, `${quote(field)} ${problem}`);
    }
    return node.value;
  }

  /** Points at the field or, if it is absent, at the nearest object that should hold it. */
  locate(error: SettingError): InputError {
    let node = this.#root;
    const isOneKey = jsonc.findNodeAtLocation(node, [error.path]) !== undefined;
    for (const key of isOneKey ? [error.path] : error.path.split(".")) {
      const inner = jsonc.findNodeAtLocation(node, [node.type === "array" ? Number(key) : key]);
      if (inner === undefined) break;
      node = inner;
    }
    const { offset } = node.parent?.type === "property" ? node.parent : node;
    return this.#refusal(offset, error.message.replace(/\p{Cc}/gu, "\ufffd"));
  }

  #parse(): Node {
    let depth = 0;
    const enter = (offset: number): void => {
      if (++depth <= MAX_DEPTH) return;
      throw this.#refusal(offset, `brackets are nested more than ${MAX_DEPTH} deep. Remove some.`);
    };
    const leave = (): void => void depth--;
    jsonc.visit(this.text, {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
    });
    if (this.text.trim() === "") {
      throw new InputError(`${this.#path} is empty. It must hold a JSON object in { }.`);
    }
    const errors: ParseError[] = [];
    const root = jsonc.parseTree(this.text, errors, { allowTrailingComma: true });
    if (root !== undefined && errors.length === 0) return root;
    const { error, offset, length } = errors[0];
    // The token itself is not shown: it may be a password.
    const column = this.text.slice(0, offset).split(LINE_END).at(-1)?.length ?? 0;
    const place = length === 0 ? "the end" : `column ${column + 1}`;
    const fix = SYNTAX_FIXES[jsonc.printParseErrorCode(error)] ?? "Retype this value.";
    throw this.#refusal(offset, `not valid JSON at ${place}. ${fix}`);
  }

  #lineAt(offset: number): number {
    return this.text.slice(0, offset).split(LINE_END).length;
  }

  #refusal(offset: number, message: string): InputError {
    return new InputError(`${this.#path}, line ${this.#lineAt(offset)}: ${message}`);
  }
}

/**
 * Reads a JSON file, comments and trailing commas allowed, and returns what `check` makes of it.
 * A SettingError from `check` becomes an InputError that names the file and the line.
 */
export function readJsonFile<T>(path: string, check: (value: unknown, text: string) => T): T {
  const source = new JsonSource(path);
  try {
    return check(source.value(), source.text);
  } catch (error) {
    throw error instanceof SettingError ? source.locate(error) : error;
  }
}
