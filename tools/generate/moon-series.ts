// Writes src/sky/moon-series.ts. Run it after a build: node dist/tools/generate/moon-series.js
import { createRequire } from "node:module";
import { join } from "node:path";
import { DEGREE, nearestTurn } from "../../src/math/angle.js";
import { PACKAGE_ROOT } from "../cli/package-root.js";
import { writeWhole } from "../files/write-whole.js";

/** By power of the time: amplitudes, each followed by the polynomial of its sine's angle. */
type Series = Record<string, number[][]>;
type Theory = Record<"L" | "B" | "R", Series> & { W1: number[] };
/** Amplitude, phase and frequency of a cosine. */
type Term = [number, number, number];

const ARCSECOND = DEGREE / 3600;
const KM = 1 / 149597870.7;
/** The theory counts centuries from 2000, and the firmware from 2050. */
const SHIFT = 0.5;
/** A term is weighed by its size this many centuries from 2050. */
const REACH = 0.5;
/** Arcseconds along the ecliptic: the general precession, less the 1.28 s that the light takes. */
const PRECESSION = [-0.704, 5028.79695, 1.112, 0.000077, -0.00002353];

const theory = (
  createRequire(import.meta.url)("astronomia/data/elpMppDeFull") as { default: Theory }
).default;

/** The same polynomial, about 2050. */
function shifted(polynomial: readonly number[]): number[] {
  const out = [...polynomial];
  for (let low = 0; low < out.length - 1; low++) {
    for (let at = out.length - 2; at >= low; at--) out[at] += SHIFT * out[at + 1];
  }
  return out;
}

/** Cosines of steady frequency, by power of the time. An angle's curvature goes two powers up. */
function termsOf(series: Series, smallest: number, unit: number): Term[][] {
  const sums = [0, 1, 2, 3].map(() => new Map<string, [x: number, y: number, rate: number]>());
  const add = (power: number, size: number, phase: number, rate: number): void => {
    const key = rate.toFixed(5);
    const [x, y] = sums[power]?.get(key) ?? [0, 0];
    sums[power]?.set(key, [x + size * Math.cos(phase), y + size * Math.sin(phase), rate]);
  };
  for (const [order, rows] of Object.entries(series)) {
    for (const [amplitude, ...angle] of rows) {
      const [phase, rate, curvature] = shifted(angle);
      shifted([...Array<number>(Number(order)).fill(0), amplitude]).forEach((size, power) => {
        add(power, size, phase - Math.PI / 2, rate);
        add(power + 2, size * curvature, phase, rate);
      });
    }
  }
  return sums.map((sum, power) =>
    [...sum.values()]
      .filter(([x, y]) => Math.hypot(x, y) * REACH ** power >= smallest)
      .map(([x, y, rate]): Term => [Math.hypot(x, y) * unit, Math.atan2(y, x), rate])
      .sort((a, b) => b[0] - a[0]),
  );
}

function partsOf(element: string, byPower: Term[][], polynomial: number[] = []): string[] {
  const row = ([size, phase, rate]: Term): string =>
    `    ${+size.toFixed(element === "distanceAu" ? 12 : 9)}, ` +
    `${+nearestTurn(phase, 0).toFixed(7)}, ${+rate.toFixed(6)},`;
  return byPower.flatMap((terms, power) => {
    const waves = terms.filter(([, , rate]) => rate !== 0);
    const steady = terms.filter(([, , rate]) => rate === 0);
    const constant = steady.reduce(
      (sum, [size, phase]) => sum + size * Math.cos(phase),
      polynomial[power] ?? 0,
    );
    if (waves.length === 0 && constant === 0) return [];
    return [
      `  part("${element}", ${power}, ${+constant.toFixed(12)}, [`,
      ...waves.map(row),
      "  ]),",
    ];
  });
}

const mean = shifted(theory.W1.map((value, power) => value + PRECESSION[power] * ARCSECOND));

const text = [
  "// Written by tools/generate/moon-series.ts: the largest terms of ELP/MPP02 (Chapront and",
  "// Francou), on the mean ecliptic of date, light time included. Do not edit.",
  'import { part, type Part } from "./series.js";',
  "",
  "// prettier-ignore",
  "export const MOON_SERIES: readonly Part[] = Object.freeze([",
  ...partsOf("longitude", termsOf(theory.L, 0.25, ARCSECOND), mean),
  ...partsOf("latitude", termsOf(theory.B, 0.35, ARCSECOND)),
  ...partsOf("distanceAu", termsOf(theory.R, 4, KM)),
  "]);",
  "",
];
writeWhole(join(PACKAGE_ROOT, "src", "sky", "moon-series.ts"), text.join("\n"));
