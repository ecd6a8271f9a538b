import { vector, type Vector } from "../math/vector.js";
import { DEFAULT_TARGET, type AimSettings } from "../settings/aim.js";

export interface Target {
  readonly name: string;
  /** Metres from the pivot. */
  readonly place: Vector;
}

const DAY_MINUTES = 1440;

/** Reads "8:30" or "08:30"; NaN for anything else. */
export function minuteOfDay(text: string): number {
  const match = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(text);
  return match === null ? NaN : 60 * Number(match[1]) + Number(match[2]);
}

/** A heliostat's targets and its daily schedule. A panel has none. */
export class Targets {
  /** The first is the default. */
  readonly all: readonly Target[];
  readonly #startMinutes: readonly number[];
  readonly #scheduled: readonly (Target | undefined)[];
  readonly #offsetMinutes: number;

  constructor({ kind, targetEnuM, targets, schedule, scheduleUtcOffsetH }: AimSettings) {
    const unnamed = kind === "heliostat" && targetEnuM;
    const named = unnamed ? [{ name: DEFAULT_TARGET, enuM: unnamed }, ...targets] : targets;
    this.all = named.map(({ name, enuM }) => ({ name, place: vector(...enuM) }));
    this.#startMinutes = schedule.map(({ from }) => minuteOfDay(from));
    this.#scheduled = schedule.map(({ target }) => this.named(target));
    this.#offsetMinutes = 60 * scheduleUtcOffsetH;
  }

  named(name: string | undefined): Target | undefined {
    const all = this.all;
    for (let i = 0; i < all.length; i++) if (all[i].name === name) return all[i];
    return undefined;
  }

  /** Undefined while the schedule says to stow. */
  at(unixMs: number): Target | undefined {
    const starts = this.#startMinutes;
    if (starts.length === 0) return this.all[0];
    const minute = this.#minuteAt(unixMs);
    let index = starts.length - 1;
    for (let i = 0; i < starts.length && starts[i] <= minute; i++) index = i;
    return this.#scheduled[index];
  }

  /** When the schedule's next entry begins; Infinity without a schedule. */
  nextEntryMs(unixMs: number): number {
    const starts = this.#startMinutes;
    if (starts.length === 0) return Infinity;
    const minute = this.#minuteAt(unixMs);
    let next = starts[0] + DAY_MINUTES;
    for (let i = starts.length - 1; i >= 0 && starts[i] > minute; i--) next = starts[i];
    return unixMs + 60000 * (next - minute);
  }

  #minuteAt(unixMs: number): number {
    return (unixMs / 60000 + this.#offsetMinutes) % DAY_MINUTES;
  }
}
