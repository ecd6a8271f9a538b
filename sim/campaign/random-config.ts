import type { Random } from "../plant/random.js";
import { decimal, randomMirror } from "./random-aim.js";

const KINDS = ["azimuth-elevation", "tilt-roll", "polar", "single-axis"] as const;
const CONTACTS = ["normally-open", "normally-closed"] as const;
type Kind = (typeof KINDS)[number];
type Span = readonly [number, number];

/** What a machine must have. The rest is left to chance. */
export interface Needs {
  readonly mirror?: boolean;
  readonly selfLocking?: boolean;
  readonly windSensor?: "any" | "anemometer";
  readonly silentHours?: number;
  readonly stopSwitch?: boolean;
  readonly stopLatches?: boolean;
  readonly homeInSunlight?: boolean;
  readonly links?: "orders" | "feed";
  readonly moon?: boolean;
}

/** A config file. */
export interface Config {
  readonly aim: object;
  readonly [key: string]: unknown;
}

/** A travel that holds the level pose, for each axis. */
function spansFor(random: Random, kind: Kind, latitudeDeg: number): Span[] {
  const about = (centreDeg: number, least: number, most: number): Span => [
    centreDeg - random.whole(least, most),
    centreDeg + random.whole(least, most),
  ];
  switch (kind) {
    case "azimuth-elevation":
      return [about(latitudeDeg < 0 ? 0 : 180, 60, 220), [random.whole(-20, 15), 90]];
    case "tilt-roll":
      return [about(0, 45, 100), about(0, 45, 85)];
    case "polar":
      return [about(0, 50, 150), [Math.min(-40, latitudeDeg - 5), Math.max(40, latitudeDeg + 5)]];
    case "single-axis":
      return [about(0, 35, 75)];
  }
}

const SPEEDS = [
  { maxStepsPerSecond: 300 },
  { maxStepsPerSecond: 500 },
  { maxStepsPerSecond: 1000 },
  { maxStepsPerSecond: 6000, accelerationStepsPerSecond2: 3000 },
  { maxStepsPerSecond: 40000, accelerationStepsPerSecond2: 400000 },
];

/** A switch that stands off from the end of the travel, or the mount's usual one. */
function randomHome(random: Random, [minDeg, maxDeg]: Span): object {
  if (random.chance(0.5)) return {};
  const homeAt = random.pick(["min", "max"]);
  const beyondDeg = random.whole(1, 5);
  const homeDeg = homeAt === "min" ? minDeg - beyondDeg : maxDeg + beyondDeg;
  return { homeAt, ...(random.chance(0.4) && { homeDeg }) };
}

function randomAxis(random: Random, span: Span, isSelfLocking: boolean | undefined): object {
  const [minDeg, maxDeg] = span;
  const hasScrew = maxDeg - minDeg <= 140 && random.chance(0.4);
  const leadScrew = {
    stepsPerMm: random.pick([25, 50, 100]),
    baseMm: random.whole(250, 500),
    armMm: random.whole(120, 240),
    openingAtZeroDeg: random.pick([90, -90]) - (minDeg + maxDeg) / 2,
  };
  const hasLimits = hasScrew || random.chance(0.85);
  return {
    ...(hasLimits && { minDeg, maxDeg, ...randomHome(random, span) }),
    ...(hasLimits && random.chance(0.08) && { stowDeg: decimal(random, minDeg, maxDeg) }),
    ...(hasScrew ? { leadScrew } : { stepsPerTurn: random.pick([24000, 24000, 48000, 96000]) }),
    ...random.pick(SPEEDS),
    reversed: random.chance(0.3),
    backlashSteps: random.chance(0.4) ? random.whole(1, 60) : 0,
    selfLocking: isSelfLocking ?? (hasScrew || random.chance(0.5)),
    homeSwitch: random.pick(CONTACTS),
    endSwitch: random.pick(["none", ...CONTACTS]),
    overtravelDeg: random.pick([2, 3, 5]),
  };
}

