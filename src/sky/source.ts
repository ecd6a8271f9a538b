import type { Vector } from "../math/vector.js";
import type { Settings } from "../settings/schema.js";
import { SettingError } from "../settings/setting-error.js";
import { FixedSun } from "./fixed-sun.js";
import type { Site, SunOptions } from "./site.js";
import { Sun } from "./sun.js";

/** Something in the sky to point at. */
export interface Source {
  /** The airless, topocentric unit vector, in an object that the next call may reuse. */
  directionAt(unixMs: number): Vector;
}

export type ModelFactory = (site: Site, options: SunOptions) => Source;

/** The model that `sky.model` names. Throws SettingError if it is not built in or supplied. */
export function sourceFor(
  { site, sky }: Pick<Settings, "site" | "sky">,
  extraModels?: Readonly<Record<string, ModelFactory | undefined>>,
): Source {
  if (sky.model === "default") return new Sun(site, sky);
  if (sky.model === "fixed") return new FixedSun(site, sky);
  const model = extraModels?.[sky.model]?.(site, sky);
  if (model === undefined) {
    throw new SettingError(
      "sky.model",
      `"${sky.model}" is not in this firmware. Build it with that model, or choose "default" or "fixed".`,
    );
  }
  return model;
}
