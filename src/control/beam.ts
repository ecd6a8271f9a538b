import { DEGREE, nearestTurn } from "../math/angle.js";
import { angleBetween, dot, setUnit, vector, type Vector } from "../math/vector.js";
import { Zone } from "../mount/keep-out-zone.js";
import type { Kinematics } from "../mount/kinematics.js";
import { pose } from "../mount/mount.js";
import type { AimSettings } from "../settings/aim.js";

/** Between two points that a leg is checked at, the clearance may dip this far below the floor. */
export const DIP = 0.2 * DEGREE;

/** Travel that goes no further than this past the pole of axis 1 is too short to dodge in. */
const SHORT_PAST_POLE = 15 * DEGREE;

/** Where a mirror's beam would fall, against the keep-out zones. Radians. */
export class Beam {
  /** At the last `clearanceAt`: how far the face moves for each radian of axis 1. */
  lever = 1;
  /** At the last `clearanceAt` or `reflect`. */
  readonly normal = vector();
  readonly direction = vector();
  /** Where the Sun would be by a disputed time. The beam must be clear for both. */
  otherSun: Vector | undefined;
  /** The angle of axis 2 at which the face looks along axis 1. */
  readonly poleAxis2: number;
  readonly #kinematics: Kinematics;
  readonly #sun: Vector;
  readonly #zones: readonly Zone[];
  /** Axis 2 beyond this is a dead end, which can be left only by way of the pole. */
  readonly #deadEnd: number;
  readonly #tether = vector();
  /** The clearance that the tether allows with the face right on it. */
  #tetherSlack = Infinity;

  /** The caller keeps `sun` up to date. */
  constructor(aim: AimSettings, kinematics: Kinematics, sun: Vector, maxAxis2: number) {
    const atPole = nearestTurn(kinematics.poseFor(kinematics.pole, false, pose()).axis2, maxAxis2);
    this.poleAxis2 = atPole;
    this.#deadEnd = maxAxis2 - atPole < SHORT_PAST_POLE ? atPole : Infinity;
    this.#kinematics = kinematics;
    this.#sun = sun;
    this.#zones = aim.keepOut.map((zone) => new Zone(zone, aim.mirrorOffsetM));
  }

  /** Makes a face that leans far from `normal` count as near a zone. Infinity lets it go. */
  tether(normal: Vector, slack: number): void {
    setUnit(this.#tether, normal.east, normal.north, normal.up);
    this.#tetherSlack = slack;
  }

  untether(): void {
    this.#tetherSlack = Infinity;
  }

  isDeadEnd(axis2: number): boolean {
    return axis2 > this.#deadEnd;
  }

  /**
   * How far the beam is from the nearest zone. It changes at most twice as fast as the face. A pose
   * in a dead end is no clearer than its way out, so that a zone cannot shut the mirror in there.
   */
  clearanceAt(axis1: number, axis2: number): number {
    const { otherSun } = this;
    const wayOut = this.isDeadEnd(axis2) ? this.clearanceAt(axis1, this.#deadEnd) : Infinity;
    const normal = this.#kinematics.normalAt(axis1, axis2, this.normal);
    const alongPole = dot(normal, this.#kinematics.pole);
    this.lever = Math.sqrt(Math.max(1e-6, 1 - alongPole * alongPole));
    const byOther = otherSun ? this.#clearanceIn(otherSun) : Infinity;
    const least = Math.min(wayOut, byOther, this.#clearanceIn(this.#sun));
    if (this.#tetherSlack === Infinity) return least;
    return Math.min(least, this.#tetherSlack - 2 * angleBetween(normal, this.#tether));
  }

  /** Sets `normal` and `direction`. */
  reflect(axis1: number, axis2: number): void {
    this.#kinematics.normalAt(axis1, axis2, this.normal);
    this.#reflect(this.#sun);
  }

  /** How far the unit vector `direction` is from the nearest zone. */
  clearanceOf(direction: Vector): number {
    let least = Math.PI;
    for (let i = 0; i < this.#zones.length; i++) {
      least = Math.min(least, this.#zones[i].clearance(direction));
    }
    return least;
  }

  /** Whether the clearance keeps to `floor` while one axis turns and the other stays at `still`. */
  isLegClear(turnsAxis1: boolean, from: number, to: number, still: number, floor: number): boolean {
    for (let angle = from; ;) {
      const spare =
        (turnsAxis1 ? this.clearanceAt(angle, still) : this.clearanceAt(still, angle)) - floor;
      if (!(spare >= 0)) return false;
      if (angle === to) return true;
      const stride = (spare + DIP) / (turnsAxis1 ? 2 * this.lever : 2);
      angle = to > angle ? Math.min(to, angle + stride) : Math.max(to, angle - stride);
    }
  }

  #clearanceIn(sun: Vector): number {
    const twiceCos = this.#reflect(sun);
    // A mirror with its back to the Sun has no beam.
    return Math.max(this.clearanceOf(this.direction), -twiceCos);
  }

  /** Sets `direction`, and returns twice the cosine of the Sun's incidence. */
  #reflect(sun: Vector): number {
    const { normal, direction } = this;
    const twiceCos = 2 * dot(sun, normal);
    direction.east = twiceCos * normal.east - sun.east;
    direction.north = twiceCos * normal.north - sun.north;
    direction.up = twiceCos * normal.up - sun.up;
    return twiceCos;
  }
}
