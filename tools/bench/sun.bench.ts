import { DAY_MS } from "../../src/clock/calendar.js";
import { TrueSun } from "../../sim/plant/true-sun.js";
import { DEGREE } from "../../src/math/angle.js";
import { angleBetween, vector, type Vector } from "../../src/math/vector.js";
import { rv32Obstacle } from "../xs/rv32/install.js";
import { runOnRv32 } from "../xs/rv32/run.js";
import { installXs, xsObstacle } from "../xs/install.js";
import { atLeast, atMost, figure } from "./limit.js";
import { CONTENDERS, SITE, type Name } from "./sun/contenders.js";
import { bundleWorkloads, onNode, onXs } from "./sun/engines.js";
import type { Count, Workload } from "./sun/workloads.js";

type Costs = Partial<Record<Name, number>>;

const ROUNDS = 7;
const SAMPLE_MS = 60;
/** Above PSA+'s worst error, and below what the Sun moves in five seconds. */
const TOLERANCE_ARCSEC = 60;
/** The call that sums the series. It is 9 ms at 160 MHz and one instruction a cycle. */
const LONGEST_CALL = 1_500_000;
const OURS: readonly Name[] = ["default", "fixed"];
const isOurs = (name: Name): boolean => OURS.includes(name);

/** Ours is called every second. The others cost the same at any spacing, so are sampled. */
function day(name: Name): Workload {
  const calls = isOurs(name) ? 86_400 : name === "PSA+" ? 1440 : 48;
  return { fromMs: Date.UTC(2027, 5, 21), stepMs: DAY_MS / calls, calls };
}

/** Instants from 2020 to 2099, too far apart for anything to be reused. */
const cold = (): Workload => ({ fromMs: Date.UTC(2020, 0, 2), stepMs: 52_987_654_321, calls: 48 });

function checkIsSun(name: Name, { fromMs, stepMs, calls }: Workload, last: Vector): void {
  const truth = new TrueSun({ ...SITE, pressureHpa: 0 }).apparentAt(fromMs + (calls - 1) * stepMs);
  const arcsec = (angleBetween(last, vector(...truth)) / DEGREE) * 3600;
  if (!(arcsec < TOLERANCE_ARCSEC)) throw new Error(`${name} misses the Sun by ${arcsec}″.`);
}

/** Processor microseconds per call, at best. Contenders take turns, to meet the same load. */
async function time(
  script: string,
  names: Name[],
  engine: typeof onXs,
  workloadOf: (name: Name) => Workload,
): Promise<Costs> {
  const runners = await Promise.all(names.map((name) => engine(script, name)));
  const passes = names.map(() => 1);
  const best: Costs = {};
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, name] of names.entries()) {
        const workload = workloadOf(name);
        let spentMs = 0;
        for (;;) {
          const beforeMs = runners[i].cpuMs();
          const last = await runners[i].run(workload, passes[i]);
          spentMs = runners[i].cpuMs() - beforeMs;
          checkIsSun(name, workload, last);
          if (spentMs >= SAMPLE_MS) break;
          passes[i] *= 2;
        }
        const each = (1000 * spentMs) / (passes[i] * workload.calls);
        best[name] = Math.min(best[name] ?? Infinity, each);
      }
    }
  } finally {
    for (const runner of runners) runner.close();
  }
  return best;
}

async function count(
  script: string,
  names: Name[],
  workloadOf: (name: Name) => Workload,
): Promise<{ mean: Costs; longest: Costs }> {
  const [mean, longest]: Costs[] = [{}, {}];
  for (const name of names) {
    const result = await runOnRv32<Count>(script, "count", [name, workloadOf(name)]);
    checkIsSun(name, workloadOf(name), result.last);
    [mean[name], longest[name]] = [result.mean, result.longest];
  }
  return { mean, longest };
}

function printRow(label: string, cells: string[]): void {
  console.log(label.padEnd(38) + cells.map((cell) => cell.padStart(17)).join(""));
}

export async function measure(): Promise<boolean> {
  const obstacle = xsObstacle() ?? rv32Obstacle();
  if (obstacle) {
    console.error(`error: ${obstacle}`);
    return false;
  }
  const isQuick = Boolean(process.env.QUICK);
  const all = Object.keys(CONTENDERS) as Name[];
  const names = all.filter((name) => !isQuick || isOurs(name) || name === "PSA+");
  await installXs();
  const script = await bundleWorkloads();
  const show = (label: string, costs: Costs): Costs => {
    printRow(
      label,
      names.map((name) => figure(costs[name] ?? NaN)),
    );
    return costs;
  };

  printRow("Per call", names);
  const rv32 = await count(script, names, day);
  show("A day at 1 Hz: RV32 instructions", rv32.mean);
  show("  the longest call", rv32.longest);
  const xs = show("  µs on XS", await time(script, names, onXs, day));
  if (!isQuick) show("  µs on Node", await time(script, names, onNode, day));
  const coldRv32 = await count(script, names, cold);
  show("A cold instant: RV32 instructions", coldRv32.mean);
  show("  the longest call", coldRv32.longest);
  if (!isQuick) {
    show("  µs on XS", await time(script, names, onXs, cold));
    show("  µs on Node", await time(script, names, onNode, cold));
  }

  const beats = (what: string, costs: Costs, ours: Name, rival: Name, target: number): boolean => {
    const ratio = (costs[rival] ?? NaN) / (costs[ours] ?? NaN);
    return atLeast(`${what}, ${rival} over ${ours}`, ratio, target, "times");
  };
  console.log();
  return [
    beats("Time on XS", xs, "default", "PSA+", 6),
    isQuick || beats("Time on XS", xs, "default", "SPA", 300),
    beats("RV32 instructions", rv32.mean, "default", "PSA+", 10),
    beats("RV32 instructions", rv32.mean, "fixed", "PSA+", 10),
    ...OURS.map((name) =>
      atMost(`Longest call of ${name}`, rv32.longest[name] ?? NaN, LONGEST_CALL, "instructions"),
    ),
  ].every(Boolean);
}
