/** One build of the firmware to measure. */
export interface Configuration {
  readonly name: string;
  readonly config: object;
  readonly motors: "step-dir" | "four-wire";
  /** Toured by night, and so left out of the week, which looks in at noon. */
  readonly isNocturnal?: boolean;
}

/** A stretch of 21 June 2027, in hours from local mean midnight, whose every tick is counted. */
export interface Stretch extends Configuration {
  readonly fromHour: number;
  readonly toHour: number;
  /** The limit of its mean tracking tick, in instructions. */
  readonly mostMeanTick: number;
  /** Only a tick that solves in full may allocate, and at most this part of them do. */
  readonly mostAllocatingPart: number;
}

/** About what one call of PSA+ costs. */
const MOST_MEAN_TICK = 110_000;
/** One call of SPA costs thirty ticks, and near the zenith spans are short or absent. */
const MOST_MEAN_HARD_TICK = 160_000;

const PLAIN = {
  site: { latitudeDeg: 37.1, longitudeDeg: -2.36, heightM: 500 },
  mount: {
    kind: "azimuth-elevation",
    axis1: { minDeg: 30, maxDeg: 330, selfLocking: true },
    axis2: { selfLocking: true },
  },
  aim: { kind: "heliostat", targetEnuM: [0, -20, 3], mirrorOffsetM: 0.05 },
};

const AXIS_ERRORS = { zeroDeg: 0.3, scalePpm: 200, sineDeg: 0.02, cosineDeg: -0.03 };
const GUARDED = { endSwitch: "normally-closed", backlashSteps: 3 };

const DEMANDING = {
  site: PLAIN.site,
  mount: {
    ...PLAIN.mount,
    axis1: { ...PLAIN.mount.axis1, ...GUARDED },
    axis2: { ...PLAIN.mount.axis2, ...GUARDED },
  },
  aim: {
    ...PLAIN.aim,
    targets: [
      { name: "oven", enuM: [8, -18, 2] },
      { name: "window", enuM: [-9, -17, 5] },
      { name: "dryer", enuM: [3, -25, 8] },
      { name: "boiler", enuM: [-3, -12, 6] },
    ],
    schedule: [
      { from: "05:00", target: "default" },
      { from: "12:00", target: "oven" },
      { from: "14:00", target: "window" },
      { from: "16:00", target: "boiler" },
    ],
    keepOut: [
      { name: "door", enuM: [4, -19, 2.5], radiusM: 0.6 },
      { name: "path", enuM: [20, -10, 1], toEnuM: [20, 15, 1], radiusM: 1.5 },
      { name: "tree", enuM: [-15, 5, 2], toEnuM: [-15, 5, 9], radiusM: 2 },
      { name: "road", enuM: [-30, 25, 1], toEnuM: [30, 25, 1], radiusM: 2 },
    ],
  },
  calibration: {
    axis1: AXIS_ERRORS,
    axis2: AXIS_ERRORS,
    tiltTo0Deg: 0.4,
    tiltTo90Deg: -0.2,
    skewDeg: 0.1,
    cantDeg: -0.15,
    sagDeg: 0.05,
    sagCotDeg: 0.002,
    targetShiftEnuM: [0.02, 0.01, -0.03],
    clockOffsetS: 1,
  },
  safety: { wind: { sensor: "anemometer" }, stopSwitch: "normally-closed" },
};

const MOON = { ...DEMANDING, aim: { ...DEMANDING.aim, source: "moon" } };

/** A panel on the tropic, which the Sun passes 0.05° from overhead. */
const ZENITH = {
  site: { ...PLAIN.site, latitudeDeg: 23.49 },
  mount: PLAIN.mount,
  aim: { kind: "sun" },
};

/** A tenth of the default steps at a tenth of the speed: the same moves, far cheaper to run. */
function coarse<Config extends Pick<typeof PLAIN, "mount">>(config: Config): Config {
  const steps = { stepsPerTurn: 9600, maxStepsPerSecond: 50, accelerationStepsPerSecond2: 200 };
  const { axis1, axis2 } = config.mount;
  const mount = { ...config.mount, axis1: { ...axis1, ...steps }, axis2: { ...axis2, ...steps } };
  return { ...config, mount };
}

/** The heap of each is weighed. An optional part of the firmware adds a line here. */
export const CONFIGURATIONS: readonly Configuration[] = [
  { name: "plain", config: coarse(PLAIN), motors: "step-dir" },
  { name: "demanding", config: coarse(DEMANDING), motors: "step-dir" },
  { name: "moon", config: coarse(MOON), motors: "step-dir", isNocturnal: true },
];

function stretch(name: string, config: object, fromHour: number, toHour: number): Stretch {
  const limits = { mostMeanTick: MOST_MEAN_TICK, mostAllocatingPart: 0.01 };
  return { name, config, motors: "step-dir", fromHour, toHour, ...limits };
}

/** These keep the default steps, since a tick that starts a motor costs more. */
export const STRETCHES: readonly Stretch[] = [
  stretch("demanding", DEMANDING, 4.5, 19.5),
  stretch("plain", PLAIN, 4.5, 19.5),
  stretch("psa-plus", { ...DEMANDING, sky: { model: "psa-plus" } }, 8, 11),
  stretch("fixed", { ...DEMANDING, sky: { model: "fixed" } }, 8, 11),
  stretch("moon", MOON, 0.5, 3.5),
  {
    ...stretch("spa", { ...DEMANDING, sky: { model: "spa" } }, 8, 11),
    mostMeanTick: MOST_MEAN_HARD_TICK,
  },
  {
    ...stretch("zenith", ZENITH, 11.4, 12.6),
    mostMeanTick: MOST_MEAN_HARD_TICK,
    mostAllocatingPart: 0.1,
  },
];
