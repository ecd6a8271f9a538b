import type { Origin } from "../control/orders.js";
import { Refusal } from "../control/refusal.js";
import { SettingError } from "../settings/setting-error.js";
import { type Command, type Commands, quoted, type Reply } from "./command.js";
import type { Device } from "./device.js";
import { DIAGNOSTIC_COMMANDS } from "./diagnostic-commands.js";
import { MOTION_COMMANDS } from "./motion-commands.js";
import { SETTING_COMMANDS } from "./setting-commands.js";
import { SHOT_COMMANDS } from "./shot-commands.js";
import { SYSTEM_COMMANDS } from "./system-commands.js";

export const COMMANDS: Commands = {
  ...SYSTEM_COMMANDS,
  ...MOTION_COMMANDS,
  ...SETTING_COMMANDS,
  ...SHOT_COMMANDS,
  ...DIAGNOSTIC_COMMANDS,
  help: {
    usage: "[COMMAND]",
    about: "List the commands.",
    words: [0, 1],
    run: (_device, [name]) => ({
      text: (name === undefined ? Object.keys(COMMANDS) : [name])
        .map((each) => `${usageOf(each).padEnd(24)}  ${commandNamed(each).about}`)
        .join("\n"),
    }),
  },
};

function commandNamed(name: string): Command {
  const key = name.slice(0, 16).toLowerCase();
  // XS would keep for ever any word that was looked up as a property.
  if (Object.keys(COMMANDS).includes(key)) return COMMANDS[key];
  throw new Refusal(`${quoted(name)} is not a command. Type "help".`);
}

function usageOf(name: string): string {
  return `${name} ${commandNamed(name).usage}`.trim();
}

/** At most `count` words, of which the last is all that is left. */
function split(text: string, count: number): string[] {
  const rest = text.trim();
  const end = count > 1 ? rest.indexOf(" ") : -1;
  if (end < 0) return rest === "" ? [] : [rest];
  return [rest.slice(0, end), ...split(rest.slice(end), count - 1)];
}

/** The command that `line` asks for, if it is one. */
export function nameIn(line: string): string {
  return (split(line, 2)[0] ?? "").slice(0, 16).toLowerCase();
}

/** Whether `line` could set a stopped mount moving. */
export function movesMount(line: string): boolean {
  const name = nameIn(line);
  return name === "selftest" || (name !== "stop" && Object.keys(MOTION_COMMANDS).includes(name));
}

/** Runs lines of text as commands. */
export class CommandTable {
  readonly #device: Device;

  constructor(device: Device) {
    this.#device = device;
  }

  /** Throws Refusal, and has then changed nothing. */
  run(line: string, origin: Origin = "console"): Reply {
    const [name = "", rest = ""] = split(line, 2);
    const command = commandNamed(name);
    const [fewest, most] = command.words;
    const words = split(rest, command.hasFreeText ? most : most + 1);
    if (words.length < fewest || words.length > most) throw new Refusal(`Usage: ${usageOf(name)}`);
    try {
      return command.run(this.#device, words, origin);
    } catch (error) {
      throw error instanceof SettingError ? new Refusal(error.message) : error;
    }
  }
}
