import { expect, test } from "vitest";
import { deltaTAt } from "../../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "../../../tools/sky/geocentric.js";

/** From ERFA, with ΔT = 70 s. Radians. */
const PLACES = [
  {
    ms: 1600000000000,
    distanceAu: 1.006074,
    angles: {
      longitude: 2.98746637,
      latitude: 0.00000031,
      rightAscension: 3.0000055,
      declination: 0.06109808,
      siderealTime: 3.13497797,
      nutation: -0.00008129,
      obliquity: 0.40905244,
    },
  },
  {
    ms: 2345600000000,
    distanceAu: 1.007347,
    angles: {
      longitude: 0.70598971,
      latitude: 0.00000332,
      rightAscension: 0.66382012,
      declination: 0.26099445,
      siderealTime: 4.74841753,
      nutation: 0.00001104,
      obliquity: 0.40903508,
    },
  },
  {
    ms: 4100000000000,
    distanceAu: 0.985897,
    angles: {
      longitude: 4.39511815,
      latitude: 0.00000284,
      rightAscension: 4.36872306,
      declination: -0.38737595,
      siderealTime: 5.69294503,
      nutation: 0.00000757,
      obliquity: 0.40890749,
    },
  },
];

test("the geocentric place is within 0.2″ of ERFA's", () => {
  const place = sunPlace();
  for (const { ms, distanceAu, angles } of PLACES) {
    geocentricSun(ms, 70, place);
    expect(Math.abs(place.distanceAu - distanceAu)).toBeLessThan(5e-5);
    for (const [name, angle] of Object.entries(angles)) {
      expect(Math.abs(place[name] - angle)).toBeLessThan(1e-6);
    }
  }
});

test("ΔT follows the record, then grows", () => {
  for (const [year, observedS] of [
    [1902, 0],
    [1950, 29.15],
    [1987, 55.32],
    [2000, 63.83],
    [2023, 69.2],
  ]) {
    expect(Math.abs(deltaTAt(Date.UTC(year, 0)) - observedS)).toBeLessThan(0.5);
  }
  expect(deltaTAt(Date.UTC(2100, 0))).toBeCloseTo(69.2 + 32 * 0.75 ** 2, 1);
  expect(deltaTAt(Date.UTC(1800, 0))).toBe(-2.7);
});
