import { TURN } from "../../src/math/angle.js";
import { sumSeries, zeroElements, type Elements } from "../../src/sky/series.js";
import { meanSiderealTime } from "../../src/sky/sidereal.js";
import { SUN_SERIES } from "../../src/sky/sun-series.js";

/** The Sun's apparent place from the Earth's centre, on the true equator of date. Radians. */
export interface SunPlace extends Elements {
  rightAscension: number;
  declination: number;
  /** Apparent, at Greenwich. */
  siderealTime: number;
}

/** A holder for `geocentricSun` to fill. */
export function sunPlace(): SunPlace {
  return { ...zeroElements(), rightAscension: 0, declination: 0, siderealTime: 0 };
}

function withinTurn(angle: number): number {
  return angle - TURN * Math.floor(angle / TURN);
}

/** Sums the whole series. Longitude, right ascension and sidereal time run from 0 to 2π. */
export function geocentricSun(ut1Ms: number, deltaTS: number, out: SunPlace): SunPlace {
  Object.assign(out, sumSeries(SUN_SERIES, ut1Ms + 1000 * deltaTS, Math.cos));
  out.longitude = withinTurn(out.longitude);
  const sin = Math.sin(out.longitude);
  const cosTilt = Math.cos(out.obliquity);
  const sinTilt = Math.sin(out.obliquity);
  // The latitude stays under 1.3″, so it is its own sine.
  const y = sin * cosTilt - out.latitude * sinTilt;
  out.rightAscension = withinTurn(Math.atan2(y, Math.cos(out.longitude)));
  out.declination = Math.asin(sin * sinTilt + out.latitude * cosTilt);
  out.siderealTime = withinTurn(meanSiderealTime(ut1Ms) + out.nutation * cosTilt);
  return out;
}
