import { confirm } from "../cli/confirm.js";
import { InputError } from "../cli/input-error.js";
import type { Terminal } from "../cli/terminal.js";
import type { RigSession } from "./session.js";
import { offsetText } from "./status-notes.js";

export type JogChoice = "clear" | "ask" | "leave";

/** Deals with the jogs as the rig ends, so that none stays unseen. Returns whether any may remain. */
export async function endJogs(
  session: RigSession,
  choice: JogChoice,
  terminal: Terminal,
): Promise<boolean> {
  const say = (message: string): unknown => terminal.stderr.write(`# ${message}\n`);
  const how = 'The console\'s "track" clears them, and so does a restart.';
  session.callOff();
  try {
    const status = await session.status();
    if (!session.isJogged(status)) return false;
    say(`Jogs remain, and keep the mount ${offsetText(status) ?? "off its track"}.`);
    if (choice === "clear" || (choice === "ask" && (await confirm(terminal, "Clear them?")))) {
      await session.clearJogs();
      say("The jogs are cleared.");
      return false;
    }
    say(choice === "leave" ? `${how} With --clear-jogs, the rig clears them as it ends.` : how);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!session.isJogged()) return false;
    say(`The jogs may remain: ${error.message} ${how}`);
    if (choice === "clear") terminal.exitCode = 1;
    return true;
  }
}
