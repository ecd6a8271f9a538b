import { describe, expect, it } from "vitest";
import type { Tamper } from "../rig/tcp-board.js";
import { ask, bareBoard, editDiagnostics, MEMORY, SLOW, storedOn } from "./support.js";
import { verified, when, workingMachine } from "./support.js";

const says = (text: string) => expect.stringContaining(text);
const IMPATIENT = ["--timeout", "0.5"];

async function failuresWith(tamper?: Tamper, machine = bareBoard(), ...flags: string[]) {
  const before = storedOn(machine);
  const { code, failed } = await verified(machine, tamper, ...flags);
  expect(storedOn(machine)).toEqual(before);
  expect(code).toBe(Object.keys(failed).length > 0 ? 1 : 0);
  return failed;
}

describe("the console's checks", SLOW, () => {
  it("fail if long lines are garbled, though a second try would get through", async () => {
    let isFirst = true;
    const failed = await failuresWith({
      toBoard(line) {
        if (line.length <= 128 || !isFirst) return line;
        isFirst = false;
        return `${line}\x01`;
      },
    });
    expect(failed).toEqual({ "long lines": says("a request of 136 bytes was refused") });
  });

  it("fail if a pasted line loses bytes and still parses", async () => {
    const failed = await failuresWith({
      toBoard: (line) =>
        line.startsWith("set") && line.length === 2048 ? line.replace(/\\u..../, "") : line,
    });
    expect(failed).toEqual({ "long lines": says("pasted line of 2,048 bytes did not read back") });
  });

  it("fail on one lost reply", async () => {
    let logs = 0;
    const fromBoard = (line: string) => (line.includes('"events"') && ++logs === 2 ? "" : line);
    expect(await failuresWith({ fromBoard }, bareBoard(), ...IMPATIENT)).toEqual({
      "mixed commands": 'no reply to "log"',
    });
  });

  it("fail if a bad command is obeyed", async () => {
    const failed = await failuresWith({ toBoard: (line) => line.replace("time noon", "time") });
    expect(failed).toEqual({ "mixed commands": 'a bad "time" was obeyed' });
  });

  it.each([
    ["crash", "the board reset (Software)"],
    ["hang", "the board reset (Task WDT)"],
  ] as const)("stop at a %s, and say so", async (kind, words) => {
    const machine = bareBoard();
    const tamper = when("jog", () => machine.processor[kind]());
    expect(await failuresWith(tamper, machine, ...IMPATIENT)).toEqual({
      "mixed commands": says(words),
    });
    expect(machine.processor.resetReasons).toHaveLength(2);
  });

  it("see a reset by the uptime alone", async () => {
    const machine = bareBoard();
    const tamper = when("jog", () => machine.processor.hang());
    tamper.fromBoard = (line) => (line.includes("has started") ? undefined : line);
    expect(await failuresWith(tamper, machine, ...IMPATIENT)).toEqual({
      "mixed commands": says("the board reset (Task WDT)"),
    });
  });
});

describe("the check for leaks", SLOW, () => {
  /** A board whose memory follows the count of jogs that it was sent. */
  function failuresIf(memoryAfter: (jogs: number) => Partial<typeof MEMORY>) {
    let jogs = 0;
    const memoryUse = () => ({ ...MEMORY, heapUsedBytes: 30_000, ...memoryAfter(jogs) });
    const toBoard = (line: string) => ((jogs += Number(line.includes("jog"))), line);
    return failuresWith({ toBoard }, bareBoard({ io: { memoryUse } }));
  }

  it.each([
    ["the system's heap", (jogs: number) => ({ systemFreeBytes: 150_000 - 270 * jogs })],
    ["JavaScript's", (jogs: number) => ({ heapUsedBytes: 30_000 + 270 * jogs })],
  ])("finds 270 bytes a jog in %s", async (_heap, memoryAfter) => {
    expect(await failuresIf(memoryAfter)).toEqual({ "mixed commands": says("memory leaks") });
  });

  it("lets pass what is set up once", async () => {
    expect(await failuresIf((jogs) => ({ heapUsedBytes: jogs > 5 ? 35_000 : 30_000 }))).toEqual({});
  });
});

