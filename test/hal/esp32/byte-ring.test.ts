import { expect, it } from "vitest";
import { Life } from "../../../sim/board/life.js";
import { uartClass, type SerialPeer } from "../../../sim/board/serial.js";
import { VirtualTime } from "../../../sim/board/virtual-time.js";
import { Random } from "../../../sim/plant/random.js";
import { describeHostC } from "../../support/host-c.js";

/** Bytes arrive, are lost, read, discarded, written, or sent down the line. */
type Action = readonly ["a" | "l" | "r" | "d" | "w" | "s", number];

const hex = (bytes: ArrayLike<number>) => Buffer.from(Uint8Array.from(bytes)).toString("hex");
const counting = (first: number, length: number) =>
  Uint8Array.from({ length }, (_, i) => 1 + ((first + i) % 251));

/** What byte-ring.c prints, from the simulator's UART. At 10,000 baud a byte takes 1 ms. */
function model(actions: Action[]) {
  const time = new VirtualTime(0);
  const sent: number[] = [];
  const lines: string[] = [];
  let arriving = new Uint8Array();
  const peer: SerialPeer = {
    receive(_, most, push) {
      arriving.subarray(0, most).forEach((byte) => push(byte));
      arriving = new Uint8Array();
    },
    send: (byte) => sent.push(byte),
  };
  const Uart = uartClass(time, new Life(), () => peer);
  const uart = new Uart({ port: 0, baud: 10_000, receive: 3, transmit: 1 });
  const total = { arrived: 0, written: 0 };
  for (const [action, count] of actions) {
    if (action === "a") {
      arriving = counting(total.arrived, count);
      total.arrived += count;
      time.nowMs++;
      // Puts them in the ring at once, without waiting for the interrupt.
      uart.read(new Uint8Array(0));
      lines.push(hex(sent.splice(0, 1)));
    } else if (action === "r") {
      const buffer = new Uint8Array(count);
      lines.push(hex(buffer.subarray(0, uart.read(buffer))));
    } else if (action === "w") {
      const taken = uart.write(counting(total.written, count));
      total.written += taken;
      lines.push(String(taken));
    } else if (action === "s") {
      time.nowMs += count;
      lines.push(hex(sent.splice(0, count)));
    } else uart.discard();
  }
  return lines;
}

const FILES = ["hal/esp32/logic/byte-ring.c", "test/hal/esp32/byte-ring.c"];

describeHostC("the UART's rings, in C", FILES, (run) => {
  const play = (actions: Action[]) => run(actions.flat().join(" ")).split("\n").slice(0, -1);

  it("keep 4,095 bytes, and one zero for all that follow until there is room", () => {
    const [full, after] = play([
      ["a", 5000],
      ["r", 9999],
      ["a", 3],
      ["r", 9999],
    ]);
    expect(full).toBe(`${hex(counting(0, 4095))}00`);
    expect(after).toBe(hex(counting(5000, 3)));
  });

  it("mark an overrun of the chip's own buffer once, where it happened", () => {
    expect(
      play([
        ["a", 2],
        ["l", 0],
        ["l", 0],
        ["a", 1],
        ["r", 9],
      ]),
    ).toEqual(["01020003"]);
  });

  it("take 1,024 bytes to send, and refuse the rest", () => {
    expect(
      play([
        ["w", 2000],
        ["w", 1],
        ["s", 2],
        ["w", 9],
      ]),
    ).toEqual(["1024", "0", "0102", "2"]);
  });

  it.each([1, 2, 3, 4, 5])("agree with the simulator on random traffic, seed %s", (seed) => {
    const random = new Random(seed);
    const actions = Array.from({ length: 1500 }, (): Action => {
      const action = random.chance(0.02) ? "d" : random.pick(["a", "r", "w", "s"]);
      return [action, random.whole(0, random.pick([2, 130, 5000]))];
    });
    // An arrival takes the model 1 ms, in which one byte leaves.
    const timed = actions.flatMap((each): Action[] =>
      each[0] === "a" ? [each, ["s", 1]] : [each],
    );
    const lines = play(timed);
    expect(lines).toEqual(model(actions));
    expect(lines.filter((line) => /^(..)+00/.test(line)).length).toBeGreaterThan(3);
  });
});
