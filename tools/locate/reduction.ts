import { DEGREE } from "../../src/math/angle.js";
import { vector, type Vector } from "../../src/math/vector.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "../sky/geocentric.js";
import type { Air } from "../../src/sky/refraction.js";
import type { SunOptions } from "../../src/sky/site.js";
import { bennettRefraction } from "../sky/bennett.js";
import { dotOf } from "../survey/gauss-newton.js";
import type { LatLon } from "../survey/routes.js";

export const ARCMINUTE = DEGREE / 60;
/** The Sun's, at one astronomical unit. */
const SEMIDIAMETER = (959.63 / 60) * ARCMINUTE;
const PARALLAX = (8.794 / 60) * ARCMINUTE;
/** How many semidiameters the centre lies above each limb. */
const LIMBS = { lower: 1, centre: 0, upper: -1 } as const;
export type Limb = keyof typeof LIMBS;

/** The unit vector that points up at a place: x to 0° N 0° E, y to 90° E, z to the north pole. */
export type Zenith = readonly number[];

/** A corrected sight. It puts the observer on a circle round the place beneath the body. */
export interface Sight {
  readonly beneath: Zenith;
  /** Radians: of the body's centre, with no air, from the Earth's centre. */
  readonly elevation: number;
}

export interface Instrument {
  /** Radians that it reads too high. */
  readonly indexError: number;
  /** Above the sea, if its horizon was the reference. 0 for a level or a plumb line. */
  readonly eyeHeightM: number;
  readonly air: Air;
}

export function zenithAt({ latitudeDeg, longitudeDeg }: LatLon): Zenith {
  const [latitude, longitude] = [latitudeDeg * DEGREE, longitudeDeg * DEGREE];
  const level = Math.cos(latitude);
  return [level * Math.cos(longitude), level * Math.sin(longitude), Math.sin(latitude)];
}

export function placeOf([x, y, z]: Zenith): LatLon {
  return {
    latitudeDeg: Math.atan2(z, Math.hypot(x, y)) / DEGREE,
    longitudeDeg: Math.atan2(y, x) / DEGREE,
  };
}

/** The unit vectors east and north. At a pole they are those of the Greenwich meridian. */
export function levelAxes([x, y, z]: Zenith): [number[], number[]] {
  const level = Math.hypot(x, y);
  const [cos, sin] = level > 0 ? [x / level, y / level] : [1, 0];
  return [
    [-sin, cos, 0],
    [-z * cos, -z * sin, level],
  ];
}

/** The direction of a far body, from the place under `zenith`. */
export function seenFrom(zenith: Zenith, beneath: Zenith): Vector {
  const [east, north] = levelAxes(zenith);
  return vector(dotOf(beneath, east), dotOf(beneath, north), dotOf(beneath, zenith));
}

/**
 * From a reading to the elevation of a `Sight`, in the Nautical Almanac's order. Radians.
 * `toCentre` is the semidiameter, negative for the upper limb.
 */
export function correctedElevation(
  reading: number,
  instrument: Instrument,
  parallax: number,
  toCentre: number,
): number {
  const dip = 0.0293 * DEGREE * Math.sqrt(instrument.eyeHeightM);
  const apparent = reading - instrument.indexError - dip;
  return (
    apparent -
    bennettRefraction(apparent, instrument.air) +
    parallax * Math.cos(apparent) +
    toCentre
  );
}

export function sunSight(
  unixMs: number,
  reading: number,
  limb: Limb,
  instrument: Instrument,
  { dut1S = 0, deltaTS = deltaTAt(unixMs) }: SunOptions,
): Sight {
  const sun = geocentricSun(unixMs + 1000 * dut1S, deltaTS, sunPlace());
  const toCentre = (LIMBS[limb] * SEMIDIAMETER) / sun.distanceAu;
  return {
    beneath: zenithAt({
      latitudeDeg: sun.declination / DEGREE,
      longitudeDeg: (sun.rightAscension - sun.siderealTime) / DEGREE,
    }),
    elevation: correctedElevation(reading, instrument, PARALLAX / sun.distanceAu, toCentre),
  };
}