describe("the checks of steps", SLOW, () => {
  const editResult = (change: object) =>
    editDiagnostics(
      ({ stepTest }) => stepTest?.running === false && Object.assign(stepTest, change),
    );

  it.each([
    [{ worstLateUs: 21 }, "21 µs late"],
    [{ stepsPerSecond: 39_900 }, "39,900 a second on two channels, not 40,000"],
    [{ steps: 79_999 }, "79,999 steps of 80,000"],
  ])("fail on %o", async (change, words) => {
    expect(await failuresWith(editResult(change))).toEqual({
      steps: says(words),
      "steps under load": says(words),
    });
  });

  it("pass at 20 µs", async () => {
    expect(await failuresWith(editResult({ worstLateUs: 20 }))).toEqual({});
  });

  it("fail if steps are late only while flash is written", async () => {
    const machine = bareBoard();
    let worstLateUs = 0;
    machine.board.flash.watch(() => (worstLateUs = 900));
    const tamper = {
      ...editDiagnostics(({ stepTest }) => stepTest && (stepTest.worstLateUs = worstLateUs)),
      toBoard: (line: string) => (line.includes("steptest") && (worstLateUs = 0), line),
    };
    expect(await failuresWith(tamper, machine)).toEqual({ "steps under load": says("900 µs") });
  });

  it("fail if the console loses bytes that come while flash is written", async () => {
    let isWriting = false;
    const toBoard = (line: string) => {
      const passed = isWriting ? `${line}\0` : line;
      isWriting = line.startsWith('{"command":"set');
      return passed;
    };
    expect(await failuresWith({ toBoard })).toEqual({ "steps under load": says("garbled") });
  });

  it("fail if a real motor's step was late", async () => {
    const tamper = editDiagnostics((result) => (result.worstStepLateUs = 101));
    expect(await failuresWith(tamper)).toEqual({ "motors' steps": says("101 µs") });
  });
});

describe("the margins", SLOW, () => {
  it.each([
    [{ heapUsedBytes: 60_001, stackPeakBytes: 8001 }],
    [{ systemLeastFreeBytes: 16_383, nativeStackPeakBytes: 10_001 }],
  ])("fail at %o", async (change) => {
    const machine = bareBoard({ io: { memoryUse: () => ({ ...MEMORY, ...change }) } });
    expect(Object.keys(await failuresWith({}, machine))).toEqual(["heaps", "stacks"]);
  });

  it("are not passed off as checked where there are no figures", async () => {
    const { code, skipped } = await verified(bareBoard({ io: {} }));
    expect([code, Object.keys(skipped)]).toEqual([0, ["motors' steps", "heaps", "stacks"]]);
  });
});

describe("the check of storage", SLOW, () => {
  it("fails if a restart loses what was written", async () => {
    const machine = bareBoard();
    const tamper = when("restart", () => machine.board.flash.entries.clear());
    expect(await failuresWith(tamper, machine)).toEqual({
      storage: "a setting was lost in a restart",
    });
  });

  it("fails, and names the loss, if the owner's settings go too", async () => {
    const machine = bareBoard();
    ask(machine, "set site.heightM 500");
    const tamper = when("restart", () => machine.board.flash.entries.clear());
    const { failed } = await verified(machine, tamper);
    expect(failed["left as found"]).toContain("not as it was: site");
  });

  it("fails, and names the loss, if the shots go", async () => {
    const machine = workingMachine();
    machine.firmware.shoot();
    const { failed } = await verified(
      machine,
      when("restart", () => ask(machine, "shots clear")),
    );
    expect(failed).toEqual({ "left as found": "not as it was: the shots" });
  });

  it("fails if the board only says that it restarts", async () => {
    const toBoard = (line: string) => line.replace('"restart"', '"status"');
    expect(await failuresWith({ toBoard }, bareBoard(), ...IMPATIENT)).toEqual({
      storage: "the board was not seen to start again",
    });
  });

  it("fails if the restart ends in the watchdog", async () => {
    const machine = bareBoard();
    const fromBoard = (line: string) => {
      if (line.includes("restarting")) setTimeout(() => machine.processor.hang());
      return line;
    };
    expect(await failuresWith({ fromBoard }, machine)).toEqual({ storage: says("Task WDT") });
  });
});
