import { join } from "node:path";
import type { Command } from "commander";
import type { Machine } from "../../sim/machine.js";
import { InputError } from "../cli/input-error.js";
import { PACKAGE_ROOT } from "../cli/package-root.js";
import { exitOn, STOP_SIGNALS } from "../cli/signals.js";
import { addTimeFlags, tableInput } from "../cli/table-flags.js";
import { printJson, printLines, printWarnings, type Terminal } from "../cli/terminal.js";
import { readConfig } from "../files/config.js";
import type { TimeFlags } from "../files/time-rules.js";
import { TimeZone } from "../files/time-zone.js";
import { refuseOverwrite, WholeFile } from "../files/write-whole.js";
import { ConsoleLink } from "../rig/console-link.js";
import { Desk, DESK_HELP } from "../rig/desk.js";
import { endJogs } from "../rig/jogs.js";
import { Keyboard } from "../rig/keyboard.js";
import { machineWire } from "../rig/machine-wire.js";
import { CONSOLE_PORT_HELP, consoleAt, TIMEOUT_HELP } from "../rig/port.js";
import { Rehearsal } from "../rig/rehearsal.js";
import { runScript } from "../rig/script.js";
import { sensedMachine } from "../rig/sensed-machine.js";
import { RigSession } from "../rig/session.js";
import { ShotFile } from "../rig/shot-file.js";
import { adviceFor } from "../rig/status-notes.js";
import { FLASH_HELP, writeFlashFile } from "../sim/flash-file.js";
import { planRun } from "../sim/run-plan.js";

interface Flags extends TimeFlags {
  readonly port?: string;
  readonly timeout?: string;
  readonly sim?: string | true;
  readonly config?: string;
  readonly date?: string;
  readonly flash?: string;
  readonly shots?: string;
  readonly out?: string;
  readonly clearJogs?: boolean;
  readonly serve?: boolean;
  readonly httpPort?: string;
  readonly host?: string;
  readonly json?: boolean;
}

const DEFAULT_CONFIG = join(PACKAGE_ROOT, "examples", "heliostat.json");
const DEFAULT_SCENARIO = join(PACKAGE_ROOT, "examples", "scenarios", "crooked.json");
const DEFAULT_SHOTS = "shots.csv";

const HELP = `
In a terminal, the arrow keys jog and the screen lists the other keys.
Otherwise it reads a script from standard input.

${DESK_HELP}

Examples:
  sunward rig --sim
  sunward rig --port /dev/ttyUSB0 --shots shots.csv
  sunward rig --port COM3 --config config.json --out calibrated.json
  sunward rig --port tcp://127.0.0.1:4000`;

function checkFlags(flags: Flags): void {
  const { port, timeout, sim, date, timeZone, serve, httpPort, host, out } = flags;
  if ((port === undefined) === (sim === undefined)) {
    throw new InputError("give one of --port DEVICE, for a board, and --sim, to rehearse.");
  }
  if (port !== undefined && date !== undefined) throw new InputError("--date needs --sim.");
  if (port !== undefined && flags.flash !== undefined) throw new InputError("--flash needs --sim.");
  if (port === undefined && timeout !== undefined) throw new InputError("--timeout needs --port.");
  if (serve && port === undefined) {
    throw new InputError("--serve needs --port. To rehearse in a browser: sunward sim --serve");
  }
  if (serve && out !== undefined)
    throw new InputError("--out does not work with --serve. Drop it.");
  if (!serve && (httpPort ?? host) !== undefined) {
    throw new InputError("--http-port and --host are for --serve. Add that, or drop them.");
  }
  if (timeZone !== undefined) TimeZone.named(timeZone);
}

/** Gives what saves a machine's flash. Until that is called, a signal saves it too. */
function flashKeeper(path: string, { board }: Machine, terminal: Terminal): () => void {
  const save = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, saveAndExit);
    writeFlashFile(path, board.flash.contents);
  };
  const saveAndExit = (signal: NodeJS.Signals): void => {
    try {
      save();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      terminal.stderr.write(`error: ${error.message}\n`);
    }
    exitOn(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, saveAndExit);
  return save;
}

