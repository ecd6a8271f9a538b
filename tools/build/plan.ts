import { SCHEMA } from "../../src/settings/schema.js";
import { fitConfig } from "../boards/fit-config.js";
import { type CheckedBoard, resolveBoard } from "../boards/resolve.js";
import { configWarnings } from "../files/config-warnings.js";
import { readJsonFile } from "../files/json.js";
import { checkLinksFit } from "./check-links.js";
import { type Part, partsFor } from "./parts.js";
import { secretsIn } from "./secrets.js";

/** What goes into an image. All of it has been checked. */
export interface Plan {
  readonly board: CheckedBoard;
  readonly config: Readonly<Record<string, unknown>>;
  readonly parts: readonly Part[];
  readonly secrets: readonly string[];
  /** Of the board's pins, and of the config. */
  readonly warnings: readonly string[];
}

export function planBuild(boardName: string, configPath: string): Plan {
  const board = resolveBoard(boardName);
  const { config, settings } = readJsonFile(configPath, (given) => {
    const fitted = fitConfig(given, board);
    if (fitted.settings.links) checkLinksFit(fitted.settings.links, board.board);
    return fitted;
  });
  const parts = partsFor(settings);
  const checked = parts.some((part) => part.usesWifi) ? resolveBoard(boardName, true) : board;
  return {
    board: checked,
    // `$schema` is a path on this computer: with it, moving the file would count as a new config.
    config: { ...config, $schema: undefined },
    parts,
    secrets: secretsIn(SCHEMA, config),
    warnings: [...checked.warnings, ...configWarnings(config, settings)],
  };
}
