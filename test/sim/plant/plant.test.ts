import { describe, expect, test } from "vitest";
import { directWPerM2 } from "../../../sim/plant/clear-sky.js";
import { toward } from "../../../sim/plant/geometry.js";
import { anglesFor, BuiltMount, faceNormal } from "../../../sim/plant/linkage.js";
import { linkageFor } from "../../../sim/plant/linkages.js";
import { missM } from "../../../sim/plant/optics.js";
import { Rows } from "../../../sim/plant/rows.js";
import { screw } from "../../../sim/plant/transmission.js";
import { plantOnBench as bench } from "../../support/plant-bench.js";

const sin = (deg: number) => Math.sin((deg * Math.PI) / 180);
const cos = (deg: number) => sin(90 - deg);
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 9));

describe("linkages", () => {
  test.each([
    [{ kind: "azimuth-elevation" }, 90, 30, [cos(30), 0, 0.5]],
    [{ kind: "tilt-roll" }, 25, 40, [sin(40), -cos(40) * sin(25), cos(40) * cos(25)]],
    [{ kind: "polar" }, 0, 10, [0, -0.5, cos(30)]],
    [{ kind: "polar" }, 90, 0, [-1, 0, 0]],
    [{ kind: "single-axis" }, 30, 0, [-0.5, 0, cos(30)]],
    [{ kind: "single-axis", axisTiltDeg: 30 }, 0, 0, [0, -0.5, cos(30)]],
  ] as const)("%j at %d°, %d°, 40° north", (mount, axis1, axis2, normal) => {
    const linkage = linkageFor(mount, 40);
    expect(faceNormal(linkage, axis1, axis2)).toEqual(near(normal));
    expect(anglesFor(linkage, normal)[0]).toEqual(near([axis1, axis2]));
  });

  const axis = { zeroMrad: 0, periodicMrad: 0, periodDeg: 360 };
  const frame = { tiltEastMrad: 0, tiltNorthMrad: 0, skewMrad: 0, cantMrad: 0, sagMrad: 0 };
  const [s, c] = [Math.sin(0.1), Math.cos(0.1)];
  test.each([
    [{ tiltEastMrad: 100 }, 0, 90, [s, 0, c]],
    [{ tiltNorthMrad: 100 }, 0, 90, [0, s, c]],
    [{ skewMrad: 100 }, 0, 90, [s, 0, c]],
    [{ cantMrad: 100 }, 0, 0, [s, c, 0]],
    [{ sagMrad: 100 }, 0, 0, [0, c, -s]],
    [{ axis1: { ...axis, zeroMrad: 100 } }, 0, 0, [s, c, 0]],
    [{ axis2: { ...axis, zeroMrad: 100 } }, 0, 0, [0, c, s]],
    [{ axis1: { ...axis, periodicMrad: 100 } }, 90, 0, [c, -s, 0]],
  ])("the error %j is an exact rotation", (error, axis1, axis2, normal) => {
    const errors = { ...frame, axis1: axis, axis2: axis, ...error };
    const mount = new BuiltMount(linkageFor({ kind: "azimuth-elevation" }, 0), errors);
    expect(mount.normalAt(axis1, axis2)).toEqual(near(normal));
  });
});

test("a screw on a 3-4-5 triangle is 500 mm long at a right angle, either way round", () => {
  for (const sign of [1, -1]) {
    const drive = screw({ stepsPerMm: 10, baseMm: 400, armMm: 300, openingAtZeroDeg: 70 * sign });
    expect(drive.stepsAt(20 * sign)).toBeCloseTo(5000 * sign);
    expect(drive.angleDegAt(5000 * sign)).toBeCloseTo(20 * sign);
  }
});

test("rows two widths apart that face a Sun 15° high are shaded but for 2 sin 15°", () => {
  const linkage = linkageFor({ kind: "single-axis" }, 0);
  const rows = new Rows(linkage, { groundCoverageRatio: 0.5, crossAxisTiltDeg: 0 });
  const sun = toward(270, 15);
  expect(rows.shadedPart(sun, sun)).toBeCloseTo(1 - 2 * sin(15));
  expect(rows.shadedPart(sun, [0, 0, 1])).toBe(0);
  expect(cos(75 - rows.unshadedTurnDeg(sun))).toBeCloseTo(2 * sin(15), 5);
});

test("a ray misses a point, a line and what is behind it by the right distance", () => {
  expect(missM([0, 0, 0], [0, 1, 0], [3, 10, 4], [3, 10, 4])).toBeCloseTo(5);
  expect(missM([0, 0, 0], [0, 1, 0], [-5, 10, 2], [9, 10, 2])).toBeCloseTo(2);
  expect(missM([0, 0, 0], [0, 1, 0], [0, -7, 0], [0, -9, 0])).toBeCloseTo(7);
});

test("the clear sky passes 70% overhead, and 846 W/m² at air mass 1.5", () => {
  expect(directWPerM2([0, 0, 1], 0)).toBeCloseTo(947, 0);
  expect(directWPerM2(toward(0, 41.76), 0)).toBeCloseTo(846, -0.5);
});

describe("an axis, a degree to the step", () => {
  test("takes up backlash at each reversal", () => {
    const { move } = bench({ backlashSteps: 3 });
    expect([move(5), move(5), move(-5)]).toEqual([12, 17, 15]);
  });

  test("stops at a hard stop and in a jam, and counts those steps", () => {
    const { axis, move } = bench({ stopsDeg: [-3.5, 90] });
    expect([move(-20), axis.stepsAgainstStop]).toEqual([-3, 7]);
    axis.jammedSteps = 4;
    expect([move(10), axis.stepsLost]).toEqual([3, 4]);
  });

  test("misses its share of steps", () => {
    expect(bench({ missedStepRate: 0.1 }).move(10000)).toBeCloseTo(9010, -2.3);
  });

  test("steps the old way if DIR has had no time to settle", () => {
    const { axis, move } = bench();
    expect([move(1), move(-1, () => {}), axis.motor.badSteps]).toEqual([11, 12, 1]);
  });

  test("follows four coils, but not the patterns between two writes", () => {
    const { show } = bench({}, "four-wire");
    const patterns = ["1000", "1100", "0000", "1100", "0110", "0100", "1001"];
    expect(patterns.map(show)).toEqual([10, 11, 11, 11, 13, 12, 9]);
  });

  test("creeps only if nothing holds it", () => {
    const [loose, locking, powered] = [bench(), bench({ isSelfLocking: true }), bench()];
    powered.move(0);
    const axes = [loose.axis, locking.axis, powered.axis];
    for (const axis of axes) axis.creep(-2);
    expect(axes.map((axis) => axis.angleDeg)).toEqual(near([8, 10, 10]));
  });
});
