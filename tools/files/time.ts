import { InputError } from "../cli/input-error.js";
import { readDate, type DateOrder } from "./date.js";
import { plainText } from "./plain-text.js";
import { quote } from "./quote.js";
import { offsetMinutesOf, TimeZone } from "./time-zone.js";

const MAX_LENGTH = 80;
const HOUR_MS = 3_600_000;
export const ADD_OFFSET = "Write it with its UTC offset.";
const TIME_FORM = "Write it like 2027-06-21T14:30:00Z or 2027-06-21T16:30+02:00.";

/** Each gives the date, hour, minute, second, fraction, "a" or "p", and offset. */
const DATE_AND_CLOCK =
  /^(.+?)(?:T|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *(?:([ap])\.? ?m\.?)? *(.*)$/i;
const COMPACT_CLOCK = /^([-\d]{8,10})T(\d\d)(\d\d)?(\d\d)?(?:[.,](?<=\d{6}.)(\d+))?()([-+z].*|)$/i;
/** PVGIS's 20270621:1430, and 202706211430 with or without seconds. */
const ALL_DIGITS = /^(\d{8})[: _]?(\d\d)(\d\d)(\d\d)?()()()$/;
/** As in "+0000 UTC" and "+02:00[Europe/Madrid]", where the offset says all. */
const NAME_AFTER_OFFSET = /(?<=[-+][\d:]{4,5})( [A-Z]{3,4}|\[[\w/+-]+\])$/;
/** Seconds or milliseconds since 1970, from September 2001 on. */
const UNIX_TIME = /^[1-6]\d{9}(?:\d{3}|\.\d+)?$/;

/** A written time, in its parts. */
export interface Stamp {
  readonly date: string;
  /** Since midnight, or NaN. */
  readonly clockMs: number;
  /** Whatever follows the clock: a UTC offset, if all is well. */
  readonly suffix: string;
}

function refusal(label: string, text: string, problem: string): InputError {
  return new InputError(`${label}: ${quote(text)} ${problem}`);
}

/** Milliseconds since midnight, or NaN. ISO 8601's 24:00 is the day's end. */
function clockMs(match: RegExpExecArray): number {
  const [, , hourText, minute = "0", second = "0", fraction = "0", half] = match;
  let hour = +hourText;
  if (+minute > 59 || +second > 59 || (half && (hour < 1 || hour > 12))) return NaN;
  if (half) hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  const ms = hour * HOUR_MS + +minute * 60_000 + +second * 1000 + Number(`0.${fraction}e3`);
  return ms <= 24 * HOUR_MS ? ms : NaN;
}

function isUnixTime(text: string): boolean {
  // 2027062114 may as well be a date and an hour.
  const isDated = text.length === 10 && typeof readDate(text.slice(0, 8)) === "number";
  return UNIX_TIME.test(text) && !(isDated && +text.slice(8) <= 24);
}

/** Undefined if `text` has no time of day. */
export function stampIn(text: string): Stamp | undefined {
  const plain = text.length > MAX_LENGTH ? "" : plainText(text);
  const match = DATE_AND_CLOCK.exec(plain) ?? COMPACT_CLOCK.exec(plain) ?? ALL_DIGITS.exec(plain);
  if (match) return { date: match[1], clockMs: clockMs(match), suffix: match[7] };
  if (!isUnixTime(plain)) return undefined;
  return stampIn(formatTime(Number(plain) * (/^\d{13}/.test(plain) ? 1 : 1000)));
}

/**
 * The instants that a stamp can be, in Unix milliseconds: two in the hour that the clocks repeat.
 * Or else what is wrong with it. `zone` counts only if the stamp has no offset of its own.
 */
export function instantsOf(
  { date, clockMs, suffix }: Stamp,
  zone: TimeZone | undefined,
  order: DateOrder | undefined,
): number[] | string {
  const midnight = readDate(date, order) ?? "is not a time";
  if (typeof midnight === "string") return `${midnight}. ${TIME_FORM}`;
  const wallMs = midnight + clockMs;
  if (Number.isNaN(wallMs)) return "has no valid time of day. Give one from 00:00:00 to 23:59:59.";
  if (suffix !== "") {
    const minutes = offsetMinutesOf(suffix.replace(NAME_AFTER_OFFSET, ""));
    if (minutes !== undefined) return [wallMs - minutes * 60_000];
    return `ends in ${quote(suffix)}, not a UTC offset. ${TIME_FORM}`;
  }
  if (zone === undefined) {
    return "has no UTC offset. End it in Z or an offset such as +02:00, or give --time-zone, as in Europe/Madrid.";
  }
  const instants = zone.instantsAt(wallMs);
  if (instants.length > 0) return instants;
  return `never happens in ${zone.name}: the clocks go forward past it. ${ADD_OFFSET}`;
}

/** What is wrong with text that is no stamp. */
export function whyNoStamp(text: string): string {
  const midnight = readDate(text.length > MAX_LENGTH ? "" : plainText(text)) ?? "is not a time";
  return `${typeof midnight === "string" ? midnight : "has no time of day"}. ${TIME_FORM}`;
}

/**
 * Unix milliseconds. `label` begins any error: a flag, or a place in a file. `timeZone` is the
 * text of --time-zone, and counts only for a time that has no offset of its own.
 */
export function parseTime(
  text: string,
  label: string,
  timeZone?: string,
  order?: DateOrder,
): number {
  const zone = timeZone === undefined ? undefined : TimeZone.named(timeZone);
  const stamp = stampIn(text);
  const instants = stamp ? instantsOf(stamp, zone, order) : whyNoStamp(text);
  if (typeof instants === "string") throw refusal(label, text, instants);
  if (instants.length === 1) return instants[0];
  throw refusal(label, text, `happens twice in ${timeZone}, as the clocks go back. ${ADD_OFFSET}`);
}

/** Unix milliseconds at the date's UTC midnight. */
export function parseDate(text: string, label: string): number {
  const midnight = readDate(plainText(text)) ?? "is not a date";
  if (typeof midnight === "number") return midnight;
  throw refusal(label, text, `${midnight}. Write it like 2027-06-21.`);
}

/** ISO 8601 in UTC, with milliseconds only if there are any. */
export function formatTime(unixMs: number): string {
  return new Date(Math.round(unixMs)).toISOString().replace(".000", "");
}
