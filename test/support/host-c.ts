import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll } from "vitest";
import { describeUnless } from "./xs.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const WARNINGS = ["-Wall", "-Wextra", "-Werror"];
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
const FLAGS = ["-std=gnu17", "-O1", "-g", ...WARNINGS, ...SANITIZERS, "-Ihal/esp32/logic"];

/** Returns the standard output, or throws with the standard error. */
function execute(program: string, args: string[], input = ""): string {
  const result = spawnSync(program, args, {
    cwd: ROOT,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (result.status === 0) return result.stdout;
  throw new Error(`${program} failed: ${result.error?.message ?? result.stderr}`);
}

const describeWithCompiler = describeUnless(() =>
  spawnSync("cc", ["--version"]).status === 0 ? undefined : "there is no C compiler named cc.",
);

/**
 * A suite that builds one program from `files`, given from the repository's root. `run` gives it a
 * standard input and returns its output. A warning or a sanitizer's report fails the test.
 */
export function describeHostC(
  name: string,
  files: string[],
  body: (run: (input: string) => string) => void,
) {
  return describeWithCompiler(name, () => {
    let folder: string;
    beforeAll(() => {
      folder = mkdtempSync(join(tmpdir(), "sunward-c-"));
      execute("cc", [...FLAGS, ...files, "-o", join(folder, "program")]);
    });
    afterAll(() => rmSync(folder, { recursive: true, force: true }));
    body((input) => execute(join(folder, "program"), [], input));
  });
}
