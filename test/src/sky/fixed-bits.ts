import { fixedAngles } from "../../../tools/sky/fixed-angles.js";
import { FixedSun } from "../../../src/sky/fixed-sun.js";

/** Directions and angles as the integers behind them, at many sites and at times up to 2198. */
export function fixedBits(count: number, fromMs: number): number[] {
  const bits: number[] = [];
  for (let i = 0; i < count; i++) {
    const site = {
      latitudeDeg: ((i * 7.31) % 180) - 90,
      longitudeDeg: ((i * 53.7) % 360) - 180,
      heightM: i,
    };
    const sun = new FixedSun(site);
    for (let step = 0; step < 4; step++) {
      const unixMs = fromMs + Math.floor((i * (7.2e12 - fromMs)) / count) + step * 100001;
      const { east, north, up } = sun.directionAt(unixMs);
      const { around, above } = fixedAngles(north, east, up, { around: 0, above: 0 });
      for (const value of [east, north, up, around, above]) bits.push(value * 2 ** 30);
    }
  }
  return bits;
}
