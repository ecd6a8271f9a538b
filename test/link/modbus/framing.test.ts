import { describe, expect, test } from "vitest";
import { crcOf } from "../../../src/link/modbus/crc.js";
import { readOf, rtuFrame, Site, tcpFrame, writeMany, writeOne } from "../../support/modbus.js";

const MARKER = readOf(40000, 2);
const SUNS = [3, 4, ...Buffer.from("SunS")];
const STOW = writeOne(40122, 1);

test("the CRC of 123456789 is the catalogued 0x4b37", () => {
  expect(crcOf(Buffer.from("123456789"), 9)).toBe(0x4b37);
});

describe("TCP", () => {
  test("takes requests in crumbs or in a heap, and answers in order", () => {
    const site = new Site();
    const master = site.connect();
    const heap = (pdu: number[]) => [1, 255, 0].flatMap((unit, id) => [...tcpFrame(pdu, unit, id)]);
    master.write(Uint8Array.from(heap(MARKER)));
    expect(site.hear(master, 50)).toEqual(heap(SUNS));
    site.lan.bytesPerWrite = 1;
    for (const byte of heap(MARKER)) {
      master.write(Uint8Array.of(byte));
      site.wait(3);
    }
    expect(site.hear(master, 100)).toEqual(heap(SUNS));
  });

  test.each([
    ["another protocol", [0, 1, 0, 1, 0, 6]],
    ["no function", [0, 1, 0, 0, 0, 1]],
    ["too long a frame", [0, 1, 0, 0, 0, 255]],
  ])("closes on %s", (_, header) => {
    const site = new Site();
    const master = site.connect();
    master.write(Uint8Array.from([...header, 1, ...STOW]));
    expect([site.hear(master), master.state]).toEqual([[], "closed"]);
    expect(site.machine.status.mode).toBe("track");
  });

  test("closes on a stalled request, an unread reply and a long silence", () => {
    const site = new Site();
    const [stalled, deaf, silent] = [site.connect(), site.connect(), site.connect()];
    stalled.write(tcpFrame(MARKER).subarray(0, 8));
    for (let i = 0; i < 40; i++) deaf.write(tcpFrame(readOf(40000, 125)));
    const open = (ms: number) => (site.wait(ms), site.lan.host("tracker").openSockets);
    expect([open(9000), open(3000), open(587_000), silent.state]).toEqual([3, 1, 1, "open"]);
    expect(open(18_000)).toBe(0);
  });

  test("keeps four connections, and a working master outlasts a rush of idle ones", () => {
    const site = new Site();
    const master = site.connect();
    master.write(tcpFrame(MARKER));
    site.hear(master, 5000);
    for (let i = 0; i < 50; i++) site.connect();
    expect(site.lan.host("tracker").openSockets).toBe(4);
    expect([site.ask(MARKER), master.state]).toEqual([SUNS, "open"]);
  });
});

describe.each([1200, 9600, 19_200, 38_400, 57_600, 115_200])("RTU at %i baud", (baud) => {
  const ms = 500 + 6e6 / baud;

  test.each([false, true])("passes frames longer than the FIFO, with echo %s", (echoes) => {
    const site = new Site({ modbus: { baud }, firstTick: 2 ** 31 - 600_100 });
    site.bus.echoes = echoes;
    const reply = site.say([rtuFrame(readOf(40000, 125))], ms);
    expect([reply.length, ...reply.subarray(3, 7)]).toEqual([255, ...Buffer.from("SunS")]);
    expect(reply).toEqual(rtuFrame([...reply.subarray(1, -2)]));
    const long = rtuFrame(writeMany(40000, Array(123).fill(0)));
    expect(site.say([long], ms)).toEqual(rtuFrame([0x90, 2]));
    expect(site.say([rtuFrame([17])], ms)).toEqual(rtuFrame([0x91, 1]));
  });

  test.each([false, true])("answers each of a run of equal writes once, with echo %s", (echoes) => {
    const site = new Site({ modbus: { baud } });
    site.bus.echoes = echoes;
    let bytes = 0;
    site.bus.onByte = () => ++bytes % 8 === 0 && bytes < 80 && site.bus.say(rtuFrame(STOW));
    site.bus.say(rtuFrame(STOW));
    site.wait(10_000);
    expect([bytes, site.machine.status.mode]).toEqual([80, "stow"]);
  });

  test("follows other units' talk, and takes no request from inside it", () => {
    const site = new Site({ modbus: { baud } });
    const talk = [
      rtuFrame(readOf(0, 4), 2),
      rtuFrame([3, 8, ...rtuFrame(STOW)], 2),
      rtuFrame([16, 0, 0, 0, 4, 8, ...rtuFrame(STOW)], 3),
      rtuFrame([16, 0, 0, 0, 4], 3),
      rtuFrame([43, 14, 1, 0], 4),
      rtuFrame([0xab, 1], 4),
      rtuFrame(STOW, 5),
      Uint8Array.of(0, 255),
    ];
    expect(site.say([...talk, rtuFrame(MARKER)], ms)).toEqual(rtuFrame(SUNS));
    expect(site.machine.status.mode).toBe("track");
  });
});

describe("RTU", () => {
  test("obeys a broadcast in silence, unless it sets the unit", () => {
    const site = new Site({ modbus: { rtu: "gps" } });
    expect(site.say([rtuFrame(STOW, 0)], 120_000)).toHaveLength(0);
    for (const pdu of [MARKER, writeOne(40068, 7)]) {
      expect(site.say([rtuFrame(pdu, 0)])).toHaveLength(0);
    }
    expect([site.machine.status.state, site.word(40068)]).toEqual(["stowed", 1]);
  });

  test("ignores a frame with any bit wrong, or cut short, and answers the next", () => {
    const site = new Site();
    for (let bit = 0; bit < 64; bit++) {
      const frame = rtuFrame(STOW);
      frame[bit >> 3] ^= 1 << (bit & 7);
      expect(site.say([frame], 100)).toHaveLength(0);
      expect(site.say([rtuFrame(STOW).subarray(0, bit >> 3)], 100)).toHaveLength(0);
      expect(site.say([rtuFrame(MARKER)], 100)).toEqual(rtuFrame(SUNS));
    }
    expect(site.machine.status.mode).toBe("track");
  });

  test("bears a pause in a frame", () => {
    const site = new Site();
    site.say([rtuFrame(MARKER).subarray(0, 3)], 25);
    expect(site.say([rtuFrame(MARKER).subarray(3)])).toEqual(rtuFrame(SUNS));
  });

  test("answers requests whose CRC ends in 0, and so is 0 a byte early", () => {
    const site = new Site();
    const writes = Array.from({ length: 4000 }, (_, i) => writeOne(40000, 15 * i));
    const tricky = writes.filter((pdu) => rtuFrame(pdu).at(-1) === 0);
    expect(tricky.length).toBeGreaterThan(2);
    for (const pdu of tricky) expect(site.say([rtuFrame(pdu)])).toEqual(rtuFrame([0x86, 2]));
  });
});
