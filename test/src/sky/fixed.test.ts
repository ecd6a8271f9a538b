import fc from "fast-check";
import { expect, test } from "vitest";
import { DEGREE, nearestTurn } from "../../../src/math/angle.js";
import { fixedAngles } from "../../../tools/sky/fixed-angles.js";
import { FixedSky } from "../../../src/sky/fixed-sky.js";
import { portableCos } from "../../../src/sky/portable-cos.js";

const ARCSECOND = DEGREE / 3600;
const instant = fc.integer({ min: Date.UTC(1900, 0), max: Date.UTC(2201, 0) });
const site = fc.record({
  latitudeDeg: fc.integer({ min: -90, max: 90 }),
  longitudeDeg: fc.integer({ min: -180, max: 180 }),
});

test("starts and slopes keep the bounds that rule out overflow", () => {
  expect(20100 * 65535).toBeLessThan(2 ** 31);
  const check = (place, time) => {
    const sky = new FixedSky(place, {});
    sky.fitChord(time);
    sky.chord.forEach((value, at) => {
      expect(Number.isInteger(value)).toBe(true);
      expect(Math.abs(value)).toBeLessThan(at % 2 ? 20100 : 2 ** 30 + 2 ** 13);
    });
    return sky.chord;
  };
  fc.assert(
    fc.property(site, instant, (place, time) => void check(place, time)),
    { seed: 1, numRuns: 100 },
  );
  // The extreme: overhead at an equinox, where a component is 1 and another moves fastest.
  const overhead = check({ latitudeDeg: 0, longitudeDeg: 0 }, Date.UTC(2028, 2, 20, 12, 7));
  expect(overhead[1]).toBeLessThan(-19980);
  expect(overhead[4]).toBeGreaterThan(0.9999 * 2 ** 30);
});

test("the portable cosine is within 1e-8", () => {
  for (let angle = -1e5; angle < 1e5; angle += 123.4567) {
    expect(Math.abs(portableCos(angle) - Math.cos(angle))).toBeLessThan(1e-8);
  }
});

test("integer angles are within 0.2″ on the sky, axes and corners included", () => {
  const out = { around: 0, above: 0 };
  const check = (x, y, z) => {
    const length = Math.hypot(x, y, z) / 1.39;
    if (length === 0) return;
    for (const scale of [1 / length, 1 / length / 1.39, 0.1 / length]) {
      fixedAngles(x * scale, y * scale, z * scale, out);
      const [around, above] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
      const across = (nearestTurn(out.around, around) - around) * Math.cos(above);
      expect(Math.hypot(across, out.above - above)).toBeLessThan(0.2 * ARCSECOND);
    }
  };
  const edges = [-1, -1e-7, 0, 0.5, 1];
  for (const x of edges) for (const y of edges) for (const z of edges) check(x, y, z);
  const component = fc.integer({ min: -1e6, max: 1e6 });
  fc.assert(fc.property(component, component, component, check), { seed: 1, numRuns: 500 });
});
