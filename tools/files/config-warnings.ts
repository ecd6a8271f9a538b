import { defaultWarning, leftToDefault } from "../../sim/safe-values.js";
import { DEFAULT_TARGET } from "../../src/settings/aim.js";
import type { Settings } from "../../src/settings/schema.js";
import { quote } from "./quote.js";

function sunSensorFault({ sunSensor, mount, aim }: Settings): string | undefined {
  if (sunSensor === undefined) return undefined;
  if (mount.kind === "single-axis") return "it needs two axes to centre itself. Remove it.";
  if (aim.source === "moon") return "moonlight is too faint. Remove it, or follow the Sun.";
  const { target } = sunSensor;
  const names = [...(aim.targetEnuM ? [DEFAULT_TARGET] : []), ...aim.targets.map((t) => t.name)];
  if (target === undefined || aim.kind !== "heliostat" || names.includes(target)) return undefined;
  return `there is no target ${quote(target)}. Choose from ${names.map(quote).join(", ")}.`;
}

/** What a valid config may not mean. `config` is as written, and `settings` as read from it. */
export function configWarnings(config: unknown, settings: Settings): string[] {
  const fault = sunSensorFault(settings);
  return [
    ...leftToDefault(config).map(defaultWarning),
    ...(fault === undefined ? [] : [`sunSensor cannot work, and stays off: ${fault}`]),
  ];
}
