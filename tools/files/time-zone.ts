import { FixedOffsetZone, IANAZone, type Zone } from "luxon";
import { DAY_MS } from "../../src/clock/calendar.js";
import { InputError } from "../cli/input-error.js";
import { plainText } from "./plain-text.js";
import { quote } from "./quote.js";

const MINUTE_MS = 60_000;
const MAX_CACHED_DAYS = 50_000;
const OFFSET = /^(?:(?:z|utc|gmt)|(?:utc|gmt)? ?([-+])(\d\d?)(?::?([0-5]\d))?)$/i;

/** Minutes east of UTC in "Z", "UTC", "+02:00", "-0330" or "UTC+2". */
export function offsetMinutesOf(text: string): number | undefined {
  if (text === "Z") return 0;
  const match = OFFSET.exec(text);
  if (match === null) return undefined;
  const minutes = Number(match[2] ?? 0) * 60 + Number(match[3] ?? 0);
  if (minutes > 14 * 60) return undefined;
  return match[1] === "-" ? -minutes : minutes;
}

export function isTimeZone(name: string): boolean {
  // Abbreviations mislead: the database reads "BST" as Bangladesh and "IST" as India.
  return (
    offsetMinutesOf(name.trim()) !== undefined || (name.includes("/") && IANAZone.isValidZone(name))
  );
}

/** "UTC-03:30" for -3.5, if that is a time zone. */
export function zoneOfHours(hoursEast: number): string | undefined {
  if (!(Math.abs(hoursEast) <= 14)) return undefined;
  const offset = FixedOffsetZone.instance(Math.round(hoursEast * 60)).formatOffset(0, "short");
  return hoursEast === 0 ? "UTC" : `UTC${offset}`;
}

/** The zone in a column's name or unit: "time(UTC)", "Date, GMT-07:00", "Time (Europe/Madrid)". */
export function zoneNamedIn(text: string): string | undefined {
  const place = /[A-Z][a-z]+(?:\/[A-Z][\w+-]+)+/.exec(text)?.[0];
  if (place !== undefined && isTimeZone(place)) return place;
  const signed = plainText(text)
    .replace(/[ _]?minus[ _]?/i, "-")
    .replace(/[ _]?plus[ _]?/i, "+");
  const match = /(?:UTC|GMT)(?![a-z])[ _]?([-+] ?[\d:.]+|\d)?/i.exec(signed);
  if (match === null || (match[1] === undefined && /local/i.test(text))) return undefined;
  const zone = `UTC${match[1]?.replace(" ", "") ?? ""}`;
  return isTimeZone(zone) ? zone : undefined;
}

/** What --time-zone names. */
export class TimeZone {
  static #last: TimeZone | undefined;
  readonly name: string;
  readonly #zone: Zone;
  /** A look-up in the zone database costs far more than the rest of a row. */
  readonly #offsetsByDay = new Map<number, number>();

  /** Throws InputError for an unknown name. */
  static named(name: string): TimeZone {
    if (this.#last === undefined || this.#last.name !== name) this.#last = new TimeZone(name);
    return this.#last;
  }

  private constructor(name: string) {
    this.name = name;
    const minutes = offsetMinutesOf(name.trim());
    if (!isTimeZone(name)) {
      throw new InputError(
        `--time-zone: ${quote(name)} is not a time zone. Give a name such as Europe/Madrid, ` +
          "an offset such as +02:00, or UTC.",
      );
    }
    this.#zone = minutes === undefined ? IANAZone.create(name) : FixedOffsetZone.instance(minutes);
  }

  /** The instants at which clocks read `wallMs`: none in a skipped hour, two in a repeated one. */
  instantsAt(wallMs: number): number[] {
    const day = Math.floor(wallMs / DAY_MS);
    const before = this.#offsetOnDay(day - 1);
    const after = this.#offsetOnDay(day + 2);
    if (before === after) return [wallMs - before];
    return [wallMs - before, wallMs - after].filter((at) => at + this.#offsetAt(at) === wallMs);
  }

  #offsetAt(unixMs: number): number {
    return Math.round(this.#zone.offset(unixMs) * MINUTE_MS);
  }

  #offsetOnDay(day: number): number {
    if (this.#offsetsByDay.size > MAX_CACHED_DAYS) this.#offsetsByDay.clear();
    const offset = this.#offsetsByDay.get(day) ?? this.#offsetAt(day * DAY_MS);
    this.#offsetsByDay.set(day, offset);
    return offset;
  }
}
