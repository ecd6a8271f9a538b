import { isTopicWord } from "../../src/settings/mqtt.js";
import { isRecord } from "../../src/settings/read-field.js";

const MAX_TRACKERS = 100_000;
const MAX_MESSAGE_BYTES = 4096;

/** What the broker last heard of one tracker. Null stands for unknown, or none. */
export interface Tracker {
  readonly group: string;
  readonly name: string;
  online: boolean;
  state: string | null;
  reason: string | null;
  reasonCode: string | null;
  mode: string | null;
  target: string | null;
  fault: string | null;
  axis1Deg: number | null;
  axis2Deg: number | null;
  jog1Deg: number | null;
  jog2Deg: number | null;
}

/** Anyone may have published it. Empty unless it is a JSON object of a sensible size. */
export function objectIn(payload: Buffer): Record<string, unknown> {
  try {
    const value: unknown = payload.length <= MAX_MESSAGE_BYTES && JSON.parse(payload.toString());
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

export function textIn(value: unknown): string | null {
  return typeof value === "string" ? value : null;
}

function numbersAndWords(
  status: Record<string, unknown>,
): Omit<Tracker, "group" | "name" | "online"> {
  const angle = (value: unknown): number | null => (typeof value === "number" ? value : null);
  return {
    state: textIn(status.state),
    reason: textIn(status.reason),
    reasonCode: textIn(status.reasonCode),
    mode: textIn(status.mode),
    target: textIn(status.target),
    fault: textIn(status.fault),
    axis1Deg: angle(status.axis1Deg),
    axis2Deg: angle(status.axis2Deg),
    jog1Deg: angle(status.jog1Deg),
    jog2Deg: angle(status.jog2Deg),
  };
}

export function pathOf({ group, name }: Pick<Tracker, "group" | "name">): string {
  return `${group}/${name}`;
}

/** The trackers that have left a status or an availability on a broker. */
export class Roster {
  readonly #trackers = new Map<string, Tracker>();

  /** By group, then by name, with "h2" before "h10". */
  get trackers(): Tracker[] {
    const order = new Intl.Collator("en", { numeric: true });
    return [...this.#trackers.values()].sort((a, b) => order.compare(pathOf(a), pathOf(b)));
  }

  /** `levels` are the topic's, after the prefix. */
  take([group, name, kind]: readonly string[], payload: Buffer): void {
    if (!isTopicWord(group) || !isTopicWord(name) || payload.length === 0) return;
    const path = pathOf({ group, name });
    const known = this.#trackers.get(path);
    if (!known && this.#trackers.size >= MAX_TRACKERS) return;
    const tracker = known ?? { group, name, online: false, ...numbersAndWords({}) };
    this.#trackers.set(path, tracker);
    if (kind === "status") Object.assign(tracker, numbersAndWords(objectIn(payload)));
    else tracker.online = payload.equals(Buffer.from("online"));
  }
}
