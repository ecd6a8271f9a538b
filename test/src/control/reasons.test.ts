import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { REASONS } from "../../../src/control/reasons.js";

const page = readFileSync("docs/states.md", "utf8");

test("the manual has one row for each reason code", () => {
  const rows = [...page.matchAll(/^\| `([a-z-]+)` /gm)].map(([, code]) => code);
  expect(rows.sort()).toEqual(Object.keys(REASONS).sort());
});

test("every code fits its twelve Modbus registers", () => {
  expect(Object.keys(REASONS).filter((code) => code.length > 24)).toEqual([]);
});
