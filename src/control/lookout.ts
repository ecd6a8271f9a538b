import { DEGREE } from "../math/angle.js";
import { vector } from "../math/vector.js";
import type { Refraction } from "../sky/refraction.js";
import type { Source } from "../sky/source.js";

/** The apparent elevation of the disc's centre as its upper limb meets the horizon. */
export const HORIZON = -0.27 * DEGREE;
/** Nothing climbs faster than the Earth turns. Radians a second. */
const FASTEST_CLIMB = 7.3e-5;
/** Covers refraction's share of the climb, and the ramps. */
const WAKE_MARGIN = 1 * DEGREE;

/** Follows the Sun or the Moon across the sky. */
export class Lookout {
  /** The apparent direction, and the time, at the last `look`. */
  readonly direction = vector();
  unixMs = NaN;
  readonly #body: Source;
  readonly #refraction: Refraction;
  readonly #wakeUp: number;

  /** `slewS` is the longest that the mount can take to get there. */
  constructor(body: Source, refraction: Refraction, slewS: number) {
    this.#body = body;
    this.#refraction = refraction;
    this.#wakeUp = Math.sin(Math.max(-1, HORIZON - WAKE_MARGIN - FASTEST_CLIMB * slewS));
  }

  /** True from early enough before the body rises for the mount to be there, until it sets. */
  look(unixMs: number): boolean {
    this.unixMs = unixMs;
    const { east, up } = this.#refraction.apply(this.#body.directionAt(unixMs), this.direction);
    return up > (east > 0 ? this.#wakeUp : HORIZON);
  }
}
