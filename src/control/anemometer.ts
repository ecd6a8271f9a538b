import type { PulseInput } from "../../hal/ports.js";
import type { WindSettings } from "../settings/safety.js";

/** A cup anemometer's pulses, as a mean over 3 s. */
export interface Anemometer {
  /** Once a second. Says what is wrong, if anything. */
  tick(): "high" | "silent" | undefined;
  speedMps(): number;
  /** Takes up a silence from before a restart. */
  recallSilence(): void;
}

/** It runs on every tick, so its state is in closure variables, which XS reads fastest. */
export function anemometer(settings: WindSettings, input: PulseInput | undefined): Anemometer {
  const { stowAboveMps, mpsPerHz, silentHours } = settings;
  const mostPulses = (3 * stowAboveMps) / mpsPerHz;
  const longestSilenceS = silentHours > 0 ? 3600 * silentHours : Infinity;
  // Pulses in the last second, the last two and the last three.
  // prettier-ignore
  let inOne = 0, inTwo = 0, inThree = 0;
  let silentS = 0;

  return {
    tick() {
      if (input === undefined) return "silent";
      const pulses = input.takePulses();
      inThree = inTwo + pulses;
      inTwo = inOne + pulses;
      inOne = pulses;
      silentS = pulses > 0 ? 0 : silentS + 1;
      if (inThree > mostPulses) return "high";
      return silentS > longestSilenceS ? "silent" : undefined;
    },

    speedMps: () => (inThree / 3) * mpsPerHz,

    recallSilence() {
      silentS = longestSilenceS;
    },
  };
}
