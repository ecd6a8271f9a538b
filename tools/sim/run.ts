import type { FlashContents } from "../../sim/board/flash.js";
import { EnergyMeter } from "../../sim/energy.js";
import { Judge, type Row } from "../../sim/judge.js";
import { designOf } from "../../sim/plant/design.js";
import { Score } from "../../sim/score.js";
import { DAY_MS } from "../../sim/simulate.js";
import type { Stretch } from "../../sim/xs/run.js";
import { formatTime } from "../files/time.js";
import { stretchesOn, type Engine } from "../xs/engines.js";
import type { RunPlan } from "./run-plan.js";
import type { Summary } from "./summary.js";
import { shownViolation } from "./violations.js";

const MAX_EVENTS = 10000;

/** Runs a plan, hands each row to `onRow`, and sums the run up. `onFlash` hears of changes to its flash. */
export async function runPlan(
  plan: RunPlan,
  isChecked: boolean,
  onRow: (row: Row) => void,
  engine: Engine = "node",
  onFlash?: (contents: FlashContents) => void,
): Promise<Summary> {
  const { config, scenario, settings, startMs, durationMs, board, axes, flash } = plan;
  const events: Summary["events"][number][] = [];
  let eventsLeftOut = 0;
  let totals: Pick<Stretch, "flashWrites" | "violations"> = { flashWrites: 0, violations: null };
  const judge = new Judge(designOf(config), scenario.rows, scenario.mount);
  const score = new Score();
  const meter = new EnergyMeter(judge, settings.site.heightM);
  const options = { config, scenario, startMs, board, axes, flash, isChecked };
  for await (const stretch of stretchesOn(engine, options, durationMs)) {
    for (const { timeMs, message, isFault } of stretch.events) {
      if (events.length < MAX_EVENTS) events.push({ time: formatTime(timeMs), message, isFault });
      else eventsLeftOut++;
    }
    for (const sample of stretch.samples) {
      const row = judge.rowFor(sample);
      score.add(row);
      meter.add(row);
      onRow(row);
    }
    totals = stretch;
    if (stretch.flash) onFlash?.(stretch.flash);
  }
  return {
    start: formatTime(startMs),
    days: durationMs / DAY_MS,
    faceError: score.face.figures,
    beamError: score.beam.figures,
    stepsMoved: score.stepsMoved,
    flashWrites: totals.flashWrites,
    energy: settings.aim.kind === "heliostat" ? meter.mirror : meter.panel,
    violations: totals.violations?.map(shownViolation) ?? null,
    events,
    eventsLeftOut,
    warnings: plan.warnings,
  };
}
