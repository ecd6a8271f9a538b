/** What the drivers use: part of ECMA-419, Moddable's timers, and Sunward's own peripherals. */
import type { MemoryUse, SerialPort, StepGenerator } from "../ports.js";
import type { UartPins } from "./board.js";
import type { StepWiring } from "./step-wiring.js";

export interface DigitalOptions {
  pin: number;
  mode: number;
}

/** An input. The step generators drive the only outputs. */
export interface Digital {
  /** 0 if low. */
  read(): number;
}

export interface DigitalClass {
  new (options: DigitalOptions): Digital;
  readonly Input: number;
  readonly InputPullUp: number;
}

export interface I2cOptions {
  data: number;
  clock: number;
  hz: number;
  address: number;
  /** In ms. */
  timeout?: number;
}

/** Both calls block, and throw if the chip does not answer. */
export interface I2c {
  read(buffer: Uint8Array): unknown;
  write(buffer: Uint8Array): void;
  close(): void;
}

export type I2cClass = new (options: I2cOptions) => I2c;

/** The receive pin gets the chip's pull-up, so that an unwired one stays silent. */
export type UartClass = new (pins: UartPins) => SerialPort;

/** Counts a contact's closings, each once, up to 2 kHz: see hal/esp32/logic/edge-counter.h. */
export interface EdgeCounter {
  /** The closings since the last call. */
  take(): number;
  /** As `Button.takeLevels`. Use one or the other. */
  takeLevels(): number;
}

/** The pin is already open as an input. */
export type EdgeCounterClass = new (pin: number) => EdgeCounter;

export type StepGeneratorClass = new (wiring: StepWiring) => StepGenerator;

export interface Analog {
  /** In bits. */
  readonly resolution: number;
  /** Undefined if the conversion failed. */
  read(): number | undefined;
}

export type AnalogClass = new (options: { pin: number }) => Analog;

/** Moddable's `timer` module. Delays are whole milliseconds. */
export interface TimerModule {
  set(callback: () => void, delayMs: number, repeatMs?: number): object;
  /** Without a delay, keeps the timer but cancels its pending call. */
  schedule(timer: object, delayMs?: number, repeatMs?: number): void;
  clear(timer: object): void;
}

/** ECMA-419's key-value storage, in "buffer" format. */
export interface KeyValueModule {
  open(options: { path: string }): {
    read(key: string): ArrayBuffer | undefined;
    write(key: string, value: ArrayBuffer): void;
  };
}

/** What a platform hands to the drivers: the SDK's modules, or the virtual board's. */
export interface Io {
  readonly Digital: DigitalClass;
  readonly I2C: I2cClass;
  readonly Uart: UartClass;
  readonly EdgeCounter: EdgeCounterClass;
  readonly StepGenerator: StepGeneratorClass;
  readonly Analog?: AnalogClass;
  readonly Timer: TimerModule;
  readonly Time: { readonly ticks: number };
  readonly keyValue: KeyValueModule;
  memoryUse(): MemoryUse | undefined;
  resetReason(): string;
  restart(): void;
}
