import { azimuthOf, elevationOf } from "../../src/math/vector.js";
import { MOON_PARTS } from "../../src/sky/moon-orbit.js";
import { Moon } from "../../src/sky/moon.js";
import { sumSeries } from "../../src/sky/series.js";
import type { Model } from "../sky/models.js";
import { AU_KM, type MoonPlace } from "./moon-place.js";
import { schlyterMoon, schlyterMoonFrom } from "./schlyter-moon.js";

export interface MoonModel extends Model {
  placeAt(ut1Ms: number, deltaTS: number): MoonPlace;
}

/** The firmware's series, summed for one instant. Nutation included. */
function geocentricMoon(ut1Ms: number, deltaTS: number): MoonPlace {
  const sums = sumSeries(MOON_PARTS, ut1Ms + 1000 * deltaTS, Math.cos);
  const { longitude, nutation, latitude, distanceAu, obliquity } = sums;
  return { longitude: longitude + nutation, latitude, distanceKm: distanceAu * AU_KM, obliquity };
}

const anglesOf: Model["anglesOf"] = (direction) => [azimuthOf(direction), elevationOf(direction)];

/** The default first. */
export const MOON_MODELS: readonly MoonModel[] = [
  {
    name: "default",
    create: (site, options) => new Moon(site, options),
    anglesOf,
    placeAt: geocentricMoon,
  },
  { name: "schlyter", create: schlyterMoonFrom, anglesOf, placeAt: schlyterMoon },
];
