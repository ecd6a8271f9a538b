import { expect, test, vi } from "vitest";
import { MORNING, rig } from "./rig.js";

test.each([
  ["steptest", 40000],
  ["steptest 7001", 7001],
  ["steptest 10", 10],
])("`%s` times two seconds of steps, and moves nothing", (command, speed) => {
  const { machine, ask, wait } = rig({ firmwareConfig: undefined });
  expect(ask("diagnostics").stepTest).toBeNull();
  expect(ask(command)).toEqual({ running: true });
  wait(1);
  const { stepTest } = ask("diagnostics");
  expect(stepTest).toMatchObject({ running: false, steps: 2 * speed, worstLateUs: 0 });
  expect(stepTest.stepsPerSecond / speed).toBeCloseTo(1, 3);
  expect(machine.axes.map((axis) => axis.stepsMoved)).toEqual([0, 0]);
});

test("a step test is refused while one runs, or at a speed out of range, and can be repeated", () => {
  const { machine, ask, wait } = rig();
  for (const speed of ["9", "40001", "100.5"]) {
    expect(() => ask(`steptest ${speed}`)).toThrow("from 10 to 40000");
  }
  machine.firmware.commands.run("steptest 100");
  expect(() => ask("steptest")).toThrow("still running");
  for (const speed of [200, 300, 400]) {
    wait(1);
    ask(`steptest ${speed}`);
    wait(1);
    expect(ask("diagnostics").stepTest.steps).toBe(2 * speed);
  }
});

test("`diagnostics` tells the build, and how long ago and why it started", () => {
  const { machine, ask, wait } = rig();
  wait(100.5);
  expect(ask("diagnostics")).toMatchObject({
    built: new Date(MORNING).toISOString(),
    uptimeS: 100,
  });
  machine.inject({ kind: "hang" });
  wait(10);
  expect(ask("diagnostics")).toMatchObject({ resetReason: "Task WDT", uptimeS: 4 });
});

test("an RTC that does not answer is not tried again during a step test", () => {
  const { machine, wait } = rig({ firmwareConfig: undefined });
  machine.board.rtc.busFault = "floats";
  const read = vi.spyOn(machine.board.rtc, "read");
  wait(9);
  read.mockClear();
  machine.firmware.commands.run("steptest 100");
  wait(1.9);
  expect(read).not.toHaveBeenCalled();
  wait(0.5);
  expect(read).toHaveBeenCalled();
});

test("a person sees the name of each figure", () => {
  const { type } = rig({ firmwareConfig: undefined });
  type("steptest 10");
  expect(type("diagnostics")).toEqual(
    expect.arrayContaining(["stepTest:", "  steps: 20", "  stepsPerSecond: 10"]),
  );
});
