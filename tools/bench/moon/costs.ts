// The entry of the bundle that runs on RV32.
import { Moon } from "../../../src/sky/moon.js";
import { host } from "../../xs/rv32/host.js";

export type Costs = Record<"cold" | "mean" | "longest" | "slots" | "bytes", number>;

const CALLS = 1440;

/** The first call, then a day of calls a minute apart, and the heap that a Moon holds. */
export function costs(): Costs {
  const found = { cold: 0, mean: 0, longest: 0, slots: 0, bytes: 0 };
  host.collectGarbage();
  const slots = host.usedSlots();
  const bytes = host.usedChunkBytes();
  const moon = new Moon({ latitudeDeg: 37.1, longitudeDeg: -2.36 });
  host.collectGarbage();
  found.slots = host.usedSlots() - slots;
  found.bytes = host.usedChunkBytes() - bytes;
  let ms = Date.UTC(2027, 5, 21);
  const ask = (): unknown => moon.directionAt(ms);
  found.cold = host.countInstructions(ask);
  for (let call = 0; call < CALLS; call++) {
    ms += 60_000;
    const instructions = host.countInstructions(ask);
    found.mean += instructions / CALLS;
    found.longest = Math.max(found.longest, instructions);
  }
  return found;
}
