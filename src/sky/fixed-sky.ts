import { ARC_MS, LocalSky } from "./local-sky.js";
import { portableCos } from "./portable-cos.js";
import type { Site, SunOptions } from "./site.js";

/** A chord lasts 2¹⁶ ms, or 66 seconds. Chords lie on a fixed grid of UTC, four to an arc. */
const CHORD_MS = ARC_MS / 4;
const Q30 = 1073741824;

/** Cuts each arc into straight chords, in 32-bit integers. docs/sun.md bounds every product. */
export class FixedSky extends LocalSky {
  /** Start (Q30) and slope (Q38 a millisecond) of east, then north, then up. */
  readonly chord = [0, 0, 0, 0, 0, 0];

  constructor(site: Site, options: SunOptions) {
    super(site, options, portableCos);
  }

  /** Fits `chord` around a finite time, and returns when the chord starts. */
  fitChord(unixMs: number): number {
    const index = Math.floor(unixMs / CHORD_MS);
    const arc = this.arcAt(unixMs);
    const chord = this.chord;
    const steps = (index & 3) - 2;
    for (let from = 0, to = 0; from < 9; from += 3, to += 2) {
      const bend = arc[from + 2];
      const slope = arc[from + 1] + steps * bend;
      // An eighth of the bend shares the chord's sag between its middle and its ends.
      chord[to] = arc[from] + steps * slope - (bend >> 3);
      chord[to + 1] = (slope + (steps + 1) * bend + 128) >> 8;
    }
    return index * CHORD_MS;
  }

  /** Leaves `arc` in Q30, with time counted in chords. */
  protected override fitArc(middleMs: number, arc: number[]): void {
    super.fitArc(middleMs, arc);
    for (let at = 0; at < 9; at += 3) {
      arc[at] = (arc[at] * Q30) | 0;
      arc[at + 1] = (arc[at + 1] * (Q30 * CHORD_MS)) | 0;
      arc[at + 2] = (arc[at + 2] * (Q30 * CHORD_MS * CHORD_MS)) | 0;
    }
  }
}
