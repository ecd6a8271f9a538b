import board from "board";
import buildConfig from "mc/config";
import { COMMANDS } from "../../src/link/commands.js";
import { reportMissingLinks } from "../../src/link/missing-links.js";
import { CALIBRATION } from "../../src/settings/calibration.js";
import { LINKS } from "../../src/settings/links.js";
import { MODBUS } from "../../src/settings/modbus.js";
import { MQTT } from "../../src/settings/mqtt.js";
import { SCHEMA } from "../../src/settings/schema.js";
import { SUN_SENSOR } from "../../src/settings/sun-sensor.js";
import { startFirmware } from "../drivers/start.js";
import { paintStack } from "./memory.js";
import { PARTS } from "./parts.js";
import { sdkIo } from "./sdk-io.js";
import { traceJournal } from "./trace-journal.js";

// This module is preloaded: its top level runs in the linker, on the build computer's clock.
const LINKED_AT_MS = Date.now();

// XS freezes in depth when given `true`. A frozen object stays in flash.
Object.freeze([board, PARTS], true);
Object.freeze([SCHEMA, CALIBRATION, LINKS, MODBUS, MQTT, SUN_SENSOR], true);
Object.freeze(COMMANDS, true);

/** The SDK calls this once, at boot. */
export default function main(): void {
  paintStack();
  const config: unknown = buildConfig.sunward;
  const { models, links: built = {}, drivers } = PARTS;
  const links = [reportMissingLinks(built), ...Object.values(built)];
  const build = { config, dateMs: LINKED_AT_MS, models, links, openNetwork: drivers?.openNetwork };
  (drivers?.start ?? startFirmware)(sdkIo, board, build, traceJournal);
}
