import { Random } from "../plant/random.js";

/** A speed, and how long it lasts. */
export interface Spell {
  readonly mps: number;
  readonly forS: number;
}

/** Gusts and lulls in turn, without end. The first gust has the peak's speed. */
export function* gusts(
  seed: number,
  peakMps: number,
  lullMps: number,
  everyS: number,
): Generator<Spell, never> {
  const random = new Random(seed);
  for (let strength = 1; ; strength = random.between(0.7, 1)) {
    const roundS = everyS * random.between(0.5, 1.5);
    const gustS = roundS * random.between(0.2, 0.5);
    yield { mps: peakMps - (1 - strength) * (peakMps - lullMps), forS: gustS };
    yield { mps: lullMps, forS: roundS - gustS };
  }
}
