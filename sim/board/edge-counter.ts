import type { EdgeCounterClass } from "../../hal/drivers/io.js";
import type { Life } from "./life.js";
import type { Pin, Pins } from "./pins.js";

const SHORTEST_LEVEL_US = 40;
const LONGEST_BOUNCE_US = 2000;
const LONGEST_QUIET_US = 3000;
const LONGEST_BURST_US = LONGEST_QUIET_US + 2 * LONGEST_BOUNCE_US;
const HELD_US = 20_000;
const TOP_HZ = 2000;
const MOST_EDGES = 25 * 2 * TOP_HZ;
const MOST_UNSETTLED_US = 300_000;
const LONGEST_UNBROKEN_US = 200_000;

const levelBit = (isClosed: boolean): number => (isClosed ? 1 : 2);

/** The model of hal/esp32/logic/edge-counter.c, whose header explains the method. */
export class DebouncedCount {
  #isPinClosed: boolean;
  #pinChangedUs = -Infinity;
  #pausedUs = -Infinity;
  #isClosed: boolean;
  #changedUs = -Infinity;
  #isInBurst = false;
  #wasClosedBeforeBurst = false;
  #burstStartUs = -Infinity;
  #bounces = 0;
  #quietUs = LONGEST_QUIET_US;
  #countedUs = -Infinity;
  #count = 0;
  #edges = 0;
  #unsettledUs = 0;
  #heldLevels = 0;

  constructor(isClosed: boolean) {
    this.#isPinClosed = this.#isClosed = isClosed;
  }

  see(isClosed: boolean, nowUs: number): void {
    if (this.#edges === MOST_EDGES) return;
    this.#edges++;
    const levelUs = nowUs - this.#pinChangedUs;
    if (levelUs < SHORTEST_LEVEL_US) this.#unsettledUs += levelUs;
    else this.#pausedUs = nowUs;
    if (nowUs - this.#pausedUs > LONGEST_UNBROKEN_US) this.#edges = MOST_EDGES;
    this.#catchUp(nowUs);
    this.#isPinClosed = isClosed;
    this.#pinChangedUs = nowUs;
  }

  take(nowUs: number): number {
    this.#catchUp(nowUs);
    const oscillates = this.#edges === MOST_EDGES || this.#unsettledUs > MOST_UNSETTLED_US;
    const count = Math.max(this.#count, oscillates ? TOP_HZ : 0);
    this.#count = this.#edges = this.#unsettledUs = 0;
    return count;
  }

  takeHeld(nowUs: number): number {
    this.take(nowUs);
    const levels = this.#heldLevels;
    this.#heldLevels = 0;
    return levels;
  }

  #catchUp(nowUs: number): void {
    if (this.#isPinClosed !== this.#isClosed) {
      if (nowUs - this.#pinChangedUs < SHORTEST_LEVEL_US) return;
      this.#endBurstIfQuiet(this.#pinChangedUs);
      this.#change(this.#pinChangedUs);
    }
    this.#endBurstIfQuiet(nowUs);
  }

  #change(atUs: number): void {
    if (atUs - this.#changedUs >= HELD_US) this.#heldLevels |= levelBit(this.#isClosed);
    this.#isClosed = !this.#isClosed;
    this.#changedUs = atUs;
    if (!this.#isInBurst) {
      this.#isInBurst = true;
      this.#wasClosedBeforeBurst = !this.#isClosed;
      this.#burstStartUs = atUs;
      this.#bounces = 0;
      if (this.#isClosed) this.#countClosing(atUs);
    } else if (this.#isClosed) {
      this.#bounces++;
      if (atUs - this.#burstStartUs <= LONGEST_BURST_US) return;
      this.#count += this.#bounces;
      this.#countedUs = atUs;
      this.#quietUs = 0;
      this.#isInBurst = false;
    }
  }

  #endBurstIfQuiet(untilUs: number): void {
    if (!this.#isInBurst || untilUs - this.#changedUs < this.#quietUs) return;
    this.#isInBurst = false;
    if (this.#wasClosedBeforeBurst && this.#isClosed) this.#countClosing(this.#changedUs);
  }

  #countClosing(atUs: number): void {
    const quietUs = Math.min((atUs - this.#countedUs) / 4, LONGEST_QUIET_US);
    this.#quietUs = Math.floor(Math.max(quietUs, this.#quietUs / 2));
    this.#countedUs = atUs;
    this.#count++;
  }
}

/** The model of hal/esp32/sunward-edges.c. */
export function edgeCounterClass(pins: Pins, life: Life): EdgeCounterClass {
  return class EdgeCounter {
    readonly #pin: Pin;
    readonly #count: DebouncedCount;

    constructor(gpio: number) {
      life.check();
      const pin = pins.at(gpio);
      if (!pin.isOpen || pin.isOutput) throw new Error(`GPIO ${gpio} is not an input.`);
      pin.catchUp?.();
      this.#pin = pin;
      this.#count = new DebouncedCount(pin.level === 0);
      pin.interrupt = (level, atMs = pins.time.nowMs) =>
        this.#count.see(level === 0, Math.round(1000 * atMs));
    }

    take(): number {
      life.check();
      this.#pin.catchUp?.();
      return this.#count.take(1000 * pins.time.nowMs);
    }

    takeLevels(): number {
      life.check();
      this.#pin.catchUp?.();
      return this.#count.takeHeld(1000 * pins.time.nowMs) | levelBit(this.#pin.level === 0);
    }
  };
}
