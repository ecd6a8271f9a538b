import { TURN } from "../../src/math/angle.js";
import type { SunPlace } from "../sky/geocentric.js";

export const AU_KM = 149597870.7;
export const EARTH_RADIUS_KM = 6378.14;
const MOON_RADIUS_KM = 1737.4;

/** From the Earth's centre, on the ecliptic of date. Radians. */
export interface MoonPlace {
  readonly longitude: number;
  readonly latitude: number;
  readonly distanceKm: number;
  readonly obliquity: number;
}

/** Astronomical units: x towards the equinox, z towards the pole. */
export function equatorialOf(place: MoonPlace): [x: number, y: number, z: number] {
  const { longitude, latitude, obliquity } = place;
  const distance = place.distanceKm / AU_KM;
  const across = distance * Math.cos(latitude) * Math.sin(longitude);
  const above = distance * Math.sin(latitude);
  return [
    distance * Math.cos(latitude) * Math.cos(longitude),
    across * Math.cos(obliquity) - above * Math.sin(obliquity),
    across * Math.sin(obliquity) + above * Math.cos(obliquity),
  ];
}

/** The disc's radius in radians, for a site where the sine of its airless elevation is `up`. */
export function discRadius({ distanceKm }: MoonPlace, up: number): number {
  const rangeKm =
    Math.sqrt(distanceKm ** 2 - EARTH_RADIUS_KM ** 2 * (1 - up * up)) - EARTH_RADIUS_KM * up;
  return Math.asin(MOON_RADIUS_KM / rangeKm);
}

/** `phase` is the Moon's lead on the Sun in longitude: 0 at new Moon, π at full. */
export function phaseOf(moon: MoonPlace, sun: SunPlace): { phase: number; litFraction: number } {
  const lead = moon.longitude - sun.longitude;
  const cos = Math.cos(lead) * Math.cos(moon.latitude);
  const ratio = moon.distanceKm / (sun.distanceAu * AU_KM);
  // The angle at the Moon, between the Sun and the Earth.
  const cosAtMoon = (ratio - cos) / Math.sqrt(1 + ratio * ratio - 2 * ratio * cos);
  return { phase: lead - TURN * Math.floor(lead / TURN), litFraction: (1 + cosAtMoon) / 2 };
}
