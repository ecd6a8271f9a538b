import { clamp, DEGREE } from "../math/angle.js";
import { angleBetween, setUnit, vector, type Vector } from "../math/vector.js";
import type { Axis } from "../motion/axis.js";
import type { Kinematics } from "../mount/kinematics.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import { KEEP_OUT_BUFFER, type AimSettings } from "../settings/aim.js";
import { Beam, DIP } from "./beam.js";
import { Route } from "./route.js";

/** The Sun moves 0.13° in this time, and then the way is checked again. */
const LEG_S = 30;
/** A face this near a blocked goal has come near enough. */
const NEAR = 12 * DEGREE;
/** A mirror may lean this far from stow to spare a zone; beyond it, wind matters more. */
export const EXPOSED = 20 * DEGREE;
/** A goal that has moved further than this between two legs is another goal. */
const SAME_GOAL = 5 * DEGREE;
const FAILURES_BEFORE_CROSSING = 3;
/** Poses round a centre: rings of 1°, 2°, 4° and 8°, then for fleeing up to 64°. */
const RING_POSES = 8;
const ASIDE_RING = 2;
const NEAR_RINGS = 4;
const ALL_RINGS = 7;
/** The least clearance that a way out may be planned with. After a dip, the Sun's radius is left. */
const LAST_FLOOR = DIP + 0.3 * DEGREE;
/** With less lever than this, axis 1 barely moves the beam, and may swing far to find a way out. */
const SHORT_LEVER = 0.2;
const FAR_SWING = 30 * DEGREE;
const FAR_TILTS_DEG = Object.freeze([2, -2, 4, -4, 8, -8]);
/** For a mirror that does not know where axis 1 stands. All are within `EXPOSED`. */
const BLIND_TILTS_DEG = Object.freeze([-3, 3, -6, 6, -9, 9, -12, 12, -16, 16]);

/** The most that the face can move between two poses, whatever order the axes go in. */
function faceTravel(from: Pose, to: Pose, lever: number): number {
  const tilt = Math.abs(to.axis2 - from.axis2);
  return tilt + Math.abs(to.axis1 - from.axis1) * Math.min(1, lever + tilt);
}

/**
 * Steers a mirror round its keep-out zones. One axis moves at a time, so the beam's path is
 * known exactly. It works only while the motors rest, and gives one short leg at a time.
 */
export class Router {
  /** Where to go now: the result of `steer`. */
  readonly next = pose();
  readonly beam: Beam;
  readonly #kinematics: Kinematics;
  readonly #axes: readonly Axis[];
  /** Three clearances, lowest first: to pass, to stay, and to go somewhere to stay. */
  readonly #toPass: number;
  readonly #toStay: number;
  readonly #toSettle: number;
  readonly #end = pose();
  readonly #face = vector();
  readonly #marked = vector();
  readonly #route: Route;

  constructor(aim: AimSettings, kinematics: Kinematics, axes: readonly Axis[], sun: Vector) {
    const margin = aim.keepOutMarginDeg * DEGREE;
    this.beam = new Beam(aim, kinematics, sun, axes[1].travel.max);
    this.#route = new Route(this.beam, axes);
    this.#kinematics = kinematics;
    this.#axes = axes;
    this.#toPass = margin + DIP;
    this.#toSettle = margin + KEEP_OUT_BUFFER;
    this.#toStay = (this.#toPass + this.#toSettle) / 2;
  }

  /** Call it when the mount has been moved by other means. */
  forgetRoute(): void {
    this.#route.state = "none";
  }

