import type { Plan } from "./plan.js";

export const STORAGE_NOTICE = [
  "Flashing keeps the settings, calibration and shots that are stored on the device.",
  "A key that was set there, and a calibration loaded there, still override this config.",
  'On its console, "get --set" lists them; "unset KEY" and "calibration clear" drop them.',
  "The config that was baked in before is replaced, with any calibration in it.",
  "Only this config's links are in the image: one that is set on the console needs a new build.",
];

/** What every `--json` result of a build starts with. It holds no secret. */
export function summaryOf({ board, parts, warnings }: Plan): object {
  const { chip } = board;
  return { board: board.board.name, chip, parts: parts.map(({ name }) => name), warnings };
}

export function summaryLines({ board, parts }: Plan): string[] {
  return [
    `Board      ${board.board.name}`,
    `Optional   ${parts.map(({ name }) => name).join(", ") || "nothing"}`,
  ];
}
