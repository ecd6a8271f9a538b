import { readFileSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../cli/package-root.js";
import { callSource } from "../bundle.js";
import { runProgram } from "../programs.js";
import { installRv32, QEMU } from "./install.js";

/** A heap that never grows. */
export interface Heap {
  readonly slots: number;
  readonly chunkBytes: number;
  readonly stackSlots: number;
}

const { creation } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "manifest.json"), "utf8")) as {
  creation: { stack: number };
};

/** The heap of the SDK's `esp32/nodemcu` and `esp32/esp32s3` targets, with the manifest's stack. */
export const ESP32_HEAP: Heap = { slots: 4928, chunkBytes: 78848, stackSlots: creation.stack };
const ROOMY_HEAP: Heap = { slots: 1 << 19, chunkBytes: 1 << 24, stackSlots: 4096 };

const MACHINE = ["-M", "virt", "-bios", "none", "-nic", "none", "-display", "none"];
const EXACT_COUNTS = ["-icount", "shift=0,sleep=off"];
const HOST_FILES = ["-semihosting-config", "enable=on"];

async function evaluate<Result>(script: string, expression: string, heap: Heap): Promise<Result> {
  const image = await installRv32();
  const folder = await mkdtemp(join(tmpdir(), "sunward-rv32-"));
  try {
    const sizes = `${heap.slots} ${heap.chunkBytes} ${heap.stackSlots}\n`;
    await writeFile(join(folder, "heap.txt"), sizes);
    await writeFile(join(folder, "load.js"), script);
    await writeFile(join(folder, "call.js"), `JSON.stringify({ value: ${expression} })`);
    await runProgram(QEMU, [...MACHINE, ...EXACT_COUNTS, ...HOST_FILES, "-kernel", image], folder);
    const reply = await readFile(join(folder, "result.json"), "utf8");
    return (JSON.parse(reply) as { value: Result }).value;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/**
 * Boots XS under QEMU, loads a script from `bundle` and calls one export, with JSON in and out.
 * `heap` is the room left once the script has loaded: a device keeps all that much in flash.
 */
export async function runOnRv32<Result>(
  script: string,
  name: string,
  args: readonly unknown[] = [],
  heap?: Heap,
): Promise<Result> {
  const call = callSource(name, args);
  if (!heap) return evaluate(script, call, ROOMY_HEAP);
  const used = "[usedSlots(), usedChunkBytes()]";
  const [slots, chunkBytes] = await evaluate<number[]>(script, used, ROOMY_HEAP);
  const whole = { ...heap, slots: slots + heap.slots, chunkBytes: chunkBytes + heap.chunkBytes };
  return evaluate(script, call, whole);
}
