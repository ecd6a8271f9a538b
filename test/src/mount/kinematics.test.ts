import fc from "fast-check";
import { expect, test } from "vitest";
import { DEGREE } from "../../../src/math/angle.js";
import { angleBetween, elevationOf, fromAngles, vector } from "../../../src/math/vector.js";
import { pose } from "../../../src/mount/mount.js";
import { Pointing } from "../../../src/mount/pointing.js";
import { readSettings } from "../../../src/settings/schema.js";

const pointingWith = (calibration, mount = {}) =>
  new Pointing(
    readSettings({
      site: { latitudeDeg: -33, longitudeDeg: 151 },
      mount: { kind: "azimuth-elevation", ...mount },
      aim: { kind: "sun" },
      calibration,
    }),
  );
const within = (size) => fc.double({ min: -size, max: size, noNaN: true });
const axis = fc.record({
  zeroDeg: within(180),
  scalePpm: within(3e4),
  sineDeg: within(2),
  cosineDeg: within(2),
});
const errors = fc.record({
  axis1: axis,
  axis2: axis,
  tiltTo0Deg: within(40),
  tiltTo90Deg: within(40),
  skewDeg: within(3),
  cantDeg: within(3),
  sagDeg: within(2),
  sagCotDeg: within(0.05),
});

test.each(["azimuth-elevation", "tilt-roll", "polar"])(
  "%s: poses and normals are inverses",
  (kind) => {
    const holds = (calibration, axis1, axis2) => {
      const pointing = pointingWith(calibration, { kind, axis2: { minDeg: -180, maxDeg: 180 } });
      const normal = pointing.kinematics.normalAt(axis1, axis2, vector());
      const found = pose();
      pointing.poseNear(normal, pose(axis1, axis2), found);
      return (
        angleBetween(normal, pointing.kinematics.normalAt(found.axis1, found.axis2, vector())) <
        1e-7
      );
    };
    fc.assert(fc.property(errors, within(3), within(2.5), holds), { seed: 5, numRuns: 100 });
  },
);

test("a normal in the blind cone gives the nearest pose", () => {
  const { kinematics } = pointingWith({ cantDeg: 2 });
  for (const offDeg of [0, 0.5, 1.9]) {
    const wanted = fromAngles(1, (90 - offDeg) * DEGREE);
    const { axis1, axis2 } = kinematics.poseFor(wanted, false, pose());
    const miss = angleBetween(wanted, kinematics.normalAt(axis1, axis2, vector()));
    expect(miss / DEGREE).toBeCloseTo(2 - offDeg, 6);
  }
});

test("sag goes as cos E and cot E, and stays finite at both ends", () => {
  const { kinematics } = pointingWith({ sagDeg: 0.02, sagCotDeg: 0.01 });
  const droopAt = (deg) =>
    deg - elevationOf(kinematics.normalAt(1, deg * DEGREE, vector())) / DEGREE;
  expect(droopAt(30)).toBeCloseTo(0.03 * Math.sqrt(0.75) + 0.01 * Math.sqrt(0.75), 6);
  expect(droopAt(90)).toBeCloseTo(0, 9);
  expect(droopAt(0)).toBeCloseTo(0.135, 3);
});

test("a longer screw opens the triangle: 300, 400 and 500 mm make a right angle", () => {
  const leadScrew = { stepsPerMm: 100, baseMm: 290, armMm: 410, openingAtZeroDeg: 40 };
  const countedMm = Math.sqrt(290 ** 2 + 410 ** 2 - 2 * 290 * 410 * Math.cos(85 * DEGREE));
  const axis2 = { baseErrorMm: 10, armErrorMm: -10, screwErrorMm: 500 - countedMm };
  const pointing = pointingWith({ axis2 }, { axis2: { minDeg: 0, maxDeg: 90, leadScrew } });
  const found = pointing.anglesFor(fromAngles(0, 50 * DEGREE), undefined, pose());
  expect(found.axis2 / DEGREE).toBeCloseTo(45, 8);
});
