import { clamp, nearestTurn, TURN } from "../math/angle.js";
import { dot, vector, type Vector } from "../math/vector.js";
import type { AimSettings } from "../settings/aim.js";
import type { Triple } from "../settings/field.js";
import type { Settings } from "../settings/schema.js";
import { backtrack } from "./backtracking.js";
import { mirrorNormal } from "./heliostat.js";
import { Kinematics } from "./kinematics.js";
import { pose, setPose, type Pose } from "./mount.js";
import { mountFor } from "./mounts.js";
import { Targets } from "./targets.js";
import { travelsOf, type Limits, type Travel } from "./travel.js";

/** The turn of `angle` within `limits` that is nearest `reference`; failing that, least outside. */
export function bestTurn(angle: number, reference: number, { min, max }: Limits): number {
  const near = nearestTurn(angle, clamp(reference, min, max));
  if (near > max) return near - max > min - (near - TURN) ? near - TURN : near;
  if (near < min) return min - near > near + TURN - max ? near + TURN : near;
  return near;
}

function excess(angle: number, { min, max }: Limits): number {
  return angle < min ? min - angle : angle > max ? angle - max : 0;
}

function clampToStated(angle: number, { min, max, settings }: Travel): number {
  return clamp(
    angle,
    settings.minDeg === undefined ? -Infinity : min,
    settings.maxDeg === undefined ? Infinity : max,
  );
}

/** From the Sun's apparent direction to axis angles: the aim, the kinematics and the travel. */
export class Pointing {
  readonly kinematics: Kinematics;
  /** One for each axis that the mount has. */
  readonly travels: readonly Travel[];
  readonly targets: Targets;
  /** Whether axis 2 can pass the pole, which gives each normal a second pose. */
  readonly canFlip: boolean;
  /** To add to the time before finding the Sun. */
  readonly clockOffsetMs: number;
  /** Not the whole of `aim`, whose lists would then stay in RAM. */
  readonly #aim: Pick<AimSettings, "kind" | "mirrorOffsetM" | "backtracking">;
  readonly #shift: Triple | undefined;
  readonly #shifted: Vector | undefined;
  readonly #normal = vector();
  readonly #other = pose();

  constructor({ site, mount, aim, calibration }: Settings) {
    const { frame } = mountFor(mount, site.latitudeDeg);
    const { kind, mirrorOffsetM, backtracking } = aim;
    this.#aim = { kind, mirrorOffsetM, backtracking };
    this.travels = travelsOf(mount, site.latitudeDeg);
    this.kinematics = new Kinematics(frame, this.travels, calibration);
    this.targets = new Targets(aim);
    // A zero that is far out carries much of the travel past the pole. A few degrees are no use.
    const isFarOut = Math.abs(calibration?.axis2?.zeroDeg ?? 0) > 45;
    this.canFlip = this.travels
      .slice(1)
      .some(({ min, max }) => isFarOut || max > TURN / 4 || min < -TURN / 4);
    this.clockOffsetMs = 1000 * (calibration?.clockOffsetS ?? 0);
    this.#shift = calibration?.targetShiftEnuM;
    this.#shifted = this.#shift && vector();
  }

  /** The wanted face normal, valid until the next call. No `target` means the default one. */
  normalFor(source: Vector, target: Vector | undefined): Vector {
    const { kind, mirrorOffsetM, backtracking } = this.#aim;
    const out = this.#normal;
    if (kind === "heliostat") {
      return mirrorNormal(
        source,
        this.#realPlace(target ?? this.targets.all[0].place),
        mirrorOffsetM,
        out,
      );
    }
    if (backtracking === undefined) return source;
    const { zero, quarter } = this.kinematics.frame;
    const turn = backtrack(Math.atan2(dot(source, quarter), dot(source, zero)), backtracking);
    const cos = Math.cos(turn);
    const sin = Math.sin(turn);
    out.east = cos * zero.east + sin * quarter.east;
    out.north = cos * zero.north + sin * quarter.north;
    out.up = cos * zero.up + sin * quarter.up;
    return out;
  }

  /**
   * Of the poses that give `normal`, the one within travel that is nearest `reference`, which
   * must not be `out`. Not clamped: returns how far it lies outside the travel, in radians.
   */
  poseNear(normal: Vector, reference: Pose, out: Pose): number {
    const miss = this.#place(normal, false, reference, out);
    if (!this.canFlip) return miss;
    const other = this.#other;
    const otherMiss = this.#place(normal, true, reference, other);
    const isNearer =
      Math.abs(other.axis1 - reference.axis1) + Math.abs(other.axis2 - reference.axis2) <
      Math.abs(out.axis1 - reference.axis1) + Math.abs(out.axis2 - reference.axis2);
    // Below the horizon both often miss alike, and rounding must not choose between them.
    if (Math.abs(otherMiss - miss) < 1e-9 ? !isNearer : otherMiss > miss) return miss;
    setPose(out, other.axis1, other.axis2);
    return otherMiss;
  }

  /** The turn of `angle` that axis 2 would take. */
  turnOfAxis2(angle: number): number {
    return this.travels.length > 1 ? bestTurn(angle, 0, this.travels[1]) : 0;
  }

  /** How far a pose lies outside the travel, in radians. */
  missOf(axis1: number, axis2: number): number {
    const travels = this.travels;
    return excess(axis1, travels[0]) + (travels.length > 1 ? excess(axis2, travels[1]) : 0);
  }

  /** The pose for one instant on its own, clamped only to limits that the config states. */
  anglesFor(source: Vector, target: Vector | undefined, out: Pose): Pose {
    const [first, second] = this.travels;
    this.poseNear(this.normalFor(source, target), pose((first.min + first.max) / 2), out);
    const axis2 = second === undefined ? 0 : clampToStated(out.axis2, second);
    return setPose(out, clampToStated(out.axis1, first), axis2);
  }

  #realPlace(target: Vector): Vector {
    const shift = this.#shift;
    const out = this.#shifted;
    if (shift === undefined || out === undefined) return target;
    out.east = target.east + shift[0];
    out.north = target.north + shift[1];
    out.up = target.up + shift[2];
    return out;
  }

  #place(normal: Vector, flipped: boolean, reference: Pose, out: Pose): number {
    const first = this.travels[0];
    this.kinematics.poseFor(normal, flipped, out);
    const turn = bestTurn(out.axis1, reference.axis1, first);
    // Out of reach, a row stays on the Sun's side, even if its other limit is fewer degrees away.
    if (this.travels.length > 1 || excess(turn, first) === 0) out.axis1 = turn;
    out.axis2 = this.turnOfAxis2(out.axis2);
    if (!this.kinematics.repeats) {
      this.kinematics.recount(out, out.axis1, out.axis2);
      if (this.travels.length === 1) out.axis2 = 0;
    }
    return this.missOf(out.axis1, out.axis2);
  }
}
