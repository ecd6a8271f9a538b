import type { Invariant, Witness } from "../witness/witness.js";

/** A mount that rests in stow does not leave it while an alarm must stand. */
abstract class StaysStowed implements Invariant {
  protected readonly witness: Witness;
  /** Steps have taken it from its rest under an alarm, with no reset or stop since. */
  #isWatched = false;

  constructor(witness: Witness) {
    this.witness = witness;
    witness.onUpdate.push(() => {
      const { starts, emergency, position, stow } = witness;
      const isUpset = !starts.running.isOn || emergency.pressed.isOn;
      if (isUpset || !this.#isAlarmed || (position.failed.isOn && !stow.isSelfLocking)) {
        this.#isWatched = false;
      }
    });
  }

  /** What it left stow in, if that is this rule's to report. */
  protected abstract weather(): string | undefined;

  breachByStep(): string | undefined {
    const { witness } = this;
    if (witness.stow.mustStay) {
      witness.update();
      this.#isWatched = witness.stow.mustStay && this.#isAlarmed;
    }
    if (!this.#isWatched || witness.stow.isThere) return undefined;
    witness.update();
    const weather = this.#isWatched ? this.weather() : undefined;
    return weather && `it left stow ${weather}`;
  }

  protected get isGale(): boolean {
    const { wind, design } = this.witness.machine;
    return wind.mps > design.safety.wind.stowAboveMps;
  }

  get #isAlarmed(): boolean {
    return this.witness.isAlarmed || this.witness.wind.isHighSinceStart;
  }
}

/** While the wind is above the threshold, whatever the sensor says of it. */
export class Gale extends StaysStowed {
  protected weather(): string | undefined {
    return this.isGale ? `in a wind of ${this.witness.machine.wind.mps.toFixed(0)} m/s` : undefined;
  }
}

/** After the wind has dropped, or while a sensor is silent. */
export class Dwell extends StaysStowed {
  protected weather(): string | undefined {
    return this.isGale ? undefined : "before the wind had been measured as calm for the dwell";
  }
}
