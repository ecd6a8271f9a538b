import { vector, type Vector } from "../math/vector.js";
import { ARC_MS, MIDDLE, type LocalSky } from "./local-sky.js";

const REACH_SQUARED = (ARC_MS * ARC_MS) / 4;

/**
 * The per-tick path: three quadratics. Their coefficients are closure variables because XS reads
 * those several times faster than fields or array elements.
 */
export function follow(sky: LocalSky): (unixMs: number) => Vector {
  const out = vector(NaN, NaN, NaN);
  let middleMs = NaN;
  // prettier-ignore
  let east0 = 0, east1 = 0, east2 = 0, north0 = 0, north1 = 0, north2 = 0, up0 = 0, up1 = 0, up2 = 0;

  return (unixMs) => {
    let t = unixMs - middleMs;
    if (!(t * t < REACH_SQUARED)) {
      if (!Number.isFinite(unixMs)) {
        out.east = out.north = out.up = NaN;
        return out;
      }
      const arc = sky.arcAt(unixMs);
      middleMs = arc[MIDDLE];
      t = unixMs - middleMs;
      east0 = arc[0];
      east1 = arc[1];
      east2 = arc[2];
      north0 = arc[3];
      north1 = arc[4];
      north2 = arc[5];
      up0 = arc[6];
      up1 = arc[7];
      up2 = arc[8];
    }
    out.east = east0 + t * (east1 + t * east2);
    out.north = north0 + t * (north1 + t * north2);
    out.up = up0 + t * (up1 + t * up2);
    return out;
  };
}
