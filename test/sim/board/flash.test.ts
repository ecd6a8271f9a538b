import { describe, expect, it } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import { VirtualBoard } from "../../../sim/board/virtual-board.js";

function poweredBoard() {
  const board = new VirtualBoard(devkit, 0, { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 });
  const io = board.powerOn();
  const store = io.keyValue.open({ path: "test" });
  return { board, io, write: (bytes: number) => store.write("key", new ArrayBuffer(bytes)) };
}

describe("a write to the virtual flash", () => {
  it.each([
    [[100], 1],
    [[1000, 1000], 10],
    [[4000], 66],
  ])("of %j bytes holds the firmware's timers for %s ms, but not the world's", (sizes, ms) => {
    const { board, io, write } = poweredBoard();
    const firedMs: Record<string, number> = {};
    io.Timer.set(() => (firedMs.firmware = board.time.nowMs), 0);
    board.time.inWorld(() => (firedMs.world = board.time.nowMs), 0);
    sizes.forEach(write);
    board.time.runUntil(1000);
    expect(firedMs).toEqual({ world: 0, firmware: ms });
  });

  it("holds the UART's callback, and costs it no byte", () => {
    const { board, io, write } = poweredBoard();
    const uart = new io.Uart(devkit.console!);
    const calls: number[][] = [];
    uart.onReadable = () => calls.push([board.time.nowMs, uart.read(new Uint8Array(1000))]);
    board.console.type("x".repeat(599));
    write(4000);
    board.time.runUntil(1000);
    expect(calls).toEqual([[66, 600]]);
  });

  it("holds up nothing after a reset", () => {
    const { board, write } = poweredBoard();
    write(4000);
    board.halt();
    expect(board.time.stallMs).toBe(0);
  });
});

it("counts the writes to each key", () => {
  const { board, io, write } = poweredBoard();
  [1, 2].forEach(write);
  io.keyValue.open({ path: "other" }).write("key", new ArrayBuffer(1));
  expect(Object.fromEntries(board.flash.writesByKey)).toEqual({ "test/key": 2, "other/key": 1 });
});
