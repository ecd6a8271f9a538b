import { jsonText } from "../store/json-text.js";
import type { Field, Fields } from "./field.js";
import { nearestWord } from "./nearest-word.js";
import { MissingSetting, SettingError } from "./setting-error.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What a field accepts, worded to follow "must be". */
export function describeField(field: Field<unknown>): string {
  switch (field.type) {
    case "number":
      return `a ${field.whole ? "whole " : ""}number from ${field.min} to ${field.max}`;
    case "choice":
      return `one of ${field.choices.map((choice) => `"${choice}"`).join(", ")}`;
    case "flag":
      return "true or false";
    case "text":
      return `text of at most ${field.maxLength} characters`;
    case "group":
      return "an object in { }";
    case "list":
      return field.minItems === field.maxItems
        ? `a list of ${field.maxItems} values in [ ]`
        : `a list of at most ${field.maxItems} entries in [ ]`;
  }
}

function accepts(field: Field<unknown>, value: unknown): boolean {
  switch (field.type) {
    case "number":
      return (
        typeof value === "number" &&
        value >= field.min &&
        value <= field.max &&
        (!field.whole || Number.isInteger(value))
      );
    case "choice":
      return field.choices.includes(value as string);
    case "flag":
      return typeof value === "boolean";
    case "text":
      return typeof value === "string" && value.length <= field.maxLength;
    case "group":
      return isRecord(value);
    case "list":
      return (
        Array.isArray(value) && value.length >= field.minItems && value.length <= field.maxItems
      );
  }
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isRecord(value)) return "an object";
  return typeof value === "string" ? `the text ${jsonText(value.slice(0, 40))}` : `${value}`;
}

function childPath(path: string, key: string | number): string {
  return path === "" ? `${key}` : `${path}.${key}`;
}

function readGroup(fields: Fields, given: Record<string, unknown>, path: string): object {
  const known = Object.keys(fields);
  for (const key of Object.keys(given)) {
    if (known.includes(key)) continue;
    const problem = `is not a setting. Did you mean "${nearestWord(key, known)}"?`;
    throw new SettingError(childPath(path, key.slice(0, 40)), problem);
  }
  const values: Record<string, unknown> = {};
  for (const key of known) {
    const value = readField(fields[key], given[key], childPath(path, key));
    if (value !== undefined) values[key] = value;
  }
  return values;
}

/** A checked copy of `value` with defaults filled in. Throws SettingError. */
export function readField<T>(field: Field<T>, value: unknown, path: string): T {
  if (value === undefined) {
    if (field.optional || field.fallback !== undefined) return field.fallback as T;
    if (field.type === "group") return readGroup(field.fields, {}, path) as T;
    throw new MissingSetting(path, `Add it as ${describeField(field)}.`);
  }
  if (!accepts(field, value)) {
    const found = field.secret ? "" : `, not ${describeValue(value)}`;
    throw new SettingError(path, `must be ${describeField(field)}${found}.`);
  }
  if (field.type === "group" && isRecord(value)) return readGroup(field.fields, value, path) as T;
  if (field.type === "list" && Array.isArray(value)) {
    return value.map((item, index) => readField(field.item, item, childPath(path, index))) as T;
  }
  return value as T;
}
