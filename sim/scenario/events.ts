import { choice, group, list, number, optional, text, whole } from "../../src/settings/field.js";
import { SettingError } from "../../src/settings/setting-error.js";

/** The keys that each kind of event takes beside `at` and `kind`. Those with "?" may be left out. */
const KEYS = {
  wind: ["mps", "forS?"],
  gusts: ["mps", "lullMps", "everyS", "forS?"],
  "power-cut": ["forS", "tornPart?"],
  "power-blinks": ["count", "everyS", "offS"],
  "brown-outs": ["everyS?", "forS?"],
  stop: ["forS?"],
  jam: ["axis", "steps?", "forS?"],
  ice: ["axis?", "forS?"],
  "stuck-switch": ["axis", "switch?", "forS?"],
  "dead-switch": ["axis", "switch?", "forS?"],
  "dead-anemometer": ["cause?", "forS?"],
  "rtc-drift": ["ppm", "forS?"],
  "rtc-jump": ["offsetS"],
  "rtc-failure": ["forS?"],
  "rtc-battery": [],
  "gps-loss": ["forS?"],
  "gps-offset": ["offsetS", "forS?"],
  "gps-garbage": ["forS?"],
  crash: [],
  hang: [],
  console: ["line"],
  mqtt: ["line"],
  modbus: ["register", "values"],
  "network-loss": ["forS?"],
  "feed-failure": ["forS?"],
} as const;

export type EventKind = keyof typeof KEYS;

/** Something that happens to a machine. `EVENT` describes the keys. */
export interface FaultEvent {
  readonly kind: EventKind;
  readonly forS?: number;
  readonly mps?: number;
  readonly lullMps?: number;
  readonly everyS?: number;
  readonly count?: number;
  readonly offS?: number;
  readonly cause?: "seized" | "cut-wire";
  readonly tornPart?: number;
  readonly axis?: number;
  readonly steps?: number;
  readonly switch?: "home" | "end";
  readonly ppm?: number;
  readonly offsetS?: number;
  readonly line?: string;
  readonly register?: number;
  readonly values?: readonly number[];
}

export const EVENT = group("Something that happens.", {
  at: text('When, as in "10:30" or "34:05:20".', 12),
  kind: choice("What.", Object.keys(KEYS) as EventKind[]),
  forS: optional(number("How long it lasts. Default: to the end.", 0.001, 4e8)),
  mps: optional(number("The wind's speed, or the strongest gust's.", 0, 100)),
  lullMps: optional(number("The wind's speed between gusts.", 0, 100)),
  everyS: optional(number("From one gust, blink or brown-out to the next.", 0.1, 4e8)),
  count: optional(whole("How many blinks.", 1, 100000)),
  offS: optional(number("How long each blink lasts.", 0.001, 4e8)),
  cause: optional(choice("Why the wind sensor is dead. Default: seized.", ["seized", "cut-wire"])),
  tornPart: optional(
    number("The cut waits for a flash write, of which this part is stored.", 0, 1),
  ),
  axis: optional(whole("Which axis.", 1, 2)),
  steps: optional(whole("The jam gives way after blocking this many steps.", 1, 1e9)),
  switch: optional(choice("Which switch. Default: home.", ["home", "end"])),
  ppm: optional(number("How much too fast the RTC runs.", -1e5, 1e5)),
  offsetS: optional(number("Seconds added to the time.", -1e9, 1e9)),
  line: optional(text("What is typed on the console, or published to the tracker.", 1000)),
  register: optional(whole("The first Modbus register to write.", 0, 65535)),
  values: optional(list("What is written.", whole("One register's value.", 0, 65535), 123)),
});

/** Refuses a key that the kind needs and lacks, or has and does not use. */
export function checkKeys(event: FaultEvent, path: string): void {
  const keys: readonly string[] = KEYS[event.kind];
  const isGiven = (value: unknown): boolean =>
    Array.isArray(value) ? value.length > 0 : value !== undefined;
  const given = Object.entries(event).flatMap(([key, value]) => (isGiven(value) ? key : []));
  const missing = keys.find((key) => !key.endsWith("?") && !given.includes(key));
  if (missing)
    throw new SettingError(`${path}.${missing}`, `is missing. "${event.kind}" needs it.`);
  const known = ["at", "kind", ...keys.map((key) => key.replace("?", ""))];
  const stray = given.find((key) => !known.includes(key));
  if (stray === undefined) return;
  throw new SettingError(`${path}.${stray}`, `does not apply to "${event.kind}". Remove it.`);
}

/** Refuses values that contradict each other. */
export function checkValues(event: FaultEvent, path: string): void {
  const { mps = Infinity, lullMps = 0, everyS = Infinity, offS = 0 } = event;
  if (lullMps > mps) {
    throw new SettingError(`${path}.lullMps`, `must not be above mps, which is ${mps}.`);
  }
  if (offS >= everyS) {
    throw new SettingError(`${path}.offS`, `must be less than everyS, which is ${everyS}.`);
  }
}