/** Checks every file before it touches the device. */
async function openDesk(
  terminal: Terminal,
  flags: Flags,
): Promise<{ desk: Desk; shotsPath?: string; saveFlash?: () => void }> {
  const { port, sim, date, flash, out, timeZone, dateOrder } = flags;
  const configPath = flags.config ?? (port === undefined ? DEFAULT_CONFIG : undefined);
  const scenario = sim === true ? DEFAULT_SCENARIO : sim;
  const shotsPath = flags.shots ?? (port === undefined ? undefined : DEFAULT_SHOTS);
  const inputPaths = [configPath, scenario, shotsPath, flash];
  refuseOverwrite(shotsPath, [configPath, scenario, flash]);
  refuseOverwrite(out, inputPaths);
  if (out !== undefined) new WholeFile(out).abandon();
  const config = configPath === undefined ? undefined : readConfig(configPath);
  const file =
    shotsPath === undefined
      ? undefined
      : await ShotFile.open(shotsPath, tableInput(terminal, flags));
  const options = { config, outPath: out, inputPaths, timeZone, dateOrder };
  if (port !== undefined) {
    const session = new RigSession(consoleAt(port, flags.timeout), file);
    return { desk: new Desk(session, options), shotsPath };
  }
  const plan = planRun(configPath ?? DEFAULT_CONFIG, { scenario, date, flash });
  printWarnings(terminal, plan.warnings);
  const machine = sensedMachine(plan);
  const session = new RigSession(new ConsoleLink(machineWire(machine)), file);
  await session.settle();
  const rehearsal = new Rehearsal(machine, session);
  const saveFlash = flash === undefined ? undefined : flashKeeper(flash, machine, terminal);
  return { desk: new Desk(session, { ...options, rehearsal }), shotsPath, saveFlash };
}

async function run(terminal: Terminal, flags: Flags): Promise<void> {
  checkFlags(flags);
  const { desk, shotsPath, saveFlash } = await openDesk(terminal, flags);
  const { session } = desk;
  const isAttended = terminal.stdin.isTTY && terminal.stdout.isTTY && !flags.json;
  const hasKeys = isAttended && !flags.serve;
  const news: string[] = [];
  session.onNews = (message): unknown =>
    hasKeys ? news.push(message) : terminal.stderr.write(`# ${message}\n`);

  /** Gives a script's results. */
  async function tune(): Promise<object[] | undefined> {
    if (flags.serve) {
      const { serveRig } = await import("../serve/serve-rig.js");
      const { host, httpPort: port, json } = flags;
      await serveRig(session, { host, port, json }, terminal);
    } else if (hasKeys) {
      await new Keyboard(desk, terminal, news).run();
      const where = shotsPath === undefined ? "not saved: that needs --shots" : `in ${shotsPath}`;
      printLines(terminal, [`Shots: ${session.shots.length}, ${where}.`]);
    } else return runScript(desk, terminal, flags.json ?? false);
    return undefined;
  }

  try {
    const advice = adviceFor(await session.status());
    if (advice !== undefined && !hasKeys) session.onNews(advice);
    let results: object[] | undefined;
    let jogsRemain: boolean;
    try {
      results = await tune();
    } finally {
      const choice = flags.clearJogs ? "clear" : isAttended ? "ask" : "leave";
      jogsRemain = await endJogs(session, choice, terminal);
    }
    if (flags.json && results) printJson(terminal, { results, shots: session.shots, jogsRemain });
  } finally {
    await session.close();
    saveFlash?.();
  }
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Tune a machine: jog the spot onto the mark, record shots, fit and upload.")
    .option("--port <device>", CONSOLE_PORT_HELP)
    .option("--timeout <seconds>", TIMEOUT_HELP)
    .option("--sim [scenario]", "rehearse on a simulated machine; default: a crooked mount")
    .option("--config <file>", "the machine to simulate, and what a saved config starts from")
    .option("--date <date>", "the simulator's first day")
    .option("--flash <file>", `with --sim, ${FLASH_HELP}`)
    .option("--shots <file>", `CSV to keep the shots in; default with --port: ${DEFAULT_SHOTS}`)
    .option("--out <file>", "write the calibrated config at each upload")
    .option("--clear-jogs", "take the jogs off the track at the end, without asking");
  addTimeFlags(command)
    .option("--serve", "tune from a web page, with --port")
    .option("--http-port <n>", "the page's port; 0 takes any free one (default: 8047)")
    .option("--host <address>", "where the page listens (default: this computer alone)")
    .option("--json", "read a script, and print one JSON object at its end")
    .addHelpText("after", HELP)
    .action((flags: Flags) => run(terminal, flags));
}
