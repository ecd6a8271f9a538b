/** The Sun's apparent geocentric place on the ecliptic of date. Radians. */
export interface Elements {
  /** Nutation and aberration included. */
  longitude: number;
  /** Radians a day. */
  longitudeRate: number;
  latitude: number;
  distanceAu: number;
  /** In longitude. */
  nutation: number;
  /** Nutation included. */
  obliquity: number;
}

export type Cosine = (angle: number) => number;

/** The terms of one element's series that share a power of the time. */
export interface Part {
  readonly element: keyof Elements;
  /** The sum is multiplied by this power of the time. */
  readonly power: number;
  readonly constant: number;
  /** Amplitude, phase and frequency of each cosine, one after another. */
  readonly terms: readonly number[];
}

/** The series count Julian centuries of TT from 2050-01-01 00:00, here in Unix milliseconds. */
export const SERIES_EPOCH_MS = 2524608000000;
export const CENTURY_MS = 3155760000000;

/** Frozen, so that XS leaves it in flash. */
export function part(
  element: keyof Elements,
  power: number,
  constant: number,
  terms: number[],
): Part {
  return Object.freeze({ element, power, constant, terms: Object.freeze(terms) });
}

export function zeroElements(): Elements {
  return { longitude: 0, longitudeRate: 0, latitude: 0, distanceAu: 0, nutation: 0, obliquity: 0 };
}

/** `ttMs` is TT, counted like Unix milliseconds. An element without parts is 0. */
export function sumSeries(parts: readonly Part[], ttMs: number, cos: Cosine): Elements {
  const time = (ttMs - SERIES_EPOCH_MS) / CENTURY_MS;
  const sums = zeroElements();
  for (let index = 0; index < parts.length; index++) {
    const { element, power, constant, terms } = parts[index];
    let sum = constant;
    for (let at = terms.length - 3; at >= 0; at -= 3) {
      sum += terms[at] * cos(terms[at + 1] + terms[at + 2] * time);
    }
    for (let left = power; left > 0; left--) sum *= time;
    sums[element] += sum;
  }
  return sums;
}
