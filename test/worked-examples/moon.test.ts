import { DEGREE } from "../../src/math/angle.js";
import { azimuthOf, elevationOf, fromAngles, vector } from "../../src/math/vector.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "../../tools/sky/geocentric.js";
import { fromHourAngle } from "../../src/sky/models/frames.js";
import { Parallax } from "../../src/sky/moon-parallax.js";
import { meanSiderealTime } from "../../src/sky/sidereal.js";
import { MOON_MODELS } from "../../tools/night/moon-models.js";
import { AU_KM, EARTH_RADIUS_KM, equatorialOf, phaseOf } from "../../tools/night/moon-place.js";
import { nextRiseAndSet } from "../../tools/night/moonrise.js";
import { msOf, workedExamples } from "./harness.js";

const [OURS, SCHLYTER] = MOON_MODELS;
const siteOf = (given) => ({
  latitudeDeg: given.lat_deg,
  longitudeDeg: given.lon_deg,
  heightM: given.height_m,
});

function riseAndSet(given) {
  const midnightMs = msOf(`${given.date}T00:00`);
  const { rise, set } = nextRiseAndSet(OURS, siteOf(given), midnightMs);
  return {
    rise_ut_h: (rise!.unixMs - midnightMs) / 3600000,
    set_ut_h: (set!.unixMs - midnightMs) / 3600000,
    rise_azimuth_deg: rise!.azimuth / DEGREE,
    set_azimuth_deg: set!.azimuth / DEGREE,
  };
}

function geocentric(given, model) {
  const ms = given.jd_ut1 ? (given.jd_ut1 - 2440587.5) * 86400000 : msOf(given.tt ?? given.ut1);
  const deltaTS = given.tt ? 0 : (given.delta_t_s ?? deltaTAt(ms));
  const [moon, sun] = [model.placeAt(ms, deltaTS), geocentricSun(ms, deltaTS, sunPlace())];
  const [x, y, z] = equatorialOf(moon);
  const [ra, dec] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
  const hourAngle = sun.siderealTime + given.lon_deg * DEGREE - ra;
  const seen = fromHourAngle(hourAngle, dec, given.lat_deg * DEGREE, vector());
  return {
    ecliptic_lon_deg: moon.longitude / DEGREE,
    ecliptic_lat_deg: moon.latitude / DEGREE,
    ra_deg: ra / DEGREE,
    dec_deg: dec / DEGREE,
    distance_km: moon.distanceKm,
    distance_earth_radii: moon.distanceKm / EARTH_RADIUS_KM,
    illuminated_fraction: phaseOf(moon, sun).litFraction,
    azimuth_deg: azimuthOf(seen) / DEGREE,
    geocentric_elevation_deg: elevationOf(seen) / DEGREE,
  };
}

workedExamples("moon", (given, id) =>
  given.date ? riseAndSet(given) : geocentric(given, id.endsWith("method") ? SCHLYTER : OURS),
);

workedExamples("parallax", (given) => {
  const au =
    given.distance_au ?? EARTH_RADIUS_KM / AU_KM / Math.sin(given.horizontal_parallax_deg * DEGREE);
  const { north: x, east: y, up: z } = fromAngles(given.ra_deg * DEGREE, given.dec_deg * DEGREE);
  const sidereal = meanSiderealTime(msOf(given.ut1));
  const seen = new Parallax(siteOf(given)).directionOf(au * x, au * y, au * z, sidereal);
  // The same rotation that leads from the equator to the horizon leads back.
  const back = fromHourAngle(azimuthOf(seen), elevationOf(seen), given.lat_deg * DEGREE, vector());
  return {
    ra_deg: (sidereal - azimuthOf(back)) / DEGREE + given.lon_deg,
    dec_deg: elevationOf(back) / DEGREE,
  };
});
