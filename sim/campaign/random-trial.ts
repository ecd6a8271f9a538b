import { designOf, type Design } from "../plant/design.js";
import { UP } from "../plant/geometry.js";
import { beamDirection } from "../plant/optics.js";
import { Random } from "../plant/random.js";
import { TrueSun } from "../plant/true-sun.js";
import { DAY_MS, localMidnight } from "../simulate.js";
import { addMishap } from "./mishaps.js";
import { withZoneIn, type MirrorAim } from "./random-aim.js";
import { randomConfig, type Config } from "./random-config.js";
import { randomPlant } from "./random-plant.js";
import { HOUR_S, MINUTE_S, Script } from "./script.js";
import { STORIES, type Story } from "./stories.js";

const AFTERMATH_S = 40 * MINUTE_S;
const TRIES = 40;
/** The sines of 10° and −10°. */
const [HIGH, DARK] = [0.17, -0.17];

export interface DatedScenario {
  readonly date: string;
  readonly from: string;
  readonly until: string;
  readonly [key: string]: unknown;
}

function clockOf(seconds: number): string {
  const ms = Math.round(1000 * seconds);
  const hours = String(Math.floor(ms / (1000 * HOUR_S))).padStart(2, "0");
  return hours + new Date(ms).toISOString().slice(13, 22).replace(/\.00$/, "");
}

function randomStory(random: Random): Story {
  let left = random.between(
    0,
    STORIES.reduce((total, { weight }) => total + weight, 0),
  );
  return STORIES.find(({ weight }) => (left -= weight) < 0) ?? STORIES[0];
}

/** A date, and the seconds after its local mean midnight. A polar night may give no better. */
function randomStart(random: Random, { site, aim }: Design, story: Story): [number, number] {
  const sun = new TrueSun(site);
  const light = aim.source === "moon" ? new TrueSun(site, "moon") : sun;
  const suits = (startMs: number): boolean => {
    const upAfter = (body: TrueSun, hours: number): number =>
      body.apparentAt(startMs + 1000 * HOUR_S * hours)[2];
    if (story.starts === "at any hour") return true;
    if (story.starts === "before dusk") return upAfter(sun, 0.3) > 0 && upAfter(sun, 1.5) < 0;
    const isDark = light === sun || (upAfter(sun, 0) < DARK && upAfter(sun, 2) < DARK);
    return isDark && upAfter(light, 0) > 0 && upAfter(light, 2.5) > HIGH;
  };
  for (let tries = 1; ; tries++) {
    const dateMs = Date.UTC(2025, 0, 1) + DAY_MS * random.whole(0, 20 * 365);
    const fromS = random.whole(story.starts === "before dusk" ? 12 * HOUR_S : 0, 24 * HOUR_S - 1);
    const startMs = localMidnight(dateMs, site.longitudeDeg) + 1000 * fromS;
    if (tries === TRIES || suits(startMs)) return [dateMs, fromS];
  }
}

/** The story, perhaps a mishap on top of it, and the owner's last visit. */
function randomScript(random: Random, design: Design, story: Story, startMs: number): Script {
  const script = new Script(random, design, startMs);
  // Some machines have only one source of time.
  if (random.chance(0.15)) script.add({ kind: random.pick(["gps-loss", "rtc-failure"]) });
  story.tell(script);
  const { nowS, lastS } = script;
  if (random.chance(0.3)) {
    script.nowS = random.whole(0, lastS);
    addMishap(script);
  }
  script.nowS = Math.max(nowS, script.nowS);
  const kinds = script.events.map(([, { kind }]) => kind);
  if (design.safety.stopLatches && kinds.includes("stop") && random.chance(0.8)) {
    script.nowS = script.lastS;
    script.wait(5, 600).type("resume");
  }
  const isOrdered = kinds.some((kind) => ["console", "mqtt", "modbus"].includes(kind));
  if (isOrdered && random.chance(0.5)) script.wait(300, 900).type("track");
  return script;
}

/** A machine and what befalls it, as the two files that `sunward sim` reads. */
export function randomTrial(seed: number): { config: Config; scenario: DatedScenario } {
  const random = new Random(seed);
  const story = randomStory(random);
  let config = randomConfig(random, story.needs);
  const [dateMs, fromS] = randomStart(random, designOf(config), story);
  const startMs = localMidnight(dateMs, designOf(config).site.longitudeDeg) + 1000 * fromS;
  if (story.windowAtS !== undefined) {
    const sun = new TrueSun(designOf(config).site).apparentAt(startMs + 1000 * story.windowAtS);
    config = {
      ...config,
      aim: withZoneIn(random, config.aim as MirrorAim, beamDirection(sun, UP)),
    };
  }
  const design = designOf(config);
  const { mount, calibration } = randomPlant(random, design);
  const script = randomScript(random, design, story, startMs);
  const events = script.events.sort(([a], [b]) => a - b);
  const scenario = {
    version: 1,
    about: story.about,
    date: new Date(dateMs).toISOString().slice(0, 10),
    from: clockOf(fromS),
    until: clockOf(fromS + Math.ceil(script.lastS) + (story.aftermathS ?? AFTERMATH_S)),
    motors: random.chance(0.2) ? "four-wire" : "step-dir",
    ...(config.links !== undefined && { network: true }),
    mount,
    events: events.map(([atS, event]) => ({ at: clockOf(fromS + atS), ...event })),
  };
  return { config: { ...config, ...(calibration && { calibration }) }, scenario };
}
