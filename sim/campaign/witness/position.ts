import { AxisCount, retryWaitMs } from "./axis-count.js";
import type { Limits } from "./limits.js";
import type { Machine } from "../../machine.js";
import { SECOND_MS, Spell } from "./spell.js";

/** A homing is over a tick after the switch has clicked. */
const SETTLE_MS = 3 * SECOND_MS;
/** No position is stored after a shorter rest. */
export const RESTED_MS = 3 * SECOND_MS;

/** Whether the mount's position can be known, and how long it may take to find it again. */
export class Position {
  readonly axes: readonly AxisCount[];
  /** From a loss of the count until the mount has homed and left the switches, or had time to. */
  readonly unknown = new Spell();
  /** From when a fault spoils a homing until it has cleared and the next try has had its time. */
  readonly failed = new Spell();
  /** When the count last came into doubt. */
  doubtedMs = -Infinity;
  /** The mount was last seen in stow, and may go by that count until the wind has dropped. */
  mayBeAssumed = false;
  readonly #limits: Limits;
  readonly #isMirror: boolean;
  #isUnknown = true;
  /** The last moments at which a homing could not be asked for, and a retry could not. */
  #hinderedMs = -Infinity;
  #retryHeldMs = -Infinity;
  #alarmMs = -Infinity;
  #resetMs = -Infinity;
  #wasAtRest = false;

  constructor({ axes, design, board }: Machine, limits: Limits) {
    this.#limits = limits;
    this.#isMirror = design.aim.kind === "heliostat";
    this.axes = axes.map((axis, i) => new AxisCount(axis, design.axes[i], limits.axes[i]));
    this.open(board.time.nowMs);
  }

  /** Lost steps count until there is cause to home, and while a count from stow may be assumed. */
  get lostDeg(): number {
    let total = 0;
    for (const axis of this.axes) {
      if (this.mayBeAssumed || axis.mayBeAssumed || !axis.mustHome) total += axis.lostDeg;
    }
    return total;
  }

  get steppedMs(): number {
    return Math.max(this.axes[0].steppedMs, this.axes.at(-1)?.steppedMs ?? -Infinity);
  }

  /** One axis has begun to home, or may. */
  open(nowMs: number): void {
    this.#isUnknown = true;
    this.#hinderedMs = this.doubtedMs = nowMs;
    this.unknown.note(true, nowMs);
  }

  /** Every axis may home; and must, if `isLost` says so of it. */
  doubt(nowMs: number, isLost?: (axis: AxisCount) => boolean): void {
    for (const axis of this.axes) axis.doubt(isLost?.(axis) ?? false);
    this.open(nowMs);
  }

  /** Only a count that was stored at rest outlasts a reset, and only a self-locking axis keeps it true. */
  reset(mayBeStored: boolean, isSelfLocking: boolean, nowMs: number): void {
    this.#resetMs = nowMs;
    this.mayBeAssumed &&= mayBeStored;
    // An axis that rested while the other was lost may have been stored on its own.
    const lostUntilMs = ({ mayHome, isFailing, homedMs }: AxisCount): number =>
      mayHome || isFailing ? nowMs : homedMs;
    const alone = this.axes.filter((axis) =>
      this.axes.some((other) => other !== axis && lostUntilMs(other) - axis.steppedMs > RESTED_MS),
    );
    this.doubt(nowMs, (axis) => !isSelfLocking || !(mayBeStored || alone.includes(axis)));
    for (const axis of alone) axis.mayBeAssumed = true;
  }

  /** A stop may cut a homing short between the switch's click and the next tick. */
  interrupt(nowMs: number): void {
    for (const axis of this.axes) if (nowMs - axis.homedMs < SETTLE_MS) axis.doubt(false);
  }

  /** A new wind alarm has a failed axis tried at once, unless a try is under way. */
  hurry(risenMs: number, wasAtRest: boolean): void {
    this.#alarmMs = risenMs;
    this.#wasAtRest = wasAtRest;
  }

  /** `isHindered`: no homing can be asked for now. `isNearStow`: as near as zones allow. */
  update(nowMs: number, isHindered: boolean, isNearStow: () => boolean): void {
    const { homingMs, crossingMs } = this.#limits;
    if (isHindered) this.#retryHeldMs = nowMs;
    let isFailed = false;
    for (const axis of this.axes) {
      axis.update(nowMs);
      if (axis.isFailing && nowMs > this.#triedByMs(axis)) axis.forgetFailure();
      isFailed ||= axis.isFailing;
    }
    if (isHindered || isFailed) this.#hinderedMs = nowMs;
    this.failed.note(isFailed, nowMs);
    if (this.#isUnknown) {
      const freeMs = nowMs - this.#hinderedMs;
      const hasHomed = !this.axes.some(({ mayHome }) => mayHome);
      const homedMs = Math.max(...this.axes.map((axis) => axis.homedMs));
      const isBack = hasHomed && nowMs - homedMs > SETTLE_MS && isNearStow();
      const leftMs = nowMs - Math.max(homedMs, this.#hinderedMs);
      if (
        isBack ||
        (hasHomed && leftMs > crossingMs + SETTLE_MS) ||
        freeMs > homingMs + 2 * crossingMs
      ) {
        this.#isUnknown = false;
        for (const axis of this.axes) axis.mayHome = false;
      }
    }
    this.unknown.note(this.#isUnknown, nowMs);
    // A search gives the assumed count up, even if it fails.
    const hasSearched = ({ isFailing, steppedMs, failingFromMs }: AxisCount): boolean =>
      isFailing && steppedMs > Math.max(failingFromMs, this.#resetMs);
    this.mayBeAssumed &&= this.#isUnknown && !this.axes.some(hasSearched);
  }

  /** A search takes twice as long at half speed, and one that the fault has touched may still fail. */
  #triedByMs({ failingFromMs, failingToMs, isOnSwitch }: AxisCount): number {
    const searchMs = 2 * this.#limits.homingMs;
    const failedByMs = failingToMs + searchMs;
    // A mirror whose switch stays tripped is spared the early tries, which would sweep its beam.
    const failingForMs = this.#isMirror && isOnSwitch ? Infinity : failedByMs - failingFromMs;
    const dueMs = Math.max(failedByMs, this.#retryHeldMs) + retryWaitMs(failingForMs);
    const isHurried =
      this.#alarmMs > (this.#wasAtRest ? failingToMs : failedByMs) &&
      this.#alarmMs + SETTLE_MS >= this.#retryHeldMs;
    return (isHurried ? Math.min(dueMs, this.#alarmMs) : dueMs) + searchMs;
  }
}
