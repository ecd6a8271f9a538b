/** Everything that the firmware in src/ asks of hardware. hal/drivers implements it. */

/** A reusable one-shot timer. Starting it again replaces the pending call. */
export interface Alarm {
  /** `delayMs` is a whole number, 1 or more. */
  start(delayMs: number): void;
  stop(): void;
}

export interface Timers {
  /** Milliseconds as a signed 32-bit count that wraps: take differences as `(b - a) | 0`. */
  ticks(): number;
  createAlarm(callback: () => void): Alarm;
  /** Takes what a callback throws. No alarm fires after that. */
  onCrash?: (error: unknown) => void;
}

export interface StepTimers extends Timers {
  /** An alarm whose `pace` returns its next delay, or 0 for none. It costs less per call. */
  createPacer(paced: { pace(): number }): Alarm;
}

export interface Motor {
  setPowered(powered: boolean): void;
  /** The caller waits at least 1 ms before the next step. */
  setDirection(forward: boolean): void;
  /** The motor is powered. */
  step(): void;
}

/** A switch between a pin and ground. A cut wire reads as open. */
export interface Contact {
  isClosed(): boolean;
}

/** A contact whose closings are counted. */
export interface PulseInput extends Contact {
  /** The closings since the last call. */
  takePulses(): number;
}

export interface AxisPorts {
  readonly motor: Motor;
  readonly homeSwitch: Contact;
  readonly endSwitch?: Contact;
}

export interface RealTimeClock {
  /** Unix ms at the start of the current second; NaN if the chip is absent or has stopped. */
  read(): number;
  /** Starts the second that holds `unixMs` now. False if the chip did not answer. */
  write(unixMs: number): boolean;
}

/** A serial line or a network connection. Neither call blocks. */
export interface ByteStream {
  /** Moves waiting bytes to the start of `buffer` and returns their number. */
  read(buffer: Uint8Array): number;
  /** Sends as many of `bytes` as fit now and returns their number. */
  write(bytes: Uint8Array): number;
}

/** A stream that says when bytes arrive. A call may be lost, so poll it now and then too. */
export interface WakingStream extends ByteStream {
  onReadable: (() => void) | undefined;
}

/**
 * A UART at 8N1. It keeps 4,096 received bytes, and 1,024 that wait to be sent. Where received
 * bytes were lost, one zero byte stands in their place. `onReadable` is called when 32 bytes have
 * come, or the line has fallen silent.
 */
export interface SerialPort extends WakingStream {
  readonly baud: number;
  setBaud(baud: number): void;
  /** Drops the received bytes that wait. */
  discard(): void;
}

/** One TCP connection. `onReadable` is also called when `state` changes. */
export interface Connection extends WakingStream {
  readonly state: "connecting" | "open" | "closed";
  close(): void;
}

export interface Listener {
  /** Called when a connection waits. A call may be lost. */
  onReadable: (() => void) | undefined;
  accept(): Connection | undefined;
}

/** TCP/IP. No call blocks or throws: a failure shows as a closed connection. */
export interface Network {
  /** Whether the board has an address. */
  readonly isUp: boolean;
  /** Twelve hex digits that differ from board to board. */
  readonly id: string;
  /** `host` is a name or an IPv4 address. */
  connect(host: string, port: number): Connection;
  /** May be called before the network is up, and outlasts its going down. */
  listen(port: number): Listener;
}

/** The board's own side of the network, for the Wi-Fi keeper and NTP. */
export interface NetworkAdapter extends Network {
  /** Its IPv4 address, while it is up. */
  readonly address: string;
  /** Starts one attempt. Without `dnsServer`, names go to the network's own. */
  join(ssid: string, password: string, dnsServer?: string): void;
  /** UDP with one peer: each `write` and each `read` is one whole datagram. */
  exchange(host: string, port: number): Connection;
  /** Call once a second: it makes up for lost callbacks. */
  poll(): void;
}

export interface SunSensor {
  /** Four shares of full scale, in order round the sensor. False if a read failed. */
  read(levels: Float32Array): boolean;
}

/** Flash. Keys have at most 15 characters. A write blocks, and either call may throw. */
export interface Storage {
  read(key: string): ArrayBuffer | undefined;
  write(key: string, value: ArrayBuffer): void;
}

/** Peaks and the least free memory are since the last start. */
export interface MemoryUse {
  /** ESP-IDF's heap, which the radio and the sockets draw on. */
  readonly systemFreeBytes: number;
  readonly systemLeastFreeBytes: number;
  /** JavaScript's heap, after a collection. */
  readonly heapUsedBytes: number;
  readonly heapSizeBytes: number;
  /** JavaScript's stack. */
  readonly stackPeakBytes: number;
  readonly stackSizeBytes: number;
  /** The C stack of the task that runs JavaScript. */
  readonly nativeStackPeakBytes: number;
  readonly nativeStackSizeBytes: number;
}

export interface Processor {
  /** Collects garbage first, which takes milliseconds. Undefined in the simulator. */
  memoryUse(): MemoryUse | undefined;
  /** Why it last started, in the SDK's words: "Power-On", "Task WDT", "Software" and so on. */
  resetReason(): string;
  restart(): void;
}

export interface Ports {
  readonly timers: StepTimers;
  readonly storage: Storage;
  readonly processor: Processor;
  readonly stopSwitch?: Contact;
  readonly wind?: PulseInput;
  readonly axes: readonly AxisPorts[];
  readonly rtc?: RealTimeClock;
  readonly gps?: SerialPort;
  readonly console?: SerialPort;
  /** Only in a build with network links. */
  readonly network?: Network;
  /** The same object as `network`. */
  readonly adapter?: NetworkAdapter;
  /**
   * Hands a UART to a link, at `baud`. The console or the GPS listener hears nothing from
   * then on. Undefined if the board has no such UART, or it is taken.
   */
  readonly takeUart?: (owner: "console" | "gps", baud: number) => WakingStream | undefined;
  /** Its pins stay free unless this is called. */
  readonly openSunSensor?: () => SunSensor;
}
