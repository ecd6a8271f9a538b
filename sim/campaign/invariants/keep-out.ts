import type { ZoneDesign } from "../../plant/design.js";
import { inner, norm, plus, scaled, type Xyz } from "../../plant/geometry.js";
import { beamDirection, missM } from "../../plant/optics.js";
import { HARMLESS_LOSS_DEG } from "../witness/axis-count.js";
import { SECOND_MS } from "../witness/spell.js";
import { MOST_LEAN_DEG } from "../witness/stow.js";
import type { Invariant, Witness } from "../witness/witness.js";
import { isWalledIn } from "./walled-in.js";

/** The beam is looked at whenever the axes have turned this far. */
const LOOK_DEG = 0.1;
/** To find a way out of a zone, before the move itself. */
const THINKING_MS = 30 * SECOND_MS;

function isHit({ enuM, toEnuM = enuM, radiusM }: ZoneDesign, centre: Xyz, ray: Xyz): boolean {
  const toEnd = plus(enuM, centre, -1);
  const asideM = norm(plus(toEnd, ray, -Math.max(0, inner(toEnd, ray))));
  if (asideM > radiusM + norm(plus(toEnuM, enuM, -1))) return false;
  return missM(centre, ray, enuM, toEnuM) < radiusM;
}

/** The ray from the mirror's centre stays out of every zone while time and position can be known. */
export class KeepOut implements Invariant {
  readonly #witness: Witness;
  readonly #hasZones: boolean;
  #turnedDeg = 0;
  /** The last moment at which nothing could be promised. */
  #excusedMs = -Infinity;
  /** The last look that found the beam clear of every zone. */
  #clearMs = -Infinity;
  /** The last look, in wind, that found the face further from stow than a mirror may lean. */
  #exposedMs = -Infinity;

  constructor(witness: Witness) {
    this.#witness = witness;
    this.#hasZones = witness.machine.design.aim.keepOut.length > 0;
    let wasExcused = true;
    witness.onUpdate.push(() => {
      const isExcused = this.#hasZones && this.#isExcused();
      if (isExcused || wasExcused) this.#excusedMs = witness.nowMs;
      wasExcused = isExcused;
    });
  }

  breach(): string | undefined {
    return this.#hasZones ? this.#look() : undefined;
  }

  breachByStep(axis: number): string | undefined {
    if (!this.#hasZones) return undefined;
    this.#turnedDeg += this.#witness.limits.axes[axis].stepDeg;
    if (this.#turnedDeg < LOOK_DEG || this.#witness.position.unknown.isOn) return undefined;
    this.#turnedDeg = 0;
    return this.#look();
  }

  #isExcused(): boolean {
    const { halted, emergency, clock, position, mayBeStopped } = this.#witness;
    const isMisled = !clock.canGuard || position.lostDeg > HARMLESS_LOSS_DEG;
    return (
      halted.isOn || emergency.possible.isOn || mayBeStopped || position.unknown.isOn || isMisled
    );
  }

  #zoneHit(sun: Xyz, normal: Xyz): ZoneDesign | undefined {
    if (sun[2] <= 0 || inner(sun, normal) <= 0) return undefined;
    const { keepOut, mirrorOffsetM } = this.#witness.machine.design.aim;
    const [centre, ray] = [scaled(normal, mirrorOffsetM), beamDirection(sun, normal)];
    return keepOut.find((zone) => isHit(zone, centre, ray));
  }

  #look(): string | undefined {
    const witness = this.#witness;
    const { machine, judge, limits, wind, stow } = witness;
    const { nowMs } = machine.board.time;
    const sun = judge.sun.apparentAt(nowMs);
    const zone = this.#zoneHit(sun, machine.normal);
    if (wind.possible.isOn && stow.leanDeg > MOST_LEAN_DEG - 2) this.#exposedMs = nowMs;
    if (zone === undefined) {
      this.#clearMs = nowMs;
      return undefined;
    }
    witness.update();
    // A beam that was near a zone when the promise began has the time to get away.
    if (
      nowMs - this.#excusedMs <=
      (this.#clearMs > this.#excusedMs ? THINKING_MS : THINKING_MS + limits.crossingMs)
    ) {
      return undefined;
    }
    // On its way out of the wind it crosses a zone that it cannot go round, or that lies on stow.
    const isFleeingWind = wind.possible.isOn && nowMs - this.#exposedMs <= limits.crossingMs;
    const plantDeg = machine.axes.map((axis) => axis.angleDeg);
    const isStowBarred = (): boolean =>
      this.#zoneHit(sun, judge.stowNormal) !== undefined ||
      isWalledIn(witness, sun, plantDeg, judge.stowNormal);
    if (isFleeingWind && isStowBarred()) {
      this.#excusedMs = nowMs;
      return undefined;
    }
    return `the beam ${this.#clearMs > this.#excusedMs ? "entered" : "stayed in"} "${zone.name}"`;
  }
}
