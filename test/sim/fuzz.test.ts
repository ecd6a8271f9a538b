import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PacedLine } from "../../sim/board/paced-line.js";
import type { SerialPeer } from "../../sim/board/serial.js";
import { Machine } from "../../sim/machine.js";
import { NmeaDecoder } from "../../src/clock/nmea.js";
import { LineEditor } from "../../src/link/line-editor.js";
import { configAt, SUN } from "../support/machine.js";

const START_MS = Date.parse("2027-06-21T09:00:00Z");
const COARSE = { stepsPerTurn: 9600 };
const config = configAt(37, -2, SUN, { axis1: COARSE, axis2: COARSE });
const SENTENCES = [
  "GNRMC,090000.00,A,3700.00000,N,00200.00000,W,0.012,,210627,,,A",
  "GNGGA,090000.00,3700.00000,N,00200.00000,W,1,08,0.95,0.0,M,0.0,M,,",
  "GNZDA,090000.00,21,06,2027,00,00",
];
const bytes = (maxLength: number) => fc.uint8Array({ maxLength, size: "max" });

/** Damaged before the checksum is taken, so that the damage gets past it. */
const damagedSentence = fc
  .tuple(
    fc.constantFrom(...SENTENCES),
    fc.array(fc.tuple(fc.nat(60), fc.nat(3), fc.stringMatching(/^[-0-9.,AVNSEW]{0,12}$/)), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(([sentence, edits]) => {
    const body = edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
      sentence,
    );
    const sum = Buffer.from(body).reduce((a, b) => a ^ b, 0);
    return Buffer.from(`$${body}*${sum.toString(16).toUpperCase().padStart(2, "0")}\r\n`);
  });

/** Homed, and tracking or stowed. A crash of the firmware throws out of `wait`. */
function settled(order: string, options = {}) {
  const machine = new Machine({ config, startMs: START_MS, ...options });
  const wait = (seconds: number) => machine.runUntil(machine.board.time.nowMs + 1000 * seconds);
  wait(200);
  machine.firmware.commands.run(order);
  wait(200);
  return { machine, wait };
}

/** A peer that sends whatever is put in `queue`, as fast as the UART takes it. */
function babbler() {
  const queue: number[] = [];
  const peer = {
    receive: (_, room, push) => queue.splice(0, room).forEach((byte) => push(byte)),
  };
  return { queue, peer };
}

test("noise on the console moves nothing, stores nothing, and leaves it listening", () => {
  const printed: number[] = [];
  let wire!: PacedLine;
  const peer: SerialPeer = {
    receive: (...args) => wire.receive(...args),
    send: (byte) => printed.push(byte),
  };
  const { machine, wait } = settled("stow", {
    wired(time) {
      wire = new PacedLine(time, 115_200, () => peer.onArrival?.());
      return { console: peer };
    },
  });
  const before = [wait(1).stepsMoved, machine.board.flash.writes];
  const line = fc.oneof(
    bytes(3000),
    fc.oneof(fc.json(), fc.string({ size: "medium" })).map(Buffer.from),
  );
  for (const noise of fc.sample(line, { seed: 115200, numRuns: 200 })) {
    wire.carry([...noise, 10]);
    wait(4);
  }
  printed.length = 0;
  wire.carry(Buffer.from("status\n"));
  expect([wait(5).stepsMoved, machine.board.flash.writes]).toEqual(before);
  expect(Buffer.from(printed).toString()).toContain("stow");
});

test("damaged NMEA never moves the clock, or the mount off its path", () => {
  const { queue, peer } = babbler();
  const [noisy, quiet] = [settled("track", { wired: () => ({ gps: peer }) }), settled("track")];
  for (const noise of fc.sample(fc.oneof(damagedSentence, bytes(200)), {
    seed: 183,
    numRuns: 1500,
  })) {
    queue.splice(0, Infinity);
    for (let i = 0; i < 5; i++) {
      queue.push(...noise);
      noisy.wait(0.2);
    }
    const [a, b] = [noisy.wait(0), quiet.wait(1)];
    expect(Math.abs(noisy.machine.firmware.clock.now() - a.timeMs)).toBeLessThan(100);
    a.plantDeg.forEach((deg, axis) => expect(Math.abs(deg - b.plantDeg[axis])).toBeLessThan(0.08));
  }
});

test("the NMEA decoder gives a possible place and time, or none", () => {
  const decoder = new NmeaDecoder(START_MS);
  const property = fc.property(damagedSentence, (sentence) => {
    if (decoder.decode(sentence, 0, sentence.length) < 0) return;
    const { latitudeDeg, longitudeDeg, timeMs } = decoder;
    expect(Math.abs(latitudeDeg) > 90 || Math.abs(longitudeDeg) > 180).toBe(false);
    expect(timeMs < START_MS - 86_400_000 || timeMs > Date.UTC(10000, 0)).toBe(false);
  });
  fc.assert(property, { seed: 183, numRuns: 4000 });
});

test("8 MB with no end of line leave the console's and the GPS's readers no bigger", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const [decoder, editor] = [new NmeaDecoder(START_MS), new LineEditor()];
  const blocks = fc
    .sample(bytes(2000), { seed: 8, numRuns: 40 })
    .map((block) => block.map((byte) => 37 + (byte % 90)));
  decoder.decode(Buffer.from("$"), 0, 1);
  const heapAfter = (total: number) => {
    for (let fed = 0, i = 0; fed < total; fed += blocks[i++ % 40].length) {
      const block = blocks[i % 40];
      decoder.decode(block, 0, block.length);
      editor.feed(block, 0, block.length, []);
    }
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = heapAfter(1e6);
  expect(heapAfter(8e6) - before).toBeLessThan(1e6);
  expect([editor.isEnded, decoder.timeMs]).toEqual([false, NaN]);
});

test("any damage to flash leaves it on the Sun or still, and never crashing", () => {
  const damage = fc.oneof(
    bytes(80).map((junk) => () => junk),
    fc.nat(200).map((length) => (old: Uint8Array) => old.slice(0, length)),
    fc.tuple(fc.nat(), fc.nat(255)).map(
      ([at, byte]) =>
        (old: Uint8Array) =>
          old.with(at % old.length, byte),
    ),
    fc.constantFrom(0, 255).map((byte) => (old: Uint8Array) => old.slice().fill(byte)),
  );
  const { machine: used, wait: waitUsed } = settled("track");
  for (const line of ["shot", "set site.heightM 20", "set site.heightM 30"])
    used.firmware.commands.run(line);
  const { normal } = waitUsed(120);
  const property = fc.property(
    fc.array(fc.option(damage, { freq: 3 }), { minLength: 24, maxLength: 24 }),
    (damages) => {
      const machine = new Machine({ config, startMs: START_MS });
      const { entries } = machine.board.flash;
      machine.processor.powerOff();
      [...used.board.flash.entries].forEach(([key, value], i) => {
        entries.set(
          key,
          Uint8Array.from(damages[i]?.(new Uint8Array(value)) ?? new Uint8Array(value)).buffer,
        );
      });
      machine.processor.powerOn();
      const { status, stepsMoved, normal: got } = machine.runUntil(used.board.time.nowMs);
      for (const line of ["log", "shots", "status"]) machine.firmware.commands.run(line);
      if (status.state === "unconfigured") expect(stepsMoved).toEqual([0, 0]);
      else {
        expect(status.state).toBe("tracking");
        expect(Math.hypot(...Object.keys(got).map((key) => got[key] - normal[key]))).toBeLessThan(
          0.003,
        );
      }
      expect(entries.size).toBeLessThanOrEqual(used.board.flash.entries.size + 4);
    },
  );
  fc.assert(property, { seed: 3072, numRuns: 40 });
});
