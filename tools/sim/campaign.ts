import { availableParallelism } from "node:os";
import { randomTrial } from "../../sim/campaign/random-trial.js";
import { verdictOnSeed, type Trial, type Verdict } from "../../sim/campaign/trial.js";
import { DAY_MS, ROW_MS } from "../../sim/simulate.js";
import { startProgress } from "../cli/progress.js";
import { printJson, printLines, type Terminal } from "../cli/terminal.js";
import { bundleCampaign, verdictsOn } from "./seed-pool.js";
import { shownViolation, violationLine, type ShownViolation } from "./violations.js";

/** A thread takes about as long to start as this many seeds take to run. */
const SEEDS_PER_THREAD = 5;

interface Failure extends Trial {
  readonly seed: number;
  readonly command: string;
  readonly violations: readonly ShownViolation[];
}

function failureLines({ seed, command, violations, config, scenario }: Failure): string[] {
  return [
    `Seed ${seed} failed. Repeat it with: ${command}`,
    ...violations.map(violationLine),
    `  config:   ${JSON.stringify(config)}`,
    `  scenario: ${JSON.stringify(scenario)}`,
    "",
  ];
}

async function* verdicts(firstSeed: number, count: number): AsyncGenerator<Verdict> {
  const threads = Math.min(availableParallelism(), Math.floor(count / SEEDS_PER_THREAD));
  if (threads > 1) yield* verdictsOn(await bundleCampaign(), firstSeed, count, threads);
  else for (let i = 0; i < count; i++) yield verdictOnSeed(firstSeed + i);
}

/** Runs the scenarios of the seeds from `firstSeed` up. */
export async function runCampaign(
  count: number,
  firstSeed: number,
  isJson: boolean,
  terminal: Terminal,
): Promise<void> {
  const failures: Failure[] = [];
  const excusedRows = new Map<string, number>();
  let [seed, rows] = [firstSeed, 0];
  const progress = startProgress(terminal, "Campaign", count);
  try {
    for await (const verdict of verdicts(firstSeed, count)) {
      const violations = verdict.violations.map(shownViolation);
      const command = `sunward sim --campaign 1 --seed ${seed}`;
      if (violations.length > 0) failures.push({ seed, command, violations, ...randomTrial(seed) });
      rows += verdict.rows;
      for (const [name, excused] of Object.entries(verdict.excusedRows)) {
        excusedRows.set(name, (excusedRows.get(name) ?? 0) + excused);
      }
      progress.update(++seed - firstSeed);
    }
  } finally {
    progress.stop();
  }
  if (failures.length > 0) terminal.exitCode = 1;
  const days = (rows * ROW_MS) / DAY_MS;
  const shares = Array.from(excusedRows, ([name, excused]) => [name, excused / rows] as const);
  if (isJson) {
    const excuses = Object.fromEntries(shares);
    return printJson(terminal, { scenarios: count, seed: firstSeed, days, excuses, failures });
  }
  const verdict = failures.length > 0 ? `${failures.length} failed` : "no violation";
  printLines(terminal, [
    ...failures.flatMap(failureLines),
    `Share of the ${days.toFixed(1)} simulated days that each excuse covers`,
    ...shares.map(
      ([name, share]) => `  ${name.padEnd(16)} ${(100 * share).toFixed(1).padStart(5)}%`,
    ),
    "",
    `${count} scenario${count === 1 ? "" : "s"} from seed ${firstSeed}: ${verdict}.`,
  ]);
}
