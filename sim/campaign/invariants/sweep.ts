import { toRadians } from "../../plant/geometry.js";
import { MINUTE_MS } from "../witness/spell.js";
import type { Invariant, Witness } from "../witness/witness.js";

/** The sine of the Sun's height above which it surely shines, by a clock that is right to a minute. */
const SUNLIT = Math.sin(toRadians(1));
/** A mirror with no zones waits this long for the time. */
const PATIENCE_MS = 14 * MINUTE_MS;
const SENDING_ORDERS = ["move", "jog", "home", "stow", "link stow", "selftest 1", "selftest 2"];

/** The mount makes no blind move that could sweep a beam across the site. */
export class Sweep implements Invariant {
  readonly #witness: Witness;
  readonly #isMirror: boolean;

  constructor(witness: Witness) {
    this.#witness = witness;
    this.#isMirror = witness.machine.design.aim.kind === "heliostat";
  }

  breachByStep(axis: number): string | undefined {
    if (this.#sweep(axis) === undefined) return undefined;
    this.#witness.update();
    const sweep = this.#sweep(axis);
    return sweep && `axis ${axis + 1} stepped ${sweep}`;
  }

  #sweep(axis: number): string | undefined {
    const witness = this.#witness;
    const { clock, position, replies, starts } = witness;
    // In a hang the step generator plays its move to the end.
    if (!starts.running.isOn) return undefined;
    const { mustHome, mayBeAssumed } = position.axes[position.axes.length - 1];
    const isLost = mustHome && !mayBeAssumed && !position.mayBeAssumed;
    if ((!isLost && !clock.hasNone) || replies.isWaiting) return undefined;
    if (this.#isMirror && clock.hasNone && this.#awaitsTime()) return "before it had the time";
    const isSunlit = clock.hasNone || (witness.sunUp > SUNLIT && clock.errorMs <= MINUTE_MS);
    if (!isLost || !isSunlit) return undefined;
    if (this.#isMirror && axis === 0 && !this.#mayTurnFirstAxis()) {
      return "in sunlight, with axis 2 not homed";
    }
    return this.#awaitsDusk() ? "to home in sunlight, which the settings forbid" : undefined;
  }

  #awaitsTime(): boolean {
    const { starts, wind, machine, nowMs } = this.#witness;
    const startMs = starts.running.fromMs;
    const hasGivenUp = machine.design.aim.keepOut.length === 0 && nowMs - startMs > PATIENCE_MS;
    const isSent = this.#witness.lastTakenMs(...SENDING_ORDERS) >= startMs;
    return !hasGivenUp && !isSent && wind.possible.toMs < startMs;
  }

  /** Only on a turntable does axis 1 do nothing to take the face out of the wind. */
  #mayTurnFirstAxis(): boolean {
    const { wind, machine, nowMs, limits } = this.#witness;
    const isRecent = (ms: number): boolean => nowMs - ms < limits.homingMs + limits.crossingMs;
    const hasTilt = machine.design.mount.kind !== "azimuth-elevation";
    return (
      isRecent(this.#witness.lastTakenMs("selftest 1")) || (hasTilt && isRecent(wind.possible.toMs))
    );
  }

  /** Only the first step counts: a homing that has begun may go on. */
  #awaitsDusk(): boolean {
    const { wind, machine, position, starts } = this.#witness;
    const startMs = starts.running.fromMs;
    if (machine.design.safety.homeInSunlight || position.steppedMs >= startMs) return false;
    const orderedMs = this.#witness.lastTakenMs("home", "selftest 1", "selftest 2");
    return orderedMs < startMs && wind.possible.toMs < startMs && !this.#isSunLowest();
  }

  /** Within five minutes of solar midnight, which stands in for dusk where there is none. */
  #isSunLowest(): boolean {
    const { judge, nowMs } = this.#witness;
    const upAt = (minutes: number): number => judge.sun.apparentAt(nowMs + 60_000 * minutes)[2];
    return upAt(0) < Math.min(upAt(-10), upAt(10));
  }
}
