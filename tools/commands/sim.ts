import { join, relative } from "node:path";
import { Option, type Command } from "commander";
import { exitOn, STOP_SIGNALS } from "../cli/signals.js";
import type { Row } from "../../sim/judge.js";
import { BOARD_HELP } from "../boards/resolve.js";
import { InputError } from "../cli/input-error.js";
import { PACKAGE_ROOT } from "../cli/package-root.js";
import { startProgress } from "../cli/progress.js";
import { printJson, printLines, printWarnings, type Terminal } from "../cli/terminal.js";
import { parseNumber } from "../files/number.js";
import { formatTime } from "../files/time.js";
import { refuseOverwrite, WholeFile } from "../files/write-whole.js";
import { SimReport } from "../report/sim-report.js";
import type { ServeFlags } from "../serve/serving.js";
import { runCampaign } from "../sim/campaign.js";
import { FLASH_HELP, writeFlashFile } from "../sim/flash-file.js";
import { LOG_HEADER, logLine } from "../sim/log-file.js";
import { addModbusOptions, checkModbusFlags, type ModbusFlags } from "../sim/modbus.js";
import { addMqttOptions, checkMqttFlags, type MqttFlags } from "../sim/mqtt-flags.js";
import { planRun, type RunFlags } from "../sim/run-plan.js";
import { runPlan } from "../sim/run.js";
import { summaryLines, type Summary } from "../sim/summary.js";
import { TerminalChart } from "../sim/terminal-chart.js";
import { ENGINES, type Engine } from "../xs/engines.js";

interface Flags extends RunFlags, ServeFlags, ModbusFlags, MqttFlags {
  readonly serve?: boolean;
  readonly engine?: Engine;
  readonly log?: string;
  readonly report?: string;
  readonly check?: boolean;
  readonly campaign?: string;
  readonly seed?: string;
  readonly json?: boolean;
}

const EXAMPLES = join(PACKAGE_ROOT, "examples");

function nextSteps(): string[] {
  const examples = relative(".", EXAMPLES);
  return [
    "Try next",
    "  npx sunward sim --serve",
    `  npx sunward sim ${join(examples, "panel-sydney.json")} --date 2027-06-21 --log day.csv`,
    `  npx sunward sim --scenario ${join(examples, "scenarios", "power-cuts.json")}`,
    "  npx sunward sun --lat 37.1 --lon -2.36",
    `  Copy ${join(examples, "heliostat.json")} and put in your own site and target.`,
  ];
}

async function simulate(path: string | undefined, flags: Flags, terminal: Terminal): Promise<void> {
  if (flags.seed !== undefined)
    throw new InputError("--seed: is for --campaign. Add that, or drop it.");
  const configPath = path ?? join(EXAMPLES, "heliostat.json");
  const plan = planRun(configPath, flags);
  const inputs = [configPath, flags.scenario, flags.board, flags.flash];
  refuseOverwrite(flags.log, inputs);
  const report =
    flags.report === undefined
      ? undefined
      : new SimReport(flags.report, plan, [...inputs, flags.log]);
  const chart = new TerminalChart(plan.midnightMs);
  const log = flags.log === undefined ? undefined : new WholeFile(flags.log);
  printWarnings(terminal, plan.warnings);
  const progress = startProgress(terminal, "Simulating", plan.durationMs);
  let summary: Summary;
  // An orderly exit removes the unfinished log.
  for (const signal of STOP_SIGNALS) process.on(signal, exitOn);
  try {
    log?.write(LOG_HEADER);
    const onRow = (row: Row): void => {
      chart.add(row);
      report?.add(row);
      log?.write(logLine(row));
      progress.update(row.timeMs - plan.startMs);
    };
    let flash = plan.flash ?? {};
    summary = await runPlan(
      plan,
      flags.check === true,
      onRow,
      flags.engine,
      (now) => (flash = now),
    );
    log?.commit();
    await report?.write(summary);
    // Last, so that a run that fails can be repeated.
    if (flags.flash !== undefined) writeFlashFile(flags.flash, flash);
  } finally {
    log?.abandon();
    progress.stop();
    for (const signal of STOP_SIGNALS) process.off(signal, exitOn);
  }

  if (summary.violations?.length) terminal.exitCode = 1;
  if (flags.json) return printJson(terminal, summary);
  const date = formatTime(plan.dateMs).slice(0, 10);
  printLines(terminal, [...summaryLines(plan.settings, date, summary), "", ...chart.lines()]);
  if (path === undefined && !flags.scenario) printLines(terminal, ["", ...nextSteps()]);
}

