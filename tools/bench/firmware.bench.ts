import { bundle } from "../xs/bundle.js";
import { ESP32_HEAP, runOnRv32 } from "../xs/rv32/run.js";
import {
  CONFIGURATIONS,
  STRETCHES,
  type Configuration,
  type Stretch,
} from "./firmware/configurations.js";
import type { MemoryCosts, TickCosts, week } from "./firmware/entry.js";
import type { HeapUse } from "./firmware/rig.js";
import { atMost, figure, MAX_GROWTH, MAX_STACK_SLOTS } from "./limit.js";

/** A stretch must be spent tracking, or its mean says little. */
const LEAST_TRACKED_PART = 0.8;

async function measureTicks(script: string, stretch: Stretch): Promise<boolean[]> {
  const costs = await runOnRv32<TickCosts>(script, "tickCosts", [stretch]);
  const { ticks, least, most, others, longest } = costs;
  if (ticks < LEAST_TRACKED_PART * 3600 * (stretch.toHour - stretch.fromHour)) {
    throw new Error(`"${stretch.name}" tracked for only ${ticks} s.`);
  }
  const mean = costs.total / ticks;
  console.log(
    `  ${figure(ticks)} tracking ticks, of ${figure(least)} to ${figure(most)} instructions`,
  );
  console.log(`  Other callbacks: ${figure(others / ticks)} instructions a second`);
  console.log(`  Longest callback in any state: ${figure(longest)} instructions`);
  return [
    atMost("  Mean tracking tick", mean, stretch.mostMeanTick, "instructions"),
    atMost(
      "  Tracking ticks that allocate",
      costs.allocating,
      ticks * stretch.mostAllocatingPart,
      "ticks",
    ),
  ];
}

function heapFits(when: string, { slots, chunkBytes }: HeapUse): boolean[] {
  return [
    atMost(`  Live slots ${when}`, slots, ESP32_HEAP.slots / 2, "slots"),
    atMost(`  Live chunks ${when}`, chunkBytes, ESP32_HEAP.chunkBytes / 2, "bytes"),
  ];
}

async function measureTour(script: string, what: Configuration, sweep: number): Promise<boolean[]> {
  const { stackSlots, heap } = await runOnRv32<MemoryCosts>(script, "tour", [what]);
  console.log(`  Garbage collection: ${figure(heap.collection + sweep)} instructions`);
  return [
    atMost("  Peak stack", stackSlots, MAX_STACK_SLOTS, "slots"),
    ...heapFits("with the console in use", heap),
  ];
}

async function measureWeek(script: string, what: Configuration): Promise<boolean[]> {
  const { days, heap } = await runOnRv32<ReturnType<typeof week>>(script, "week", [what]);
  // The first night is the first to store everything.
  const growth = (part: keyof HeapUse): number =>
    Math.max(...days.slice(1).map((day) => day[part])) - days[1][part];
  return [
    ...heapFits("after a week", heap),
    atMost("  Growth after day 2", growth("slots"), MAX_GROWTH.slots, "slots"),
    atMost("  Growth after day 2", growth("chunkBytes"), MAX_GROWTH.chunkBytes, "bytes"),
  ];
}

/** A collection visits every slot, live or not. This is that cost for the ESP32's heap. */
async function sweepCost(script: string): Promise<number> {
  const cost = (slots: number): Promise<number> =>
    runOnRv32(script, "emptyCollection", [], { ...ESP32_HEAP, slots, stackSlots: 4096 });
  return (await cost(21 * ESP32_HEAP.slots)) - (await cost(20 * ESP32_HEAP.slots));
}

/** `ONLY=name` chooses one configuration, and `QUICK=1` leaves the week out. */
export async function measure(): Promise<boolean> {
  const { ONLY, QUICK } = process.env;
  const isChosen = ({ name }: Configuration): boolean => !ONLY || name === ONLY;
  if (!STRETCHES.some(isChosen)) throw new Error(`ONLY: no configuration is named "${ONLY}".`);
  const script = await bundle(new URL("./firmware/entry.js", import.meta.url));
  const verdicts: boolean[] = [];
  for (const stretch of STRETCHES.filter(isChosen)) {
    console.log(`\n${stretch.name}: ticks from hour ${stretch.fromHour} to ${stretch.toHour}`);
    verdicts.push(...(await measureTicks(script, stretch)));
  }
  const sweep = await sweepCost(script);
  for (const configuration of CONFIGURATIONS.filter(isChosen)) {
    console.log(`\n${configuration.name}: memory`);
    verdicts.push(...(await measureTour(script, configuration, sweep)));
    if (!QUICK && !configuration.isNocturnal)
      verdicts.push(...(await measureWeek(script, configuration)));
  }
  return verdicts.every(Boolean);
}
