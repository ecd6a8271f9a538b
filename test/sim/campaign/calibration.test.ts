import { expect, test } from "vitest";
import { calibratedNormal, calibrationFor } from "../../../sim/campaign/witness/calibration.js";
import { separation } from "../../../sim/plant/geometry.js";
import { BuiltMount } from "../../../sim/plant/linkage.js";
import { linkageFor } from "../../../sim/plant/linkages.js";

const axis = (zeroMrad: number) => ({ zeroMrad, periodicMrad: 0, periodDeg: 360 });
const ERRORS = {
  tiltEastMrad: 50,
  tiltNorthMrad: -35,
  skewMrad: 20,
  cantMrad: -25,
  sagMrad: 0,
  axis1: axis(100),
  axis2: axis(-80),
};

test.each([
  ["azimuth-elevation", 40],
  ["tilt-roll", 40],
  ["polar", 40],
  ["polar", -25],
] as const)(
  "the calibration for a crooked %s at %d° says where its face looks",
  (kind, latitudeDeg) => {
    const drawn = linkageFor({ kind }, latitudeDeg);
    const [built, terms] = [new BuiltMount(drawn, ERRORS), calibrationFor(drawn, ERRORS)];
    for (const [deg1, deg2] of [
      [0, 0],
      [130, 50],
      [-70, -30],
      [20, 85],
    ]) {
      const real = built.normalAt(deg1, deg2);
      expect(separation(real, calibratedNormal(drawn, terms, [deg1, deg2]))).toBeLessThan(1e-9);
      expect(separation(real, calibratedNormal(drawn, {}, [deg1, deg2]))).toBeGreaterThan(0.02);
    }
  },
);
