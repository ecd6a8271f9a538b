import type { Io } from "../hal/drivers/io.js";
import { resetReasonOf } from "../hal/drivers/reset-reasons.js";
import type { Firmware } from "../src/firmware.js";
import { InjectedCrash } from "./board/life.js";
import type { VirtualBoard } from "./board/virtual-board.js";

/** From a reset to the firmware's first line. */
const BOOT_MS = 500;
const WATCHDOG_MS = 5000;

/** Starts, stops and restarts the firmware, as the chip and its supply do. */
export class Processor {
  /** Undefined while no firmware runs. */
  firmware: Firmware | undefined;
  isPowered = true;
  startedMs = 0;
  /** The reason for each start so far, in the SDK's words. */
  readonly resetReasons: string[] = [];
  /** Called after the firmware has started, and after it has stopped. */
  onChange: (() => void) | undefined;
  readonly #board: VirtualBoard;
  readonly #start: (io: Io) => Firmware;
  #pending: object | undefined;
  #ownCrash: Error | undefined;

  constructor(board: VirtualBoard, start: (io: Io) => Firmware) {
    this.#board = board;
    this.#start = start;
    board.onRestart = () => this.#reset("Software");
    board.time.onThrow = (error) => this.#takeException(error);
  }

  powerOn(firstTick = 0): void {
    this.isPowered = true;
    this.#run(this.#board.powerOn(firstTick));
  }

  powerOff(): void {
    this.isPowered = false;
    this.#stop();
    this.#board.powerOff();
  }

  /** Throws an exception in the firmware's next callback. */
  crash(): void {
    if (this.firmware) this.#board.isCrashDue = true;
  }

  /** A callback never returns, until the watchdog resets the chip. */
  hang(): void {
    if (this.firmware === undefined) return;
    this.#stop();
    this.#board.freeze();
    this.#pending = this.#board.time.inWorld(() => this.#reset("Task WDT"), WATCHDOG_MS);
  }

  /** A reset that the firmware did not ask for, by its code in ESP-IDF's `esp_reset_reason_t`. */
  resetWith(code: number): void {
    if (this.isPowered) this.#reset(resetReasonOf(code));
  }

  /** The firmware catches its own exceptions and restarts, which must not hide a bug. */
  takeCrash(error: unknown): void {
    if (error instanceof InjectedCrash) return;
    this.#ownCrash = new Error(`The firmware threw, and no event injected it. Crashed: ${error}`);
  }

  #takeException(error: unknown): void {
    const ownCrash = this.#ownCrash;
    this.#ownCrash = undefined;
    if (ownCrash) throw ownCrash;
    if (error instanceof InjectedCrash) this.#reset("Software");
    // What is thrown while a halted processor's stack unwinds never happens on a real one.
    else if (!this.#board.isHalted) throw error;
  }

  #reset(reason: string): void {
    this.#stop();
    this.#board.halt();
    this.#pending = this.#board.time.inWorld(() => this.#run(this.#board.boot(reason)), BOOT_MS);
  }

  #stop(): void {
    this.firmware = undefined;
    if (this.#pending) this.#board.time.clear(this.#pending);
    this.#pending = undefined;
    this.onChange?.();
  }

  #run(io: Io): void {
    this.startedMs = this.#board.time.nowMs;
    this.resetReasons.push(io.resetReason());
    try {
      const firmware = this.#start(io);
      if (!this.#board.isHalted) this.firmware = firmware;
      this.onChange?.();
    } catch (error) {
      this.#takeException(error);
    }
  }
}
