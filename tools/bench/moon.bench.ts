import { bundle } from "../xs/bundle.js";
import { runOnRv32 } from "../xs/rv32/run.js";
import { atMost, figure } from "./limit.js";
import type { Costs } from "./moon/costs.js";

/** No dearer than one call of PSA+, the short formula for the Sun. */
const MEAN_LIMIT = 102_000;
/** The first call sums the series four times. This is 0.1 s at 160 MHz and one instruction a cycle. */
const COLD_LIMIT = 16_000_000;

export async function measure(): Promise<boolean> {
  const script = await bundle(new URL("./moon/costs.js", import.meta.url));
  const { cold, mean, longest, slots, bytes } = await runOnRv32<Costs>(script, "costs");
  console.log(`Heap: ${slots} slots and ${bytes} chunk bytes.`);
  console.log(`A call that sums the series once: ${figure(longest)} instructions`);
  return [
    atMost("Mean call, one a minute", mean, MEAN_LIMIT, "instructions"),
    atMost("First call", cold, COLD_LIMIT, "instructions"),
  ].every(Boolean);
}
