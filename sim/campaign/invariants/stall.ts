import type { Invariant, Witness } from "../witness/witness.js";

/** No motor is sent steps that it cannot follow, as by a move with no ramp. */
export class Stall implements Invariant {
  readonly #witness: Witness;

  constructor(witness: Witness) {
    this.#witness = witness;
  }

  breach(): string | undefined {
    const { axes } = this.#witness.machine;
    const index = axes.findIndex(({ stepsStalled, motor }) => stepsStalled + motor.badSteps > 0);
    return index < 0 ? undefined : `axis ${index + 1} was sent steps that its motor cannot follow`;
  }
}
