import { DEGREE } from "../../src/math/angle.js";
import { azimuthOf, elevationOf, vector } from "../../src/math/vector.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "../../tools/sky/geocentric.js";
import { duffettSmith, duffettSmithLongitude } from "../../src/sky/models/duffett-smith.js";
import { schlyter } from "../../src/sky/models/schlyter.js";
import { meanObliquity } from "../../src/sky/models/spa.js";
import { meanSiderealTime } from "../../src/sky/sidereal.js";
import { Sun } from "../../src/sky/sun.js";
import { equationOfTime } from "../../tools/sky/equation-of-time.js";
import { msOf, workedExamples } from "./harness.js";

/** The Sun's mean horizontal parallax, which geocentric examples leave out. */
const PARALLAX_DEG = 8.794 / 3600;

function instantOf({ tt, ut1, jd_ut1, local_time, utc_offset_h }) {
  if (jd_ut1) return (jd_ut1 - 2440587.5) * 86400000;
  return local_time ? msOf(local_time) - 3600000 * utc_offset_h : msOf(tt ?? ut1);
}

function placeOf(given) {
  const ms = instantOf(given);
  return geocentricSun(ms, given.tt ? 0 : (given.delta_t_s ?? deltaTAt(ms)), sunPlace());
}

function apparent(given) {
  const place = placeOf(given);
  const hourAngleDeg = (place.siderealTime - place.rightAscension) / DEGREE;
  return {
    ra_deg: place.rightAscension / DEGREE,
    dec_deg: place.declination / DEGREE,
    distance_au: place.distanceAu,
    apparent_ecliptic_lon_deg: place.longitude / DEGREE,
    gha_deg: hourAngleDeg,
    hour_angle_deg: hourAngleDeg + given.lon_deg,
  };
}

/** At the north pole the elevation is the declination, and the azimuth the hour angle plus 180°. */
function equatorial(model, ms, siderealDeg) {
  const fromPole = model(ms, 90, 0, vector());
  return {
    ra_deg: siderealDeg - azimuthOf(fromPole) / DEGREE + 180,
    dec_deg: elevationOf(fromPole) / DEGREE,
  };
}

function byDuffettSmith({ ut1 }) {
  const ms = msOf(ut1);
  return {
    ecliptic_lon_deg: duffettSmithLongitude(ms) / DEGREE,
    ...equatorial(duffettSmith, ms, meanSiderealTime(ms) / DEGREE),
  };
}

function bySchlyter({ ut1, lat_deg, lon_deg }) {
  const direction = schlyter(msOf(ut1), lat_deg, lon_deg, vector());
  // His sidereal time at that instant is his mean longitude, 26.8388°, plus half a turn.
  const place = equatorial(schlyter, msOf(ut1), 206.8388);
  // On the ecliptic, and in spring, longitude is the angle from the equinox.
  const longitude = Math.acos(Math.cos(place.ra_deg * DEGREE) * Math.cos(place.dec_deg * DEGREE));
  return {
    ...place,
    ecliptic_lon_deg: longitude / DEGREE,
    azimuth_deg: azimuthOf(direction) / DEGREE,
    elevation_deg: elevationOf(direction) / DEGREE,
  };
}

const METHODS = { "sun-ds-method": byDuffettSmith, "sun-schlyter-method": bySchlyter };

/** The series keeps the distance only well enough for parallax and aberration: this is 0.001″. */
const DISTANCE = { distance_au: 2.5e-5 };

workedExamples("sun-radec", (given, id) => (METHODS[id] ?? apparent)(given), {
  "sun-wilson-almanac": DISTANCE,
  "sun-mica-longitude-2017": DISTANCE,
  "sun-meeus-2014": DISTANCE,
});

workedExamples("sun-azel", (given) => {
  const ms = instantOf(given);
  const direction = new Sun({
    latitudeDeg: given.lat_deg,
    longitudeDeg: given.lon_deg,
  }).directionAt(ms);
  const elevation = elevationOf(direction);
  return {
    ...apparent(given),
    azimuth_deg: azimuthOf(direction) / DEGREE,
    zenith_deg: 90 - elevation / DEGREE - PARALLAX_DEG * Math.cos(elevation),
    eot_min: equationOfTime(ms),
  };
});

workedExamples("nutation", (given) => {
  const { nutation, obliquity } = placeOf(given);
  const mean = meanObliquity((msOf(given.tt) / 86400000 - 10957.5) / 36525);
  return {
    dpsi_arcsec: (3600 * nutation) / DEGREE,
    deps_arcsec: (3600 * (obliquity - mean)) / DEGREE,
    mean_obliquity_deg: mean / DEGREE,
  };
});
