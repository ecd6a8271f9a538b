import type { Io } from "../../../hal/drivers/io.js";
import { startFirmware } from "../../../hal/drivers/start.js";
import { defaultWiring } from "../../../sim/board/wiring.js";
import { Machine } from "../../../sim/machine.js";
import type { Firmware } from "../../../src/firmware.js";
import { PUBLISHED_MODELS } from "../../../src/sky/models/index.js";
import { host } from "../../xs/rv32/host.js";
import type { Configuration } from "./configurations.js";
import { Meter } from "./meter.js";

export interface HeapUse {
  readonly slots: number;
  readonly chunkBytes: number;
}

/** Far below the engine's heap, so that no collection falls inside a counted call. */
const COLLECT_ABOVE_SLOTS = 200_000;
const COLLECT_ABOVE_BYTES = 8_000_000;

export function liveHeap(): HeapUse {
  host.collectGarbage();
  return { slots: host.usedSlots(), chunkBytes: host.usedChunkBytes() };
}

/** The engine keeps the last exception, and through its frames it may keep the firmware. */
function forgetException(): void {
  try {
    throw null;
  } catch {
    // It has taken the place of the one before.
  }
}

const JOURNAL = {
  note(): void {},
  fault(message: string): void {
    if (/^(Crashed|unconfigured)/.test(message)) throw new Error(message);
  },
};

/** A machine whose firmware runs behind a meter. */
export class Rig {
  readonly machine: Machine;
  readonly meter: Meter;
  firmware: Firmware | undefined;
  /** Stays alive, as it stays in flash on a device. */
  readonly #configuration: Configuration;

  constructor(
    configuration: Configuration,
    startMs: number,
    tickStretch = 1,
    io: Partial<Io> = {},
  ) {
    const { config, motors } = configuration;
    this.#configuration = configuration;
    this.machine = new Machine({ config, startMs, scenario: { motors } });
    this.machine.processor.powerOff();
    this.machine.board.flash.entries.clear();
    this.meter = new Meter({ ...this.machine.board.powerOn(), ...io }, tickStretch);
  }

  start(): void {
    const { config, motors } = this.#configuration;
    const build = { config, dateMs: this.machine.board.time.nowMs, models: PUBLISHED_MODELS };
    this.firmware = startFirmware(this.meter.io, defaultWiring(motors), build, JOURNAL);
  }

  wait(seconds: number): void {
    const { time } = this.machine.board;
    for (let left = seconds; left > 0; left -= 60) {
      time.runUntil(time.nowMs + 1000 * Math.min(left, 60));
      const isFull =
        host.usedSlots() > COLLECT_ABOVE_SLOTS || host.usedChunkBytes() > COLLECT_ABOVE_BYTES;
      if (isFull) host.collectGarbage();
    }
  }

  /** Drops the firmware, and returns what that frees and what it saves each collection. */
  weigh(): HeapUse & { readonly collection: number } {
    // Outside flash, XS ties each private method to the newest instance. Give them another.
    const { config, motors } = this.#configuration;
    new Machine({ config, startMs: this.machine.board.time.nowMs, scenario: { motors } });
    forgetException();
    const before = liveHeap();
    const collectionBefore = host.countInstructions(host.collectGarbage);
    this.firmware = undefined;
    this.meter.release();
    const after = liveHeap();
    return {
      slots: before.slots - after.slots,
      chunkBytes: before.chunkBytes - after.chunkBytes,
      collection: collectionBefore - host.countInstructions(host.collectGarbage),
    };
  }
}
