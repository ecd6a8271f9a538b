import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

test.each([
  ["src/sky/x.ts", 'import { a } from "node:fs";', true],
  ["src/sky/x.ts", 'import { a } from "../../hal/drivers/uart.js";', true],
  ["src/sky/x.ts", 'import { a } from "../../hal/ports.js";', true],
  ["src/sky/x.ts", 'import type { a } from "../../hal/ports.js";', false],
  ["hal/drivers/x.ts", 'import a from "embedded:io/digital";', true],
  ["hal/esp32/x.ts", 'import a from "embedded:io/digital";', false],
  ["boards/b/x.ts", 'import { a } from "../../src/firmware.js";', true],
  ["sim/x.ts", 'import { a } from "../tools/cli/run.js";', true],
  ["sim/plant/x.ts", 'import { a } from "../../src/math/vector.js";', true],
  ["sim/campaign/x.ts", 'import { a } from "../../src/math/vector.js";', true],
  ["sim/plant/x.ts", 'import type { a } from "../../src/settings/schema.js";', true],
  ["sim/judge.ts", 'import { a } from "../src/mount/travel.js";', true],
  ["sim/axis-build.ts", 'import type { a } from "../src/mount/travel.js";', true],
  ["sim/machine.ts", 'import { a } from "../src/firmware.js";', false],
])("%s: %s refused is %s", async (filePath, code, isRefused) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.some(({ ruleId }) => ruleId?.endsWith("restricted-imports"))).toBe(isRefused);
});
