import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

async function breaks(rule: string, code: string, filePath = "src/link/x.ts") {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.some(({ ruleId }) => ruleId?.endsWith(rule));
}

test.each([
  "const A = /a/;",
  'const A = new RegExp("a");',
  'export default { list: [RegExp("a")] };',
  "class A { static b = /a/; }",
  "class A { static { this.b = /a/; } }",
  "const A = (() => /a/)();",
  'const A = ["a"].map((text) => new RegExp(text));',
  "function inner() { return /a/; } const outer = () => inner(); const A = outer();",
  "class A { b = /a/; } const a = new A();",
  "class A { static make() { return /a/; } } const a = A.make();",
])("a RegExp made at import is refused: %s", async (code) => {
  expect(await breaks("no-preloaded-regexp", code)).toBe(true);
});

test.each([
  "export function f(text) { return /a/.test(text) || f(text); }",
  "class A { b = /a/; } export const make = () => new A();",
  "const f = () => /a/; export const TABLE = Object.freeze({ f, run() { return /b/; } });",
])("one made later is allowed: %s", async (code) => {
  expect(await breaks("no-preloaded-regexp", code)).toBe(false);
});

test.each([
  ["hal/drivers/x.ts", true],
  ["boards/b/x.ts", true],
  ["tools/x.ts", false],
])("%s is held to the chip's rules: %s", async (path, isHeld) => {
  expect(await breaks("no-preloaded-regexp", "const A = /a/;", path)).toBe(isHeld);
  expect(await breaks("no-restricted-properties", "JSON.stringify(a);", path)).toBe(isHeld);
});
