import { DEGREE } from "../math/angle.js";
import { ECCENTRICITY_SQUARED, EQUATOR_M } from "../math/wgs84.js";
import { LEG_MS, Orbit, SIDEREAL_TIME, X, X_RATE, Y, Y_RATE, Z, Z_RATE } from "./orbit.js";
import type { Cosine } from "./series.js";
import { SIDEREAL_RATE } from "./sidereal.js";
import { checkSite, type Site, type SunOptions } from "./site.js";

/** An arc lasts 2¹⁸ ms, or 262 seconds. Arcs lie on a fixed grid of UTC, 64 to a leg. */
export const ARC_MS = 262144;
/** Where an arc holds the time of its middle. */
export const MIDDLE = 9;

/** Three arcs hold any 8.7 minutes, so a caller that looks that far ahead fits each only once. */
const KEPT_ARCS = 3;

const RIGHT_ANGLE = Math.PI / 2;
const AU_M = 149597870700;
/** The speed of the ground over that of light, for each metre from the Earth's axis. */
const ABERRATION_PER_M = 7.292115e-5 / 299792458;
/** The Sun's daily circle turns at this rate, in radians a millisecond. */
const SOLAR_RATE = (2 * Math.PI) / 86400000;
const BEND = (-SOLAR_RATE * SOLAR_RATE) / 2;
/** Folds the cubic term into the slope (Chebyshev), which quarters the error at an arc's ends. */
const CHORD = 1 + (BEND * ARC_MS * ARC_MS) / 16;

/** The quick layer: turns a leg of the orbit into a short arc across one site's sky. */
export class LocalSky extends Orbit {
  /**
   * An arc is ten numbers: the value, slope and bend of east, then north, then up, in milliseconds
   * from its middle; then the time of that middle.
   */
  private readonly arcs: (number[] | undefined)[] = new Array(KEPT_ARCS);
  private readonly longitude: number;
  private readonly sinLatitude: number;
  private readonly cosLatitude: number;
  /** The site's distance from the Earth's axis, and from the equator's plane. */
  private readonly axialAu: number;
  private readonly polarAu: number;

  /** Besides `cos`, it uses only operations whose result IEEE 754 fixes to the last bit. */
  constructor(site: Site, options: SunOptions, cos: Cosine) {
    checkSite(site, options);
    super(cos, options.dut1S ?? 0, options.deltaTS);
    this.longitude = site.longitudeDeg * DEGREE;
    const sin = cos(site.latitudeDeg * DEGREE - RIGHT_ANGLE);
    const normalM = EQUATOR_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sin * sin);
    const heightM = site.heightM ?? 0;
    this.sinLatitude = sin;
    this.cosLatitude = cos(site.latitudeDeg * DEGREE);
    this.axialAu = ((normalM + heightM) * this.cosLatitude) / AU_M;
    this.polarAu = ((normalM * (1 - ECCENTRICITY_SQUARED) + heightM) * sin) / AU_M;
  }

  /** The arc that holds a finite time. A later call may reuse the array. */
  arcAt(unixMs: number): readonly number[] {
    const index = Math.floor(unixMs / ARC_MS);
    const middleMs = (index + 0.5) * ARC_MS;
    const arc = (this.arcs[(index >>> 0) % KEPT_ARCS] ??= new Array<number>(MIDDLE + 1).fill(NaN));
    if (arc[MIDDLE] !== middleMs) this.fitArc(middleMs, arc);
    return arc;
  }

  protected fitArc(middleMs: number, arc: number[]): void {
    const { legs, sinLatitude, cosLatitude, axialAu } = this;
    const index = Math.floor(middleMs / LEG_MS);
    const at = this.findLeg(index);
    const xRate = legs[at + X_RATE];
    const yRate = legs[at + Y_RATE];
    const zRate = legs[at + Z_RATE];
    const sinceMs = middleMs - (index + 0.5) * LEG_MS;
    const x = legs[at + X] + xRate * sinceMs;
    const y = legs[at + Y] + yRate * sinceMs;
    const sidereal = legs[at + SIDEREAL_TIME] + this.longitude + SIDEREAL_RATE * sinceMs;
    const cos = this.cos(sidereal);
    const sin = this.cos(sidereal - RIGHT_ANGLE);

    // Axes that turn with the Earth: out to the meridian on the equator, east, and to the pole.
    const outward = x * cos + y * sin;
    const eastward = y * cos - x * sin;
    // Parallax, and the aberration of the site's own motion.
    let meridian = outward - axialAu;
    let east = eastward + axialAu * (AU_M * ABERRATION_PER_M);
    let pole = legs[at + Z] + zRate * sinceMs - this.polarAu;
    const scale = 1 / Math.sqrt(meridian * meridian + east * east + pole * pole);
    meridian *= scale;
    east *= scale;
    pole *= scale;

    const slopeScale = scale * CHORD;
    let meridianRate = slopeScale * (xRate * cos + yRate * sin + SIDEREAL_RATE * eastward);
    let eastRate = slopeScale * (yRate * cos - xRate * sin - SIDEREAL_RATE * outward);
    let poleRate = slopeScale * zRate;
    // Parallax changes the distance through the day; the vector must keep its length.
    const stretch = meridian * meridianRate + east * eastRate + pole * poleRate;
    meridianRate -= stretch * meridian;
    eastRate -= stretch * east;
    poleRate -= stretch * pole;

    arc[0] = east;
    arc[1] = eastRate;
    arc[2] = BEND * east;
    arc[3] = pole * cosLatitude - meridian * sinLatitude;
    arc[4] = poleRate * cosLatitude - meridianRate * sinLatitude;
    arc[5] = -BEND * meridian * sinLatitude;
    arc[6] = pole * sinLatitude + meridian * cosLatitude;
    arc[7] = poleRate * sinLatitude + meridianRate * cosLatitude;
    arc[8] = BEND * meridian * cosLatitude;
    arc[MIDDLE] = middleMs;
  }
}
