import { defaultWarning, leftToDefault } from "../../sim/safe-values.js";
import type { Settings } from "../../src/settings/schema.js";
import { sunSensorProblem } from "../../src/settings/sun-sensor.js";
import { printable } from "../rig/link.js";

/** What a valid config may not mean. `config` is as written, and `settings` as read from it. */
export function configWarnings(config: unknown, settings: Settings): string[] {
  const problem = sunSensorProblem(settings);
  return [...leftToDefault(config).map(defaultWarning), ...(problem ? [printable(problem)] : [])];
}
