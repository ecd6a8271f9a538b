import { Ds3231 } from "../../../hal/drivers/ds3231.js";
import { Ds3231Chip } from "../../../sim/board/ds3231-chip.js";
import { GpsReceiver } from "../../../sim/board/gps-receiver.js";
import { i2cClass } from "../../../sim/board/i2c.js";
import { Life } from "../../../sim/board/life.js";
import { uartClass } from "../../../sim/board/serial.js";
import { VirtualTime } from "../../../sim/board/virtual-time.js";
import { Clock } from "../../../src/clock/clock.js";
import { StoredTime } from "../../../src/clock/stored-time.js";
import { Records } from "../../../src/store/records.js";

export const START_MS = Date.parse("2027-06-21T09:00:00.437Z");

/** The clock and its RTC driver on the virtual chips, in virtual time. */
export function rig({
  hasRtc = true,
  hasGps = true,
  firstTick = 0,
  crystalPpm = 0,
  baud = 9600,
} = {}) {
  const time = new VirtualTime(START_MS);
  const now = () => time.nowMs;
  const chip = new Ds3231Chip(now);
  const receiver = new GpsReceiver(now, { latitudeDeg: -33.868, longitudeDeg: -70.5, heightM: 9 });
  const counts = { callbacks: 0, rtcWrites: 0, rtcReads: 0 };
  const motors = { areStepping: false };
  const alarms: { dueMs: number; callback: () => void }[] = [];
  const timers = {
    ticks: () => (firstTick + (now() - START_MS) * (1 + crystalPpm * 1e-6)) | 0,
    createAlarm(callback) {
      const alarm = { dueMs: Infinity, callback };
      alarms.push(alarm);
      return { start: (ms) => (alarm.dueMs = now() + ms), stop: () => (alarm.dueMs = Infinity) };
    },
  };
  /** Bytes that come down the line besides the receiver's. */
  const fifo: number[] = [];
  const line = {
    get baud() {
      return receiver.baud;
    },
    receive(sinceMs, maxBytes, push) {
      for (const byte of fifo.splice(0)) push(byte);
      receiver.receive(sinceMs, maxBytes, push);
    },
    hasSent: (sinceMs) => receiver.hasSent(sinceMs),
  };
  const gps = new (uartClass(time, new Life(), () => line))({
    port: 1,
    baud,
    receive: 16,
    transmit: 5,
  });
  /** The processor is busy, and no alarm fires. */
  const block = (ms: number) => (time.nowMs += ms);
  class I2C extends i2cClass(new Map([[0x68, chip]]), block) {
    write(bytes) {
      if (bytes[0] === 0 && bytes.length > 1) counts.rtcWrites++;
      if (bytes.length === 1) counts.rtcReads++;
      super.write(bytes);
    }
  }
  const [notes, faults]: string[][] = [[], []];
  const rtc = new Ds3231(I2C, { data: 21, clock: 22 });
  const clock = new Clock(
    { timers, rtc: hasRtc ? rtc : undefined, gps: hasGps ? gps : undefined },
    START_MS,
    { note: (message) => notes.push(message), fault: (message) => faults.push(message) },
    new StoredTime(new Records({ read: () => undefined, write() {} }), timers),
    () => motors.areStepping,
  );

  /** Returns the clock's worst error in ms meanwhile: NaN if it was ever untrusted. */
  function run(seconds: number) {
    const endMs = now() + seconds * 1000;
    let worstMs = 0;
    for (;;) {
      const next = alarms.reduce((a, b) => (b.dueMs < a.dueMs ? b : a));
      time.nowMs = Math.max(now(), Math.min(next.dueMs, endMs));
      worstMs = Math.max(worstMs, Math.abs(clock.now() - now()));
      if (next.dueMs > endMs) return worstMs;
      next.dueMs = Infinity;
      counts.callbacks++;
      next.callback();
    }
  }
  return { clock, chip, receiver, gps, rtc, fifo, counts, motors, notes, faults, run, block, now };
}
