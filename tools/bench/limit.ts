import { ESP32_HEAP } from "../xs/rv32/run.js";

/** A third of the stack must be spare. */
export const MAX_STACK_SLOTS = Math.floor((2 * ESP32_HEAP.stackSlots) / 3);
/** Room for the last messages and counts, whose lengths vary. */
export const MAX_GROWTH = { slots: 24, chunkBytes: 256 };

/** Three significant digits, or every whole one from a thousand up. */
export function figure(value: number): string {
  const digits = value < 1000 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
  return value.toLocaleString("en", digits);
}

function report(label: string, measured: string, limit: string, isMet: boolean): boolean {
  console.log(`${label}: ${measured} (${limit}: ${isMet ? "met" : "MISSED"})`);
  return isMet;
}

/** Prints a figure beside its limit, and returns whether it kept to it. */
export function atMost(label: string, value: number, limit: number, unit: string): boolean {
  return report(label, `${figure(value)} ${unit}`, `limit ${figure(limit)}`, value <= limit);
}

/** Prints a figure beside its target, and returns whether it reached it. */
export function atLeast(label: string, value: number, target: number, unit: string): boolean {
  return report(label, `${figure(value)} ${unit}`, `at least ${figure(target)}`, value >= target);
}
