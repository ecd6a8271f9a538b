// The entry of the bundle that runs on RV32.
import { Ds3231 } from "../../../hal/drivers/ds3231.js";
import type { Io } from "../../../hal/drivers/io.js";
import { timersFor } from "../../../hal/drivers/timers.js";
import { VirtualBoard } from "../../../sim/board/virtual-board.js";
import { defaultWiring } from "../../../sim/board/wiring.js";
import type { GpsReceiver } from "../../../sim/board/gps-receiver.js";
import { Clock } from "../../../src/clock/clock.js";
import { StoredTime } from "../../../src/clock/stored-time.js";
import { EventLog } from "../../../src/store/event-log.js";
import { Records } from "../../../src/store/records.js";
import { Restarts } from "../../../src/store/restarts.js";
import { host } from "../../xs/rv32/host.js";

export type Receiver = Partial<Pick<GpsReceiver, "silent" | "baud" | "hasLongBursts">>;

const START_MS = Date.UTC(2027, 5, 21, 9, 0, 0, 437);
const SITE = { latitudeDeg: 37.1, longitudeDeg: -2.36, heightM: 500 };
const SETTLE_S = 120;
const MEASURED_S = 1200;

/** The virtual board stands for native code, and costs nothing. */
function uncount(owner: object, ...names: string[]): void {
  const methods = owner as Record<string, () => unknown>;
  for (const name of names) methods[name] = host.uncounted(methods[name]);
}

/** Mean instructions a second of the clock's callbacks, and the ticks of the log and restarts. */
export function costPerSecond(receiver: Receiver): { instructions: number; source: string } {
  const wiring = defaultWiring("step-dir");
  if (!wiring.i2c || !wiring.gps) throw new Error("The default wiring lacks an RTC or GPS.");
  const board = new VirtualBoard(wiring, START_MS, SITE);
  const io = board.powerOn();
  Object.assign(board.gps, receiver);
  let total = 0;
  const overhead = host.countInstructions(() => {});
  const count = (work: () => void): void => void (total += host.countInstructions(work) - overhead);
  uncount(io.I2C.prototype, "read", "write");
  uncount(io.Uart.prototype, "read", "setBaud", "discard");
  const Timer: Io["Timer"] = {
    ...io.Timer,
    set: (callback, delayMs, repeatMs) => io.Timer.set(() => count(callback), delayMs, repeatMs),
  };
  uncount(Timer, "schedule");

  const timers = timersFor({ ...io, Timer });
  const ports = { timers, rtc: new Ds3231(io.I2C, wiring.i2c), gps: new io.Uart(wiring.gps) };
  const stored = new StoredTime(new Records({ read: () => undefined, write() {} }), ports.timers);
  const clock = new Clock(ports, START_MS, { note() {}, fault() {} }, stored, () => false);
  const records = new Records(io.keyValue.open({ path: "sunward" }));
  const log = new EventLog(records, clock);
  const restarts = new Restarts(records, "Power-On");
  const tick = (): void => {
    log.tick();
    restarts.tick();
  };
  for (let second = -SETTLE_S; second < MEASURED_S; second++) {
    if (second === 0) total = 0;
    if (second % 60 === 0) host.collectGarbage();
    board.time.runUntil(board.time.nowMs + 1000);
    count(tick);
  }
  return { instructions: total / MEASURED_S, source: clock.source };
}
