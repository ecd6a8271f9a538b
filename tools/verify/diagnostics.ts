import type { Reply } from "../../src/link/command.js";
import { isRecord } from "../../src/settings/read-field.js";
import { CheckFailed } from "./finding.js";

const STEP_TEST_KEYS = ["steps", "stepsPerSecond", "worstLateUs"] as const;
const MEMORY_KEYS = [
  "systemFreeBytes",
  "systemLeastFreeBytes",
  "heapUsedBytes",
  "heapSizeBytes",
  "stackPeakBytes",
  "stackSizeBytes",
  "nativeStackPeakBytes",
  "nativeStackSizeBytes",
] as const;

export type StepTest = Record<(typeof STEP_TEST_KEYS)[number], number> & { running: boolean };
export type Memory = Record<(typeof MEMORY_KEYS)[number], number>;

/** The reply to `diagnostics`. */
export interface Diagnostics {
  readonly built: string;
  readonly uptimeS: number;
  readonly resetReason: string;
  readonly worstStepLateUs: number;
  readonly stepTest: StepTest | null;
  /** Null on the simulator. */
  readonly memory: Memory | null;
}

function numbersIn<Key extends string>(part: unknown, keys: readonly Key[]): Record<Key, number> {
  const entries = keys.map((key) => {
    const value = isRecord(part) ? part[key] : undefined;
    if (typeof value === "number") return [key, value];
    throw new CheckFailed(`"diagnostics" gives no number for ${key}`);
  });
  return Object.fromEntries(entries) as Record<Key, number>;
}

/** A missing figure must not pass for a good one. Keys of a later release are left out. */
export function readDiagnostics(reply: Reply): Diagnostics {
  const { built, resetReason, stepTest, memory } = reply;
  const running = isRecord(stepTest) && stepTest.running === true;
  return {
    built: String(built),
    resetReason: String(resetReason),
    ...numbersIn(reply, ["uptimeS", "worstStepLateUs"]),
    stepTest: stepTest === null ? null : { running, ...numbersIn(stepTest, STEP_TEST_KEYS) },
    memory: memory === null ? null : numbersIn(memory, MEMORY_KEYS),
  };
}
