import { DEGREE } from "../math/angle.js";
import { dot, vector, type Vector } from "../math/vector.js";
import type { Calibration } from "../settings/calibration.js";
import { Gearing } from "./gearing.js";
import type { Frame, Pose } from "./mount.js";
import { Sag } from "./sag.js";
import type { Travel } from "./travel.js";

function inWorld(
  { zero, quarter, pole }: Frame,
  x: number,
  y: number,
  z: number,
  out: Vector,
): Vector {
  out.east = x * zero.east + y * quarter.east + z * pole.east;
  out.north = x * zero.north + y * quarter.north + z * pole.north;
  out.up = x * zero.up + y * quarter.up + z * pole.up;
  return out;
}

/** The frame after the one rotation that leans its pole straight towards the given side. */
function tilted(frame: Frame, toZeroDeg: number, toQuarterDeg: number): Frame {
  const leanDeg = Math.sqrt(toZeroDeg * toZeroDeg + toQuarterDeg * toQuarterDeg);
  if (leanDeg === 0) return frame;
  const x = toZeroDeg / leanDeg;
  const y = toQuarterDeg / leanDeg;
  const sin = Math.sin(leanDeg * DEGREE);
  const drop = 1 - Math.cos(leanDeg * DEGREE);
  return {
    zero: inWorld(frame, 1 - drop * x * x, -drop * x * y, -sin * x, vector()),
    quarter: inWorld(frame, -drop * x * y, 1 - drop * y * y, -sin * y, vector()),
    pole: inWorld(frame, sin * x, sin * y, 1 - drop, vector()),
  };
}

/** Sines and cosines of the two angles by which a mount is out of square. */
interface Crook {
  readonly sinSkew: number;
  readonly cosSkew: number;
  readonly sinCant: number;
  readonly cosCant: number;
}

function crookOf(skew: number, cant: number): Crook {
  return {
    sinSkew: Math.sin(skew),
    cosSkew: Math.cos(skew),
    sinCant: Math.sin(cant),
    cosCant: Math.cos(cant),
  };
}

/**
 * Converts between a face normal and counted axis angles, with no regard for travel.
 * From the face inwards the exact rotations are cant, axis 2, skew, axis 1 and the base's tilt,
 * after Taki, Matrix Method for Coordinates Transformation, 5.3.
 */
export class Kinematics {
  /** How the mount really stands. */
  readonly frame: Frame;
  /** The real direction of axis 1, which the face cannot follow the Sun through. */
  readonly pole: Vector;
  /** Whether poses a whole turn apart give the same normal. A gear scale error spoils that. */
  readonly repeats: boolean;
  readonly #first: Gearing | undefined;
  readonly #second: Gearing | undefined;
  readonly #crook: Crook | undefined;
  readonly #sag: Sag | undefined;
  #real1 = 0;
  #real2 = 0;

  constructor(drawn: Frame, travels: readonly Travel[], errors: Calibration = {}) {
    const { axis1, axis2, skewDeg = 0, cantDeg = 0, sagDeg = 0, sagCotDeg = 0 } = errors;
    this.frame = tilted(drawn, errors.tiltTo0Deg ?? 0, errors.tiltTo90Deg ?? 0);
    this.pole = this.frame.pole;
    if (axis1) this.#first = new Gearing(axis1, travels[0]);
    if (travels.length > 1) {
      if (axis2) this.#second = new Gearing(axis2, travels[1]);
      if (skewDeg || cantDeg) this.#crook = crookOf(skewDeg * DEGREE, cantDeg * DEGREE);
      if (sagDeg || sagCotDeg) this.#sag = new Sag(sagDeg, sagCotDeg);
    }
    this.repeats = this.#first?.repeats !== false && this.#second?.repeats !== false;
  }

  /**
   * Each axis is right to a whole turn; unless poses `repeat`, it is exact only at the turn
   * returned, which is the one nearest `near1` or `near2`. `flipped` picks the pose with axis 2
   * past the pole. A normal too near the pole to reach gives the nearest pose.
   */
  poseFor(normal: Vector, flipped: boolean, out: Pose, near1 = 0, near2 = 0): Pose {
    const rigid = this.#sag === undefined ? normal : this.#sag.rigidFor(normal);
    const { zero, quarter, pole } = this.frame;
    const { atan2 } = Math;
    const crook = this.#crook;
    const side = flipped ? -1 : 1;
    const x = dot(rigid, zero);
    const y = dot(rigid, quarter);
    const z = dot(rigid, pole);
    if (crook === undefined) {
      out.axis1 = atan2(side * y, side * x);
      out.axis2 = atan2(z, side * Math.sqrt(x * x + y * y));
    } else {
      // The normal as it is before axis 1 turns it.
      const aside = (crook.sinCant - z * crook.sinSkew) / crook.cosSkew;
      const ahead = side * Math.sqrt(Math.max(0, x * x + y * y - aside * aside));
      out.axis1 = atan2(y, x) - atan2(aside, ahead);
      out.axis2 = atan2(z * crook.cosSkew - aside * crook.sinSkew, ahead);
    }
    this.#real1 = out.axis1;
    this.#real2 = out.axis2;
    return this.recount(out, near1, near2);
  }

  /** What the last `poseFor` would have given for these turns, at a part of its cost. */
  recount(out: Pose, near1: number, near2: number): Pose {
    out.axis1 = this.#first?.counted(this.#real1, near1) ?? this.#real1;
    out.axis2 = this.#second?.counted(this.#real2, near2) ?? this.#real2;
    return out;
  }

  normalAt(axis1: number, axis2: number, out: Vector): Vector {
    const first = this.#first === undefined ? axis1 : this.#first.real(axis1);
    const second = this.#second === undefined ? axis2 : this.#second.real(axis2);
    const crook = this.#crook;
    let ahead = Math.cos(second);
    let aside = 0;
    let z = Math.sin(second);
    if (crook !== undefined) {
      ahead *= crook.cosCant;
      z *= crook.cosCant;
      aside = crook.sinCant * crook.cosSkew - z * crook.sinSkew;
      z = crook.sinCant * crook.sinSkew + z * crook.cosSkew;
    }
    const cos = Math.cos(first);
    const sin = Math.sin(first);
    inWorld(this.frame, ahead * cos - aside * sin, ahead * sin + aside * cos, z, out);
    return this.#sag === undefined ? out : this.#sag.droop(out);
  }
}
