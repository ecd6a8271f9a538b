import { DEGREE } from "../../src/math/angle.js";
import { azimuthOf, elevationOf, vector, type Vector } from "../../src/math/vector.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace, type SunPlace } from "../sky/geocentric.js";
import { Refraction, type Air } from "../../src/sky/refraction.js";
import type { Site, SunOptions } from "../../src/sky/site.js";
import { Sun } from "../../src/sky/sun.js";
import type { Span } from "./calendar.js";
import { crossings } from "./crossings.js";
import { horizonOf, type Horizon } from "./horizon.js";

/** Where the almanac is for, and what it is asked. */
export interface Outlook {
  readonly site: Site & Air;
  readonly sky?: SunOptions;
  readonly eyeHeightM?: number;
  /** The airless elevation of the Sun's centre that counts as rise and set, in place of ours. */
  readonly horizonDeg?: number;
  /** Whether elevations, asked and told, leave out refraction. Rise and set never do. */
  readonly isAirless?: boolean;
  readonly elevationsDeg?: readonly number[];
  readonly azimuthsDeg?: readonly number[];
}

export interface SunEvent {
  /** Such as "sunrise", "civil_dusk", "elevation_30_rising" or "azimuth_180". */
  readonly name: string;
  readonly unixMs: number;
  /** Radians. */
  readonly azimuth: number;
  readonly elevation: number;
}

export interface SunDay {
  /** In order of time. A name may be missing, or come twice. */
  readonly events: readonly SunEvent[];
  readonly daylightMs: number;
  readonly polar: "day" | "night" | undefined;
}

/** The airless depth of the Sun's centre. */
const TWILIGHTS_DEG = { civil: 6, nautical: 12, astronomical: 18 };
const RADIUS_AT_1_AU = (959.23 / 3600) * DEGREE;

/** Finds what the Sun does in a day at one site. */
export class SunAlmanac {
  readonly horizon: Horizon;
  readonly #sun: Sun;
  readonly #refraction: Refraction;

  constructor(readonly outlook: Outlook) {
    const { site, sky, eyeHeightM, isAirless } = outlook;
    this.horizon = horizonOf(site, eyeHeightM);
    this.#sun = new Sun(site, sky);
    this.#refraction = new Refraction(isAirless ? { pressureHpa: 0 } : site);
  }

  placeAt(unixMs: number): SunPlace {
    const { dut1S = 0, deltaTS = deltaTAt(unixMs) } = this.outlook.sky ?? {};
    return geocentricSun(unixMs + 1000 * dut1S, deltaTS, sunPlace());
  }

  /** The airless elevation of the Sun's centre at rise and set, in radians. */
  risingElevationAt(unixMs: number): number {
    const { horizonDeg } = this.outlook;
    if (horizonDeg !== undefined) return horizonDeg * DEGREE;
    return -this.horizon.depression - RADIUS_AT_1_AU / this.placeAt(unixMs).distanceAu;
  }

  day({ fromMs, untilMs }: Span): SunDay {
    const { directionAt } = this.#sun;
    const events: SunEvent[] = [];
    const find = (curve: (ms: number) => number, rising?: string, falling?: string): void => {
      for (const { unixMs, isRising } of crossings(curve, fromMs, untilMs)) {
        const name = isRising ? rising : falling;
        const seen = this.#seenAt(unixMs);
        if (name === undefined) continue;
        events.push({ name, unixMs, azimuth: azimuthOf(seen), elevation: elevationOf(seen) });
      }
    };

    const [first, last] = [fromMs, untilMs].map((ms) => this.risingElevationAt(ms));
    const clearance = (ms: number): number =>
      elevationOf(directionAt(ms)) - first - ((last - first) * (ms - fromMs)) / (untilMs - fromMs);
    find(clearance, "sunrise", "sunset");
    const startsUp = clearance(fromMs) > 0;
    const polar = events.length > 0 ? undefined : startsUp ? "day" : "night";
    const daylightMs = events.reduce(
      (sum, { name, unixMs }) => sum + (name === "sunrise" ? 1 : -1) * (untilMs - unixMs),
      startsUp ? untilMs - fromMs : 0,
    );

    find((ms) => directionAt(ms).east, undefined, "transit");
    for (const [kind, depthDeg] of Object.entries(TWILIGHTS_DEG)) {
      const up = Math.sin(-depthDeg * DEGREE);
      find((ms) => directionAt(ms).up - up, `${kind}_dawn`, `${kind}_dusk`);
    }
    for (const degrees of this.outlook.elevationsDeg ?? []) {
      const [up, name] = [Math.sin(degrees * DEGREE), `elevation_${degrees}`];
      find((ms) => this.#seenAt(ms).up - up, `${name}_rising`, `${name}_setting`);
    }
    for (const degrees of this.outlook.azimuthsDeg ?? []) {
      const [sin, cos] = [Math.sin(degrees * DEGREE), Math.cos(degrees * DEGREE)];
      const [name, known] = [`azimuth_${degrees}`, events.length];
      find((ms) => cos * directionAt(ms).east - sin * directionAt(ms).north, name, name);
      // The same upright plane holds the opposite azimuth.
      const inPlane = events.splice(known);
      events.push(...inPlane.filter(({ azimuth }) => Math.cos(azimuth - degrees * DEGREE) > 0));
    }
    return { events: events.sort((a, b) => a.unixMs - b.unixMs), daylightMs, polar };
  }

  #seenAt(unixMs: number): Vector {
    return this.#refraction.apply(this.#sun.directionAt(unixMs), vector());
  }
}
