const REGISTER_COUNT = 0x13;
const TIME_REGISTERS = 7;
const CONTROL = 0x0e;
const STATUS = 0x0f;
const OSCILLATOR_STOPPED = 0x80;
/** The status flags that a write can clear but not set. */
const STICKY_FLAGS = 0x83;

const pack = (value: number): number => parseInt(String(value), 16);
const unpack = (bcd: number): number => Number(bcd.toString(16));

/** A DS3231 as its I2C registers. It starts out set to the true time. */
export class Ds3231Chip {
  /** "throws": no acknowledgement. "floats": writes are lost and every read is 0xFF. */
  busFault: "none" | "throws" | "floats" = "none";
  /** True Unix ms until which it holds the bus low, as after a transfer that was cut short. */
  stuckUntilMs = 0;
  /** How far the chip is ahead, apart from drift. Setting the chip's time replaces it. */
  offsetMs = 0;

  readonly #now: () => number;
  readonly #registers = new Uint8Array(REGISTER_COUNT);
  #pointer = 0;
  #driftPpm = 0;
  #driftSinceMs = 0;
  #shownSecond = NaN;

  /** `now` gives true Unix ms. */
  constructor(now: () => number) {
    this.#now = now;
    this.#registers[CONTROL] = 0x1c;
    this.#registers[STATUS] = 0x08;
  }

  get holdsBusMs(): number {
    return Math.max(0, this.stuckUntilMs - this.#now());
  }

  /** Positive runs fast. A change applies from now on. */
  get driftPpm(): number {
    return this.#driftPpm;
  }

  set driftPpm(ppm: number) {
    this.offsetMs = this.errorMs;
    this.#driftSinceMs = this.#now();
    this.#driftPpm = ppm;
  }

  /** The chip's time less the true time. */
  get errorMs(): number {
    return this.offsetMs + (this.#now() - this.#driftSinceMs) * this.#driftPpm * 1e-6;
  }

  /** Whether the chip's flag says that its time is not to be trusted. */
  get hasStopped(): boolean {
    return (this.#registers[STATUS] & OSCILLATOR_STOPPED) !== 0;
  }

  /** The oscillator stood still for `stoppedMs`: the date looks plausible, and the flag is up. */
  killBattery(stoppedMs = 3_600_000): void {
    this.offsetMs -= stoppedMs;
    this.#registers[STATUS] |= OSCILLATOR_STOPPED;
  }

  /** One I2C write: a register's address, then values for it and those that follow. */
  write(bytes: Uint8Array): void {
    if (!this.#answers() || bytes.length === 0) return;
    this.#pointer = bytes[0] % REGISTER_COUNT;
    if (bytes.length === 1) return;
    let intoSecondMs = this.#latchTime();
    let isTimeWritten = false;
    for (let index = 1; index < bytes.length; index++) {
      const register = this.#advance();
      const kept = register === STATUS ? this.#registers[STATUS] | ~STICKY_FLAGS : 0xff;
      this.#registers[register] = bytes[index] & kept;
      // Writing the seconds restarts the divider.
      if (register === 0) intoSecondMs = 0;
      if (register < TIME_REGISTERS) isTimeWritten = true;
    }
    if (!isTimeWritten) return;
    this.#driftSinceMs = this.#now();
    this.offsetMs = this.#writtenMs() + intoSecondMs - this.#now();
    this.#shownSecond = NaN;
  }

  /** One I2C read, from the register after the last one used. */
  read(into: Uint8Array): void {
    if (!this.#answers()) {
      into.fill(0xff);
      return;
    }
    this.#latchTime();
    for (let index = 0; index < into.length; index++) {
      into[index] = this.#registers[this.#advance()];
    }
  }

  #answers(): boolean {
    if (this.busFault === "throws") throw new Error("I2C: no acknowledgement");
    return this.busFault === "none";
  }

  #advance(): number {
    const register = this.#pointer;
    this.#pointer = (register + 1) % REGISTER_COUNT;
    return register;
  }

  /** Brings the time registers up to date, keeping the hour mode and the century bit. */
  #latchTime(): number {
    const chipMs = this.#now() + this.errorMs;
    const second = Math.floor(chipMs / 1000);
    if (second !== this.#shownSecond) {
      this.#shownSecond = second;
      const date = new Date(second * 1000);
      const hour = date.getUTCHours();
      const twelveHour = 0x40 | (hour >= 12 ? 0x20 : 0) | pack(hour % 12 || 12);
      this.#registers.set([
        pack(date.getUTCSeconds()),
        pack(date.getUTCMinutes()),
        this.#registers[2] & 0x40 ? twelveHour : pack(hour),
        date.getUTCDay() + 1,
        pack(date.getUTCDate()),
        (this.#registers[5] & 0x80) | pack(date.getUTCMonth() + 1),
        pack(date.getUTCFullYear() % 100),
      ]);
    }
    return chipMs - second * 1000;
  }

  #writtenMs(): number {
    const [second, minute, hours, , day, month, year] = this.#registers;
    const hour =
      hours & 0x40 ? (unpack(hours & 0x1f) % 12) + (hours & 0x20 ? 12 : 0) : unpack(hours);
    const midnightMs = Date.UTC(2000 + unpack(year), unpack(month & 0x1f) - 1, unpack(day));
    return midnightMs + hour * 3_600_000 + unpack(minute) * 60_000 + unpack(second) * 1000;
  }
}
