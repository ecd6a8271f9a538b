/** The console at the speed of its wire, through the virtual board's UART. */
import { describe, expect, test } from "vitest";
import { rig } from "./rig.js";

const BYTES_A_SECOND = 11_520;

const padded = (start: string, end: string) => start + end.padStart(2048 - start.length);
const repliesIn = (lines: string[]) =>
  lines.filter((line) => line.startsWith('{"id"')).map((line) => JSON.parse(line));

function tracking() {
  const made = rig();
  made.wait(900);
  return made;
}

describe.each([
  ["at rest", "stop"],
  ["in a slew", "move 280 20"],
])("%s", (_, order) => {
  test("the longest lines, pasted back to back, are all obeyed in order", () => {
    const { ask, type } = tracking();
    ask(order);
    const lines = [1, 2, 3, 4].map((n) => padded("calibration load {", `"skewDeg": 0.${n}}`));
    const printed = type(lines.map((line) => `${line}\r\nget calibration.skewDeg`).join("\r\n"));
    expect(printed.filter((line) => /^(0\.\d|Refused)/.test(line))).toEqual([
      "0.1",
      "0.2",
      "0.3",
      "0.4",
    ]);
    expect(
      printed.filter((line) => line.includes("load {")).map((line) => line.slice(-2048)),
    ).toEqual(lines);
    expect(ask("status").moving).toBe(order !== "stop");
  });

  test("a hundred requests at once, with replies longer than the send buffer, are answered", () => {
    const { ask, type, wait } = tracking();
    const { text } = ask("help");
    ask(order);
    const ids = Array.from({ length: 100 }, (_, id) => id);
    const printed = type(ids.map((id) => JSON.stringify({ id, command: "help" })).join("\n"));
    wait(20);
    expect(text.length).toBeGreaterThan(1024);
    expect(repliesIn(printed)).toEqual(ids.map((id) => ({ id, ok: true, result: { text } })));
  });
});

test("a line may have 2,048 bytes of any kind, and no more", () => {
  const { type } = rig();
  const line = `{"id":5,"command":"time","x":"${"é%".repeat(672)}"}`;
  expect(Buffer.byteLength(line)).toBe(2048);
  expect(repliesIn(type(`${line}\n${line} `))).toMatchObject([
    { id: 5, ok: true },
    { id: 5, error: expect.stringMatching(/at most 2048 bytes/) },
  ]);
});

test("a line with lost bytes is refused whole, though each part would be an order", () => {
  const { machine, type } = tracking();
  const printed = type('move 200\x00 30\n\x00stow\n{"id":3,"command":"st\x00ow"}');
  expect(printed.filter((line) => line.includes("garbled"))).toHaveLength(3);
  expect(repliesIn(printed)).toMatchObject([{ id: 3, ok: false }]);
  expect(machine.status.mode).toBe("track");
});

test.each([
  ["help\nx\n\nmove 280 20\n", "stop"],
  ["get\n\x01junk\njog 0.1 0\n", " STOP "],
  ['{"id":1,"command":"help"}\n{"id":2,"command":"move 280 20"}\n', '{"command":"stop"}'],
])("in a flood of %j, %s acts at once and stands", (junk, stop) => {
  const { machine, ask, type, wait } = tracking();
  ask("move 280 20");
  const flood = (seconds: number, text: string) =>
    text.repeat(Math.floor((seconds * BYTES_A_SECOND) / text.length));
  const printed = type(`${flood(5, junk)}${stop}\n${flood(5, "help\n")}`);
  wait(2.9);
  expect([machine.firmware.isMoving, machine.firmware.isHeld]).toEqual([true, false]);
  wait(0.25);
  expect(machine.firmware.isHeld).toBe(true);
  const { stepsMoved } = wait(1);
  // What waits is bounded, so it is soon answered.
  wait(25);
  expect(printed.join()).toMatch(/overtaken/);
  expect(printed.join()).toMatch(/some were dropped/);
  expect(ask("status").state).toBe("stopped");
  expect(wait(1).stepsMoved).toEqual(stepsMoved);
  expect(ask("stow").state).toBe("stowing");
});

test("a stop that need not wait leaves the orders round it alone", () => {
  const { machine, type } = tracking();
  expect(type("stow\nstop\nresume").join()).not.toMatch(/Refused/);
  expect(machine.status.state).toBe("stowing");
});
