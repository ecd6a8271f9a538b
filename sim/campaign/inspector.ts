import type { Judge, Row } from "../judge.js";
import type { Machine } from "../machine.js";
import { EXCUSES, type ExcusedRows } from "./excuses.js";
import { FlashWear } from "./invariants/flash-wear.js";
import { HardStop } from "./invariants/hard-stop.js";
import { KeepOut } from "./invariants/keep-out.js";
import { Recovery } from "./invariants/recovery.js";
import { Stall } from "./invariants/stall.js";
import { Standstill } from "./invariants/standstill.js";
import { Dwell, Gale } from "./invariants/stays-stowed.js";
import { StoredData } from "./invariants/stored-data.js";
import { Sweep } from "./invariants/sweep.js";
import { Trust } from "./invariants/trust.js";
import { WindStow } from "./invariants/wind-stow.js";
import { Witness, type Invariant } from "./witness/witness.js";

const INVARIANTS = {
  "hard-stop": HardStop,
  stall: Stall,
  standstill: Standstill,
  "keep-out": KeepOut,
  sweep: Sweep,
  "wind-stow": WindStow,
  gale: Gale,
  dwell: Dwell,
  trust: Trust,
  "stored-data": StoredData,
  "flash-wear": FlashWear,
  recovery: Recovery,
};
const EXCUSE_NAMES = Object.keys(EXCUSES) as (keyof typeof EXCUSES)[];

export interface Violation {
  /** A key of the table above, or "exception". */
  readonly invariant: string;
  readonly timeMs: number;
  readonly message: string;
}

/** Holds a machine to the invariants from its first moment, and keeps the first breach of each. */
export class Inspector {
  readonly violations: Violation[] = [];
  rows = 0;
  readonly excusedRows = Object.fromEntries(EXCUSE_NAMES.map((name) => [name, 0])) as ExcusedRows;
  readonly witness: Witness;
  #unbroken: (readonly [name: string, rule: Invariant])[];

  constructor(machine: Machine, judge: Judge) {
    const witness = (this.witness = new Witness(machine, judge));
    this.#unbroken = Object.entries(INVARIANTS).map(([name, Rule]) => [name, new Rule(witness)]);
    // Bound once: a year has many millions of steps.
    const stepChecks = this.#unbroken.flatMap(([name, rule]) =>
      rule.breachByStep ? { name, check: rule.breachByStep.bind(rule), isBroken: false } : [],
    );
    witness.onStep = (axis, direction): void => {
      for (const each of stepChecks) {
        const message = each.isBroken ? undefined : each.check(axis, direction);
        if (message === undefined) continue;
        each.isBroken = true;
        this.#report(each.name, message);
      }
    };
  }

  /** Give it every row of the run, as soon as the machine has reached it. */
  add(row: Row): void {
    const { witness, excusedRows } = this;
    witness.see(row);
    for (const [name, rule] of this.#unbroken) {
      const message = rule.breach?.(row);
      if (message !== undefined) this.#report(name, message);
    }
    const excuse = EXCUSE_NAMES.find((name) => EXCUSES[name](witness));
    if (excuse) excusedRows[excuse]++;
    this.rows++;
  }

  #report(invariant: string, message: string): void {
    if (!this.#unbroken.some(([name]) => name === invariant)) return;
    this.violations.push({ invariant, timeMs: this.witness.machine.board.time.nowMs, message });
    this.#unbroken = this.#unbroken.filter(([name]) => name !== invariant);
  }
}
