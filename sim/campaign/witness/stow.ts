import type { Judge } from "../../judge.js";
import type { Machine } from "../../machine.js";
import { separation, toDegrees, UP } from "../../plant/geometry.js";
import type { Limits } from "./limits.js";
import type { Position } from "./position.js";
import { Ration } from "./ration.js";
import { SECOND_MS, Spell } from "./spell.js";

/** A mirror may lean this far from stow to spare a zone. */
export const MOST_LEAN_DEG = 20;
/** A turntable may leave this much of level to keep its usual azimuth. */
const UNTURNED_DEG = 0.25;
/** The position is stored within 10 s of reaching stow. */
const STORED_MS = 13 * SECOND_MS;
/** Positions that may be stored in a row, in calm and in a wind stow. */
const [CALM_WRITES, WIND_WRITES] = [12, 48];
/** After a longer cut, a mount that is not self-locking may home even in wind. */
const SHORT_CUT_MS = 38 * SECOND_MS;

/** Whether the mount is in stow, and whether it has been there long enough to remember that. */
export class Stow {
  /** It came to rest in stow with its position known, and no step has been sent since. */
  isParked = false;
  /** The same, and nothing has happened for which it may home even in wind. */
  mustStay = false;
  /** It has rested where its position may have been stored, and no step has been sent since. */
  mayBeStored = false;
  readonly isSelfLocking: boolean;
  readonly #machine: Machine;
  readonly #judge: Judge;
  readonly #limits: Limits;
  readonly #position: Position;
  readonly #sent = new Spell();
  readonly #calmWrites = new Ration(CALM_WRITES);
  readonly #windWrites = new Ration(WIND_WRITES);
  #wroteMs = -Infinity;

  constructor(machine: Machine, judge: Judge, limits: Limits, position: Position) {
    this.#machine = machine;
    this.#judge = judge;
    this.#limits = limits;
    this.#position = position;
    this.isSelfLocking = machine.design.axes.every(({ selfLocking }) => selfLocking);
  }

  /** How far the face is from stow. With a calibration, any pose as level as that one will do. */
  get leanDeg(): number {
    const { normal, design, axes } = this.#machine;
    const { stowNormal } = this.#judge;
    const apartDeg = toDegrees(separation(normal, stowNormal));
    if (design.calibration === undefined) return apartDeg;
    const steeperDeg = toDegrees(separation(normal, UP) - separation(stowNormal, UP));
    const statedDeg = design.axes.map(({ isStowStated, stowDeg }, i) =>
      isStowStated ? Math.abs(axes[i].angleDeg - stowDeg) : 0,
    );
    return Math.min(apartDeg, Math.max(steeperDeg, ...statedDeg));
  }

  /** To the tolerance and the lost steps, and with zones to the lean that they allow. */
  get isThere(): boolean {
    const { aim, calibration } = this.#machine.design;
    const allowedDeg = aim.keepOut.length > 0 ? MOST_LEAN_DEG : calibration ? UNTURNED_DEG : 0;
    return this.leanDeg <= allowedDeg + this.#limits.toleranceDeg + this.#position.lostDeg;
  }

  /** As near as the firmware may take for stow, with or without zones. */
  get isNear(): boolean {
    const { toleranceDeg, crookedDeg } = this.#limits;
    return this.leanDeg <= 1.5 * MOST_LEAN_DEG + toleranceDeg + crookedDeg + this.#position.lostDeg;
  }

  /** `isSent`: a running firmware must be making for stow. `isWindy`: because of a wind alarm. */
  update(nowMs: number, running: Spell, isSent: boolean, isWindy: boolean): void {
    this.#calmWrites.update(nowMs, running);
    this.#windWrites.update(nowMs, running);
    const position = this.#position;
    const isKnown = !position.unknown.isOn && position.lostDeg < 1;
    this.#sent.note(isSent && isKnown, nowMs);
    if (this.isParked || !this.#sent.hasLasted(STORED_MS) || nowMs - position.steppedMs < STORED_MS)
      return;
    if ((isWindy ? this.#windWrites : this.#calmWrites).mayHoldBack() || !this.isThere) return;
    // A mirror that waits behind a zone, at the edge of its lean, may not count as stowed.
    this.isParked = this.mustStay =
      this.leanDeg < MOST_LEAN_DEG - 2 * this.#limits.toleranceDeg - 2;
  }

  /** The first write of the mount's record after a move may be of a position. */
  takeWrite(nowMs: number, isWindy: boolean): void {
    if (this.#position.steppedMs <= this.#wroteMs) return;
    this.#wroteMs = nowMs;
    this.#windWrites.spend();
    if (!isWindy) this.#calmWrites.spend();
  }

  /** A wind stow outlasts its dwell until the next one could store its position. */
  get mayProlongAlarm(): boolean {
    return this.#windWrites.mayHoldBack();
  }

  leave(): void {
    this.isParked = this.mustStay = this.mayBeStored = false;
  }

  /** Nothing has held the mount for `offMs`, for all that its clock can tell. */
  restart(offMs: number): void {
    if (!this.isSelfLocking && offMs > SHORT_CUT_MS) this.mustStay = false;
  }
}
