import { expect, test } from "vitest";
import { rig } from "./rig.js";
import { rmc } from "./sentences.js";

const BAUDS = [4800, 9600, 14_400, 19_200, 38_400, 57_600, 115_200];
/** The receiver's bursts start 60 ms into the second, the firmware allows 50, and polls every 30. */
const TOLERANCE_MS = 40;

function gpsRig(receiver: object, baud = 9600) {
  const made = rig({ hasRtc: false, baud });
  Object.assign(made.receiver, receiver);
  return made;
}

test.each(BAUDS.flatMap((baud) => [false, true].map((hasLongBursts) => ({ baud, hasLongBursts }))))(
  "finds a receiver with %j",
  (receiver) => {
    const { clock, gps, notes, run } = gpsRig(receiver);
    run(60);
    expect(run(900)).toBeLessThanOrEqual(TOLERANCE_MS);
    expect([clock.source, gps.baud, notes]).toEqual([
      "gps",
      receiver.baud,
      ["Time comes from GPS."],
    ]);
  },
);

test.each(BAUDS)("at %i baud, each minute's first burst is enough", (baud) => {
  for (const latencyMs of [50, 57, 64, 71]) {
    const { counts, run } = gpsRig({ baud, latencyMs }, baud);
    run(120);
    counts.callbacks = 0;
    run(1200);
    // Waiting a second for the next burst would take 33 polls.
    expect(counts.callbacks / 20).toBeLessThan(20);
  }
});

test.each([38_400, 230_400])("starts at the board's baud of %i, and stays there", (baud) => {
  const { clock, gps, run } = gpsRig({ baud }, baud);
  run(2.1);
  expect([clock.gpsLine, gps.baud]).toEqual(["nmea", baud]);
  run(600);
  expect([clock.source, gps.baud]).toEqual(["gps", baud]);
});

test.each(BAUDS)("finds a receiver at %i baud that is silent at first", (baud) => {
  for (const silentS of [5, 31, 77]) {
    const { clock, receiver, run } = gpsRig({ baud, silent: true, hasLongBursts: true });
    run(silentS);
    expect(clock.gpsLine).toBe("silent");
    receiver.silent = false;
    run(60);
    expect(run(60)).toBeLessThanOrEqual(TOLERANCE_MS);
  }
});

test("follows one receiver after another, and never loses the time", () => {
  const { clock, receiver, gps, notes, run } = gpsRig({});
  run(60);
  for (const baud of [115_200, 4800, 57_600, 9600]) {
    receiver.baud = baud;
    receiver.powerOn();
    expect(run(120)).toBeLessThanOrEqual(TOLERANCE_MS);
    expect([clock.gpsLine, gps.baud]).toEqual(["nmea", baud]);
    run(600);
  }
  expect(notes).toEqual(["Time comes from GPS."]);
  receiver.silent = true;
  run(120);
  expect(clock.gpsLine).toBe("silent");
});

test("one stray byte on an unwired pin is not taken for a receiver", () => {
  const { clock, fifo, run } = gpsRig({ silent: true });
  fifo.push(0xff);
  run(30);
  expect(clock.gpsLine).toBe("silent");
});

test("a line that never pauses gives the time by each sentence's own arrival", () => {
  const { clock, fifo, run, now } = gpsRig({ silent: true });
  run(0.563);
  for (let hundredths = 0; hundredths < 2000; hundredths++) {
    const time = new Date(now()).toISOString().slice(11, 19).replace(/:/g, "");
    fifo.push(...Buffer.from(hundredths % 100 === 5 ? rmc(time, "210627") : "0123456789"));
    run(0.01);
  }
  expect(Math.abs(clock.now() - now())).toBeLessThan(100);
});

test.each([9600, 115_200])("callbacks of 150 ms each second leave it right at %i baud", (baud) => {
  for (let phaseMs = 0; phaseMs < 1000; phaseMs += 100) {
    const { clock, run, block, now } = gpsRig({ baud, hasLongBursts: true });
    run(phaseMs / 1000);
    for (let second = 0; second < 60; second++) {
      block(150);
      run(0.85);
    }
    expect(Math.abs(clock.now() - now())).toBeLessThanOrEqual(150 + TOLERANCE_MS);
  }
});
