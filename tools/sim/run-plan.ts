import type { Board } from "../../hal/drivers/board.js";
import { axisBuilds } from "../../sim/axis-build.js";
import type { FlashContents } from "../../sim/board/flash.js";
import { designOf } from "../../sim/plant/design.js";
import type { AxisBuild } from "../../sim/plant/plant-axis.js";
import { elapsedMsOf, readScenario, type Scenario } from "../../sim/scenario/scenario.js";
import { DAY_MS, localMidnight } from "../../sim/simulate.js";
import type { Settings } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { readConfigFor } from "../boards/fit-config.js";
import { resolveBoard } from "../boards/resolve.js";
import { InputError } from "../cli/input-error.js";
import { configWarnings } from "../files/config-warnings.js";
import { readConfig } from "../files/config.js";
import { readJsonFile } from "../files/json.js";
import { parseNumber } from "../files/number.js";
import { formatTime, parseDate } from "../files/time.js";
import { refuseOverwrite } from "../files/write-whole.js";
import { printable } from "../rig/link.js";
import { storedKeys, storedPlace, storedTimeMs } from "./earlier-life.js";
import { readFlashFile } from "./flash-file.js";

const MAX_DAYS = 3660;

/** What to simulate, and for how long. */
export interface RunPlan {
  readonly config: unknown;
  readonly settings: Settings;
  readonly scenario: Scenario;
  readonly board: Board | undefined;
  /** The first day's UTC midnight, and its local mean midnight. */
  readonly dateMs: number;
  readonly midnightMs: number;
  readonly startMs: number;
  readonly durationMs: number;
  /** With `--flash`: what the storage holds, and where that says the axes were left. */
  readonly flash?: FlashContents;
  readonly axes?: readonly Partial<AxisBuild>[];
  readonly warnings: readonly string[];
}

export interface RunFlags {
  readonly date?: string;
  readonly days?: string;
  readonly scenario?: string;
  readonly board?: string;
  readonly flash?: string;
  readonly check?: boolean;
}

function readDate(text: string, label: string): number {
  const dateMs = parseDate(text, label);
  if (dateMs >= Date.UTC(2000, 0, 2) && dateMs < Date.UTC(2100, 0, 1)) return dateMs;
  throw new InputError(`${label}: give one from 2000-01-02 to 2099-12-31, which the RTC can hold.`);
}

/** Throws SettingError, so that the message names the file's line. */
function checkScenario(value: unknown, settings: Settings): Scenario {
  const scenario = readScenario(value, settings);
  try {
    if (scenario.date !== undefined) readDate(scenario.date, "date");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new SettingError("date", error.message.replace(/^date:? /, ""));
  }
  return scenario;
}

/** Without `--days` or `until`, a run goes on to the end of the day of its last event. */
function untilMsOf({ from, until, events }: Scenario, days: string | undefined): number {
  if (days !== undefined) {
    return DAY_MS * parseNumber(days, "--days", { min: 1, max: MAX_DAYS, whole: true });
  }
  if (until !== undefined) return elapsedMsOf(until);
  const lastMs = Math.max(elapsedMsOf(from), ...events.map(({ at }) => elapsedMsOf(at)));
  return DAY_MS * (Math.floor(lastMs / DAY_MS) + 1);
}

function flashWarnings(
  plan: RunPlan,
  flash: FlashContents,
  path: string,
  isChecked: boolean,
): string[] {
  const warnings = [];
  if (isChecked && Object.keys(flash).length > 0) {
    warnings.push(
      `--check takes the flash to be blank. An order, alarm or setting in ${path} ` +
        "may break an invariant, though the firmware is right to obey it.",
    );
  }
  const keys = storedKeys(flash).map(printable).join(", ");
  if (keys !== "") {
    warnings.push(
      `${path} overrides the config's ${keys}. The firmware obeys it, ` +
        "but the simulated machine and its score follow the config and the scenario.",
    );
  }
  const storedMs = storedTimeMs(flash);
  if (storedMs > plan.startMs) {
    const nextMs = plan.dateMs + DAY_MS * Math.ceil((storedMs - plan.startMs) / DAY_MS);
    warnings.push(
      `${path} was in use at ${formatTime(storedMs)}, after this run's start. So the firmware ` +
        "will distrust its RTC, and wait for GPS or for the time to be set. " +
        `To go on from there, give --date ${formatTime(nextMs).slice(0, 10)} or later.`,
    );
  }
  return warnings;
}

/** The same machine after a power cut. Its hardware is still that of the config and the scenario. */
function withFlash(plan: RunPlan, path: string, isChecked: boolean): RunPlan {
  const { config, scenario } = plan;
  const flash = readFlashFile(path);
  const flaws = [scenario.mount.axis1, scenario.mount.axis2];
  const design = designOf(config);
  const axes = axisBuilds(design, scenario).map((build, i) =>
    flaws[i].startDeg === undefined
      ? storedPlace(flash, i, build, design.axes[i].backlashSteps)
      : {},
  );
  return {
    ...plan,
    flash,
    axes,
    warnings: [...plan.warnings, ...flashWarnings(plan, flash, path, isChecked)],
  };
}

export function planRun(configPath: string, flags: RunFlags): RunPlan {
  const chosen = flags.board === undefined ? undefined : resolveBoard(flags.board);
  const { config, settings } = chosen ? readConfigFor(configPath, chosen) : readConfig(configPath);
  const given =
    flags.scenario === undefined
      ? readScenario({}, settings)
      : readJsonFile(flags.scenario, (value) => checkScenario(value, settings));
  const scenario = { ...given, motors: chosen?.board.axes[0].motor.kind ?? given.motors };
  const date = flags.date ?? scenario.date;
  const todayMs = Math.floor(Date.now() / DAY_MS) * DAY_MS;
  const dateMs = date === undefined ? todayMs : readDate(date, "--date");
  const midnightMs = localMidnight(dateMs, settings.site.longitudeDeg);
  const fromMs = elapsedMsOf(scenario.from);
  const durationMs = untilMsOf(scenario, flags.days) - fromMs;
  if (durationMs <= 0) {
    throw new InputError(
      `the run would end by "${scenario.from}", when the scenario starts. Give more --days, or a later "until".`,
    );
  }
  const plan = {
    config,
    settings,
    scenario,
    board: chosen?.board,
    dateMs,
    midnightMs,
    startMs: midnightMs + fromMs,
    durationMs,
    warnings: configWarnings(config, settings),
  };
  refuseOverwrite(flags.flash, [configPath, flags.scenario, flags.board]);
  return flags.flash === undefined ? plan : withFlash(plan, flags.flash, flags.check === true);
}
