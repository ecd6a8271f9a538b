import fc from "fast-check";
import { expect, test } from "vitest";
import {
  angle,
  readOf,
  rtuFrame,
  Site,
  tcpFrame,
  writeMany,
  writeOne,
} from "../../support/modbus.js";

const byte = fc.nat(255);
const word = fc.oneof(fc.nat(3), fc.nat(65535), fc.constant(0x8000));
const address = fc.oneof(
  fc.integer({ min: 39990, max: 40190 }),
  fc.constantFrom(40090, 40092, 40094, 40114, 40116, 40118, 40122, 40123),
);
const request = fc.oneof(
  fc.tuple(address, fc.nat(130)).map((args) => readOf(...args)),
  fc.tuple(address, word).map((args) => writeOne(...args)),
  fc.tuple(address, fc.array(word, { maxLength: 6 })).map((args) => writeMany(...args)),
  fc
    .tuple(fc.nat(95), fc.nat(365), fc.nat(3))
    .map(([el, az, mode]) => writeMany(40114, [...angle(el), ...angle(az), mode])),
  fc.array(byte, { minLength: 1, maxLength: 253, size: "max" }),
);
/** A whole frame, one with a byte changed or its end cut off, or noise. */
const damaged = (frameOf: (pdu: number[]) => Uint8Array) =>
  fc.oneof(
    fc.tuple(request, fc.nat(), fc.integer({ min: 1, max: 255 })).map(([pdu, at, flip]) => {
      const frame = frameOf(pdu);
      frame[at % frame.length] ^= flip;
      return frame;
    }),
    fc.tuple(request, fc.nat(6)).map(([pdu, cut]) => frameOf(pdu).slice(0, -1 - cut)),
    fc.uint8Array({ maxLength: 600, size: "max" }),
  );
const SEEDED = { seed: 9, numRuns: 1500 };
const SUNS = [3, 4, ...Buffer.from("SunS")];

function parked(allowWrites: boolean) {
  const site = new Site({ modbus: { baud: 115_200, allowWrites } });
  site.machine.firmware.commands.run("move 150 40");
  site.wait(60_000);
  return site;
}
const stepsOf = (site: Site) => site.machine.axes.map((axis) => axis.stepsMoved);

test("damaged RTU frames move nothing, though writes are allowed", () => {
  const site = parked(true);
  const before = stepsOf(site);
  for (const frames of fc.sample(fc.array(damaged(rtuFrame), { maxLength: 3 }), SEEDED)) {
    site.say(frames, 220);
    expect(site.say([rtuFrame(readOf(40000, 2))], 30)).toEqual(rtuFrame(SUNS));
  }
  expect(stepsOf(site)).toEqual(before);
});

test("damaged TCP streams move nothing while read-only, and leave no connection behind", () => {
  const site = parked(false);
  const before = stepsOf(site);
  const stream = fc.array(fc.oneof(damaged(tcpFrame), request.map(tcpFrame)), { maxLength: 3 });
  for (const frames of fc.sample(stream, SEEDED)) {
    const master = site.connect();
    for (const frame of frames) master.write(frame);
    expect(site.ask(readOf(40000, 2))).toEqual(SUNS);
    expect(site.lan.host("tracker").openSockets).toBeLessThanOrEqual(4);
  }
  site.wait(617_000);
  expect([stepsOf(site), site.lan.host("tracker").openSockets]).toEqual([before, 0]);
});

test("any request gets a reply, and only an accepted write changes anything", () => {
  const site = parked(true);
  const { commands } = site.machine.firmware;
  const run = commands.run.bind(commands);
  let orders = 0;
  commands.run = (line) => [run(line), orders++][0] as any;
  let accepted = 0;
  for (const pdu of fc.sample(request, SEEDED)) {
    const before = orders;
    const reply = site.ask(pdu, 255);
    expect(reply[0] & 127).toBe(pdu[0] & 127);
    if (reply[0] > 127) expect(reply).toEqual([reply[0], expect.toBeOneOf([1, 2, 3, 4])]);
    if (reply[0] === 6 || reply[0] === 16) accepted++;
    else expect(orders).toBe(before);
  }
  expect(accepted).toBeGreaterThan(30);
});

test("a master's moves are all obeyed while both links are flooded", () => {
  const site = new Site({ modbus: { baud: 115_200 }, mount: { axis1: {} } });
  const { machine } = site;
  const move = (deg: number) => {
    expect(site.write(40114, ...angle(45), ...angle(deg), 1)).toBe(0);
    while (machine.firmware.isMoving) site.wait(20);
  };
  move(180);
  move(100);
  const [axis] = machine.axes;
  const { angleDeg, stepsMoved } = axis;
  const masters = [site.connect(), site.connect(), site.connect()];
  const heap = Uint8Array.from(
    Array(8)
      .fill([...tcpFrame(readOf(40057, 125))])
      .flat(),
  );
  const bin = new Uint8Array(8192);
  const received = { tcp: 0, rtu: 0 };
  site.lan.bufferBytes = 10 * heap.length;
  site.bus.onByte = () => ++received.rtu % 255 === 0 && site.bus.say(rtuFrame(readOf(40057, 125)));
  site.bus.say(rtuFrame(readOf(40057, 125)));
  const flood = () => {
    for (const master of masters) {
      received.tcp += master.read(bin);
      master.write(heap);
    }
  };
  machine.board.time.inWorld(flood, 5, 5);
  for (let i = 0; i < 50; i++) move(i % 2 === 0 ? 100.375 : 100);
  expect(axis.stepsMoved - stepsMoved).toBe(5000);
  expect(axis.angleDeg).toBeCloseTo(angleDeg, 9);
  expect(received.tcp / 259).toBeGreaterThan(1500);
  expect(received.rtu / 255).toBeGreaterThan(250);
});