  /** Sets `next`. False if a zone keeps the mount from `goal`, for now. */
  steer(at: Pose, goal: Pose, isUrgent: boolean): boolean {
    const { beam } = this;
    const face = this.#kinematics.normalAt(at.axis1, at.axis2, this.#face);
    const wanted = this.#kinematics.normalAt(goal.axis1, goal.axis2, beam.normal);
    const distance = angleBetween(face, wanted);
    // Once out of the wind, no dodge or detour may lean back into it.
    const isSheltered = isUrgent && distance <= EXPOSED;
    beam.tether(wanted, isSheltered ? this.#toPass + 2 * (EXPOSED - DEGREE) : Infinity);
    const here = beam.clearanceAt(at.axis1, at.axis2);
    const lever = beam.lever;
    const isGoalClear = beam.clearanceAt(goal.axis1, goal.axis2) >= this.#toSettle;
    const end = setPose(this.#end, goal.axis1, goal.axis2);
    const hasEnd = isGoalClear || (distance > NEAR && this.#findNeighbour(goal, at));
    const route = this.#route;
    if (!hasEnd || faceTravel(route.end, end, beam.lever) > SAME_GOAL) route.state = "none";
    if (hasEnd && 2 * faceTravel(at, end, lever) <= here - this.#toPass) {
      route.state = "none";
      route.failures = 0;
      return this.#go(at, end);
    }
    if (this.#follow(at)) return true;

    setPose(this.next, at.axis1, at.axis2);
    if (here < this.#toStay) {
      route.state = "none";
      const isWaitingBeside = !isGoalClear && distance <= NEAR;
      if (isWaitingBeside && this.#stepWellAside(at, here, lever)) return false;
      if (this.#flee(at, here, lever, isSheltered)) return false;
    } else if (hasEnd) {
      if (route.state === "none") route.begin(at, end);
      route.search(this.#toStay);
      if (this.#follow(at) || route.failures === 0) return true;
    }
    const isHopeless = !hasEnd || here < this.#toStay || route.failures >= FAILURES_BEFORE_CROSSING;
    if (isUrgent && isHopeless && distance > EXPOSED) setPose(this.next, goal.axis1, goal.axis2);
    return false;
  }

  isRestClear(at: Pose): boolean {
    this.beam.untether();
    return this.#isRefuge(at.axis1, at.axis2);
  }

  /** Whether the beam is clear all round the travel of axis 1, with axis 2 at that angle. */
  isSwingClear(axis2: number, floor: number = this.#toPass): boolean {
    const { min, max } = this.#axes[0].travel;
    this.beam.untether();
    return this.beam.isLegClear(true, min, max, axis2, floor);
  }

  /** An angle of axis 2, near `level`, at which a swing is clear, if there is one. */
  tiltForSwing(level: number): number {
    const second = this.#axes[1];
    if (this.isSwingClear(level, this.#toSettle)) return level;
    // Each change of tilt may cross a zone, so it keeps to one for as long as it can.
    const isTilted = !second.isMoving && Math.abs(second.angle - level) <= EXPOSED;
    const now = isTilted && !this.beam.isDeadEnd(second.angle) ? second.angle : level;
    if (this.isSwingClear(now)) return now;
    const tilts = BLIND_TILTS_DEG.map((tiltDeg) => second.within(level + tiltDeg * DEGREE));
    return tilts.find((axis2) => this.isSwingClear(axis2, this.#toSettle + KEEP_OUT_BUFFER)) ?? now;
  }

  /** Notes where the beam of a mirror at `from` falls now. */
  mark(from: Pose): void {
    this.beam.reflect(from.axis1, from.axis2);
    const { east, north, up } = this.beam.direction;
    setUnit(this.#marked, east, north, up);
  }

  /**
   * Whether a mirror needs no steering that goes evenly from the `mark` to `to`, while the Sun
   * goes to where it now is, and whose face is never more than `stray` off that path.
   */
  isClearSinceMark(to: Pose, stray: number): boolean {
    const { beam } = this;
    beam.reflect(to.axis1, to.axis2);
    const drift = angleBetween(this.#marked, beam.direction);
    return beam.clearanceOf(beam.direction) - drift - 2 * stray >= this.#toSettle;
  }

  /** Takes the route's next leg, if it is still clear. Keeping to one route stops dithering. */
  #follow(at: Pose): boolean {
    const { next } = this;
    if (this.#route.state !== "found") return false;
    if (this.#route.nextCorner(next)) {
      const swings = !this.#axes[0].isAt(next.axis1);
      this.#go(at, setPose(next, swings ? next.axis1 : at.axis1, swings ? at.axis2 : next.axis2));
      const isClear = swings
        ? this.beam.isLegClear(true, at.axis1, next.axis1, at.axis2, this.#toPass)
        : this.beam.isLegClear(false, at.axis2, next.axis2, at.axis1, this.#toPass);
      if (isClear) return true;
    }
    this.#route.state = "none";
    setPose(next, at.axis1, at.axis2);
    return false;
  }

  /** Sets `next` towards `to`, no more than one leg's time away. */
  #go(at: Pose, to: Pose): true {
    const most1 = LEG_S * this.#axes[0].topRate;
    const most2 = LEG_S * this.#axes[1].topRate;
    this.next.axis1 = clamp(to.axis1, at.axis1 - most1, at.axis1 + most1);
    this.next.axis2 = clamp(to.axis2, at.axis2 - most2, at.axis2 + most2);
    return true;
  }

  /** Sets `#end` to a clear pose near `goal`, where the beam was last looked at. */
  #findNeighbour(goal: Pose, at: Pose): boolean {
    const { lever, poleAxis2 } = this.beam;
    // The zone may lie on the pole, and so wall off what is beyond it: the near side comes first.
    for (const mayPassPole of [false, true]) {
      for (let i = 0; i < NEAR_RINGS * RING_POSES; i++) {
        if (!this.#isRingPoseClear(goal, lever, i)) continue;
        if (mayPassPole || this.#end.axis2 > poleAxis2 === at.axis2 > poleAxis2) return true;
      }
    }
    return false;
  }

  /** A move of 4° lasts for half an hour, and that is how often a stowed position can be stored. */
  #stepWellAside(at: Pose, here: number, lever: number): boolean {
    if (here < this.#toPass) return false;
    for (let i = ASIDE_RING * RING_POSES; i < (ASIDE_RING + 1) * RING_POSES; i++) {
      if (this.#isRingPoseClear(at, lever, i) && this.#setOut(at, this.#toPass - DIP)) return true;
    }
    return false;
  }

  /** Takes the first leg of the shortest way out that leads no deeper in than it must. */
  #flee(at: Pose, here: number, lever: number, isSheltered: boolean): boolean {
    // A swing at level never leads deeper in, and would keep the beam in the zone while it lasts.
    if (here < 0 && lever < SHORT_LEVER && this.#fleeByTilt(at, lever)) return true;
    const floors = [Math.min(here, this.#toPass) - DIP];
    // Once within the margin, using the rest of it is better than waiting for the zone to come.
    if (here < this.#toPass && floors[0] > LAST_FLOOR) floors.push(LAST_FLOOR);
    // Inside a zone, any way out is better than none.
    if (here < 0 && !isSheltered) floors.push(-Math.PI);
    for (const floor of floors) {
      for (let i = 0; i < ALL_RINGS * RING_POSES; i++) {
        if (this.#isRingPoseClear(at, lever, i) && this.#setOut(at, floor)) return true;
      }
      if (lever < SHORT_LEVER && this.#fleeBySwing(at, floor)) return true;
    }
    return false;
  }

  /** The quickest way out of a zone for a level mirror: a tilt of up to 16°. */
  #fleeByTilt(at: Pose, lever: number): boolean {
    for (let ring = 0; ring <= NEAR_RINGS; ring++) {
      for (const place of [0, 1]) {
        const isClear = this.#isRingPoseClear(at, lever, ring * RING_POSES + place);
        if (isClear && this.#setOut(at, -Math.PI)) return true;
      }
    }
    return false;
  }

  /** Tries small tilts from all round the travel of axis 1, nearest first. */
  #fleeBySwing(at: Pose, floor: number): boolean {
    const { min, max } = this.#axes[0].travel;
    for (let i = 2; (i >> 1) * FAR_SWING < 2 * Math.PI; i++) {
      const axis1 = at.axis1 + (i & 1 ? -1 : 1) * (i >> 1) * FAR_SWING;
      if (axis1 < min || axis1 > max) continue;
      for (const tiltDeg of FAR_TILTS_DEG) {
        const isClear = this.#isRefuge(axis1, at.axis2 + tiltDeg * DEGREE);
        if (isClear && this.#setOut(at, floor)) return true;
      }
    }
    return false;
  }

  /** Takes the first leg to `#end`, a swing and then a tilt, if both keep to `floor`. */
  #setOut(at: Pose, floor: number): boolean {
    const end = this.#end;
    if (!this.beam.isLegClear(true, at.axis1, end.axis1, at.axis2, floor)) return false;
    if (!this.beam.isLegClear(false, at.axis2, end.axis2, end.axis1, floor)) return false;
    const swings = !this.#axes[0].isAt(end.axis1);
    setPose(this.next, end.axis1, swings ? at.axis2 : end.axis2);
    return true;
  }

  /** Sets `#end` to the pose of that number round `centre`. Each ring starts with pure tilts. */
  #isRingPoseClear(centre: Pose, lever: number, index: number): boolean {
    const radius = DEGREE * (1 << Math.floor(index / RING_POSES));
    const place = index % RING_POSES;
    const sign = place & 1 ? -1 : 1;
    const swing = place < 2 ? 0 : sign * Math.min(radius / lever, Math.PI / 2);
    const tilt = place < 2 ? sign * radius : place < 4 ? 0 : place < 6 ? radius : -radius;
    return this.#isRefuge(centre.axis1 + swing, centre.axis2 + tilt);
  }

  /** Sets `#end` to that pose, within the travel. True if the beam could rest there. */
  #isRefuge(axis1: number, axis2: number): boolean {
    const end = setPose(this.#end, this.#axes[0].within(axis1), this.#axes[1].within(axis2));
    return this.beam.clearanceAt(end.axis1, end.axis2) >= this.#toSettle + KEEP_OUT_BUFFER;
  }
}
