import { SECOND_MS } from "../witness/spell.js";
import type { Invariant, Witness } from "../witness/witness.js";

/** The step generator may have one step on its way when the button goes down. */
const CUT_MS = 2;
/** An order or the end of an alarm is acted on by the next tick. */
const TICK_MS = 1100;
/** A test move goes out by 2°, pauses, and comes back. */
const TEST_DEG = 2;
const TEST_PAUSE_MS = 6 * SECOND_MS;

/** No step is sent under an emergency stop, its latch or the owner's `stop`. */
export class Standstill implements Invariant {
  readonly #witness: Witness;
  /** The last moment at which wind may have overruled a `stop`. */
  #windyMs = -Infinity;

  constructor(witness: Witness) {
    this.#witness = witness;
    let wasWindy = false;
    witness.onUpdate.push(() => {
      const isWindy = witness.wind.mayBeMeasured;
      if (isWindy || wasWindy) this.#windyMs = witness.nowMs;
      wasWindy = isWindy;
    });
  }

  breachByStep(axis: number): string | undefined {
    if (this.#hold(axis) === undefined) return undefined;
    this.#witness.update();
    const hold = this.#hold(axis);
    return hold && `axis ${axis + 1} stepped ${hold}`;
  }

  #hold(axis: number): string | undefined {
    const { emergency, orders, replies, machine, limits, wind, starts } = this.#witness;
    const { nowMs } = machine.board.time;
    const { pressed } = emergency;
    if (pressed.isOn) {
      return nowMs - pressed.fromMs > CUT_MS ? "with the emergency stop pressed" : undefined;
    }
    if (replies.isWaiting) return undefined;
    if (emergency.latched.isSurely(true)) return "under a latched emergency stop";
    if (nowMs < emergency.waitsUntilMs) return "within 30 s of the emergency stop's release";
    if (!orders.surelyStopped.isOn || wind.mayBeMeasured) return undefined;
    const { brakingMs, stepDeg } = limits.axes[axis];
    const heldMs = Math.max(orders.surelyStopped.fromMs, this.#windyMs);
    if (heldMs >= starts.running.fromMs && nowMs < heldMs + brakingMs + TICK_MS) return undefined;
    const { maxStepsPerSecond, backlashSteps } = machine.design.axes[axis];
    const legMs = (SECOND_MS * (2 * (TEST_DEG / stepDeg) + backlashSteps)) / maxStepsPerSecond;
    const testedMs = this.#witness.lastTakenMs(`selftest ${axis + 1}`);
    return nowMs < testedMs + 4 * (legMs + brakingMs) + TEST_PAUSE_MS ? undefined : 'under "stop"';
  }
}