function randomSafety(random: Random, needs: Needs): { wind: { sensor: string } } {
  const sensors = ["anemometer", "anemometer", ...CONTACTS] as const;
  const sensor =
    needs.windSensor === "anemometer"
      ? "anemometer"
      : random.pick(needs.windSensor ? sensors : ["none", "none", ...sensors]);
  const hasStop = needs.stopSwitch ?? random.chance(0.6);
  const wind = {
    sensor,
    // From three cups with one magnet to a wheel of twenty pulses a turn.
    mpsPerHz: random.pick([0.667, 0.667, 1.1, 0.34, 0.0875]),
    stowAboveMps: random.whole(10, 20),
    dwellS: random.pick([30, 120, 300, 600]),
    silentHours: needs.silentHours ?? random.pick([48, 48, 0.25, 0]),
  };
  const stop = {
    stopSwitch: hasStop ? random.pick(CONTACTS) : "none",
    stopLatches: needs.stopLatches ?? random.chance(0.4),
    homeInSunlight: needs.homeInSunlight ?? random.chance(0.95),
  };
  return { wind, ...stop };
}

function randomLinks(random: Random, needs: Needs, hasSensor: boolean): object {
  const roles = ["none", "none", "follow", hasSensor ? "send" : "none"];
  const mqtt = {
    host: "broker",
    allowOrders: random.chance(0.9),
    discovery: false,
    statusEveryS: 3600,
    wind: {
      role: needs.links === "feed" ? "follow" : random.pick(roles),
      silentS: random.pick([60, 120]),
      whenSilent: random.pick(["stow", "stow", "keep", "ignore"]),
    },
  };
  const hasMqtt = needs.links === "feed" || random.chance(0.7);
  const modbus = { allowWrites: random.chance(0.9) };
  return { ...(hasMqtt && { mqtt }), ...((!hasMqtt || random.chance(0.6)) && { modbus }) };
}

/** A config that the firmware accepts. */
export function randomConfig(random: Random, needs: Needs = {}): Config {
  const kind = random.pick(needs.mirror ? KINDS.slice(0, -1) : KINDS);
  const latitudeDeg = decimal(random, -70, 70);
  const isSelfLocking = needs.selfLocking ?? (random.chance(0.4) || undefined);
  const [axis1, axis2] = spansFor(random, kind, latitudeDeg).map((span) =>
    randomAxis(random, span, isSelfLocking),
  );
  const isSingle = kind === "single-axis";
  const backtracking = {
    groundCoverageRatio: decimal(random, 0.2, 0.6),
    crossAxisTiltDeg: random.pick([0, decimal(random, -10, 10)]),
  };
  const aim =
    needs.mirror || (!isSingle && random.chance(0.5))
      ? randomMirror(random)
      : { kind: "sun", ...(isSingle && !needs.moon && random.chance(0.7) && { backtracking }) };
  const safety = randomSafety(random, needs);
  const hasLinks = needs.links !== undefined || random.chance(0.15);
  return {
    site: { latitudeDeg, longitudeDeg: decimal(random, -180, 180), heightM: random.whole(0, 3000) },
    mount: {
      kind,
      ...((isSingle || kind === "tilt-roll") && { axisAzimuthDeg: random.whole(0, 359) }),
      ...(isSingle && { axisTiltDeg: random.pick([0, random.whole(0, 40)]) }),
      deadBandDeg: random.pick([0, 0, 0.05, 0.2]),
      axis1,
      axis2,
    },
    aim: { ...aim, ...(needs.moon && { source: "moon" }) },
    safety,
    ...(hasLinks && { links: randomLinks(random, needs, safety.wind.sensor !== "none") }),
    // It cannot work on one axis, and must not get in the way.
    ...(isSingle && random.chance(0.1) && { sunSensor: {} }),
  };
}
