import { deltaTAt } from "./delta-t.js";
import { MOON_SERIES } from "./moon-series.js";
import { sumSeries, type Part } from "./series.js";
import { SUN_SERIES } from "./sun-series.js";

/** Knots lie on a fixed grid of UTC, 2²⁴ ms or 4.66 hours apart. */
export const KNOT_MS = 16777216;
/** Four knots fix a cubic. With a fifth, times on both sides of a knot need no new sum. */
const KNOTS = 5;

/** The Moon's series, and the part of the Sun's that says how the Earth's axis stands. */
export const MOON_PARTS: readonly Part[] = Object.freeze([
  ...MOON_SERIES,
  ...SUN_SERIES.filter(({ element }) => element === "nutation" || element === "obliquity"),
]);

/** Sums the series once a knot, and keeps five knots in a row. */
export class MoonOrbit {
  /**
   * Each knot's number, then the geocentric Moon in astronomical units: z towards the true pole,
   * and x towards the place from which mean sidereal time counts.
   */
  readonly knots = new Float64Array(4 * KNOTS).fill(NaN);

  constructor(
    readonly dut1S: number,
    private readonly deltaTS: number | undefined,
  ) {}

  /** Where a knot's x lies in `knots`. Sums the series unless the knot is kept. */
  find(knot: number): number {
    const at = 4 * (((knot % KNOTS) + KNOTS) % KNOTS);
    if (this.knots[at] !== knot) this.fit(knot, at);
    return at + 1;
  }

  private fit(knot: number, at: number): void {
    const ut1Ms = knot * KNOT_MS + 1000 * this.dut1S;
    const ttMs = ut1Ms + 1000 * (this.deltaTS ?? deltaTAt(ut1Ms));
    const { longitude, latitude, distanceAu, nutation, obliquity } = sumSeries(
      MOON_PARTS,
      ttMs,
      Math.cos,
    );
    const flat = distanceAu * Math.cos(latitude);
    const along = flat * Math.cos(longitude + nutation);
    const across = flat * Math.sin(longitude + nutation);
    const above = distanceAu * Math.sin(latitude);
    const cosTilt = Math.cos(obliquity);
    const sinTilt = Math.sin(obliquity);
    const y = across * cosTilt - above * sinTilt;
    // The equation of the equinoxes stays under 18″, so it is its own sine.
    const equinox = nutation * cosTilt;
    const knots = this.knots;
    knots[at] = knot;
    knots[at + 1] = along + equinox * y;
    knots[at + 2] = y - equinox * along;
    knots[at + 3] = across * sinTilt + above * cosTilt;
  }
}
