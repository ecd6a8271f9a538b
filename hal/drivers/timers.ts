import type { Alarm, Timers } from "../ports.js";
import type { Io, TimerModule } from "./io.js";

/**
 * The SDK frees a timer that has no repeat when its callback returns, even one scheduled anew.
 * So this one always has a repeat, which is cancelled unless the callback starts it again.
 */
class TimerAlarm implements Alarm {
  readonly #Timer: TimerModule;
  readonly #timer: object;
  #isPending = false;

  constructor(Timer: TimerModule, callback: () => void, owner: SdkTimers) {
    const fire = (): void => {
      this.#isPending = false;
      try {
        if (!owner.hasCrashed) callback();
      } catch (error) {
        owner.crash(error);
      }
      if (!this.#isPending) this.stop();
    };
    this.#Timer = Timer;
    this.#timer = Timer.set(fire, 1000, 1000);
    this.stop();
  }

  start(delayMs: number): void {
    this.#isPending = true;
    this.#Timer.schedule(this.#timer, delayMs, delayMs);
  }

  stop(): void {
    this.#isPending = false;
    this.#Timer.schedule(this.#timer);
  }
}

class SdkTimers implements Timers {
  onCrash: ((error: unknown) => void) | undefined;
  hasCrashed = false;
  readonly #Timer: TimerModule;
  readonly #Time: Io["Time"];

  constructor({ Timer, Time }: Io) {
    this.#Timer = Timer;
    this.#Time = Time;
  }

  ticks(): number {
    return this.#Time.ticks;
  }

  createAlarm(callback: () => void): Alarm {
    return new TimerAlarm(this.#Timer, callback, this);
  }

  crash(error: unknown): void {
    if (!this.onCrash) throw error;
    this.hasCrashed = true;
    this.onCrash(error);
  }
}

export function timersFor(io: Io): Timers {
  return new SdkTimers(io);
}