async function run(path: string | undefined, flags: Flags, terminal: Terminal): Promise<void> {
  checkModbusFlags(flags);
  checkMqttFlags(flags);
  if (flags.serve) {
    const { serveSim } = await import("../serve/serve-sim.js");
    return serveSim(planRun(path ?? join(EXAMPLES, "heliostat.json"), flags), flags, terminal);
  }
  if ((flags.port ?? flags.host) !== undefined) {
    throw new InputError("--port and --host: are for --serve. Add that, or drop them.");
  }
  if (flags.mqtt !== undefined) {
    const { simulateField } = await import("../field/sim-field.js");
    const example = flags.field === undefined ? "heliostat.json" : join("field", "tower.json");
    const plan = planRun(path ?? join(EXAMPLES, example), flags);
    return simulateField(plan, { ...flags, mqtt: flags.mqtt }, terminal);
  }
  if (flags.campaign === undefined) return simulate(path, flags, terminal);
  if (path !== undefined) {
    throw new InputError(`--campaign: makes up its own machines. Leave out ${path}.`);
  }
  const count = parseNumber(flags.campaign, "--campaign", { min: 1, max: 1e6, whole: true });
  const seed = parseNumber(flags.seed ?? "1", "--seed", { min: 0, max: 2 ** 32 - 1, whole: true });
  return runCampaign(count, seed, flags.json === true, terminal);
}

export function define(command: Command, terminal: Terminal): void {
  const campaign = new Option("--campaign <n>", "check n random machines with random faults");
  const serve = new Option("--serve", "watch and steer the machine on a live page");
  command
    .description("Run the firmware on a virtual board and measure where the machine points.")
    .argument("[config]", "config file (default: the example heliostat)")
    .option("--date <date>", "first day, from local mean midnight (default: today)")
    .option("--days <n>", "number of days (default: 1)")
    .option("--scenario <file>", "flaws of the machine, and faults that befall it")
    .option("--board <board>", `${BOARD_HELP} (default: esp32-devkit)`)
    .addOption(new Option("--flash <file>", FLASH_HELP).conflicts(["campaign", "field"]))
    .option("--check", "exit with 1 if the run breaks a safety invariant")
    .addOption(
      new Option("--engine <name>", "what runs the firmware (default: node)").choices(ENGINES),
    )
    .option("--log <file>", "write a CSV row for every 10 s")
    .option("--report <file>", "write an HTML report with charts")
    .addOption(campaign.conflicts(["date", "days", "scenario", "board", "engine", "log", "report"]))
    .option("--seed <n>", "the campaign's first seed (default: 1)")
    .addOption(serve.conflicts(["days", "check", "log", "report", "engine", "campaign", "seed"]))
    .option("--port <n>", "the page's port; 0 takes any free one (default: 8047)")
    .option(
      "--host <address>",
      "where to listen; beyond loopback, with a token (default: 127.0.0.1)",
    )
    .option("--json", "print one JSON object")
    .addHelpText(
      "after",
      "\nExamples:\n  sunward sim mirror.json --date 2027-06-21 --log day.csv" +
        "\n  sunward sim mirror.json --scenario storm.json --check" +
        "\n  sunward sim mirror.json --date 2027-06-22 --flash device.json" +
        "\n  sunward sim mirror.json --serve" +
        "\n  sunward sim mirror.json --serve --modbus-port 5020" +
        "\n  sunward sim tower.json --field layout.csv --mqtt mqtt://localhost" +
        "\n  sunward sim --campaign 1000 --seed 1",
    )
    .action((path: string | undefined, flags: Flags) => run(path, flags, terminal));
  addModbusOptions(command);
  addMqttOptions(command);
}
