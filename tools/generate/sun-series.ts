/** Rewrites src/sky/sun-series.ts. After `npm run build`: node dist/tools/generate/sun-series.js */
import type { Elements } from "../../src/sky/series.js";
import { writeWhole } from "../files/write-whole.js";
import { fitTerms, type Term, type Wave } from "./sun-fit.js";
import { ARCSECOND, nutationFrequencies, orbitFrequencies, theoryAt } from "./sun-theory.js";

/** Radians a century. Slower waves are left to the polynomial. */
const SLOWEST = 2.5;

interface Recipe {
  readonly element: keyof Elements;
  readonly degree: number;
  readonly frequencies: readonly number[];
  /** Weighted RMS, in the element's unit. */
  readonly tolerance: number;
}

const nutation = nutationFrequencies();
const longitude = [...orbitFrequencies("L", 300), ...nutation];
const RECIPES: readonly Recipe[] = [
  { element: "longitude", degree: 3, frequencies: longitude, tolerance: 0.05 * ARCSECOND },
  { element: "longitudeRate", degree: 0, frequencies: longitude, tolerance: 0.15 * ARCSECOND },
  {
    element: "latitude",
    degree: 0,
    frequencies: orbitFrequencies("B", 60),
    tolerance: 0.03 * ARCSECOND,
  },
  { element: "distanceAu", degree: 0, frequencies: orbitFrequencies("R", 60), tolerance: 1.5e-5 },
  { element: "nutation", degree: 0, frequencies: nutation, tolerance: 0.03 * ARCSECOND },
  { element: "obliquity", degree: 1, frequencies: nutation, tolerance: 0.02 * ARCSECOND },
];

/** Spread evenly by the golden ratio, so that they keep step with no period. */
function instants(
  count: number,
  fromYear: number,
  toYear: number,
  weight: number,
): { time: number; weight: number }[] {
  return Array.from({ length: count }, (_, index) => {
    const share = (((index + 1) * (Math.sqrt(5) - 1)) / 2) % 1;
    // The square root adds a drift, without which the gaps take only three lengths.
    const jitter = (Math.sqrt(index + 2) * 1000) % 1;
    const year = fromYear + (toYear - fromYear) * share + jitter / 10;
    return { time: (year - 2050) / 100, weight };
  });
}

function formatParts(element: keyof Elements, terms: readonly Term[]): string[] {
  const lines: string[] = [];
  const round = (value: number, decimals: number): number => Number(value.toFixed(decimals));
  for (let power = 0; power <= 3; power++) {
    const ofPower = terms.filter((term) => term.power === power);
    const constant = round(ofPower.find((term) => term.frequency === 0)?.amplitude ?? 0, 11);
    const rows = ofPower
      .filter((term) => term.frequency > 0)
      .sort((a, b) => b.amplitude - a.amplitude)
      .map(
        (term) =>
          `    ${round(term.amplitude, 11)}, ${round(term.phase, 8)}, ${round(term.frequency, 7)},`,
      );
    if (rows.length === 0 && constant === 0) continue;
    lines.push(`  part("${element}", ${power}, ${constant}, [`, ...rows, "  ]),");
  }
  return lines;
}

const places = [...instants(6000, 2015, 2105, 1), ...instants(4000, 1895, 2205, 0.2)].map(
  (instant) => ({ ...instant, elements: theoryAt(instant.time) }),
);

const lines = RECIPES.flatMap(({ element, degree, frequencies, tolerance }) => {
  const samples = places.map(({ time, weight, elements }) => ({
    time,
    weight,
    value: elements[element],
  }));
  const polynomial = Array.from({ length: degree + 1 }, (_, power): Wave => ({
    power,
    frequency: 0,
  }));
  const waves = frequencies.filter((frequency) => frequency > SLOWEST);
  const candidates = [waves, waves.slice(0, 30), waves.slice(0, 2)].flatMap((some, power) =>
    some.map((frequency): Wave => ({ power, frequency })),
  );
  const terms = fitTerms(samples, polynomial, candidates, tolerance);
  process.stdout.write(`${element}: ${terms.length} terms\n`);
  return formatParts(element, terms);
});

writeWhole(
  "src/sky/sun-series.ts",
  `// Written by tools/generate/sun-series.ts: a fit to VSOP87D (Bretagnon and Francou) with
// IAU 1980 nutation and IAU 2006 precession. Do not edit.
import { part, type Part } from "./series.js";

// prettier-ignore
export const SUN_SERIES: readonly Part[] = Object.freeze([
${lines.join("\n")}
]);
`,
);
