import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { MAX_JSON_DEPTH, MAX_JSON_VALUES, scanJson } from "../../../src/link/json-input.js";
import { SCHEMA } from "../../../src/settings/schema.js";
import { rig } from "./rig.js";

function depthOf(value) {
  if (typeof value !== "object" || value === null) return 0;
  return 1 + Math.max(0, ...Object.values(value).map(depthOf));
}

function pathsIn(value, path: any[] = []) {
  if (typeof value !== "object" || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((item, i) => pathsIn(item, [...path, i]));
  return Object.keys(value).flatMap((k) => [[...path, k], ...pathsIn(value[k], [...path, k])]);
}

test("the scan finds every name and the true depth of any JSON", () => {
  const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom('"[', "\\", "{,:"));
  const tree = fc.letrec((tie) => ({
    value: fc.oneof(
      text,
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(text, tie("value"), { maxKeys: 2 }),
    ),
  })).value;
  const property = fc.property(tree, fc.nat(6), (inner, wraps) => {
    let value = inner;
    for (let i = 0; i < wraps; i++) value = [value];
    const paths: unknown[] = [];
    const scan = () => scanJson(JSON.stringify(value), { onName: (p) => paths.push([...p]) });
    if (depthOf(value) > 6) return void expect(scan).toThrow(/nested more than 6 deep/);
    scan();
    expect(paths).toEqual(pathsIn(value));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("every setting is within the limits", () => {
  const depth = (field) => {
    if (field.type === "list") return 1 + depth(field.item);
    return field.type === "group" ? 1 + Math.max(...Object.values(field.fields).map(depth)) : 0;
  };
  expect(depth(SCHEMA)).toBeLessThanOrEqual(MAX_JSON_DEPTH);
  const values = (field) => {
    if (field.type === "list") return 1 + field.maxItems * values(field.item);
    const inner = field.type === "group" ? Object.values(field.fields).map(values) : [];
    return inner.reduce((sum, each) => sum + each, 1);
  };
  expect(values(SCHEMA)).toBeLessThanOrEqual(MAX_JSON_VALUES);
});

test.each([
  [0, 319],
  [",[{", 319],
  [[], 159],
  [{ a: 0 }, 159],
])("a list may hold %j %i times, and no more", (item, most) => {
  const scan = (count) => () => scanJson(JSON.stringify(Array(count).fill(item)), {});
  expect(scan(most)).not.toThrow();
  expect(scan(most + 1)).toThrow("more than 320 values");
});

test("a request with a long list is refused under its own id", () => {
  const line = `{"id":7,"command":"status","more":[${Array(900).fill(0)}]}`;
  const error = "The JSON has more than 320 values.";
  expect(rig().type(line)).toContain(JSON.stringify({ id: 7, ok: false, error }));
});

test.each([
  ['set {"site": {"novel": 1}}', /site.novel: is not a setting/],
  ['set {"novel"}', /novel: is not a setting/],
  ['set aim.targets [{}, {"novel": 1}]', /aim.targets.1.novel: is not a setting/],
  ['calibration load {"axis1": {"novel": 1}}', /calibration.axis1.novel: is not/],
  ['set {"aim.targetEnuM.007": "novel"}', /last place is 2/],
  ['set aim.targetEnuM.3 ["novel"]', /last place is 2/],
  ['set aim.targetEnuM [[[[[[["novel"]]]]]]]', /nested more than 6/],
  [`set aim.targetEnuM [${"0,".repeat(1000)}"novel"]`, /more than 320 values/],
])("%s is refused before the engine parses it", (line, message) => {
  const { commands } = rig().machine.firmware;
  const parse = vi.spyOn(JSON, "parse");
  onTestFinished(() => parse.mockRestore());
  expect(() => commands.run(line)).toThrow(message);
  expect(parse.mock.calls.filter(([text]) => /^[[{].*novel/.test(text))).toEqual([]);
});
