import { Worker } from "node:worker_threads";
import type { BuildOptions } from "esbuild";
import type { Verdict } from "../../sim/campaign/trial.js";
import { bundle, EXPORTS } from "../xs/bundle.js";

const ANSWER_SEEDS = `
const { parentPort } = require("node:worker_threads");
parentPort.on("message", (seed) => parentPort.postMessage(${EXPORTS}.verdictOnSeed(seed)));`;

/** The firmware, the plant and the judges as one script, for `verdictsOn`. */
export async function bundleCampaign(options?: BuildOptions): Promise<string> {
  return (
    (await bundle(new URL("../../sim/campaign/trial.js", import.meta.url), options)) + ANSWER_SEEDS
  );
}

/** Runs the seeds from `firstSeed` up on several threads, and yields their verdicts in order. */
export async function* verdictsOn(
  script: string,
  firstSeed: number,
  count: number,
  threads: number,
): AsyncGenerator<Verdict> {
  const done = new Map<number, Verdict>();
  let nextSeed = firstSeed;
  let failure: Error | undefined;
  let wake = (): void => {};
  const workers = Array.from({ length: Math.min(threads, count) }, () => {
    const worker = new Worker(script, { eval: true });
    let seed = NaN;
    const feed = (): void => {
      if (nextSeed < firstSeed + count) worker.postMessage((seed = nextSeed++));
    };
    worker.on("message", (verdict: Verdict) => {
      done.set(seed, verdict);
      feed();
      wake();
    });
    worker.on("error", (error) => {
      failure ??= new Error(`Seed ${seed} could not be run: ${error.message}`, { cause: error });
      wake();
    });
    feed();
    return worker;
  });
  try {
    for (let seed = firstSeed; seed < firstSeed + count;) {
      const verdict = done.get(seed);
      if (verdict) {
        done.delete(seed++);
        yield verdict;
      } else if (failure) throw failure;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
