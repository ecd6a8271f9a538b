import type { Command } from "commander";
import { confirm } from "../cli/confirm.js";
import { InputError } from "../cli/input-error.js";
import { startProgress, type Progress } from "../cli/progress.js";
import { STOP_SIGNALS } from "../cli/signals.js";
import { printJson, printLines, type Terminal } from "../cli/terminal.js";
import { parseNumber } from "../files/number.js";
import type { ConsoleLink } from "../rig/console-link.js";
import { CONSOLE_PORT_HELP, consoleAt, isRemote, TIMEOUT_HELP } from "../rig/port.js";
import { reportLines, type Report, type Run } from "../verify/report.js";
import { verify } from "../verify/verify.js";

interface Flags {
  readonly port?: string;
  readonly commands: string;
  readonly timeout?: string;
  readonly yes?: boolean;
  readonly json?: boolean;
}

/** A leak needs a few rounds to show, and every round writes flash. */
const COMMAND_RANGE = { min: 100, max: 100_000, whole: true };

const WARNING = `This test restarts the board. If motors are wired and it has settings, the mount may
then home and go back to its work, and a mirror's beam would sweep with it. Settings that
wait for a restart take effect, and jogs made while tracking are cleared.
Keep clear, and cover the mirror or cut the motors' supply. With nothing wired, nothing moves.
`;

const HELP = `
It checks long lines, mixed commands, step timing, memory and storage, in a few minutes.
The board needs nothing wired and no settings. It is restarted, and left as it was found.
Exit code: 0 passed, 1 failed or interrupted, 2 could not begin.

Examples:
  sunward verify --port /dev/ttyUSB0
  sunward verify --port tcp://127.0.0.1:4000 --commands 2000 --yes --json`;

/** It comes before the port is opened, since that alone resets some boards. */
async function warn(terminal: Terminal, isAgreed: boolean): Promise<void> {
  terminal.stderr.write(WARNING);
  if (isAgreed) return;
  if (!terminal.stdin.isTTY) throw new InputError("there is no terminal to ask on. Add --yes.");
  if (!(await confirm(terminal, "Go on?"))) throw new InputError("cancelled. Nothing was sent.");
}

/** The first signal ends the checks, and the board is put back. A second ends the program. */
async function runChecks(terminal: Terminal, link: ConsoleLink, commands: number): Promise<Report> {
  const stop = new AbortController();
  let progress: Progress | undefined;
  const say = (message: string): void => {
    progress?.stop();
    progress = undefined;
    terminal.stderr.write(`${message}\n`);
  };
  const onProgress = (part: number): void =>
    (progress ??= startProgress(terminal, "Commands", 1)).update(part);
  const unlisten = (): void => STOP_SIGNALS.forEach((name) => process.off(name, interrupt));
  const interrupt = (name: NodeJS.Signals): void => {
    // A closing terminal may hang up twice.
    if (name !== "SIGHUP") unlisten();
    stop.abort();
    say("Stopping. Interrupt again to leave at once, without putting the board back.");
  };
  for (const name of STOP_SIGNALS) process.on(name, interrupt);
  // With the terminal gone, the board must still be put back.
  terminal.stderr.on("error", () => undefined);
  try {
    return await verify(link, { commands, signal: stop.signal, say, onProgress });
  } finally {
    unlisten();
    await link.close();
  }
}

async function run(terminal: Terminal, flags: Flags, version = ""): Promise<void> {
  const { port } = flags;
  if (port === undefined) throw new InputError("--port is needed, as in --port /dev/ttyUSB0.");
  const commands = parseNumber(flags.commands, "--commands", COMMAND_RANGE);
  const link = consoleAt(port, flags.timeout);
  await warn(terminal, flags.yes ?? false);
  const startMs = performance.now();
  const report = await runChecks(terminal, link, commands);
  const about: Run = {
    version,
    node: process.versions.node,
    platform: process.platform,
    connection: isRemote(port) ? "tcp" : "serial",
    tookS: Math.round((performance.now() - startMs) / 1000),
  };
  if (flags.json) printJson(terminal, { ...report, run: about });
  else printLines(terminal, reportLines(report, about));
  if (report.result !== "pass") terminal.exitCode = 1;
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Test a flashed board, and print a result to paste into a bug report.")
    .option("--port <device>", CONSOLE_PORT_HELP)
    .option("--commands <n>", "how many mixed commands to send", "500")
    .option("--timeout <seconds>", TIMEOUT_HELP)
    .option("--yes", "go on after the warning without asking")
    .option("--json", "print one JSON object")
    .addHelpText("after", HELP)
    .action((flags: Flags) => run(terminal, flags, command.parent?.version()));
}
