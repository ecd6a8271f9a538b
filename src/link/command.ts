import type { Origin } from "../control/orders.js";
import { Refusal } from "../control/refusal.js";
import { jsonText } from "../store/json-text.js";
import type { Device } from "./device.js";

/** A pattern takes memory for each character that it matches, so long words are refused first. */
export const MAX_WORD_LENGTH = 64;

/** A JSON object. `text` is shown as it is; `next` is the command that fetches the rest. */
export type Reply = Readonly<Record<string, unknown>>;

export interface Command {
  readonly usage: string;
  readonly about: string;
  /** The fewest and the most words after the name. */
  readonly words: readonly [number, number];
  /** The last word runs to the end of the line, spaces and all. */
  readonly hasFreeText?: boolean;
  run(device: Device, words: readonly string[], origin: Origin): Reply;
}

export type Commands = Readonly<Record<string, Command>>;

export function quoted(word: string): string {
  return jsonText(word.slice(0, 40));
}

export function readNumber(word: string): number {
  if (word.length <= MAX_WORD_LENGTH && /^[+-]?(\d{1,12}(\.\d*)?|\.\d+)(e-\d+)?$/.test(word))
    return Number(word);
  throw new Refusal(`${quoted(word)} is not a number. Write it as in -12.5.`);
}

/** For a command that would mislead in a slew. The small steps of tracking do not count. */
export function refuseInSlew(device: Device): void {
  if (!device.isMoving || device.headline().state === "tracking") return;
  throw new Refusal('Not while the mount moves. Wait until it rests, or send "stop" first.');
}

export function isoTime(unixMs: number): string | null {
  return Number.isNaN(unixMs) ? null : new Date(unixMs).toISOString();
}
