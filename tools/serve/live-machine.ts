import type { Judge, Row } from "../../sim/judge.js";
import type { MachineEvent, MachineOptions } from "../../sim/machine.js";
import { judgeFor } from "../../sim/simulate.js";
import { Refusal } from "../../src/control/refusal.js";
import type { Reply } from "../../src/link/command.js";
import { LeaningMachine } from "./leaning-machine.js";

export const MAX_SPEED = 10_000;
/** Listeners get a row at each multiple of this, in simulated time. */
export const SAMPLE_MS = 30_000;

/** Real time: the pause between slices, and how long one may hold the event loop. */
const REST_MS = 20;
const SLICE_MS = 15;
/** Simulated time between looks at the real clock. */
const STRIDE_MS = 5000;

export interface LiveListener {
  /** `machine` is about to be replaced by a new one. */
  onReplace?(): void;
  onSample?(row: Row): void;
  onEvent?(event: MachineEvent): void;
}

/** A machine that runs against the wall clock, in slices that leave the event loop free. */
export class LiveMachine {
  readonly listeners = new Set<LiveListener>();
  /** Simulated seconds in a real one. Time that the computer cannot keep up with is dropped. */
  speed = 1;
  isPaused = false;
  /** What the firmware threw, if it did. The machine then stands until it is replaced. */
  failure: string | undefined;
  #machine: LeaningMachine;
  #judge: Judge;
  #skips: { readonly untilMs: number; readonly done: () => void }[] = [];
  #lastSliceMs = performance.now();
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  /** Throws SettingError. */
  constructor(options: MachineOptions) {
    this.#machine = this.#build(options);
    this.#judge = judgeFor(this.#machine);
    this.#restFor(REST_MS);
  }

  get machine(): LeaningMachine {
    return this.#machine;
  }

  get judge(): Judge {
    return this.#judge;
  }

  get nowMs(): number {
    return this.#machine.board.time.nowMs;
  }

  get row(): Row {
    const machine = this.#machine;
    return this.#judge.rowFor({
      timeMs: this.nowMs,
      isRunning: machine.processor.firmware !== undefined,
      status: machine.status,
      plantDeg: machine.axes.map((axis) => axis.angleDeg),
      normal: machine.normal,
      stepsMoved: machine.axes.map((axis) => axis.stepsMoved),
    });
  }

  /** Powers up a new machine with blank flash. After a SettingError the old one runs on. */
  replace(options: MachineOptions): void {
    const machine = this.#build(options);
    for (const listener of this.listeners) listener.onReplace?.();
    this.#machine = machine;
    this.#judge = judgeFor(machine);
    this.failure = undefined;
    this.#endSkips(Infinity);
  }

  /** Runs one line of the firmware's command table. Throws Refusal. */
  command(line: string): Reply {
    const { processor, board } = this.#machine;
    let outcome = new Refusal("The processor is not running.") as Reply | Refusal;
    // Inside a callback, a crash or a power cut takes the same course as on any other link.
    board.time.inWorld(() => {
      try {
        outcome = processor.firmware?.commands.run(line) ?? outcome;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        outcome = error;
      }
    }, 0);
    this.#runUntil(this.nowMs);
    if (outcome instanceof Refusal) throw outcome;
    return outcome;
  }

  /** Runs ahead at full speed, even while paused. Ends early if the machine is replaced. */
  skip(forMs: number): Promise<void> {
    if (this.#isClosed) return Promise.resolve();
    this.#restFor(0);
    return new Promise((done) => this.#skips.push({ untilMs: this.nowMs + forMs, done }));
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#endSkips(Infinity);
  }

  /** What the firmware says as it starts is passed on once the machine is in place. */
  #build(options: MachineOptions): LeaningMachine {
    let isBuilt = false;
    const machine = new LeaningMachine(options, (event) =>
      isBuilt ? this.#tell(event) : queueMicrotask(() => this.#tell(event)),
    );
    isBuilt = true;
    return machine;
  }

  #tell(event: MachineEvent): void {
    for (const listener of this.listeners) listener.onEvent?.(event);
  }

  #slice(): void {
    const startMs = performance.now();
    // After the computer has slept, the machine goes on from where it was.
    const realMs = Math.min(startMs - this.#lastSliceMs, 1000);
    const owedMs = this.isPaused ? 0 : Math.floor(realMs * this.speed);
    this.#lastSliceMs = startMs - (this.isPaused ? 0 : realMs - owedMs / this.speed);
    const skipEnds = this.#skips.map(({ untilMs }) => untilMs);
    const endMs = skipEnds.length > 0 ? Math.min(...skipEnds) : this.nowMs + owedMs;
    while (!this.failure && this.nowMs < endMs && performance.now() - startMs < SLICE_MS) {
      this.#runUntil(Math.min(endMs, this.nowMs + STRIDE_MS));
    }
    this.#endSkips(this.failure ? Infinity : this.nowMs);
    const isBehind = !this.failure && this.nowMs < endMs;
    this.#restFor(isBehind ? 0 : REST_MS);
  }

  #restFor(realMs: number): void {
    clearTimeout(this.#timer);
    if (!this.#isClosed) this.#timer = setTimeout(() => this.#slice(), realMs);
  }

  #runUntil(endMs: number): void {
    if (this.failure) return;
    const sampleMs = (Math.floor(this.nowMs / SAMPLE_MS) + 1) * SAMPLE_MS;
    try {
      if (sampleMs <= endMs) {
        const row = this.#judge.rowFor(this.#machine.runUntil(sampleMs));
        for (const listener of this.listeners) listener.onSample?.(row);
      }
      this.#machine.runUntil(endMs);
    } catch (error) {
      this.failure = error instanceof Error ? error.message : String(error);
      this.#tell({ timeMs: this.nowMs, message: this.failure, isFault: true });
    }
  }

  #endSkips(byMs: number): void {
    const ended = this.#skips.filter(({ untilMs }) => untilMs <= byMs);
    this.#skips = this.#skips.filter((skip) => !ended.includes(skip));
    for (const { done } of ended) done();
  }
}
