import { DEGREE } from "../math/angle.js";
import type { Vector } from "../math/vector.js";
import { TICK_MS } from "./heartbeat.js";
import { HORIZON, type Lookout } from "./lookout.js";
import { LONGEST_MS } from "./span.js";

/** The sine of −2°. Zones are guarded from here up, which leaves time to get clear by sunrise. */
const GUARDED_ABOVE = -0.035;
const MINUTE_OF_SKY = 0.25 * DEGREE;

/** Facts about the sky that change a few times a day, as bits. A span never crosses a change. */
const DAY = 1;
const LIGHT = 2;
const MIDNIGHT = 4;
const SUNLIT = 8;
const BELOW_HORIZON = 16;
/** While these two hold, a body's height runs one way, so no fact above can change and return. */
const SUN_RISING = 32;
const LIGHT_RISING = 64;

/** Where the Sun and the Moon are, and what kind of light that makes. Times are the sky's. */
export class Daylight {
  readonly sun: Lookout;
  /** Only if it is followed. */
  readonly moon: Lookout | undefined;
  readonly #tanLatitude: number;
  /** At the last `look`; 0 without the time. */
  #facts = 0;

  constructor(sun: Lookout, moon: Lookout | undefined, latitudeDeg: number) {
    this.sun = sun;
    this.moon = moon;
    this.#tanLatitude = Math.tan(latitudeDeg * DEGREE);
  }

  get isDay(): boolean {
    return (this.#facts & DAY) !== 0;
  }

  /** Whether there is something to follow: the Sun, or the Moon at night. */
  get hasLight(): boolean {
    return (this.#facts & LIGHT) !== 0;
  }

  /** Whether a mirror has a beam, or soon will. */
  get isSunlit(): boolean {
    return (this.#facts & SUNLIT) !== 0;
  }

  /** The minute in which the Sun is lowest. */
  get isMidnight(): boolean {
    return (this.#facts & MIDNIGHT) !== 0;
  }

  /** `unixMs` is NaN without trusted time. */
  look(unixMs: number): void {
    this.#facts = Number.isNaN(unixMs) ? 0 : this.#factsAt(unixMs);
  }

  /** The Sun's direction at each of `timesMs` at which it would give a mirror a beam. */
  litSunsAt(timesMs: readonly number[]): Vector[] {
    const { sun } = this;
    return timesMs.flatMap((unixMs) => {
      sun.look(unixMs);
      return sun.direction.up > GUARDED_ABOVE ? { ...sun.direction } : [];
    });
  }

  /** How long the facts hold after the last `look`: to a second, and as far as the longest span. */
  holdsForMs(lookedMs: number): number {
    let holdsMs = 0;
    for (let strideMs = LONGEST_MS; strideMs >= TICK_MS; strideMs /= 2) {
      if (this.#factsAt(lookedMs + holdsMs + strideMs) !== this.#facts) continue;
      holdsMs += strideMs;
      if (strideMs === LONGEST_MS) break;
    }
    return holdsMs;
  }

  /** Turns the lookouts to `unixMs`. */
  #factsAt(unixMs: number): number {
    const { sun, moon } = this;
    const isDay = sun.look(unixMs);
    const hasLight = moon === undefined ? isDay : !isDay && moon.look(unixMs);
    const light = (moon ?? sun).direction;
    const { east, north, up } = sun.direction;
    const isMidnight = east > 0 && east < MINUTE_OF_SKY && up < north * this.#tanLatitude;
    return (
      (isDay ? DAY : 0) |
      (hasLight ? LIGHT : 0) |
      (isMidnight ? MIDNIGHT : 0) |
      (up > GUARDED_ABOVE ? SUNLIT : 0) |
      (light.up < HORIZON ? BELOW_HORIZON : 0) |
      (east > 0 ? SUN_RISING : 0) |
      (light.east > 0 ? LIGHT_RISING : 0)
    );
  }
}
