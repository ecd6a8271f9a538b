import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DAY_MS, localMidnight } from "../../sim/simulate.js";
import { stretchesOn, type Engine } from "../../tools/xs/engines.js";
import { describeXs } from "../support/xs.js";

const config = JSON.parse(
  readFileSync(new URL("../../examples/heliostat.json", import.meta.url), "utf8"),
);
const midnightMs = localMidnight(Date.UTC(2027, 5, 21), config.site.longitudeDeg);
const STEP_DEG = 360 / 96000;

async function run(engine: Engine, options: any, durationMs: number) {
  const all = [];
  for await (const stretch of stretchesOn(engine, options, durationMs)) all.push(stretch);
  return {
    ...all.at(-1)!,
    samples: all.flatMap(({ samples }) => samples),
    events: all.flatMap(({ events }) => events),
  };
}

async function expectSame(options: any, durationMs: number) {
  const [xs, node] = await Promise.all([
    run("xs", options, durationMs),
    run("node", options, durationMs),
  ]);
  const labels = ({ samples }: typeof xs) => samples.map((s) => `${s.timeMs} ${s.status.state}`);
  const angles = ({ samples }: typeof xs) =>
    samples.flatMap(({ status, plantDeg }) => [status.axis1Deg, status.axis2Deg, ...plantDeg]);
  expect(xs.samples).toHaveLength(durationMs / 10000);
  expect(labels(xs)).toEqual(labels(node));
  const expected = angles(node);
  const apart = angles(xs).filter((deg, i) => !(Math.abs(deg - expected[i]) <= 1.001 * STEP_DEG));
  expect(apart).toEqual([]);
  expect(xs.events).toEqual(node.events);
  expect(xs.flashWrites).toBe(node.flashWrites);
  expect(xs.violations).toEqual(node.violations);
  return xs;
}

describeXs("the whole firmware on XS", () => {
  test("a day gives Node's log, within one step on every row", async () => {
    const { samples } = await expectSame({ config, startMs: midnightMs }, DAY_MS);
    expect(samples.filter(({ status }) => status.state === "tracking").length).toBeGreaterThan(
      5000,
    );
  });

  test("so does a checked scenario with a power cut, a crash and console commands", async () => {
    const events = [
      { at: "10:06", kind: "console", line: "jog 0.5 0" },
      { at: "10:06", kind: "console", line: "set site.latitudeDeg 30" },
      { at: "10:07", kind: "console", line: "track nowhere☀" },
      { at: "10:08", kind: "power-cut", forS: 20 },
      { at: "10:15", kind: "crash" },
    ];
    const scenario = { from: "10:00", events };
    const options = { config, scenario, startMs: midnightMs + 36e6, isChecked: true };
    const xs = await expectSame(options, 1500_000);
    // The wrong latitude takes the face off its aim, which the checks must notice.
    expect(xs.violations).toContainEqual(expect.objectContaining({ invariant: "trust" }));
    expect(xs.events.map(({ message }) => message).join("\n")).toMatch(/☀\n.*Refused[^]*Crashed/);
  });
});
