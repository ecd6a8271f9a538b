/** The console's and MQTT's protocol for programs. */
import { Refusal } from "../control/refusal.js";
import { jsonText } from "../store/json-text.js";
import type { Reply } from "./command.js";
import { parseJson, scanJson } from "./json-input.js";
import { utf8Text } from "./utf8-text.js";

export const NO_ID = "null";

export interface Request {
  /** As JSON, for the reply. */
  readonly id: string;
  /** Undefined unless it is text. */
  readonly command: string | undefined;
}

/** `text` starts with a brace. Throws Refusal. */
export function readRequest(text: string): Request {
  let idSource: Uint8Array | undefined;
  scanJson(text, {
    onMember(name, source) {
      if (name === "id") idSource = source;
    },
  });
  const { id = null, command } = parseJson(text, ["id", "command"]) as Record<string, unknown>;
  return {
    // An object's own members may have been skipped.
    id: typeof id === "object" && idSource ? (utf8Text(idSource) ?? NO_ID).trim() : jsonText(id),
    command: typeof command === "string" ? command : undefined,
  };
}

export function commandOf({ command }: Request): string {
  if (command !== undefined) return command;
  throw new Refusal('A request looks like {"id": 1, "command": "status"}.');
}

export function resultJson(id: string, result: Reply): string {
  return `{"id":${id},"ok":true,"result":${jsonText(result)}}`;
}

export function refusalJson(id: string, message: string): string {
  return `{"id":${id},"ok":false,"error":${jsonText(message)}}`;
}
