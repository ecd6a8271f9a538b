import type { Io } from "../../../hal/drivers/io.js";
import type { VirtualTime } from "../../../sim/board/virtual-time.js";

interface SdkTimer {
  callback(): void;
  dueMs: number;
  repeatMs: number;
  isScheduled: boolean;
  isFiring: boolean;
}

/** The SDK's one task: timers and interrupt messages take turns, and each takes time. */
export class EventLoop {
  /** What every callback costs. */
  callbackMs = 0.15;
  readonly timers = new Set<SdkTimer>();
  readonly #time: VirtualTime;
  readonly #io: Io;
  readonly #pump: object;
  readonly #messages: (() => void)[] = [];
  #freeMs = 0;

  constructor(time: VirtualTime, io: Io) {
    this.#time = time;
    this.#io = io;
    this.#pump = io.Timer.set(() => this.#run(), 1, 1);
  }

  readonly Timer = {
    set: (callback: () => void, delayMs = 0, repeatMs = 0) => {
      const timer = { callback, dueMs: 0, repeatMs: 0, isScheduled: false, isFiring: false };
      this.timers.add(timer);
      this.Timer.schedule(timer, delayMs, repeatMs);
      return timer;
    },
    // The SDK counts its arguments, and a new delay does not call off a firing in this pass.
    schedule: (timer: SdkTimer, ...ms: number[]) => {
      if (!this.timers.has(timer)) throw new SyntaxError("invalid");
      timer.isScheduled = ms.length > 0;
      timer.isFiring &&= timer.isScheduled;
      timer.dueMs = this.#time.nowMs + (ms[0] | 0);
      timer.repeatMs = timer.isScheduled ? ms[1] | 0 : -1;
      this.#wake();
    },
    clear: (timer: SdkTimer) => void this.timers.delete(timer),
  };

  /** For an interrupt, which posts no more while its last message waits. */
  post(deliver: () => void) {
    if (!this.#messages.includes(deliver)) this.#messages.push(deliver);
    this.#wake();
  }

  /** Nothing runs for this long, as in a flash write. */
  stall(ms: number) {
    this.#freeMs = this.#time.nowMs + ms;
  }

  #wake() {
    this.#io.Timer.schedule(this.#pump, 0, 1);
  }

  #run() {
    const { nowMs } = this.#time;
    for (let work; this.#freeMs < nowMs + 1 && (work = this.#next());) {
      this.#freeMs = Math.max(this.#freeMs, nowMs) + this.callbackMs;
      work();
    }
    const dueMs = [...this.timers].map((timer) => (timer.isScheduled ? timer.dueMs : Infinity));
    const nextMs = this.#messages.length > 0 ? nowMs : Math.min(nowMs + 60_000, ...dueMs);
    this.#io.Timer.schedule(this.#pump, Math.max(1, nextMs - nowMs), 1);
  }

  #next() {
    const firing = () => [...this.timers].find((timer) => timer.isFiring);
    if (!firing()) {
      if (this.#messages.length > 0) return this.#messages.shift();
      for (const each of this.timers) {
        each.isFiring = each.isScheduled && each.dueMs <= this.#time.nowMs;
      }
    }
    const timer = firing();
    return timer && (() => this.#fire(timer));
  }

  /** A repeat counts from when the timer was due, so a late one catches up in a burst. */
  #fire(timer: SdkTimer) {
    timer.isFiring = false;
    timer.dueMs += timer.repeatMs;
    timer.callback();
    if (timer.repeatMs === 0) this.timers.delete(timer);
  }
}
