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

/** How a stepper motor is to be driven. */
export interface StepDrive {
  /** A whole number of steps a second, gained or lost in each second. */
  readonly acceleration: number;
  /** Steps after a reversal that move nothing, and so are not counted. */
  readonly backlashSteps: number;
  readonly isReversed: boolean;
  /** Whether the motor keeps its power at rest. */
  readonly holdsAtRest: boolean;
}

/** An axis's two switches, and the emergency stop. */
export type StepInput = "home" | "end" | "stop";

/** When an input ends a move. */
export interface StepTrigger {
  readonly whenClosed: boolean;
  /** 1 or −1: heeded only while moving that way, before the count gets to `until`. 0: always. */
  readonly direction: number;
  readonly until: number;
  /** The steps that may follow a trip. If the ramp needs more, the motor stops dead. */
  readonly overrun: number;
}

export interface StepTrip {
  readonly input: StepInput;
  /** The count at the moment of the trip. */
  readonly count: number;
}

export interface StepTiming {
  /** The most that any step has been late since `configure`. */
  readonly worstLateUs: number;
  /** From the first step of the latest move to its last so far. It wraps after 35 minutes. */
  readonly moveUs: number;
}

/**
 * Plays whole moves on one stepper motor, ramps included, whatever JavaScript is doing. It reads
 * the inputs before each step. The motor has no power, and does not move, until `configure`.
 */
export interface StepGenerator {
  /** Where the load is, in steps. */
  readonly count: number;
  /** The way that the motor last turned, 1 or −1, and the backlash still to be taken up that way. */
  readonly direction: number;
  readonly slack: number;
  /** Which of a four-wire motor's eight half steps its rotor stands on. 0 for any other motor. */
  readonly phase: number;
  readonly isMoving: boolean;
  /** What the board's pulse width allows. */
  readonly maxStepsPerSecond: number;
  /** Halts, and sets the count to 0. */
  configure(drive: StepDrive): void;
  /** Ignored in a move. Powered coils take the new phase at the next move. */
  setPosition(count: number, direction: number, slack: number, phase: number): void;
  /** Takes whole numbers. May be called in a move. Ignored while a trip waits to be taken. */
  moveTo(count: number, stepsPerSecond: number): void;
  /** Stops as soon as the ramp allows. */
  brake(): void;
  /** Stops dead. */
  halt(): void;
  /** Changes `holdsAtRest`: at once at rest, and otherwise when the move ends. */
  setHolding(holdsAtRest: boolean): void;
  /** Stops dead, and leaves the motor without power. */
  powerOff(): void;
  /** A trip of the stop halts every motor that watches it, and each reports it. */
  stopOn(input: StepInput, trigger: StepTrigger | undefined): void;
  /** What ended the move, once the motor rests. Each trip is given once. */
  takeTrip(): StepTrip | undefined;
  timing(): StepTiming;
}

/** A switch between a pin and ground. A cut wire reads as open. */
export interface Contact {
  isClosed(): boolean;
}

/** A contact that may be pressed and let go between two looks at it. */
export interface Button extends Contact {
  /** The present level, and any held for 20 ms since the last call. Bit 0 is closed; bit 1 open. */
  takeLevels(): number;
}

/** A contact whose closings are counted. */
export interface PulseInput extends Contact {
  /** The closings since the last call. */
  takePulses(): number;
}

export interface AxisPorts {
  readonly motor: StepGenerator;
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
  readonly timers: Timers;
  readonly storage: Storage;
  readonly processor: Processor;
  readonly stopSwitch?: Button;
  readonly wind?: PulseInput;
  readonly axes: readonly AxisPorts[];
  /**
   * A step generator with no pins, to test the timing. There are two. They halt when a motor runs
   * at over 2,000 steps a second.
   */
  readonly openTestMotor: () => StepGenerator;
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
