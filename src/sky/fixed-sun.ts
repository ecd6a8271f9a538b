import type { Vector } from "../math/vector.js";
import { FixedSky } from "./fixed-sky.js";
import { followFixed } from "./follow-fixed.js";
import type { Site, SunOptions } from "./site.js";

/** `Sun`'s twin in 32-bit integers. It gives the same bits on every engine. */
export class FixedSun {
  /** As `Sun.directionAt`. Each component is a whole multiple of 2⁻³⁰. */
  readonly directionAt: (unixMs: number) => Vector;

  constructor(site: Site, options: SunOptions = {}) {
    this.directionAt = followFixed(new FixedSky(site, options));
  }
}
