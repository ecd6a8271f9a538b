import { deltaTAt } from "./delta-t.js";
import { sumSeries, type Cosine } from "./series.js";
import { meanSiderealTime } from "./sidereal.js";
import { SUN_SERIES } from "./sun-series.js";

/** A leg lasts 2²⁴ ms, or 4.66 hours. Legs lie on a fixed grid of UTC. */
export const LEG_MS = 16777216;
const RIGHT_ANGLE = Math.PI / 2;

/**
 * A leg is eight numbers: its index, then the Sun's state at its middle, on the true equator of
 * date. Position is in au, velocity in au a millisecond across the line of sight, and Greenwich
 * apparent sidereal time in radians.
 */
export const X = 1;
export const Y = 2;
export const Z = 3;
export const X_RATE = 4;
export const Y_RATE = 5;
export const Z_RATE = 6;
export const SIDEREAL_TIME = 7;

/** The slow layer: sums the series once a leg, and keeps two neighbouring legs. */
export class Orbit {
  /** An array, and no #private fields: on XS both save slots. */
  protected readonly legs = new Array<number>(16).fill(NaN);

  constructor(
    protected readonly cos: Cosine,
    private readonly dut1S: number,
    private readonly deltaTS: number | undefined,
  ) {}

  /** Where a leg starts in `legs`: even ones lie first. Sums the series unless the leg is kept. */
  protected findLeg(index: number): number {
    const at = (index & 1) << 3;
    if (this.legs[at] !== index) this.fitLeg(index, at);
    return at;
  }

  private fitLeg(index: number, at: number): void {
    const ut1Ms = (index + 0.5) * LEG_MS + 1000 * this.dut1S;
    const ttMs = ut1Ms + 1000 * (this.deltaTS ?? deltaTAt(ut1Ms));
    const { longitude, longitudeRate, latitude, distanceAu, nutation, obliquity } = sumSeries(
      SUN_SERIES,
      ttMs,
      this.cos,
    );
    const along = distanceAu * this.cos(longitude);
    const across = distanceAu * this.cos(longitude - RIGHT_ANGLE);
    const above = distanceAu * latitude;
    const cosTilt = this.cos(obliquity);
    const sinTilt = this.cos(obliquity - RIGHT_ANGLE);
    const rate = longitudeRate / 86400000;
    const legs = this.legs;
    legs[at] = index;
    legs[at + X] = along;
    legs[at + Y] = across * cosTilt - above * sinTilt;
    legs[at + Z] = across * sinTilt + above * cosTilt;
    legs[at + X_RATE] = -rate * across;
    legs[at + Y_RATE] = rate * along * cosTilt;
    legs[at + Z_RATE] = rate * along * sinTilt;
    legs[at + SIDEREAL_TIME] = meanSiderealTime(ut1Ms) + nutation * cosTilt;
  }
}
