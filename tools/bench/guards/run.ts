/** Takes each safety guard out of the firmware in turn, and requires that the campaign notices. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { sep } from "node:path";
import type { Violation } from "../../../sim/campaign/inspector.js";
import { verdictOnSeed } from "../../../sim/campaign/trial.js";
import { bundleCampaign, verdictsOn } from "../../sim/seed-pool.js";
import { GUARDS, type Edit } from "./guards.js";

const SEEDS = 300;

function edited(source: string, [file, text, replacement]: Edit): string {
  const words = text.split(" ").map((word) => word.replace(/\W/g, "\\$&"));
  const parts = source.split(new RegExp(words.join("\\s+")));
  if (parts.length === 2) return parts.join(replacement);
  throw new Error(`src/${file}.ts has ${parts.length - 1} places that read: ${text}`);
}

/** A copy of the compiled code, in memory. Throws if a text is not found exactly once. */
function bundleWithout(edits: readonly Edit[]): Promise<string> {
  const sources = new Map<string, string>();
  for (const edit of edits) {
    const path = `/src/${edit[0]}.js`;
    const source =
      sources.get(path) ?? readFileSync(new URL(`../../..${path}`, import.meta.url), "utf8");
    sources.set(path, edited(source, edit));
  }
  return bundleCampaign({
    plugins: [
      {
        name: "edit",
        setup: (build) =>
          build.onLoad({ filter: /\.js$/ }, ({ path }) => {
            const name = [...sources.keys()].find((each) =>
              path.replaceAll(sep, "/").endsWith(each),
            );
            return name === undefined ? undefined : { contents: sources.get(name) };
          }),
      },
    ],
  });
}

/** An exception does not count, since it may be the edit's own; nor does a seed that fails anyway. */
async function firstCatch(script: string): Promise<[seed: number, Violation] | undefined> {
  let seed = 1;
  for await (const { violations } of verdictsOn(script, seed, SEEDS, availableParallelism())) {
    const breach = violations.find(({ invariant }) => invariant !== "exception");
    if (breach && verdictOnSeed(seed).violations.length === 0) return [seed, breach];
    seed++;
  }
  return undefined;
}

async function outcomeOf(edits: readonly Edit[]): Promise<[isCaught: boolean, words: string]> {
  try {
    const found = await firstCatch(await bundleWithout(edits));
    if (found === undefined) return [false, `SURVIVED ${SEEDS} seeds`];
    return [true, `seed ${String(found[0]).padStart(3)}  ${found[1].invariant}`];
  } catch (error) {
    return [false, `FAILED: ${error instanceof Error ? error.message : error}`];
  }
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GUARDS);
const unknown = wanted.find((name) => !Object.hasOwn(GUARDS, name));
if (unknown === undefined) {
  let caught = 0;
  for (const name of wanted) {
    const [isCaught, words] = await outcomeOf(GUARDS[name]);
    console.log(`${name.padEnd(36)}${words}`);
    if (isCaught) caught++;
  }
  console.log(`The campaign caught ${caught} of ${wanted.length}.`);
  if (caught < wanted.length) process.exitCode = 1;
} else {
  console.error(
    `error: no guard is named "${unknown}". Choose from: ${Object.keys(GUARDS).join("; ")}.`,
  );
  process.exitCode = 2;
}
