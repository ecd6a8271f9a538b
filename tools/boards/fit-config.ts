import type { Board } from "../../hal/drivers/board.js";
import { stepWiring } from "../../hal/drivers/step-wiring.js";
import { isRecord } from "../../src/settings/read-field.js";
import { readSettings, type Settings } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { readJsonFile } from "../files/json.js";
import type { BoardDefinition } from "./definition.js";

export interface FittedConfig {
  /** As written, over the board's mechanics, with no other defaults filled in. */
  readonly config: Record<string, unknown>;
  readonly settings: Settings;
}

/** `given` wins, key by key. What is malformed in it is left for the schema to refuse. */
function over(defaults: unknown, given: unknown): unknown {
  if (given === undefined) return defaults;
  if (!isRecord(defaults) || !isRecord(given)) return given;
  const merged = Object.keys(defaults).map((key) => [key, over(defaults[key], given[key])]);
  return { ...given, ...Object.fromEntries(merged) };
}

function checkNeeds({ mount, safety, sunSensor }: Settings, board: Board): void {
  const hasTwoAxes = mount.kind !== "single-axis";
  const [first, second] = board.axes;
  const needs: [isNeeded: boolean, pins: unknown, path: string, what: string][] = [
    [hasTwoAxes, second, "mount.kind", "a second motor"],
    [mount.axis1.endSwitch !== "none", first.endSwitch, "mount.axis1.endSwitch", "that switch"],
    [
      hasTwoAxes && mount.axis2.endSwitch !== "none",
      second?.endSwitch,
      "mount.axis2.endSwitch",
      "that switch",
    ],
    [safety.stopSwitch !== "none", board.stopSwitch, "safety.stopSwitch", "an emergency stop"],
    [safety.wind.sensor !== "none", board.wind, "safety.wind.sensor", "a wind sensor"],
    [sunSensor !== undefined, board.sunSensor, "sunSensor", "a sun sensor"],
  ];
  for (const [isNeeded, pins, path, what] of needs) {
    if (!isNeeded || pins !== undefined) continue;
    const fix = "Change this setting, or give --board a board that has one.";
    throw new SettingError(path, `the board ${board.name} has no pin for ${what}. ${fix}`);
  }
}

function checkSpeeds({ mount }: Settings, board: Board): void {
  const axes = mount.kind === "single-axis" ? [mount.axis1] : [mount.axis1, mount.axis2];
  axes.forEach((axis, i) => {
    const { maxStepsPerSecond, pulseUs } = stepWiring(board.axes[i]);
    if (axis.maxStepsPerSecond <= maxStepsPerSecond) return;
    throw new SettingError(
      `mount.axis${i + 1}.maxStepsPerSecond`,
      `must be ${maxStepsPerSecond} or less with the ${pulseUs} µs pulses of the board ` +
        `${board.name}. Lower it, or shorten pulseUs in the board file.`,
    );
  });
}

/** Lays a parsed config over the board's mechanics, and checks it. Throws SettingError. */
export function fitConfig(given: unknown, { board, mechanics }: BoardDefinition): FittedConfig {
  const config = over(mechanics && { mount: mechanics }, given);
  const settings = readSettings(config);
  checkNeeds(settings, board);
  checkSpeeds(settings, board);
  return { config: config as Record<string, unknown>, settings };
}

/** As `readConfig`, for a given board. */
export function readConfigFor(path: string, definition: BoardDefinition): FittedConfig {
  return readJsonFile(path, (given) => fitConfig(given, definition));
}
