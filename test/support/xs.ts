import { describe, test } from "vitest";
import { bundle } from "../../tools/xs/bundle.js";
import { xsObstacle } from "../../tools/xs/install.js";
import { rv32Obstacle } from "../../tools/xs/rv32/install.js";
import { XsWorker } from "../../tools/xs/worker.js";
import { fileURLToPath } from "node:url";

/** A suite that is skipped aloud where it cannot run, except in CI, where it fails. */
export function describeUnless(findObstacle: () => string | undefined) {
  return (name: string, body: () => void) => {
    const obstacle = findObstacle();
    if (obstacle === undefined) return describe(name, body);
    if (!["", "0", "false"].includes(process.env.CI ?? "")) {
      return test(name, () => Promise.reject(new Error(`CI may not skip this: ${obstacle}`)));
    }
    process.stderr.write(`Skipped "${name}": ${obstacle}\n`);
    return describe.skip(name, body);
  };
}

export const describeXs = describeUnless(xsObstacle);
export const describeRv32 = describeUnless(rv32Obstacle);

const STAND_IN = fileURLToPath(new URL("./xs-vitest.ts", import.meta.url));

/** Runs a vitest file on XS. Returns how many tests passed, or throws with every failure. */
export async function passOnXs(file: URL) {
  const path = fileURLToPath(file);
  const contents = `export { runTests } from "vitest"; import ${JSON.stringify(path)};`;
  const script = await bundle(file, {
    entryPoints: [],
    stdin: { contents, resolveDir: "." },
    alias: { vitest: STAND_IN },
  });
  const worker = await XsWorker.start(script);
  try {
    const { passed, failures } = await worker.call<any>("runTests");
    if (failures.length > 0) throw new Error(`${path} fails on XS:\n${failures.join("\n")}`);
    if (passed === 0) throw new Error(`${path} ran no test on XS.`);
    return passed as number;
  } finally {
    worker.close();
  }
}
