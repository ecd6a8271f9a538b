import { vector, type Vector } from "../math/vector.js";
import type { FixedSky } from "./fixed-sky.js";

// On XS each named constant costs the tick a look-up, so this function spells its own out:
// a chord lasts 65536 ms, and 9.313225746154785e-10 is 2⁻³⁰.

/** The per-tick path in 32-bit integers, between a time and a unit vector in floating point. */
export function followFixed(sky: FixedSky): (unixMs: number) => Vector {
  const out = vector(NaN, NaN, NaN);
  let startMs = NaN;
  // prettier-ignore
  let east = 0, eastSlope = 0, north = 0, northSlope = 0, up = 0, upSlope = 0;

  return (unixMs) => {
    const sinceMs = unixMs - startMs;
    let t = sinceMs & 65535;
    // The first test settles it for whole milliseconds.
    if (t !== sinceMs && !(sinceMs > 0 && sinceMs < 65536)) {
      if (!Number.isFinite(unixMs)) {
        out.east = out.north = out.up = NaN;
        return out;
      }
      startMs = sky.fitChord(unixMs);
      t = (unixMs - startMs) & 65535;
      east = sky.chord[0];
      eastSlope = sky.chord[1];
      north = sky.chord[2];
      northSlope = sky.chord[3];
      up = sky.chord[4];
      upSlope = sky.chord[5];
    }
    out.east = (east + ((t * eastSlope) >> 8)) * 9.313225746154785e-10;
    out.north = (north + ((t * northSlope) >> 8)) * 9.313225746154785e-10;
    out.up = (up + ((t * upSlope) >> 8)) * 9.313225746154785e-10;
    return out;
  };
}
