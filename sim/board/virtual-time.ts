import type { TimerModule } from "../../hal/drivers/io.js";

interface VirtualTimer {
  readonly callback: () => void;
  /** The world's timers outlive the processor's. */
  readonly isWorld: boolean;
  /** Infinity while unscheduled. */
  dueMs: number;
  repeatMs: number;
  isFreed: boolean;
}

/** The SDK's mark for a timer that is kept but not scheduled. */
const UNSCHEDULED = -1;

/** True time, and timers that behave as the SDK's do. Callbacks take no time. */
export class VirtualTime implements TimerModule {
  /** Unix ms. */
  nowMs: number;
  /** Takes what a callback throws. */
  onThrow = (error: unknown): void => {
    throw error;
  };
  #stalledUntilMs = -Infinity;
  #timers: VirtualTimer[] = [];
  #firedMs = -Infinity;
  readonly #deferred: (() => void)[] = [];

  constructor(startMs: number) {
    this.nowMs = startMs;
  }

  /** `nowMs` with its fraction, for what times a pulse. It resolves about 0.25 µs. */
  get exactMs(): number {
    return Math.max(this.nowMs, this.#firedMs);
  }

  set(callback: () => void, delayMs: number, repeatMs = 0): object {
    return this.#add(callback, false, delayMs | 0, repeatMs);
  }

  /** A timer for something outside the processor. Its delays need not be whole. */
  inWorld(callback: () => void, delayMs: number, repeatMs = 0): object {
    return this.#add(callback, true, delayMs, repeatMs);
  }

  schedule(handle: object, delayMs?: number, repeatMs = 0): void {
    const timer = handle as VirtualTimer;
    if (timer.isFreed) throw new Error("The timer was freed.");
    timer.dueMs = delayMs === undefined ? Infinity : this.nowMs + (delayMs | 0);
    timer.repeatMs = delayMs === undefined ? UNSCHEDULED : repeatMs | 0;
  }

  /** Moves a timer's next call to `dueMs`, which need not be whole. */
  scheduleAt(handle: object, dueMs: number): void {
    (handle as VirtualTimer).dueMs = dueMs;
  }

  clear(handle: object): void {
    (handle as VirtualTimer).isFreed = true;
    this.#timers = this.#timers.filter((timer) => timer !== handle);
  }

  /** What is left of a stall. */
  get stallMs(): number {
    return Math.max(0, this.#stalledUntilMs - this.nowMs);
  }

  /** The processor's timers wait for this many more whole ms, while the world's go on. */
  stall(ms: number): void {
    this.#stalledUntilMs = this.nowMs + this.stallMs + ms;
  }

  /** Lets time pass within one of the processor's callbacks. Only the world's timers fire. */
  block(ms: number): void {
    const endMs = this.nowMs + ms;
    this.#stalledUntilMs = Math.max(this.#stalledUntilMs, endMs + 1);
    this.#fireUntil(endMs);
  }

  clearProcessorTimers(): void {
    this.#stalledUntilMs = -Infinity;
    for (const timer of this.#timers) if (!timer.isWorld) this.clear(timer);
  }

  /** Runs `work` once, when the current callback has returned. */
  afterCallback(work: () => void): void {
    if (!this.#deferred.includes(work)) this.#deferred.push(work);
  }

  /** Fires every timer that falls due up to and including `endMs`, earliest first. */
  runUntil(endMs: number): void {
    for (;;) {
      try {
        return this.#fireUntil(endMs);
      } catch (error) {
        this.onThrow(error);
      }
    }
  }

  #fireUntil(endMs: number): void {
    const deferred = this.#deferred;
    for (;;) {
      while (deferred.length > 0) deferred.shift()?.();
      const timers = this.#timers;
      let next = timers[0];
      for (let i = 1; i < timers.length; i++) if (timers[i].dueMs < next.dueMs) next = timers[i];
      if (next === undefined || next.dueMs > endMs) break;
      if (next.dueMs < this.#stalledUntilMs && !next.isWorld) {
        next.dueMs = this.#stalledUntilMs;
        continue;
      }
      if (next.dueMs > this.nowMs) this.nowMs = Math.floor(next.dueMs);
      if (next.dueMs > this.#firedMs) this.#firedMs = next.dueMs;
      next.dueMs += next.repeatMs;
      if (next.isWorld && next.repeatMs === 0) this.clear(next);
      next.callback();
      if (next.repeatMs === 0) this.clear(next);
    }
    if (endMs > this.nowMs) this.nowMs = endMs;
  }

  #add(callback: () => void, isWorld: boolean, delayMs: number, repeatMs: number): object {
    const timer = { callback, isWorld, dueMs: this.nowMs + delayMs, repeatMs, isFreed: false };
    this.#timers.push(timer);
    return timer;
  }
}
