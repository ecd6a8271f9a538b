import {
  choice,
  flag,
  group,
  list,
  number,
  optional,
  text,
  whole,
  type ValueOf,
} from "../../src/settings/field.js";
import { isRecord, readField } from "../../src/settings/read-field.js";
import type { Settings } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { stopsDegOf } from "../axis-build.js";
import { designOf } from "../plant/design.js";
import { checkKeys, checkValues, EVENT, type FaultEvent } from "./events.js";

const VERSION = 1;
const NETWORK_EVENTS = ["mqtt", "modbus", "network-loss", "feed-failure"];

const AXIS = group("How one axis differs from the config.", {
  zeroMrad: number("The true angle less the one that the switch is said to mark.", -500, 500, 0),
  gearRatioPpm: number("How many more steps a degree takes than the config says.", -1e5, 1e5, 0),
  periodicMrad: number("Amplitude of a gear error that is a sine of the angle.", -100, 100, 0),
  periodDeg: number("That sine's period.", 0.01, 360, 360),
  backlashSteps: optional(whole("The true backlash. Default: the config's.", 0, 100000)),
  missedStepRate: number("The chance that the motor misses any one step.", 0, 1, 0),
  startDeg: optional(number("The angle at power-on. Default: 62% along the travel.", -730, 730)),
  hysteresisDeg: number("Each switch lets go this far back from where it trips.", 0, 90, 0),
  bounceMs: number("Each switch bounces for this long when it trips or lets go.", 0, 100, 0),
  microsteps: whole("The steps in one full step of the motor. 1 gives no detent.", 1, 256, 1),
  accelerationMargin: number(
    "The motor can follow this many times the config's acceleration.",
    0.01,
    1e9,
    4,
  ),
  deadStopStepsPerSecond: number(
    "It loses no step in a dead stop from up to this speed.",
    0,
    1e6,
    1000,
  ),
});

const MOUNT = group("How the machine differs from the config.", {
  tiltEastMrad: number("The base's top leans east.", -500, 500, 0),
  tiltNorthMrad: number("The base's top leans north.", -500, 500, 0),
  skewMrad: number("Shaft 2 leans towards shaft 1, each taken right-handed.", -500, 500, 0),
  cantMrad: number("The face leans towards shaft 2.", -500, 500, 0),
  sagMrad: number("The face droops by this, times the cosine of its elevation.", -100, 100, 0),
  axis1: AXIS,
  axis2: AXIS,
});

const ROWS = group("Single-axis: the neighbouring rows. Default: as in `aim.backtracking`.", {
  groundCoverageRatio: number("Row width over the level distance between rows.", 0.01, 1),
  crossAxisTiltDeg: number("Slope across the rows, right-handed about the axis.", -60, 60, 0),
});

export const SCENARIO = group("A Sunward scenario.", {
  version: whole("The scenario format.", 1, VERSION, 1),
  about: optional(text("A note for the reader.", 1000)),
  date: optional(text('The first day, as in "2027-06-21". `--date` replaces it.', 40)),
  from: text("When power comes on.", 12, "00:00"),
  until: optional(
    text(
      "When the run ends. `--days` replaces it. Default: the midnight after the last event.",
      12,
    ),
  ),
  motors: choice("What the board drives.", ["step-dir", "four-wire"], "step-dir"),
  network: flag("Run the config's MQTT and Modbus links, on a simulated network.", false),
  mount: MOUNT,
  rows: optional(ROWS),
  events: list("What happens, in any order.", EVENT, 10000),
});

export type Scenario = ValueOf<typeof SCENARIO>;
export type AxisFlaws = ValueOf<typeof AXIS>;

/** Reads "10:30" or "34:05:20.5" as ms since the first midnight; NaN for anything else. */
export function elapsedMsOf(clock: string): number {
  const match = /^(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(clock.trim());
  if (match === null) return NaN;
  return Math.round(
    1000 * (3600 * Number(match[1]) + 60 * Number(match[2]) + Number(match[3] ?? 0)),
  );
}

function checkClock(clock: string, path: string, notBefore = "0:00"): void {
  if (Number.isNaN(elapsedMsOf(clock))) {
    throw new SettingError(
      path,
      'must be hours since the first midnight, like "10:30" or "34:05:20".',
    );
  }
  if (elapsedMsOf(clock) < elapsedMsOf(notBefore)) {
    throw new SettingError(path, `must not be before power comes on, at "${notBefore}".`);
  }
}

/** The setting that an event needs and the config lacks, if any. */
function lackFor(event: FaultEvent, { mount, safety, links }: Settings): string | undefined {
  if (event.kind === "mqtt" && !links?.mqtt) return "links.mqtt";
  if (event.kind === "modbus" && !links?.modbus?.tcp) return "links.modbus.tcp";
  if (event.kind === "feed-failure" && links?.mqtt?.wind.role !== "follow")
    return 'links.mqtt.wind.role "follow"';
  if (event.axis === 2 && mount.kind === "single-axis") return "a second axis";
  if (event.kind === "stop" && safety.stopSwitch === "none") return "safety.stopSwitch";
  if (event.kind === "dead-anemometer" && safety.wind.sensor === "none")
    return "safety.wind.sensor";
  const { endSwitch } = event.axis === 2 ? mount.axis2 : mount.axis1;
  return event.switch === "end" && endSwitch === "none"
    ? `mount.axis${event.axis}.endSwitch`
    : undefined;
}

/** Throws SettingError unless the event can happen to this machine. */
export function checkEvent(event: FaultEvent, settings: Settings, path: string): void {
  checkKeys(event, path);
  checkValues(event, path);
  const lack = lackFor(event, settings);
  if (lack === undefined) return;
  throw new SettingError(path, `needs ${lack}, which the config lacks. Change one or the other.`);
}

function checkStarts({ mount }: Scenario, settings: Settings): void {
  designOf(settings).axes.forEach((axis, i) => {
    const { startDeg } = i === 0 ? mount.axis1 : mount.axis2;
    const [lowDeg, highDeg] = stopsDegOf(axis);
    if (startDeg === undefined || (startDeg >= lowDeg && startDeg <= highDeg)) return;
    const problem = `must lie between the hard stops, ${lowDeg.toFixed(2)}° to ${highDeg.toFixed(2)}°.`;
    throw new SettingError(`mount.axis${i + 1}.startDeg`, problem);
  });
}

/** Checks a parsed scenario against the machine, and fills in its defaults. Throws SettingError. */
export function readScenario(value: unknown, settings: Settings): Scenario {
  if (isRecord(value) && typeof value.version === "number" && value.version > VERSION) {
    throw new SettingError("version", `is ${value.version}, from a newer Sunward. Upgrade.`);
  }
  const scenario = readField(SCENARIO, value, "");
  checkClock(scenario.from, "from");
  if (scenario.until !== undefined) checkClock(scenario.until, "until", scenario.from);
  if (scenario.rows && settings.mount.kind !== "single-axis") {
    throw new SettingError("rows", "is for single-axis mounts only. Remove it.");
  }
  scenario.events.forEach((event, i) => {
    checkClock(event.at, `events.${i}.at`, scenario.from);
    checkEvent(event, settings, `events.${i}`);
    if (scenario.network || !NETWORK_EVENTS.includes(event.kind)) return;
    throw new SettingError(`events.${i}`, 'needs a network. Add "network": true to the scenario.');
  });
  checkStarts(scenario, settings);
  return scenario;
}
