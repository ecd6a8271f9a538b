import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { MAX_JSON_DEPTH, scanJson } from "../../../src/link/json-input.js";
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

test("every setting is within the limit", () => {
  const depth = (field) => {
    if (field.type === "list") return 1 + depth(field.item);
    return field.type === "group" ? 1 + Math.max(...Object.values(field.fields).map(depth)) : 0;
  };
  expect(depth(SCHEMA)).toBeLessThanOrEqual(MAX_JSON_DEPTH);
});

test.each([
  ['set {"site": {"novel": 1}}', /site.novel: is not a setting/],
  ['set {"novel"}', /novel: is not a setting/],
  ['set aim.targets [{}, {"novel": 1}]', /aim.targets.1.novel: is not a setting/],
  ['calibration load {"axis1": {"novel": 1}}', /calibration.axis1.novel: is not/],
  ['set {"aim.targetEnuM.007": "novel"}', /last place is 2/],
  ['set aim.targetEnuM.3 ["novel"]', /last place is 2/],
  ['set aim.targetEnuM [[[[[[["novel"]]]]]]]', /nested more than 6/],
])("%s is refused before the engine parses it", (line, message) => {
  const { commands } = rig().machine.firmware;
  const parse = vi.spyOn(JSON, "parse");
  onTestFinished(() => parse.mockRestore());
  expect(() => commands.run(line)).toThrow(message);
  expect(parse.mock.calls.filter(([text]) => /^[[{].*novel/.test(text))).toEqual([]);
});
