import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { readSettings, type Settings } from "../../src/settings/schema.js";
import { BOARD_HELP, resolveBoard } from "../boards/resolve.js";
import { fitConfig } from "../boards/fit-config.js";
import { printJson, printLines, type Terminal } from "../cli/terminal.js";
import { JSON_SCHEMA_PATH } from "../generate/json-schema.js";
import { MOUNT_KINDS, STOP_SWITCHES } from "../init/answers.js";
import { Composer, type Flags } from "../init/compose.js";
import { Interview } from "../init/interview.js";
import { refuseExisting, writeNewJson } from "../init/write-new.js";

interface Options extends Flags {
  readonly board?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Relative if Sunward is installed beneath the config, so that the two can move together. */
function schemaLink(configPath: string): string {
  const path = relative(dirname(resolve(configPath)), JSON_SCHEMA_PATH);
  if (path.startsWith("..") || isAbsolute(path)) return pathToFileURL(JSON_SCHEMA_PATH).href;
  return `./${path.split(sep).map(encodeURIComponent).join("/")}`;
}

function describe(path: string, { site, mount, safety }: Settings): string[] {
  const { latitudeDeg: north, longitudeDeg: east } = site;
  const axes = mount.kind === "single-axis" ? [mount.axis1] : [mount.axis1, mount.axis2];
  return [
    `Wrote ${path}.`,
    `Site    ${Math.abs(north)}° ${north < 0 ? "S" : "N"}, ${Math.abs(east)}° ${east < 0 ? "W" : "E"}`,
    ...axes.map(({ stepsPerTurn, maxStepsPerSecond }, i) => {
      const stepDeg = 360 / stepsPerTurn;
      const pace = `${stepDeg.toPrecision(2)}° a step, ${(stepDeg * maxStepsPerSecond).toPrecision(2)}°/s`;
      return `Axis ${i + 1}  ${stepsPerTurn} steps a turn: ${pace} at most`;
    }),
    ...(safety.stopLatches ? ["After an emergency stop, it waits for `resume`."] : []),
    ...(safety.homeInSunlight
      ? []
      : ["Homing sweeps the beam, so it waits for dusk, wind or `home`."]),
    "Next, set each axis's travel and switches in that file, and try it with `sunward sim`.",
  ];
}

async function init(path: string, options: Options, terminal: Terminal): Promise<void> {
  refuseExisting(path, options.force);
  const board = options.board === undefined ? undefined : resolveBoard(options.board);
  const mayAsk = [options.site, options.lat, options.lon].every((flag) => flag === undefined);
  const interview = new Interview(terminal, mayAsk);
  const answers = await new Composer(options, interview)
    .config(board)
    .finally(() => interview.close());
  const config = { $schema: schemaLink(path), version: 1, ...answers };
  const settings = board ? fitConfig(config, board).settings : readSettings(config);
  writeNewJson(path, config, options.force);
  if (options.json) printJson(terminal, { path, config });
  else printLines(terminal, describe(path, settings));
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Write a config from a few questions. With the site as a flag, it asks none.")
    .argument("[config]", "the file to write", "sunward.json")
    .option("--site <place>", "latitude and longitude as a map gives them, or a map link")
    .option("--lat <latitude>", "with --lon, in place of --site")
    .option("--lon <longitude>", "east is positive")
    .option("--height <metres>", "above sea level (default: 0)")
    .option("--mount <kind>", `${MOUNT_KINDS.join(", ")} (default: the first)`)
    .option("--aim <kind>", "sun or heliostat (default: heliostat if there is a target)")
    .option("--target <east,north,up>", "metres from the pivot")
    .option("--motor <steps>", "full steps a turn, or the step angle (default: 200)")
    .option("--microsteps <count>", "as set on the driver (default: 16)")
    .option("--gearing <ratio>", 'such as 30:1, or stages: "60:20 x 50" (default: 30)')
    .option("--gearing2 <ratio>", "for axis 2, if it differs")
    .option(
      "--stop-switch <state>",
      `when not pressed: ${STOP_SWITCHES.join(", ")} (default: none)`,
    )
    .option(
      "--keep-out <east,north,up,radius>",
      "metres: a place that the beam must not enter; repeat it for more",
      (zone: string, earlier: string[] = []) => [...earlier, zone],
    )
    .option("--board <board>", `start from its mechanics: ${BOARD_HELP}`)
    .option("--force", "replace the file if it exists")
    .option("--json", "print one JSON object")
    .addHelpText(
      "after",
      '\nExample:\n  sunward init --site "37.1, -2.36" --target 0,-20,3 --gearing 50:1',
    )
    .action((path: string, options: Options) => init(path, options, terminal));
}
