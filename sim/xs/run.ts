import type { FlashContents } from "../board/flash.js";
import { Inspector, type Violation } from "../campaign/inspector.js";
import type { Judge } from "../judge.js";
import { Machine, type MachineEvent, type MachineOptions, type Sample } from "../machine.js";
import { judgeFor, ROW_MS } from "../simulate.js";

/** What a run needs; all of it is JSON. */
export interface RunOptions extends Pick<
  MachineOptions,
  "config" | "scenario" | "startMs" | "flash"
> {
  /** Hold the machine to the safety invariants. */
  readonly isChecked: boolean;
}

/** The samples and events since the last stretch, and the totals so far. */
export interface Stretch {
  readonly samples: readonly Sample[];
  readonly events: readonly MachineEvent[];
  readonly flashWrites: number;
  /** The storage, if the run began with `flash` and the stretch has written to it. */
  readonly flash?: FlashContents;
  /** Null unless the run is checked. */
  readonly violations: readonly Violation[] | null;
}

/** A machine that answers in JSON alone, so that it may run on another engine than its judge. */
export class Run {
  readonly #machine: Machine;
  readonly #events: MachineEvent[] = [];
  /** The invariants look inside the machine, so they stay with it and have a judge of their own. */
  readonly #check: { readonly judge: Judge; readonly inspector: Inspector } | undefined;
  #nextMs: number;
  /** The writes that a stretch has handed out. Undefined if nobody wants the storage. */
  #writesSent: number | undefined;

  constructor(options: RunOptions) {
    const machine = new Machine(options, (event) => this.#events.push(event));
    const { board, faults } = machine;
    const note = (message: string): void => {
      this.#events.push({ timeMs: board.time.nowMs, message, isFault: false });
    };
    faults.onEvent = (kind, isOver) => note(`scenario: ${kind}${isOver ? " ends" : ""}`);
    board.console.onLine = (line) => {
      if (faults.lastMs("console") > -Infinity) note(`console: ${line}`);
    };
    machine.lan?.watch({ onReply: (origin, _, reply) => note(`${origin}: ${reply}`) });
    const judge = options.isChecked ? judgeFor(machine) : undefined;
    this.#check = judge && { judge, inspector: new Inspector(machine, judge) };
    this.#machine = machine;
    this.#nextMs = options.startMs;
    this.#writesSent = options.flash && 0;
  }

  advance(rows: number): Stretch {
    const check = this.#check;
    const samples: Sample[] = [];
    for (; samples.length < rows; this.#nextMs += ROW_MS) {
      const sample = this.#machine.runUntil(this.#nextMs);
      check?.inspector.add(check.judge.rowFor(sample));
      samples.push(sample);
    }
    return {
      samples,
      events: this.#events.splice(0),
      flashWrites: this.#machine.board.flash.writes,
      flash: this.#changedFlash(),
      violations: check?.inspector.violations ?? null,
    };
  }

  #changedFlash(): FlashContents | undefined {
    const { flash } = this.#machine.board;
    if (this.#writesSent === undefined || this.#writesSent === flash.writes) return undefined;
    this.#writesSent = flash.writes;
    return flash.contents;
  }
}
