import { bundle } from "../xs/bundle.js";
import { ESP32_HEAP, runOnRv32 } from "../xs/rv32/run.js";
import { CONFIGURATIONS } from "./firmware/configurations.js";
import { atMost, figure, MAX_GROWTH, MAX_STACK_SLOTS } from "./limit.js";
import type { LinkCosts } from "./links/entry.js";

const LINKS = {
  wifi: { ssid: "barn", password: "open sesame" },
  ntp: { server: "clock" },
  mqtt: { host: "broker" },
  modbus: { rtu: "gps" },
};
/** Lists keep the room that they grew to. One word kept from each request would be far more. */
const MAX_GROWTH_BYTES = 512;
/** What the links may add to a second in which nobody asks anything: 0.1% of 160 MHz. */
const MAX_QUIET_INSTRUCTIONS = 160_000;

/** The demanding firmware on RV32 with every link, beside the same with none. */
export async function measure(): Promise<boolean> {
  const script = await bundle(new URL("./links/entry.js", import.meta.url));
  const [base] = CONFIGURATIONS.filter(({ name }) => name === "demanding");
  const bare = await runOnRv32<LinkCosts>(script, "costs", [base]);
  const linked = { ...base, config: { ...base.config, links: LINKS } };
  const all = await runOnRv32<LinkCosts>(script, "costs", [linked]);
  const { heap, growth } = all;
  console.log(`No links: ${figure(bare.heap.slots)} slots, ${figure(bare.heap.chunkBytes)} bytes`);
  if (heap.slots <= bare.heap.slots) throw new Error("The firmware was not freed when weighed.");
  const quiet = all.quietInstructions - bare.quietInstructions;
  return [
    atMost("Live slots", heap.slots, ESP32_HEAP.slots / 2, "slots"),
    atMost("Live chunks", heap.chunkBytes, ESP32_HEAP.chunkBytes / 2, "bytes"),
    atMost("Growth over a flood", growth.slots, MAX_GROWTH.slots, "slots"),
    atMost("Growth over a flood", growth.chunkBytes, MAX_GROWTH_BYTES, "bytes"),
    atMost("Peak stack in a flood", all.stackSlots, MAX_STACK_SLOTS, "slots"),
    atMost("Added to a quiet second", quiet, MAX_QUIET_INSTRUCTIONS, "instructions"),
  ].every(Boolean);
}
