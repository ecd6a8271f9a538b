import { describe, expect, it } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import type { StepDirPins } from "../../../hal/drivers/board.js";
import { Device } from "./device.js";

const HOMED_MS = 400_000;
const PINS = devkit.axes[0].motor as StepDirPins;

function tracking(more = {}, firstTick = 0) {
  const device = new Device(more, firstTick);
  device.wait(HOMED_MS);
  expect(device.status.state).toBe("tracking");
  return device;
}

function watchSteps(device: Device) {
  const { pins } = device.machine.board;
  const seen = { net: 0, count: 0, turns: 0, closestMs: Infinity, leastSetupMs: Infinity };
  let stepMs = -Infinity;
  let turnMs = -Infinity;
  pins.at(PINS.direction).watch(() => {
    turnMs = device.time.exactMs;
    seen.turns++;
  });
  pins.at(PINS.step).watch((level) => {
    if (level !== 1) return;
    const nowMs = device.time.exactMs;
    seen.net += pins.at(PINS.direction).level === 1 ? 1 : -1;
    seen.count++;
    seen.closestMs = Math.min(seen.closestMs, nowMs - stepMs);
    seen.leastSetupMs = Math.min(seen.leastSetupMs, nowMs - turnMs);
    stepMs = nowMs;
  });
  return seen;
}

describe("the ESP32's image, frozen, on stand-ins for the SDK", () => {
  it.each([
    ["turns negative", 2 ** 31 - 100_000],
    ["passes zero", -100_000],
  ])("homes and tracks while the tick counter %s", (_, firstTick) => {
    const device = tracking({}, firstTick);
    expect(device.faceErrorMrad).toBeLessThan(0.2);
    expect(Math.abs(Date.parse(device.status.time) - device.time.nowMs)).toBeLessThan(300);
    expect(device.traced.filter((text) => text.startsWith("Fault"))).toEqual([]);
  });

  it("keeps its steps even while JavaScript stalls", () => {
    const device = tracking();
    device.ask("jog 20 0");
    device.wait(1000);
    const steps = watchSteps(device);
    device.loop.stall(300);
    device.wait(2000);
    expect(steps.count).toBe(1000);
    expect(steps.closestMs).toBeCloseTo(2, 2);
  });

  it.each([0.7, 11.37, 60])("measures a wind of %s m/s while JavaScript stalls", (mps) => {
    const device = tracking({ safety: { wind: { sensor: "anemometer", mpsPerHz: 0.05 } } });
    device.machine.wind.mps = mps;
    for (let s = 0; s < 5; s++) {
      device.wait(1000);
      // Between two ticks, which would else come late and count for longer.
      device.wait(100);
      device.loop.stall(200);
      device.wait(900);
    }
    expect(device.status.windMps).toBeCloseTo(mps, 1);
  });

  it("takes a long line that comes while JavaScript stalls", () => {
    const device = tracking();
    device.loop.stall(400);
    expect(device.ask("stow", { note: "x".repeat(900) }).ok).toBe(true);
  });

  it("refuses a line that overran the UART, and takes it when sent again", () => {
    const device = tracking();
    const { console } = device.machine.board;
    const lines: string[] = [];
    console.onLine = (line) => lines.push(line);
    device.loop.stall(500);
    const request = (id: number, command: string) =>
      JSON.stringify({ id, command, note: "x".repeat(1500) });
    console.type([request(1, "status"), request(2, "status"), request(3, "stow")].join("\n"));
    device.wait(4000);
    console.type("");
    device.wait(2000);
    const replies = lines
      .filter((line) => line.startsWith('{"id"'))
      .map((line) => JSON.parse(line));
    expect(replies.map((reply) => reply.ok)).toEqual([true, true, false]);
    expect(replies[2].error).toMatch(/garbled/);
    expect(device.status.mode).toBe("track");
    expect(device.ask("stow").ok).toBe(true);
  });

  it("keeps a setting through a restart, under keys that the flash takes", () => {
    const device = tracking();
    expect(device.ask("set mount.axis1.accelerationStepsPerSecond2 1500").ok).toBe(true);
    expect(device.ask("restart").ok).toBe(true);
    device.wait(HOMED_MS);
    expect(device.processor.resetReasons).toEqual(["Power-On", "Software"]);
    expect(device.ask("get mount.axis1.accelerationStepsPerSecond2").result.value).toBe(1500);
  });

  it("shows settings that lie in flash", () => {
    const { value } = tracking().ask("get").result;
    expect(value).toMatchObject({ site: { latitudeDeg: 37.1 }, aim: { keepOut: [] } });
  });

  it("restarts when the tick stalls, says why, and tracks again", () => {
    const device = tracking();
    const ticker = [...device.loop.timers].filter((t) => t.isScheduled && t.repeatMs === 1000);
    expect(ticker).toHaveLength(1);
    device.loop.Timer.clear(ticker[0]);
    device.wait(21_000);
    expect(device.processor.resetReasons).toEqual(["Power-On", "Software"]);
    device.wait(HOMED_MS);
    expect(JSON.stringify(device.ask("log").result)).toContain("the tick has stalled");
    expect(device.faceErrorMrad).toBeLessThan(0.2);
  });

  it("ends 1,000 reversals of 100 steps where it began, while the console is flooded", () => {
    const device = tracking();
    let requests = 0;
    const move = (deg: number) => {
      expect(device.ask(`move ${deg} 45`).ok).toBe(true);
      while (device.status.moving) requests++;
    };
    move(180);
    move(100);
    const steps = watchSteps(device);
    const { angleDeg } = device.machine.axes[0];
    requests = 0;
    for (let i = 0; i < 1000; i++) move(i % 2 === 0 ? 100 + (100 * 360) / 96000 : 100);
    expect(steps).toMatchObject({ net: 0, count: 100_000, turns: 1000 });
    expect(steps.leastSetupMs).toBeGreaterThanOrEqual(0.2);
    expect(device.machine.axes[0].angleDeg).toBeCloseTo(angleDeg, 9);
    expect(requests).toBeGreaterThan(5000);
  });
});
