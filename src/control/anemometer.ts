import type { PulseInput } from "../../hal/ports.js";
import type { WindSettings } from "../settings/safety.js";

/** A cup anemometer's pulses, as a mean over 3 s. */
export interface Anemometer {
  /** Once a second. "quiet" is a second with no pulse. */
  tick(): "high" | "quiet" | undefined;
  speedMps(): number;
  /** The mean when the last pulse came; 0 if none has. */
  lastSpeedMps(): number;
  /** Seconds since the last pulse, or since the start. */
  quietS(): number;
}

/** It runs on every tick, so its state is in closure variables, which XS reads fastest. */
export function anemometer(settings: WindSettings, input: PulseInput | undefined): Anemometer {
  const { stowAboveMps, mpsPerHz } = settings;
  const mostPulses = (3 * stowAboveMps) / mpsPerHz;
  // Pulses in the last second, the last two and the last three; and in the three up to the last.
  // prettier-ignore
  let inOne = 0, inTwo = 0, inThree = 0, upToLast = 0;
  // One that the board has no pin for has been silent for ever.
  let quietS = input ? 0 : Infinity;

  return {
    tick() {
      const pulses = input === undefined ? 0 : input.takePulses();
      if (pulses > 0) quietS = 0;
      else if (quietS++ === 0) upToLast = inThree;
      inThree = inTwo + pulses;
      inTwo = inOne + pulses;
      inOne = pulses;
      if (inThree > mostPulses) return "high";
      return pulses > 0 ? undefined : "quiet";
    },

    speedMps: () => (inThree / 3) * mpsPerHz,
    lastSpeedMps: () => ((quietS > 0 ? upToLast : inThree) / 3) * mpsPerHz,
    quietS: () => quietS,
  };
}
