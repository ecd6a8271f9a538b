import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Machine } from "../../sim/machine.js";
import { definitionFrom } from "../../tools/boards/board-file.js";
import { CATALOG } from "../../tools/boards/catalog.js";
import { fitConfig } from "../../tools/boards/fit-config.js";
import { boardPages } from "../../tools/boards/pages.js";
import { resolveBoard } from "../../tools/boards/resolve.js";
import { PACKAGE_ROOT } from "../../tools/cli/package-root.js";
import { configAt, SUN } from "../support/machine.js";

const names = CATALOG.map(({ board }) => board.name);
const NOON = Date.parse("2027-06-21T10:00Z");

describe("the boards", () => {
  it("are all in the catalog", () => {
    expect([...names].sort()).toEqual(readdirSync(join(PACKAGE_ROOT, "boards")).sort());
  });

  it.each(boardPages())("have current wiring pages (npm run docs): %#", ({ path, text }) => {
    expect(readFileSync(path, "utf8")).toBe(text);
  });

  it("pass the pin check with Wi-Fi, and warn only of the C3's clock bus", () => {
    const warnings = names.flatMap((name) => resolveBoard(name, true).warnings);
    expect(warnings).toEqual([
      expect.stringContaining("i2c.data: GPIO 2 is a strapping pin"),
      expect.stringContaining("i2c.clock: GPIO 8 is a strapping pin"),
    ]);
  });

  it.each(CATALOG)("home and track: $board.name", (definition) => {
    const { board } = definition;
    const { config } = fitConfig(configAt(37.1, -2.36, SUN), definition);
    const scenario = { motors: board.axes[0].motor.kind };
    const machine = new Machine({ config, board, scenario, startMs: NOON });
    const { status, plantDeg } = machine.runUntil(NOON + 900_000);
    expect(status.state).toBe("tracking");
    expect(Math.abs(plantDeg[0] - status.axis1Deg)).toBeLessThan(0.2);
    expect(Math.abs(plantDeg[1] - status.axis2Deg)).toBeLessThan(0.2);
  });
});

describe("a board's step timing", () => {
  const pins = { step: 25, direction: 26, enable: 27 };
  const boardWith = (motor: object) =>
    definitionFrom({
      version: 1,
      name: "roof",
      chip: "esp32",
      axes: [{ motor, homeSwitch: { pin: 32 } }],
    });
  const rowAt = (maxStepsPerSecond: number) =>
    configAt(37.1, -2.36, SUN, {
      kind: "single-axis",
      axis1: { maxStepsPerSecond, accelerationStepsPerSecond2: 1e6 },
    });

  it.each([
    [{}, 5, 200, 40000],
    [{ pulseUs: 30, directionSetupUs: 900 }, 30, 900, 13333],
  ])("reaches the pins, and bounds the speed: %j", (timing, pulseUs, setupUs, topSpeed) => {
    const { board } = boardWith({ ...pins, ...timing });
    const machine = new Machine({ config: rowAt(40000), board, startMs: NOON });
    const { pins: wires, time } = machine.board;
    const least = { level: Infinity, setup: Infinity };
    const rises: number[] = [];
    let [edgeMs, turnMs] = [0, 0];
    wires.at(pins.direction).watch(() => (turnMs = time.exactMs));
    wires.at(pins.step).watch((level) => {
      least.level = Math.min(least.level, 1000 * (time.exactMs - edgeMs));
      least.setup = Math.min(least.setup, 1000 * (time.exactMs - turnMs));
      edgeMs = time.exactMs;
      if (level === 1) rises.push(edgeMs);
    });
    expect(machine.runUntil(NOON + 30_000).status.positionTrusted).toBe(true);
    expect(least.level).toBeGreaterThanOrEqual(pulseUs);
    expect(least.setup - setupUs).toBeGreaterThanOrEqual(0);
    expect(least.setup - setupUs).toBeLessThan(2);
    const quickestMs = rises.slice(1000).reduce((ms, at, i) => Math.min(ms, at - rises[i]), 1e9);
    expect(1e6 / quickestMs / topSpeed).toBeCloseTo(1, 3);
  });

  it("refuses a speed that its pulses cannot reach, and a pulse for four wires", () => {
    expect(() => fitConfig(rowAt(20000), boardWith({ ...pins, pulseUs: 30 }))).toThrow(
      "must be 13333 or less with the 30 µs pulses",
    );
    expect(() => boardWith({ kind: "four-wire", coils: [1, 2, 3, 4], pulseUs: 5 })).toThrow(
      'does not apply to a "four-wire" motor',
    );
  });
});
