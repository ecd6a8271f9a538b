import type { VirtualTime } from "../board/virtual-time.js";

/** Steps may come this much early or late at any speed: the coils' current smooths it out. */
const JITTER_S = 1e-4;
/** The steps have stopped once this many are overdue. */
const OVERDUE_STEPS = 3;

export interface InertiaBuild {
  /** The most that the motor can give its load, in steps a second each second. */
  readonly acceleration: number;
  /** With the help of friction, it stops dead from up to this many steps a second. */
  readonly deadStopSpeed: number;
}

/**
 * Whether a rotor keeps up with its steps. It may trail or lead them by `gripSteps`, so from rest it
 * pulls in at up to √(2 · acceleration · gripSteps). Speed is measured over spans as long as that takes.
 */
export class Inertia {
  readonly #time: VirtualTime;
  readonly #acceleration: number;
  readonly #gripSteps: number;
  readonly #pullInSpeed: number;
  readonly #deadStopSpeed: number;
  readonly #spanS: number;
  readonly #overrun: (steps: number) => void;
  /** 0 at rest. */
  #direction = 0;
  /** Steps a second over the last whole span, and the steps since it ended. */
  #speed = 0;
  #steps = 0;
  #spanFromMs = 0;
  #steppedMs = -Infinity;
  /** Between the last two steps. */
  #intervalS = Infinity;
  #isStalled = false;
  /** Runs only above the dead-stop speed, and is put off by every step. */
  #overdue: object | undefined;

  /** `overrun` takes the steps, with their sign, by which the rotor runs on when it loses its grip. */
  constructor(
    time: VirtualTime,
    { acceleration, deadStopSpeed }: InertiaBuild,
    gripSteps: number,
    overrun: (steps: number) => void,
  ) {
    this.#time = time;
    this.#acceleration = acceleration;
    this.#gripSteps = gripSteps;
    this.#pullInSpeed = Math.sqrt(2 * acceleration * gripSteps);
    this.#deadStopSpeed = Math.max(deadStopSpeed, this.#pullInSpeed);
    this.#spanS = this.#pullInSpeed / acceleration;
    this.#overrun = overrun;
  }

  /** Takes a step that is asked for now. False if the motor is stalled, and loses it. */
  follows(direction: number): boolean {
    const nowMs = this.#time.exactMs;
    const intervalS = (nowMs - this.#steppedMs) / 1000;
    if (direction === this.#direction) this.#keepUp(nowMs);
    else this.#stop();
    this.#steppedMs = nowMs;
    this.#intervalS = intervalS;
    if (this.#direction !== 0) return true;
    this.#isStalled &&= intervalS * this.#pullInSpeed < 1;
    if (this.#isStalled) return false;
    this.#direction = direction;
    this.#steps = 0;
    this.#spanFromMs = nowMs;
    return true;
  }

  #keepUp(nowMs: number): void {
    const acceleration = this.#acceleration;
    const speed = this.#speed;
    const spanS = (nowMs - this.#spanFromMs) / 1000;
    const steps = ++this.#steps;
    const slack = this.#gripSteps + speed * JITTER_S;
    const brakingS = Math.min(spanS, speed / acceleration);
    if (steps > (speed + (acceleration * spanS) / 2) * spanS + slack) {
      this.#stop();
      this.#isStalled = true;
      return;
    }
    if (steps < (speed - (acceleration * brakingS) / 2) * brakingS - slack) return this.#stop();
    if (spanS >= this.#spanS) {
      this.#speed = steps / spanS;
      this.#steps = 0;
      this.#spanFromMs = nowMs;
    }
    if (this.#speed <= this.#deadStopSpeed) return this.#unwatch();
    this.#overdue ??= this.#time.inWorld(() => this.#stop(), Infinity);
    this.#time.scheduleAt(this.#overdue, nowMs + 1000 * (OVERDUE_STEPS / this.#speed + JITTER_S));
  }

  /** The steps no longer lead the rotor. It runs on until it is slow enough to stop dead. */
  #stop(): void {
    const speed = Math.min(this.#speed, 1 / this.#intervalS);
    const steps = Math.ceil((speed ** 2 - this.#deadStopSpeed ** 2) / (2 * this.#acceleration));
    const direction = this.#direction;
    this.#direction = 0;
    this.#speed = 0;
    this.#unwatch();
    if (steps > 0) this.#overrun(direction * steps);
  }

  #unwatch(): void {
    if (this.#overdue === undefined) return;
    this.#time.clear(this.#overdue);
    this.#overdue = undefined;
  }
}
