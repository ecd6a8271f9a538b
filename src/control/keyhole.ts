import { angleBetween, cross, dot, setUnit, vector, type Vector } from "../math/vector.js";

/** The cosine of 8°. Further from the pole, even a slow axis keeps up. */
const NEAR_POLE = 0.99;
const NEAR_POLE_SINE = Math.sqrt(1 - NEAR_POLE * NEAR_POLE);
/** Radians a second. A face moving faster than this has jumped to another target. */
const FASTEST_FACE = 1e-3;
/** Keeps the normal far enough from the pole to have an azimuth. */
const LEAST_RADIUS = 1e-5;

/**
 * A face that passes close to axis 1's pole needs up to half a turn in an instant. This spreads
 * the swing evenly about the closest approach, so it starts early, and at each moment gives the
 * nearest normal that the swing's azimuth allows.
 */
export class Keyhole {
  readonly #pole: Vector;
  readonly #rate: number;
  readonly #last = vector();
  readonly #heading = vector();
  readonly #aside = vector();
  readonly #out = vector();
  #lastMs = NaN;
  /** Which side of the pole the swing under way goes round; 0 if there is none. */
  #side = 0;

  /** `rate` is how fast axis 1 may swing, in radians a second. */
  constructor(pole: Vector, rate: number) {
    this.#pole = pole;
    this.#rate = rate;
  }

  /** Whether `steer` leaves a face alone that goes evenly between two normals in `seconds`. */
  isClear(from: Vector, to: Vector, seconds: number): boolean {
    const travel = angleBetween(from, to);
    const height = dot(to, this.#pole);
    // A swing lasts at most a quarter turn each way, so it begins within π/2 · speed / rate.
    const radius = Math.min(NEAR_POLE_SINE, (2 * travel) / seconds / this.#rate);
    return Math.sqrt(1 - height * height) - travel > radius;
  }

  /** Call it on every tick unless `isClear`: the face's angular rate comes from the call before. */
  steer(normal: Vector, unixMs: number): Vector {
    const pole = this.#pole;
    const height = dot(normal, pole);
    if (height < NEAR_POLE && height > -NEAR_POLE) return normal;

    const last = this.#last;
    const heading = this.#heading;
    heading.east = normal.east - last.east;
    heading.north = normal.north - last.north;
    heading.up = normal.up - last.up;
    const aside = cross(pole, heading, this.#aside);
    const speed = (1000 * Math.sqrt(dot(aside, aside))) / (unixMs - this.#lastMs);
    setUnit(last, normal.east, normal.north, normal.up);
    this.#lastMs = unixMs;
    if (!(speed > 0 && speed < FASTEST_FACE)) return normal;

    setUnit(aside, aside.east, aside.north, aside.up);
    cross(aside, pole, heading);
    const side = this.#side || (dot(normal, aside) < 0 ? -1 : 1);
    const miss = side * dot(normal, aside);
    const past = dot(normal, heading);
    // Both angles count from the azimuth of closest approach.
    const wanted = Math.atan2(past, Math.abs(miss));
    const allowed = (this.#rate * past) / speed;
    this.#side = Math.abs(allowed) < Math.abs(wanted) ? side : 0;
    if (this.#side === 0) return normal;

    const cos = Math.cos(allowed);
    const sin = Math.sin(allowed);
    const radius = Math.max(LEAST_RADIUS, miss * cos + past * sin);
    const across = side * radius * cos;
    const along = radius * sin;
    return setUnit(
      this.#out,
      height * pole.east + across * aside.east + along * heading.east,
      height * pole.north + across * aside.north + along * heading.north,
      height * pole.up + across * aside.up + along * heading.up,
    );
  }
}
