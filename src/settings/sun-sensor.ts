import { DEFAULT_TARGET } from "./aim.js";
import { group, number, optional, text, whole, type ValueOf } from "./field.js";
import type { Settings } from "./schema.js";

export const SUN_SENSOR = group("A four-quadrant sensor that takes shots unattended.", {
  everyMin: whole("Minutes from one shot to the next.", 15, 1440, 45),
  minLevel: number("Less light than this share of full scale is cloud.", 0.01, 0.9, 0.25),
  probeDeg: number("The trial move that shows how the sensor responds.", 0.02, 1, 0.2),
  maxOffsetDeg: number("How far an axis may leave its track to centre the sensor.", 0.1, 5, 2),
  target: optional(text("Heliostat: the target whose line it is on. Default: the first.", 32)),
});

export type SunSensorSettings = ValueOf<typeof SUN_SENSOR>;

/** Why the sensor cannot work. Such a config is not refused, since it tracks well without it. */
export function sunSensorProblem({ sunSensor, mount, aim }: Settings): string | undefined {
  if (sunSensor === undefined) return undefined;
  const off = "sunSensor cannot work, and stays off:";
  if (mount.kind === "single-axis") return `${off} it needs two axes to centre itself. Remove it.`;
  if (aim.source === "moon") return `${off} moonlight is too faint. Remove it, or follow the Sun.`;
  const { target } = sunSensor;
  const names = aim.targets.map(({ name }) => name).concat(aim.targetEnuM ? DEFAULT_TARGET : []);
  if (target === undefined || aim.kind !== "heliostat" || names.includes(target)) return undefined;
  return `${off} sunSensor.target must be one of: ${names.join(", ")}.`;
}
