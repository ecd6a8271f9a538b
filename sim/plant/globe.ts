import { cross, inner, plus, scaled, toRadians, type Xyz } from "./geometry.js";

/** The half axes of the WGS-84 ellipsoid, in metres. */
const EQUATORIAL_M = 6378137;
const POLAR_M = 6356752.314245;

export interface OnGlobe {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}

/** The vertical, in axes through 0° E, 90° E and the north pole. */
function upAt({ latitudeDeg, longitudeDeg }: OnGlobe): Xyz {
  const [latitude, longitude] = [latitudeDeg, longitudeDeg].map(toRadians);
  const level = Math.cos(latitude);
  return [level * Math.cos(longitude), level * Math.sin(longitude), Math.sin(latitude)];
}

/** From the Earth's centre to the point of the ellipsoid that has this vertical, then up it. */
function fromCentre(place: OnGlobe): Xyz {
  const up = upAt(place);
  const foot: Xyz = [EQUATORIAL_M ** 2 * up[0], EQUATORIAL_M ** 2 * up[1], POLAR_M ** 2 * up[2]];
  return plus(scaled(foot, 1 / Math.sqrt(inner(foot, up))), up, place.heightM);
}

/** Metres east, north and up from `site` to `place`. */
export function seenFrom(site: OnGlobe, place: OnGlobe): Xyz {
  const line = plus(fromCentre(place), fromCentre(site), -1);
  const up = upAt(site);
  const longitude = toRadians(site.longitudeDeg);
  const east: Xyz = [-Math.sin(longitude), Math.cos(longitude), 0];
  return [inner(line, east), inner(line, cross(up, east)), inner(line, up)];
}
