import { randomBytes } from "node:crypto";
import { CheckFailed } from "./finding.js";
import type { TestLink } from "./test-link.js";

/** The one setting that the checks write. It is for editors, and the firmware never acts on it. */
export const MARKER_KEY = "$schema";
const PREFIX = "sunward-verify-";

/** Whether a value is one of ours, as after a run that was killed. */
export function isMarker(value: unknown): boolean {
  return typeof value === "string" && value.startsWith(PREFIX);
}

/** New each time, so that a write that was lost cannot pass on an earlier one's value. */
export function newMarker(length = 32): string {
  return (PREFIX + randomBytes(length).toString("hex")).slice(0, length);
}

/**
 * A command that stores a new marker, and whose `bytesOf` is `bytes`. Letters are written as JSON
 * escapes: the value is then short enough to store, and yet depends on every byte of the line.
 */
export function longWrite(
  bytes: number,
  bytesOf: (line: string) => number,
): { line: string; marker: string } {
  const lineOf = (text: string): string => `set ${MARKER_KEY} "${text}"`;
  let marker = newMarker();
  let text = marker;
  for (const letter of randomBytes(bytes).toString("hex")) {
    const room = bytes - bytesOf(lineOf(text));
    if (room <= 0) break;
    const escape = `\\u00${letter.charCodeAt(0).toString(16)}`;
    text += bytesOf(lineOf(text + escape)) <= bytes ? escape : letter;
    marker += letter;
  }
  return { line: lineOf(text), marker };
}

export async function expectMarker(link: TestLink, marker: string, problem: string): Promise<void> {
  if ((await link.ask(`get ${MARKER_KEY}`)).value !== marker) throw new CheckFailed(problem);
}

/** Writes flash, and reads it back. */
export async function writeMarker(link: TestLink): Promise<string> {
  const marker = newMarker();
  await link.ask(`set ${MARKER_KEY} ${marker}`);
  await expectMarker(link, marker, "a setting did not read back as it was written");
  return marker;
}
