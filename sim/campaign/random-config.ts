import { readSettings } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { plus, scaled, toward, type Xyz } from "../plant/geometry.js";
import type { Random } from "../plant/random.js";

const KINDS = ["azimuth-elevation", "tilt-roll", "polar", "single-axis"] as const;
const CONTACTS = ["normally-open", "normally-closed"] as const;
type Kind = (typeof KINDS)[number];
type Span = readonly [number, number];

/** Short enough to read in a printed config. */
export function decimal(random: Random, min: number, max: number): number {
  return Math.round(1000 * random.between(min, max)) / 1000;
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

function randomAxis(random: Random, [minDeg, maxDeg]: Span): object {
  const hasScrew = maxDeg - minDeg <= 140 && random.chance(0.4);
  const leadScrew = {
    stepsPerMm: random.pick([50, 100, 200]),
    baseMm: random.whole(250, 500),
    armMm: random.whole(120, 240),
    openingAtZeroDeg: random.pick([90, -90]) - (minDeg + maxDeg) / 2,
  };
  return {
    ...(hasScrew || random.chance(0.8) ? { minDeg, maxDeg } : {}),
    ...(hasScrew ? { leadScrew } : { stepsPerTurn: random.pick([24000, 48000, 96000]) }),
    ...random.pick(SPEEDS),
    reversed: random.chance(0.3),
    backlashSteps: random.chance(0.4) ? random.whole(1, 60) : 0,
    selfLocking: hasScrew || random.chance(0.5),
    ...(random.chance(0.4) ? { homeAt: random.pick(["min", "max"]) } : {}),
    homeSwitch: random.pick(CONTACTS),
    endSwitch: random.pick(["none", ...CONTACTS]),
    overtravelDeg: random.pick([2, 3, 5]),
  };
}

function randomPlace(random: Random, highestDeg: number): Xyz {
  const direction = toward(random.between(0, 360), random.between(-15, highestDeg));
  return scaled(direction, random.between(6, 40));
}

const rounded = (place: Xyz): number[] => place.map((metres) => Math.round(100 * metres) / 100);

function randomZone(random: Random, name: string): object {
  const place = randomPlace(random, 45);
  const far = plus(place, toward(random.between(0, 360), 0), random.between(2, 15));
  const radiusM = decimal(random, 0.3, 2.5);
  return {
    name,
    enuM: rounded(place),
    radiusM,
    ...(random.chance(0.4) && { toEnuM: rounded(far) }),
  };
}

function randomHeliostat(random: Random): object {
  const some = <T>(most: number, make: (i: number) => T): T[] =>
    Array.from({ length: random.whole(0, most) }, (_, i) => make(i));
  const targets = some(2, (i) => ({ name: `t${i + 1}`, enuM: rounded(randomPlace(random, 60)) }));
  const names = ["default", "default", undefined, ...targets.map(({ name }) => name)];
  return {
    kind: "heliostat",
    targetEnuM: rounded(randomPlace(random, 60)),
    mirrorOffsetM: random.pick([0, 0.05, 0.2]),
    targets,
    schedule: some(targets.length > 0 ? 8 : 0, (i) => ({
      from: `${3 * i + random.whole(0, 2)}:${random.whole(10, 59)}`,
      target: random.pick(names),
    })),
    scheduleUtcOffsetH: random.whole(-12, 12),
    keepOut: some(3, (i) => randomZone(random, `zone ${i + 1}`)),
  };
}

function draft(random: Random): object {
  const kind = random.pick(KINDS);
  const latitudeDeg = decimal(random, -70, 70);
  const [axis1, axis2] = spansFor(random, kind, latitudeDeg).map((span) =>
    randomAxis(random, span),
  );
  const isSingle = kind === "single-axis";
  const backtracking = {
    groundCoverageRatio: decimal(random, 0.2, 0.6),
    crossAxisTiltDeg: random.pick([0, decimal(random, -10, 10)]),
  };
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
    aim:
      !isSingle && random.chance(0.6)
        ? randomHeliostat(random)
        : { kind: "sun", ...(isSingle && random.chance(0.7) && { backtracking }) },
    safety: {
      wind: {
        sensor: random.pick(["none", "anemometer", "anemometer", ...CONTACTS]),
        stowAboveMps: random.whole(10, 20),
        dwellS: random.pick([60, 300, 600]),
      },
      stopSwitch: random.pick(["none", ...CONTACTS]),
    },
  };
}

/** A config that the firmware accepts. Drafts with a target in line with a zone are drawn again. */
export function randomConfig(random: Random): object {
  for (;;) {
    const config = draft(random);
    try {
      readSettings(config);
      return config;
    } catch (error) {
      if (!(error instanceof SettingError && error.path.startsWith("aim.target"))) throw error;
    }
  }
}
