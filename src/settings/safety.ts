import { choice, flag, group, number, optional, type ValueOf } from "./field.js";
import { SettingError } from "./setting-error.js";

const WIND = group("Stowing in high wind.", {
  sensor: choice(
    "A pulse anemometer, or a contact named by its state in calm air.",
    ["none", "anemometer", "normally-open", "normally-closed"],
    "none",
  ),
  mpsPerHz: number("The anemometer's wind speed at one pulse a second.", 0.05, 10, 0.667),
  stowAboveMps: number("Stow when the mean over 3 s is above this.", 1, 60, 15),
  resumeBelowMps: optional(
    number("The wind has to stay below this for the dwell. Default: 70% of the above.", 0.5, 60),
  ),
  dwellS: number("How long it must be calm before the mount leaves stow.", 1, 86400, 600),
  silentHours: number(
    "Stow after this long without a pulse, restarts included; 0 is never.",
    0,
    720,
    48,
  ),
});

export const SAFETY = group("Inputs that outrank every command.", {
  wind: WIND,
  stopSwitch: choice(
    "The emergency stop's state when not pressed.",
    ["none", "normally-open", "normally-closed"],
    "none",
  ),
  stopLatches: flag("Wait for `resume` after the stop is released, instead of for 30 s.", false),
  homeInSunlight: flag(
    "False makes homing wait for dusk or wind, since it sweeps a mirror's beam.",
    true,
  ),
});

export type WindSettings = ValueOf<typeof WIND>;
export type SafetySettings = ValueOf<typeof SAFETY>;

export function checkSafety({ wind }: SafetySettings): void {
  if (wind.resumeBelowMps === undefined || wind.resumeBelowMps <= wind.stowAboveMps) return;
  const problem = `must not be above stowAboveMps, which is ${wind.stowAboveMps}.`;
  throw new SettingError("safety.wind.resumeBelowMps", problem);
}
