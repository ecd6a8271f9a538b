import type { Vector } from "../math/vector.js";
import { KNOT_MS, MoonOrbit } from "./moon-orbit.js";
import { Parallax } from "./moon-parallax.js";
import { meanSiderealTime } from "./sidereal.js";
import { checkSite, type Site, type SunOptions } from "./site.js";
import type { Source } from "./source.js";

const NOWHERE: Vector = Object.freeze({ east: NaN, north: NaN, up: NaN });

/** The airless, topocentric direction of the Moon's centre from one site. */
export class Moon implements Source {
  private readonly orbit: MoonOrbit;
  private readonly parallax: Parallax;

  /** Copies what it needs from its arguments. Throws a RangeError for a bad value. */
  constructor(site: Site, options: SunOptions = {}) {
    checkSite(site, options);
    this.orbit = new MoonOrbit(options.dut1S ?? 0, options.deltaTS);
    this.parallax = new Parallax(site);
  }

  /**
   * A unit vector, in an object that the next call reuses. Times are UTC and may come in any
   * order. One that is not finite gives NaN.
   */
  directionAt(unixMs: number): Vector {
    if (!Number.isFinite(unixMs)) return NOWHERE;
    const orbit = this.orbit;
    const knot = Math.floor(unixMs / KNOT_MS);
    const a = orbit.find(knot - 1);
    const b = orbit.find(knot);
    const c = orbit.find(knot + 1);
    const d = orbit.find(knot + 2);
    // Lagrange's cubic through the four knots.
    const t = unixMs / KNOT_MS - knot;
    const outer = (t * (t - 1)) / 6;
    const inner = 3 * outer - 1;
    const weightA = outer * (2 - t);
    const weightB = inner * (t - 1);
    const weightC = -inner * t;
    const weightD = outer * (t + 1);
    const k = orbit.knots;
    return this.parallax.directionOf(
      weightA * k[a] + weightB * k[b] + weightC * k[c] + weightD * k[d],
      weightA * k[a + 1] + weightB * k[b + 1] + weightC * k[c + 1] + weightD * k[d + 1],
      weightA * k[a + 2] + weightB * k[b + 2] + weightC * k[c + 2] + weightD * k[d + 2],
      meanSiderealTime(unixMs + 1000 * orbit.dut1S),
    );
  }
}
