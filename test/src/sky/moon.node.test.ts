import { Body, Equator, Horizon, MakeTime, Observer, SetDeltaTFunction } from "astronomy-engine";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { DEGREE } from "../../../src/math/angle.js";
import { angleBetween, fromAngles } from "../../../src/math/vector.js";
import { Moon } from "../../../src/sky/moon.js";

const SITE = { latitudeDeg: -33.9, longitudeDeg: 151.2 };
const HOUR_MS = 3600000;

test("is within 8″ of astronomy-engine in 2020-2050, for any ΔT and DUT1", () => {
  const sample = fc.record({
    latitudeDeg: fc.integer({ min: -90, max: 90 }),
    longitudeDeg: fc.integer({ min: -180, max: 180 }),
    heightM: fc.integer({ min: 0, max: 9000 }),
    unixMs: fc.integer({ min: Date.UTC(2020, 0), max: Date.UTC(2051, 0) }),
    deltaTS: fc.integer({ min: 0, max: 300 }),
    dut1S: fc.integer({ min: -60, max: 60 }),
  });
  const property = fc.property(fc.noBias(sample), (at) => {
    SetDeltaTFunction(() => at.deltaTS);
    const time = MakeTime(new Date(at.unixMs + 1000 * at.dut1S));
    const observer = new Observer(at.latitudeDeg, at.longitudeDeg, at.heightM);
    const { ra, dec } = Equator(Body.Moon, time, observer, true, true);
    const { azimuth, altitude } = Horizon(time, observer, ra, dec);
    const ours = new Moon(at, at).directionAt(at.unixMs);
    const miss = angleBetween(ours, fromAngles(azimuth * DEGREE, altitude * DEGREE));
    expect((3600 * miss) / DEGREE).toBeLessThan(8);
  });
  fc.assert(property, { seed: 8, numRuns: 1000 });
});

test("looking minutes ahead, in any order, sums the series no more often than looking at now", () => {
  const cos = vi.spyOn(Math, "cos");
  onTestFinished(() => cos.mockRestore());
  const cosinesFor = (aheadS: number[]) => {
    const moon = new Moon(SITE);
    cos.mockClear();
    for (let hour = 0; hour < 10; hour += 1 / 30) {
      for (const s of aheadS) moon.directionAt(Date.UTC(2027, 2, 1) + hour * HOUR_MS + 1000 * s);
    }
    return cos.mock.calls.length;
  };
  expect(cosinesFor([270, 0, 135, 200, 70])).toBe(cosinesFor([0, 0, 0, 0, 0]));
});
