// The entry of the bundle that all three engines run.
import type { Vector } from "../../../src/math/vector.js";
import { host } from "../../xs/rv32/host.js";
import { CONTENDERS, type Contender, type Name } from "./contenders.js";

/** Evenly spaced calls. */
export interface Workload {
  readonly fromMs: number;
  readonly stepMs: number;
  readonly calls: number;
}

export interface Count {
  readonly mean: number;
  readonly longest: number;
  readonly last: Vector;
}

let contender: Contender;

export function choose(name: Name): void {
  contender = CONTENDERS[name]();
}

/** Returns the last direction found. */
export function run({ fromMs, stepMs, calls }: Workload, passes: number): Vector {
  for (let pass = 0; pass < passes; pass++) contender.run(fromMs, fromMs + calls * stepMs, stepMs);
  return contender.lastDirection();
}

/** Instructions per call on RV32, for a contender that has already been asked one step earlier. */
export function count(name: Name, { fromMs, stepMs, calls }: Workload): Count {
  choose(name);
  let [ms, untilMs, total, longest] = [fromMs - stepMs, fromMs, 0, 0];
  const call = (): void => contender.run(ms, untilMs, stepMs);
  call();
  ms = fromMs;
  // A run of no calls costs what each count includes beyond one turn of the loop.
  const overhead = host.countInstructions(call);
  for (let i = 0; i < calls; i++, ms = untilMs) {
    untilMs += stepMs;
    const instructions = host.countInstructions(call) - overhead;
    total += instructions;
    if (instructions > longest) longest = instructions;
  }
  return { mean: total / calls, longest, last: contender.lastDirection() };
}
