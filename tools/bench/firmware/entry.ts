/** What the firmware benchmark runs on RV32. */
import { localMidnight } from "../../../sim/simulate.js";
import { host } from "../../xs/rv32/host.js";
import type { Configuration, Stretch } from "./configurations.js";
import { InstantSteps, SteadyPulses, storeHomedPosition } from "./stand-ins.js";
import { liveHeap, Rig, type HeapUse } from "./rig.js";

const MIDNIGHT_MS = localMidnight(Date.UTC(2027, 5, 21), -2.36);
const HOUR_MS = 3_600_000;
/** The week ticks every 10 s: any more seldom, and the clock would give its GPS up for lost. */
const WEEK_TICK_STRETCH = 10;

/** Typed during slews. Some are refused. */
const COMMANDS = [
  "status",
  "time",
  '{"id": 1, "command": "status"}',
  `{"id": 2, "command": "status", "note": "${"long ".repeat(360)}"}`,
  `set aim.targets ${"[1, 2] ".repeat(260)}`,
  "help",
  "get site",
  "jog 0.1 0.1",
  "track oven",
  "time 2027-06-21T09:30:00+01:00",
  "nonsense",
  "stop",
  "resume",
  "move 120 50",
];

export interface TickCosts {
  /** The ticks that ended in the state "tracking": how many, and their instructions in all. */
  ticks: number;
  total: number;
  least: number;
  most: number;
  /** Those that took any heap. */
  allocating: number;
  /** The instructions of every other callback meanwhile: the GPS receiver's, the RTC's and so on. */
  others: number;
  /** The costliest callback in any state, such as the one that plans the day. */
  longest: number;
}

/** Boots and tracks undisturbed, with every callback counted. */
export function tickCosts(stretch: Stretch): TickCosts {
  const startMs = MIDNIGHT_MS + stretch.fromHour * HOUR_MS;
  const rig = new Rig(stretch, startMs, 1, {
    StepGenerator: InstantSteps,
    EdgeCounter: SteadyPulses,
  });
  storeHomedPosition(rig.meter.io, rig.machine.settings);
  const costs = {
    ticks: 0,
    total: 0,
    least: Infinity,
    most: 0,
    allocating: 0,
    others: 0,
    longest: 0,
  };
  rig.meter.run = (owner, callback) => {
    const instructions = host.countInstructions(callback);
    costs.longest = Math.max(costs.longest, instructions);
    if (rig.firmware?.headline().state !== "tracking") return;
    if (owner !== "tick") {
      costs.others += instructions;
      return;
    }
    costs.ticks++;
    costs.total += instructions;
    costs.least = Math.min(costs.least, instructions);
    costs.most = Math.max(costs.most, instructions);
    if (host.allocatedBytes() > 0) costs.allocating++;
  };
  rig.start();
  rig.wait(3600 * (stretch.toHour - stretch.fromHour));
  return costs;
}

export interface MemoryCosts {
  readonly stackSlots: number;
  readonly heap: HeapUse & { readonly collection: number };
}

/** Boots, homes, tracks, is ordered about in mid-slew, and is weighed in mid-line. */
export function tour(configuration: Configuration): MemoryCosts {
  const rig = new Rig(configuration, MIDNIGHT_MS + (configuration.isNocturnal ? 1 : 10) * HOUR_MS);
  const type = (line: string, seconds: number): void => {
    rig.machine.board.console.type(line);
    rig.wait(seconds);
  };
  let stackSlots = host.peakStackSlots(() => rig.start());
  for (let s = 0; s < 600 && !rig.firmware?.status().positionTrusted; s++) rig.wait(1);
  rig.wait(240);
  const state = rig.firmware?.status().state;
  if (state !== "tracking")
    throw new Error(`After homing and four minutes the firmware is ${state}.`);
  rig.meter.run = (_, callback) => {
    stackSlots = Math.max(stackSlots, host.peakStackSlots(callback));
  };
  for (const line of COMMANDS) {
    type("stow", 7);
    type("track", 2);
    type(line, 4);
  }
  type("track", 150);
  for (const line of ["get", "log", "shot", "set aim.mirrorOffsetM 0.06"]) type(line, 2);
  type("status", 0.003);
  return { stackSlots, heap: rig.weigh() };
}

/** The whole heap at each of seven midnights, and then the firmware's part of it. */
export function week(configuration: Configuration): { days: HeapUse[]; heap: HeapUse } {
  const rig = new Rig(configuration, MIDNIGHT_MS, WEEK_TICK_STRETCH);
  // Made whole beforehand, so that keeping the figures does not show in them.
  const days = Array.from({ length: 7 }, () => ({ slots: 0, chunkBytes: 0 }));
  rig.machine.wind.mps /= WEEK_TICK_STRETCH;
  rig.start();
  for (const day of days) {
    rig.wait(43200);
    const state = rig.firmware?.status().state;
    if (state !== "tracking" && state !== "slewing") throw new Error(`At noon it is ${state}.`);
    rig.machine.board.console.type("status");
    rig.wait(43200);
    Object.assign(day, liveHeap());
  }
  return { days, heap: rig.weigh() };
}

export function emptyCollection(): number {
  host.collectGarbage();
  return host.countInstructions(host.collectGarbage);
}
