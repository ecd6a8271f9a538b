import { DAY_MS } from "../clock/calendar.js";
import type { Records } from "./records.js";

const RECORD = "log";
const MAX_ENTRIES = 10;
const MAX_MESSAGE_LENGTH = 160;
const MAX_WRITES_A_DAY = 24;
/** Events come in bursts, which this wait gathers into one write. */
const GATHER_S = 20;
const DAY_S = 86_400;
const NEVER = -1;

/** Unix seconds of the latest (null if the time was unknown), how many in a row, and what. */
export type LogEntry = [timeS: number | null, count: number, message: string];

interface Stored {
  /** The UTC day, counted from 1970, that `writes` belongs to. */
  day: number;
  writes: number;
  entries: LogEntry[];
}

/** An entry that is not yet written, with the log's count of seconds when it was added. */
type Waiting = [...LogEntry, runS: number];

function append<Entry extends LogEntry | Waiting>(entries: Entry[], entry: Entry): void {
  if (entries[entries.length - 1]?.[2] === entry[2]) entry[1] += (entries.pop() as Entry)[1];
  if (entries.push(entry) > MAX_ENTRIES) entries.shift();
}

/** The last faults and resets. Only those not yet written take RAM. */
export class EventLog {
  readonly #records: Records;
  readonly #clock: { now(): number };
  #waiting: Waiting[] = [];
  /** Seconds since the start. They stand in for the time and the date while those are unknown. */
  #runS = 0;
  #writtenS = 0;
  /** When to write next. */
  #dueS = NEVER;

  constructor(records: Records, clock: { now(): number }) {
    this.#records = records;
    this.#clock = clock;
  }

  add(message: string): void {
    if (this.#waiting.length === 0) this.#dueS = this.#runS + GATHER_S;
    const text = message.slice(0, MAX_MESSAGE_LENGTH);
    append(this.#waiting, [this.#dateWaiting(), 1, text, this.#runS]);
  }

  /** Oldest first. */
  entries(): LogEntry[] {
    return this.#merged().entries;
  }

  /** Call once a second. */
  tick(): void {
    if (++this.#runS === this.#dueS) this.flush();
  }

  /** Writes now, if today's allowance lasts. The count is in the record, so it outlives resets. */
  flush(): void {
    if (this.#waiting.length === 0) return;
    const log = this.#merged();
    const day = Math.floor(this.#clock.now() / DAY_MS);
    if (Number.isNaN(day) ? this.#runS - this.#writtenS >= DAY_S : day !== log.day) log.writes = 0;
    if (!Number.isNaN(day)) log.day = day;
    this.#dueS = this.#runS + DAY_S / MAX_WRITES_A_DAY;
    if (log.writes++ >= MAX_WRITES_A_DAY || !this.#records.write(RECORD, log)) return;
    this.#waiting = [];
    this.#writtenS = this.#runS;
  }

  #merged(): Stored {
    const log = (this.#records.read(RECORD) ?? { day: 0, writes: 0, entries: [] }) as Stored;
    this.#dateWaiting();
    for (const [timeS, count, text] of this.#waiting) append(log.entries, [timeS, count, text]);
    return log;
  }

  /** Dates what happened while the time was unknown, by counting back. Returns Unix seconds now. */
  #dateWaiting(): number | null {
    const nowS = Math.floor(this.#clock.now() / 1000);
    if (Number.isNaN(nowS)) return null;
    for (const entry of this.#waiting) {
      // The first tick may have come at once. Counting it could put the entry before an older one.
      entry[0] ??= nowS - Math.max(0, this.#runS - entry[3] - 1);
    }
    return nowS;
  }
}
