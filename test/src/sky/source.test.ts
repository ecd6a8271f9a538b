import { expect, test } from "vitest";
import { vector } from "../../../src/math/vector.js";
import { SettingError } from "../../../src/settings/setting-error.js";
import { FixedSun } from "../../../src/sky/fixed-sun.js";
import { follow } from "../../../src/sky/follow.js";
import { ARC_MS, LocalSky } from "../../../src/sky/local-sky.js";
import { LEG_MS } from "../../../src/sky/orbit.js";
import { sourceFor } from "../../../src/sky/source.js";
import { Sun } from "../../../src/sky/sun.js";

const site = { latitudeDeg: 37.1, longitudeDeg: -2.36, heightM: 500 };
const settings = (model) => ({ site, sky: { model, dut1S: 0.3, deltaTS: 80 } }) as any;
const noon = Date.UTC(2027, 5, 21, 12);

test.each([
  { model: "default", Model: Sun },
  { model: "fixed", Model: FixedSun },
])("$model gets the settings, and answers alike in any order", ({ model, Model }) => {
  const source = sourceFor(settings(model));
  for (const s of [0, 270, -270, 135, 800, 1e6, NaN, 0, -2e9, -2e9 - 786, 270]) {
    const fresh = new Model(site, { dut1S: 0.3, deltaTS: 80 });
    expect(source.directionAt(noon + 1000 * s)).toEqual(fresh.directionAt(noon + 1000 * s));
  }
});

test("looking minutes ahead, in any order, fits each arc and each leg once", () => {
  const fromMs = 107_000 * LEG_MS;
  const cosinesFor = (times: number[]) => {
    let cosines = 0;
    const directionAt = follow(new LocalSky(site, {}, (angle) => (cosines++, Math.cos(angle))));
    for (const ms of times) directionAt(fromMs + ms);
    return cosines;
  };
  const asked: number[] = [];
  for (let ms = 0; ms < 2.5 * LEG_MS; ms += 100_000) {
    for (const aheadS of [270, 0, 135, 200, 70]) asked.push(ms + 1000 * aheadS);
  }
  const arcs = Math.ceil(Math.max(...asked) / ARC_MS);
  const eachArcOnce = Array.from({ length: arcs }, (_, arc) => (arc + 0.5) * ARC_MS);
  expect(cosinesFor(asked)).toBe(cosinesFor(eachArcOnce));
});

test("uses a supplied model, and names a missing one", () => {
  const psa = (place, options) => ({
    directionAt: (ms) => vector(place.heightM, options.dut1S, ms),
  });
  const source = sourceFor(settings("psa"), { psa });
  expect(source.directionAt(7)).toEqual(vector(500, 0.3, 7));
  expect(() => sourceFor(settings("spa"), { psa })).toThrow(SettingError);
  expect(() => sourceFor(settings("spa"))).toThrow('sky.model: "spa"');
});
