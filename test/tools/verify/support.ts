import { readFileSync } from "node:fs";
import type { MemoryUse } from "../../../hal/ports.js";
import { Machine, type MachineOptions } from "../../../sim/machine.js";
import { sunward } from "../../support/cli.js";
import { serveBoard, type Tamper } from "../rig/tcp-board.js";

export const SLOW = { timeout: 120_000 };
export const CONFIG = JSON.parse(readFileSync("examples/heliostat.json", "utf8"));
const START_MS = Date.parse("2027-06-21T09:00:00Z");

/** Each figure is just within its limit. */
export const MEMORY: MemoryUse = {
  systemFreeBytes: 150_000,
  systemLeastFreeBytes: 16_384,
  heapUsedBytes: 60_000,
  heapSizeBytes: 90_000,
  stackPeakBytes: 8000,
  stackSizeBytes: 12_000,
  nativeStackPeakBytes: 10_000,
  nativeStackSizeBytes: 15_000,
};

/** Ten minutes after power-on. */
export function workingMachine(options: Partial<MachineOptions> = {}) {
  const io = { memoryUse: () => MEMORY };
  const machine = new Machine({ config: CONFIG, startMs: START_MS, io, ...options });
  runFor(machine, 600);
  return machine;
}

export const bareBoard = (options: Partial<MachineOptions> = {}) =>
  workingMachine({ firmwareConfig: undefined, ...options });

export const runFor = (machine: Machine, seconds: number) =>
  machine.runUntil(machine.board.time.nowMs + 1000 * seconds);

export const ask = (machine: Machine, line: string): any => machine.firmware.commands.run(line);

export const storedOn = (machine: Machine) =>
  ["get", "get --set", "shots list"].map((line) => ask(machine, line));

export const argsFor = (port: string) => ["verify", "--port", port, "--commands", "100"];

/** A million simulated steps take seconds, so this runs a thousandth of them and scales the result. */
export function serveQuickly(machine: Machine, tamper: Tamper = {}) {
  const { toBoard = (line) => line, fromBoard = (line) => line } = tamper;
  // Simulated steps are never late, and a chip's always are a little.
  const lateUs = () => (machine.axes.some((axis) => axis.stepsMoved > 0) ? 5 : 0);
  const asOnChip = (line: string) =>
    line
      .replace(/"(steps|stepsPerSecond)":[1-9]\d*/g, "$&000")
      .replace('"worstStepLateUs":0', `"worstStepLateUs":${lateUs()}`);
  return serveBoard(machine, {
    toBoard: (line, socket) => toBoard(line.replace("steptest 40000", "steptest 40"), socket),
    fromBoard: (line) => fromBoard(asOnChip(line)),
  });
}

export async function verified(machine: Machine, tamper?: Tamper, ...flags: string[]) {
  const { port } = await serveQuickly(machine, tamper);
  const { code, stdout } = await sunward([...argsFor(port), "--yes", "--json", ...flags]);
  const report = JSON.parse(stdout);
  const withVerdict = (wanted: string): Record<string, string> =>
    Object.fromEntries(
      report.checks
        .filter(({ verdict }: any) => verdict === wanted)
        .map(({ name, detail }: any) => [name, detail]),
    );
  return { code, stdout, report, failed: withVerdict("fail"), skipped: withVerdict("skip") };
}

/** Changes each reply to `diagnostics` on its way back. */
export function editDiagnostics(edit: (result: any) => void): Tamper {
  return {
    fromBoard(line) {
      if (!line.includes('"uptimeS"')) return line;
      const message = JSON.parse(line);
      edit(message.result);
      return JSON.stringify(message);
    },
  };
}

/** Acts once, as the first line that holds `text` is sent. */
export function when(text: string, act: () => void): Tamper {
  let isDone = false;
  return {
    toBoard(line) {
      if (!isDone && line.includes(text)) {
        isDone = true;
        act();
      }
      return line;
    },
  };
}
