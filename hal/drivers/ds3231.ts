import { DAY_MS, dayNumber } from "../../src/clock/calendar.js";
import type { RealTimeClock } from "../ports.js";
import type { I2c, I2cClass } from "./io.js";

const ADDRESS = 0x68;
const BUS_HZ = 400_000;
/**
 * A transfer takes 0.5 ms, and is given as long as ESP-IDF gives a stuck bus to clear. That wait
 * comes on top, so a call that succeeds may still have been slow.
 */
const TIMEOUT_MS = 50;

const CONTROL = 0x0e;
const STATUS = 0x0f;
/** In CONTROL: stop on battery power. In STATUS: has stopped at some time. */
const STOP_BIT = 0x80;
const TWELVE_HOUR = 0x40;
const AFTERNOON = 0x20;
const CENTURY = 0x80;

/** -1 unless `bcd` is two decimal digits, of `max` or less. */
function fromBcd(bcd: number, max: number): number {
  const value = (bcd >> 4) * 10 + (bcd & 15);
  return (bcd & 15) > 9 || value > max ? -1 : value;
}

function toBcd(value: number): number {
  return ((value / 10) << 4) | (value % 10);
}

function hourOf(register: number): number {
  if (!(register & TWELVE_HOUR)) return fromBcd(register, 23);
  const hour = fromBcd(register & ~(TWELVE_HOUR | AFTERNOON), 12);
  return hour < 1 ? -1 : (hour % 12) + (register & AFTERNOON ? 12 : 0);
}

/** The DS3231 clock chip, on UTC. Years are 2000-2099: libraries disagree on the century bit. */
export class Ds3231 implements RealTimeClock {
  readonly #bus: I2c;
  readonly #firstRegister = new Uint8Array(1);
  readonly #registers = new Uint8Array(STATUS + 1);

  constructor(I2C: I2cClass, pins: { readonly data: number; readonly clock: number }) {
    const { data, clock } = pins;
    this.#bus = new I2C({ data, clock, hz: BUS_HZ, address: ADDRESS, timeout: TIMEOUT_MS });
  }

  read(): number {
    const registers = this.#registers;
    if (!this.#fetch() || registers[STATUS] & STOP_BIT) return NaN;
    const second = fromBcd(registers[0], 59);
    const minute = fromBcd(registers[1], 59);
    const hour = hourOf(registers[2]);
    const year = fromBcd(registers[6], 99);
    const month = fromBcd(registers[5] & ~CENTURY, 12);
    const day = dayNumber(2000 + year, month, fromBcd(registers[4], 31));
    if ((second | minute | hour | year | day) < 0) return NaN;
    return day * DAY_MS + ((hour * 60 + minute) * 60 + second) * 1000;
  }

  write(unixMs: number): boolean {
    const date = new Date(unixMs);
    const year = date.getUTCFullYear() - 2000;
    const registers = this.#registers;
    // Status bits 4 to 6 always read 0 on the chip, and 1 on a bus with nothing on it.
    if (!(year >= 0 && year <= 99) || !this.#fetch() || registers[STATUS] === 0xff) return false;
    try {
      this.#bus.write(
        Uint8Array.of(
          0,
          toBcd(date.getUTCSeconds()),
          toBcd(date.getUTCMinutes()),
          toBcd(date.getUTCHours()),
          date.getUTCDay() + 1,
          toBcd(date.getUTCDate()),
          toBcd(date.getUTCMonth() + 1),
          toBcd(year),
        ),
      );
      // The flag goes last, so that a write cut short leaves a stopped chip untrusted.
      this.#bus.write(
        Uint8Array.of(CONTROL, registers[CONTROL] & ~STOP_BIT, registers[STATUS] & ~STOP_BIT),
      );
      return true;
    } catch {
      return false;
    }
  }

  close(): void {
    this.#bus.close();
  }

  #fetch(): boolean {
    try {
      this.#bus.write(this.#firstRegister);
      this.#bus.read(this.#registers);
      return true;
    } catch {
      return false;
    }
  }
}
