import type { Settings } from "../../src/settings/schema.js";
import { Judge } from "../judge.js";
import { designOf } from "../plant/design.js";
import type { Random } from "../plant/random.js";
import type { FaultEvent } from "../scenario/events.js";
import { DAY_MS, localMidnight } from "../simulate.js";
import { decimal } from "./random-config.js";

const HOUR_S = 3600;
/** Time for the longest fault to end, for the retry after it, and for the way back. */
const AFTERMATH_S = 2.5 * HOUR_S;

type Timed = readonly [delayS: number, event: FaultEvent];

function clockOf(seconds: number): string {
  const [minute, second] = [Math.floor(seconds / 60) % 60, seconds % 60];
  const padded = (value: number): string => String(value).padStart(2, "0");
  return `${padded(Math.floor(seconds / HOUR_S))}:${padded(minute)}:${padded(second)}`;
}

/** One mishap that this machine can have: an event, or a few that belong together. */
function randomMishap(random: Random, { mount, safety }: Settings): Timed[] {
  const forS = random.pick([random.whole(1, 30), random.whole(30, 600), random.whole(600, 1800)]);
  const axis = mount.kind === "single-axis" ? 1 : random.whole(1, 2);
  const hasEnd = (axis === 1 ? mount.axis1 : mount.axis2).endSwitch !== "none";
  const which = hasEnd && random.chance(0.3) ? "end" : "home";
  const offsetS = random.pick([3, -18, HOUR_S, -7 * HOUR_S, 30 * 24 * HOUR_S]);
  const soonS = random.whole(1, 120);
  const cut: FaultEvent = { kind: "power-cut", forS: random.whole(1, 300) };
  const torn: FaultEvent = { ...cut, tornPart: decimal(random, 0, 1) };
  const gale: FaultEvent = {
    kind: "wind",
    mps: safety.wind.stowAboveMps + random.whole(1, 15),
    forS: random.whole(5, 2400),
  };
  const type = (line: string): FaultEvent => ({ kind: "console", line });
  const setting = (): FaultEvent => type(`set site.temperatureC ${random.whole(5, 15)}`);
  const now = (...events: FaultEvent[]): Timed[] => events.map((event) => [0, event]);
  const then = (first: FaultEvent, second: FaultEvent): Timed[] => [
    [0, first],
    [soonS, second],
  ];
  const mishaps: Timed[][] = [
    now(gale),
    now(gale),
    then(gale, type(random.pick(["track", "home"]))),
    now({ kind: "power-cut", forS }),
    now(torn),
    [
      [0, setting()],
      [soonS, torn],
      [soonS + 1, setting()],
    ],
    now({ kind: "crash" }),
    now({ kind: "hang" }),
    now({ kind: "jam", axis, forS }),
    then({ kind: "jam", axis, steps: random.whole(10, 2000), forS: soonS }, type("home")),
    now({ kind: "stuck-switch", axis, switch: which, forS }),
    then({ kind: "dead-switch", axis, switch: which, forS }, cut),
    now({ kind: "rtc-drift", ppm: random.whole(-200, 200) }),
    now({ kind: "rtc-jump", offsetS }),
    now({ kind: "rtc-failure", forS }),
    now({ kind: "gps-loss", forS: 2 * forS }, { kind: "rtc-battery" }, cut),
    now({ kind: "gps-loss", forS: 2 * forS }),
    now({ kind: "gps-offset", offsetS, forS }),
    now({ kind: "gps-garbage", forS }),
    then(type("stow"), type("track")),
  ];
  if (safety.stopSwitch !== "none")
    mishaps.push(now({ kind: "stop", forS }), then(gale, { kind: "stop", forS }));
  if (safety.wind.sensor !== "none") mishaps.push(now({ kind: "dead-anemometer", forS }));
  return random.pick(mishaps);
}

/** Seconds after local mean midnight: shortly before dawn or dusk, or at some time of daylight. */
function randomStartS(random: Random, judge: Judge, midnightMs: number): number {
  const quarters = Array.from({ length: 96 }, (_, i) => (i * HOUR_S) / 4);
  const lit = quarters.filter(
    (seconds) => judge.sun.apparentAt(midnightMs + 1000 * seconds)[2] > 0,
  );
  const [dawnS, duskS] = [lit[0] ?? 0, lit.at(-1) ?? 23 * HOUR_S];
  const dayS = random.whole(dawnS, Math.max(dawnS, duskS - AFTERMATH_S));
  return Math.max(0, random.pick([dawnS, dayS, dayS, duskS]) - random.whole(0, 1.5 * HOUR_S));
}

export interface DatedScenario {
  readonly date: string;
  readonly from: string;
  readonly until: string;
  readonly [key: string]: unknown;
}

/** A few hours with one to five mishaps, close enough together to overlap. */
export function randomScenario(random: Random, settings: Settings): DatedScenario {
  const judge = new Judge(designOf(settings));
  const dateMs = Date.UTC(2025, 0, 1) + DAY_MS * random.whole(0, 20 * 365);
  const fromS = randomStartS(random, judge, localMidnight(dateMs, settings.site.longitudeDeg));
  const events = [];
  let atS = fromS + random.pick([random.whole(0, 600), random.whole(600, HOUR_S)]);
  for (let left = random.whole(1, 5); left > 0; left--) {
    atS += random.pick([random.whole(0, 60), random.whole(60, 900)]);
    for (const [delayS, event] of randomMishap(random, settings)) {
      events.push({ at: clockOf(atS + delayS), ...event });
    }
  }
  const isFlawed = random.chance(0.3);
  const flaw = (): number => (isFlawed ? decimal(random, -1, 1) : 0);
  const [axis1, axis2] = judge.travels.map(({ minDeg, maxDeg }) => ({
    startDeg: decimal(random, minDeg, maxDeg),
    zeroMrad: flaw(),
    missedStepRate: random.chance(0.15) ? 0.0002 : 0,
  }));
  return {
    version: 1,
    date: new Date(dateMs).toISOString().slice(0, 10),
    from: clockOf(fromS),
    until: clockOf(atS + AFTERMATH_S),
    motors: random.chance(0.2) ? "four-wire" : "step-dir",
    mount: { tiltEastMrad: flaw(), tiltNorthMrad: flaw(), cantMrad: flaw(), axis1, axis2 },
    events,
  };
}
