import type { Row } from "../../judge.js";
import { separation, toDegrees, type Xyz } from "../../plant/geometry.js";
import { MINUTE_MS, SECOND_MS } from "../witness/spell.js";
import type { Invariant, Witness } from "../witness/witness.js";
import { isWalledIn } from "./walled-in.js";

const SPARE_MS = 5 * MINUTE_MS;

/** Once nothing stands in its way, the mount does as it was last told, with no visit. */
export class Recovery implements Invariant {
  readonly #witness: Witness;
  /** The last moment at which the face was where it should be, or could not be. */
  #excusedMs = -Infinity;

  constructor(witness: Witness) {
    this.#witness = witness;
    witness.onUpdate.push(() => {
      if (this.#isHindered()) this.#excusedMs = witness.nowMs;
    });
  }

  breach(row: Row): string | undefined {
    const witness = this.#witness;
    const { orders, limits, stow, judge, aim } = witness;
    const { timeMs } = row;
    if (this.#excusedMs === timeMs) return undefined;
    let wanted: Xyz | undefined;
    if (orders.mode.isSurely("stow")) {
      if (!stow.isThere) wanted = judge.stowNormal;
    } else if (orders.mode.isSurely("track") && orders.target.values.length === 1) {
      wanted = aim.wanted(row, orders.target.values[0]);
      if (!wanted || witness.isOn(row, wanted) || !aim.canFollow(row, wanted)) wanted = undefined;
    }
    const freeMs = timeMs - Math.max(this.#excusedMs, orders.changedMs);
    if (wanted && freeMs <= SPARE_MS + limits.homingMs + limits.crossingMs) return undefined;
    if (wanted === undefined || this.#mayBeWalledIn(row, wanted)) {
      this.#excusedMs = timeMs;
      return undefined;
    }
    const offDeg = toDegrees(separation(row.normal, wanted)).toFixed(2);
    const goal = orders.mode.isSurely("stow") ? "stow" : "its aim";
    return `still ${offDeg}° from ${goal}, ${Math.round(freeMs / SECOND_MS)} s after the way was clear`;
  }

  /** A jog may have put the goal into a zone, and lost steps move the zones. */
  #mayBeWalledIn({ sun, plantDeg }: Row, wanted: Xyz): boolean {
    const { machine, orders, position } = this.#witness;
    if (machine.design.aim.keepOut.length === 0) return false;
    return isWalledIn(
      this.#witness,
      sun,
      plantDeg,
      wanted,
      2 * (orders.mostJogDeg + position.lostDeg),
    );
  }

  #isHindered(): boolean {
    const { halted, emergency, orders, wind, clock, position } = this.#witness;
    return (
      halted.isOn ||
      emergency.possible.isOn ||
      orders.stopped.mayBe(true) ||
      wind.possible.isOn ||
      !clock.isSure ||
      position.unknown.isOn
    );
  }
}
