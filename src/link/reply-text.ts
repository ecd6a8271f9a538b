import { isRecord } from "../settings/read-field.js";
import { jsonText } from "../store/json-text.js";
import type { Reply } from "./command.js";

function valueText(value: unknown): string {
  if (typeof value === "number") return `${Math.round(value * 1e4) / 1e4}`;
  if (isRecord(value)) return Object.values(value).filter(isKnown).map(valueText).join("  ");
  return typeof value === "string" ? value : jsonText(value);
}

const isKnown = (value: unknown): boolean => value !== null && value !== undefined;

/** A reply for a person: a line for each key, and for each row of a table. */
export function replyText(reply: Reply): string {
  if (typeof reply.text === "string") return reply.text;
  if ("value" in reply) return jsonText(reply.value);
  const lines: string[] = [];
  for (const key of Object.keys(reply)) {
    const value = reply[key];
    if (!isKnown(value) || key === "next" || (key === "lastId" && reply.next)) continue;
    if (Array.isArray(value) && isRecord(value[0])) lines.push(...value.map(valueText));
    else if (isRecord(value))
      lines.push(`${key}:`, `  ${replyText(value).replaceAll("\n", "\n  ")}`);
    else lines.push(`${key}: ${valueText(value)}`);
  }
  return lines.join("\n");
}

/** Users' text must not steer the terminal. */
export function forTerminal(text: string): string {
  return text.replace(/[^\n -~\u00a0-\u{10ffff}]/gu, "?").replaceAll("\n", "\r\n");
}
