import type { AxisPins, Board } from "../../hal/drivers/board.js";
import { choice, type Field, flag, group, optional } from "../../src/settings/field.js";
import { text, type ValueOf, whole } from "../../src/settings/field.js";
import { isRecord, readField } from "../../src/settings/read-field.js";
import { SCHEMA } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { fieldAt } from "../../src/store/setting-paths.js";
import { CHIP_NAMES } from "./chips.js";
import type { BoardDefinition, Mechanics } from "./definition.js";

const VERSION = 1;
const PIN = whole("A GPIO number.", 0, 99);
const INPUT = group("A contact to ground.", { pin: PIN, pullUp: flag("The chip's own.", true) });
const AXIS_DEFAULTS = optional(fieldAt(SCHEMA, "mount.axis1"));

function fourPins(about: string): Field<readonly [number, number, number, number]> {
  return { type: "list", about, item: PIN, minItems: 4, maxItems: 4 };
}

function uart(port: number, baud: number): Field<Board["gps"]> {
  const fields = {
    port: whole("The SDK cannot address UART 2.", 0, 1, port) as Field<0 | 1>,
    baud: whole("Bits a second.", 1200, 921600, baud),
    receive: PIN,
    transmit: PIN,
  };
  return optional(group("A serial port.", fields));
}

const MOTOR = group("A motor's driver.", {
  kind: choice("How it is driven.", ["step-dir", "four-wire"], "step-dir"),
  step: optional(PIN),
  direction: optional(PIN),
  enable: optional(PIN),
  coils: optional(fourPins("IN1 to IN4.")),
  pulseUs: optional(whole("The least time that the step pin stays high, and low.", 1, 100)),
  directionSetupUs: optional(whole("From a change of direction to the next step.", 1, 5000)),
});
const TIMINGS = ["pulseUs", "directionSetupUs"] as const;
const AXIS = group("One axis.", { motor: MOTOR, homeSwitch: INPUT, endSwitch: optional(INPUT) });
const AXES: Field<readonly ValueOf<typeof AXIS>[]> = {
  type: "list",
  about: "Axis 1, then axis 2.",
  item: AXIS,
  minItems: 0,
  maxItems: 2,
};

const BOARD_FILE = group("A board.", {
  version: whole("The format.", 1, VERSION),
  name: text("For messages.", 40),
  chip: choice("The processor.", CHIP_NAMES),
  axes: AXES,
  stopSwitch: optional(INPUT),
  wind: optional(INPUT),
  i2c: optional(group("The DS3231's bus.", { data: PIN, clock: PIN })),
  gps: uart(1, 9600),
  console: uart(0, 115200),
  sunSensor: optional(fourPins("In order round the sensor.")),
  mechanics: optional(group("Defaults.", { axis1: AXIS_DEFAULTS, axis2: AXIS_DEFAULTS })),
});

function checkMotor(motor: ValueOf<typeof MOTOR>, path: string): AxisPins["motor"] {
  for (const key of ["coils", "step", "direction", "enable", ...TIMINGS] as const) {
    const applies = (key === "coils") === (motor.kind === "four-wire");
    const isGiven = motor[key] !== undefined;
    if (applies === isGiven || (applies && TIMINGS.some((timing) => timing === key))) continue;
    const problem = applies
      ? `is missing. A "${motor.kind}" motor needs it.`
      : `does not apply to a "${motor.kind}" motor. Remove it, or change "kind".`;
    throw new SettingError(`${path}.${key}`, problem);
  }
  return motor as AxisPins["motor"];
}

/** Reads a parsed board file. Throws SettingError. The pins are left to `checkPins`. */
export function definitionFrom(value: unknown): BoardDefinition {
  if (!isRecord(value)) throw new SettingError("the board", "must be an object in { }.");
  if (typeof value.version === "number" && value.version > VERSION) {
    throw new SettingError("version", `is ${value.version}, from a newer Sunward. Upgrade.`);
  }
  if ("site" in value) throw new SettingError("site", "belongs in a config. Give a board file.");
  const file = readField(BOARD_FILE, value, "");
  const { name, chip, stopSwitch, wind, i2c, gps, console, sunSensor } = file;
  if (/^\.*$|[/\\\p{Cc}]/u.test(name)) {
    const problem = "must suit a folder: not empty, and no slash, tab, line end or control code.";
    throw new SettingError("name", problem);
  }
  if (file.axes.length === 0) throw new SettingError("axes", "is empty. List one axis or two.");
  const axes = file.axes.map((axis, i) => ({
    ...axis,
    motor: checkMotor(axis.motor, `axes.${i}.motor`),
  }));
  const board = { name, axes, stopSwitch, wind, i2c, gps, console, sunSensor };
  // As written: filled-in defaults would hide later changes to them.
  return { board, chip, title: name, mechanics: value.mechanics as Mechanics | undefined };
}

/** What a board file for this board holds. */
export function boardFileOf({
  board: { name, ...pins },
  chip,
  mechanics,
}: BoardDefinition): object {
  return { version: VERSION, name, chip, ...pins, mechanics };
}
