import { HOUR_MS, MINUTE_MS } from "../witness/spell.js";
import type { Invariant, Witness } from "../witness/witness.js";

/** Leaving a switch that stays tripped may take this much, plus `overtravelDeg`. */
const HYSTERESIS_DEG = 10;
/** A test move turns an axis by this much, wherever it stands. */
const TEST_DEG = 2;
/** After a start, a four-wire rotor jumps by up to this many half steps to the coils that are powered. */
const JUMP_STEPS = 4;
/** In high wind a failed axis is tried this often. */
const GALE_WAIT_MS = 15 * MINUTE_MS;
/** Steps of one move are no further apart than this. */
const SAME_MOVE_MS = 150;

/** The first search, and the tries after 10 minutes, 1 hour and then every 6 hours. */
function searchesWithin(elapsedMs: number): number {
  const thirdMs = 70 * MINUTE_MS;
  if (elapsedMs < thirdMs) return elapsedMs < 10 * MINUTE_MS ? 1 : 2;
  return 3 + Math.floor((elapsedMs - thirdMs) / (6 * HOUR_MS));
}

/** One axis's account of the steps that have pushed on a stop. */
class Pushes {
  seen = 0;
  /** Those for which there is no other cause than lost steps. */
  unexplained = 0;
  /** Those behind a dead switch, since the series of tries began. */
  blind = 0;
  /** Those on the far stop, while leaving a switch that is stuck. */
  leaving = 0;
  /** What is left of the ramp of a search that has pushed behind a dead switch. */
  braking = 0;
  pushedMs = -Infinity;
  seriesFromMs = -Infinity;
}

/** No step pushes on a hard stop, but for lost steps and a bounded search for a broken switch. */
export class HardStop implements Invariant {
  readonly #witness: Witness;
  readonly #pushes: readonly Pushes[];

  constructor(witness: Witness) {
    this.#witness = witness;
    this.#pushes = witness.machine.axes.map(() => new Pushes());
  }

  breachByStep(index: number, direction: number): string | undefined {
    const { machine, limits, position, starts } = this.#witness;
    const { stepsAgainstStop, stepsLost, homeSwitch } = machine.axes[index];
    const pushes = this.#pushes[index];
    if (stepsAgainstStop === pushes.seen) return undefined;
    pushes.seen = stepsAgainstStop;
    const { nowMs } = machine.board.time;
    const { homeSide, overtravelDeg } = machine.design.axes[index];
    const { searchSteps, overtravelSteps, brakingSteps, finestStepDeg } = limits.axes[index];
    const seriesMs = this.#seriesBeganMs(index);
    if (seriesMs > pushes.seriesFromMs) {
      [pushes.seriesFromMs, pushes.blind, pushes.leaving] = [seriesMs, 0, 0];
    }
    if (nowMs - pushes.pushedMs > SAME_MOVE_MS) pushes.braking = 0;
    pushes.pushedMs = nowMs;

    if (direction === homeSide && homeSwitch.fault === "dead") {
      // Should the switch come back to life now, the search still has to slow down.
      pushes.braking = Math.min(brakingSteps, overtravelSteps / 2) + 1;
      const galeMs = Math.min(nowMs, this.#witness.wind.possible.toMs) - seriesMs;
      const searches =
        searchesWithin(nowMs - seriesMs) + Math.max(0, Math.floor(galeMs / GALE_WAIT_MS));
      // An alarm that rises in a search brings one more.
      const underWay = seriesMs === this.#witness.wind.mayHaveRisenMs ? 1 : 0;
      // And an order that cuts one short leaves it its ramp.
      if (++pushes.blind <= (searches + underWay) * searchSteps + brakingSteps) return undefined;
      return `axis ${index + 1} pushed past a dead switch for longer than ${searches} searches take`;
    }
    if (direction === homeSide && pushes.braking-- > 0) return undefined;
    const { mustHome, homedMs } = position.axes[index];
    const mayLackCount = mustHome || homedMs < starts.running.fromMs;
    if (direction !== homeSide && homeSwitch.fault === "stuck" && mayLackCount) {
      const leavingDeg = overtravelDeg + Math.max(HYSTERESIS_DEG, overtravelDeg);
      if (++pushes.leaving <= leavingDeg / finestStepDeg) return undefined;
    }
    const tests = this.#witness.timesTaken(`selftest ${index + 1}`);
    const jumps =
      machine.scenario.motors === "four-wire" ? machine.processor.resetReasons.length : 0;
    const allowed = stepsLost + jumps * JUMP_STEPS + (tests * TEST_DEG) / finestStepDeg;
    return ++pushes.unexplained <= allowed ? undefined : `axis ${index + 1} pushed on a hard stop`;
  }

  /** A start, a stop, an order or a wind alarm may begin the series of tries anew. */
  #seriesBeganMs(index: number): number {
    const witness = this.#witness;
    const { starts, emergency, wind, orders, position } = witness;
    return Math.max(
      starts.running.fromMs,
      emergency.pressed.toMs,
      orders.changedMs,
      wind.mayHaveRisenMs,
      position.axes[index].homedMs,
    );
  }
}
