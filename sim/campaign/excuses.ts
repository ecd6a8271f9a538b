import { HARMLESS_LOSS_DEG } from "./witness/axis-count.js";
import type { Witness } from "./witness/witness.js";

/** The grounds on which an invariant is waived or put off. docs/simulator.md gives their bounds. */
export const EXCUSES = {
  halted: ({ halted }) => halted.isOn,
  stopped: ({ emergency, mayBeStopped }) => emergency.possible.isOn || mayBeStopped,
  "axis-failed": ({ position }) => position.failed.isOn,
  "position-unknown": ({ position }) => position.unknown.isOn,
  "steps-lost": ({ position }) => position.lostDeg > HARMLESS_LOSS_DEG,
  "time-unknown": ({ clock }) => !clock.isSure,
  "alarm-in-doubt": ({ wind }) => wind.possible.isOn && !wind.measured.isOn && !wind.silent.isOn,
  "order-in-doubt": ({ orders }) => orders.mode.values.length + orders.target.values.length > 2,
} satisfies Record<string, (witness: Witness) => boolean>;

/** By excuse: the rows that it covered, and none before it in the table did. */
export type ExcusedRows = Record<keyof typeof EXCUSES, number>;
