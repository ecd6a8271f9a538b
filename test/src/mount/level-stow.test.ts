import { expect, test } from "vitest";
import { Random } from "../../../sim/plant/random.js";
import { vector } from "../../../src/math/vector.js";
import { levelStow } from "../../../src/mount/level-stow.js";
import { Pointing } from "../../../src/mount/pointing.js";
import { readSettings } from "../../../src/settings/schema.js";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

const MRAD = (1000 * Math.PI) / 180;
const NIGHT = "2027-03-20T00:00Z";

/** The plant's face, in degrees from level, and its axes. */
function stowed(mount: object, calibration: object, built: object) {
  const config = { ...configAt(40, 0, SUN, mount), calibration };
  const { normal, plantDeg } = startAt(NIGHT, config, { scenario: { mount: built } }).wait(1200);
  return { tiltDeg: (Math.acos(Math.min(1, normal[2])) * 180) / Math.PI, plantDeg };
}

const zeros = (deg1: number, deg2: number) =>
  [
    { axis1: { zeroDeg: deg1 }, axis2: { zeroDeg: deg2 } },
    { axis1: { zeroMrad: deg1 * MRAD }, axis2: { zeroMrad: deg2 * MRAD } },
  ] as const;

test.each([
  ["tilt-roll", 8, -6],
  ["polar", -12, 5],
  ["azimuth-elevation", 20, 7],
])("%s with zeros %i° and %i° off stows level", (kind, deg1, deg2) => {
  expect(stowed({ kind }, ...zeros(deg1, deg2)).tiltDeg).toBeLessThan(0.01);
});

test("so does a row", () => {
  const built = { axis1: { zeroMrad: 9 * MRAD } };
  const { tiltDeg } = stowed({ kind: "single-axis" }, { axis1: { zeroDeg: 9 } }, built);
  expect(tiltDeg).toBeLessThan(0.01);
});

test("a leaning post turns to where its elevation can make up for the lean", () => {
  // The post leans east, so the face has to lean west from it.
  const { tiltDeg, plantDeg } = stowed({}, { tiltTo90Deg: 4 }, { tiltEastMrad: 4 * MRAD });
  expect(tiltDeg).toBeLessThan(0.02);
  expect((plantDeg[0] + 360) % 360).toBeCloseTo(270, 0);
});

test("a lean of 0.1° is not worth a swing", () => {
  const { plantDeg } = stowed({}, { tiltTo90Deg: 0.1 }, { tiltEastMrad: 0.1 * MRAD });
  expect(plantDeg[0]).toBeCloseTo(180, 2);
});

test("a travel that ends short of level stows at its end", () => {
  expect(stowed({}, ...zeros(0, -5)).tiltDeg).toBeCloseTo(5, 1);
});

test("a stated stowDeg is kept, and the other axis is still levelled", () => {
  const { plantDeg } = stowed({ kind: "tilt-roll", axis1: { stowDeg: 30 } }, ...zeros(8, 8));
  expect(plantDeg.map((deg) => Math.round(deg))).toEqual([30, -8]);
});

test("a calibration that is loaded later moves the stow with no restart", () => {
  const [calibration, built] = zeros(8, 8);
  const config = configAt(40, 0, SUN, { kind: "tilt-roll" });
  const { wait, type } = startAt(NIGHT, config, { scenario: { mount: built } });
  expect(wait(600).normal[2]).toBeLessThan(0.99);
  expect(type(`calibration load ${JSON.stringify(calibration)}`, 60).normal[2]).toBeCloseTo(1, 6);
});

test("on leaning posts with a short azimuth, no pose on a grid is much more level", () => {
  const random = new Random(1);
  const deg = (most: number) => random.whole(-100 * most, 100 * most) / 100;
  for (let i = 0; i < 100; i++) {
    const calibration = {
      axis2: { zeroDeg: deg(10) },
      tiltTo0Deg: deg(9),
      tiltTo90Deg: deg(9),
      cantDeg: deg(2),
    };
    const config = configAt(40, 0, SUN, { axis1: { minDeg: 60, maxDeg: 300 } });
    const pointing = new Pointing(readSettings({ ...config, calibration }));
    const tiltDeg = (axis1: number, axis2: number) =>
      (Math.acos(Math.min(1, pointing.kinematics.normalAt(axis1, axis2, vector()).up)) * 180) /
      Math.PI;
    let leastDeg = 180;
    for (let az = 60; az <= 300; az += 4) {
      for (let el = 60; el <= 90; el++)
        leastDeg = Math.min(leastDeg, tiltDeg((az * Math.PI) / 180, (el * Math.PI) / 180));
    }
    const { axis1, axis2 } = levelStow(pointing);
    expect(tiltDeg(axis1, axis2)).toBeLessThan(leastDeg + 0.3);
  }
});
