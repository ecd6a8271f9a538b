import type { Board } from "../../hal/drivers/board.js";
import type { Io } from "../../hal/drivers/io.js";
import type { HostNetwork } from "../net/host-network.js";
import { ConsolePeer } from "./console-peer.js";
import { Ds3231Chip } from "./ds3231-chip.js";
import { edgeCounterClass } from "./edge-counter.js";
import { VirtualFlash } from "./flash.js";
import { GpsReceiver } from "./gps-receiver.js";
import { i2cClass } from "./i2c.js";
import { Halt, InjectedCrash, Life } from "./life.js";
import { digitalClass, Pins } from "./pins.js";
import { uartClass, type SerialPeer } from "./serial.js";
import { StepGenerators } from "./step-generators.js";
import { VirtualTime } from "./virtual-time.js";

const DS3231_ADDRESS = 0x68;

/** An ESP32 with its RTC, GPS receiver and console, as far as the drivers can tell. */
export class VirtualBoard {
  readonly time: VirtualTime;
  readonly pins: Pins;
  readonly flash = new VirtualFlash();
  readonly rtc: Ds3231Chip;
  readonly gps: GpsReceiver;
  readonly console: ConsolePeer;
  /** If set, the firmware's next look at the tick counter throws. */
  isCrashDue = false;
  /** Called when the firmware asks for a restart. */
  onRestart = (): void => {
    throw new Error("The firmware asked for a restart.");
  };
  /** Its sockets close whenever the firmware stops. */
  network: HostNetwork | undefined;
  /** What is wired to a UART instead of the terminal or the receiver. */
  readonly wired: { console?: SerialPeer; gps?: SerialPeer } = {};
  readonly #wiring: Board;
  #life = new Life();
  #steps: StepGenerators | undefined;

  constructor(
    wiring: Board,
    startMs: number,
    site: { latitudeDeg: number; longitudeDeg: number; heightM: number },
  ) {
    const time = new VirtualTime(startMs);
    this.time = time;
    this.pins = new Pins(time);
    this.rtc = new Ds3231Chip(() => time.nowMs);
    this.gps = new GpsReceiver(() => time.nowMs, site);
    this.console = new ConsolePeer(time);
    this.#wiring = wiring;
  }

  /** Returns the IO that the firmware starts with. The tick counter begins at `firstTick`. */
  powerOn(firstTick = 0): Io {
    this.pins.supply.drive(1);
    this.gps.powerOn();
    return this.boot("Power-On", firstTick);
  }

  powerOff(): void {
    this.halt();
    this.pins.supply.drive(0);
  }

  /** Starts the processor alone: the GPS receiver keeps its fix. */
  boot(resetReason: string, firstTick = 0): Io {
    const time = this.time;
    const zeroMs = time.nowMs - firstTick;
    const life = new Life();
    const ticks = (): number => {
      if (!this.isCrashDue) return (time.nowMs - zeroMs) | 0;
      this.isCrashDue = false;
      throw new InjectedCrash();
    };
    this.#life = life;
    this.#steps = new StepGenerators(this.pins, life);
    return {
      Digital: digitalClass(this.pins, life),
      I2C: i2cClass(new Map([[DS3231_ADDRESS, this.rtc]]), (ms) => time.block(ms)),
      StepGenerator: this.#steps.Class,
      Uart: uartClass(time, life, (port) =>
        port === this.#wiring.gps?.port
          ? (this.wired.gps ?? this.gps)
          : (this.wired.console ?? this.console),
      ),
      EdgeCounter: edgeCounterClass(this.pins, life),
      keyValue: {
        open: (options) =>
          this.flash.open(
            options,
            () => life.check(),
            (ms) => time.stall(ms),
          ),
      },
      memoryUse: () => undefined,
      resetReason: () => resetReason,
      restart: () => {
        life.check();
        this.onRestart();
        throw new Halt();
      },
      Timer: {
        set: (callback, delayMs, repeatMs) => {
          life.check();
          return time.set(callback, delayMs, repeatMs);
        },
        schedule: (timer, delayMs, repeatMs) => time.schedule(timer, delayMs, repeatMs),
        clear: (timer) => time.clear(timer),
      },
      Time: {
        get ticks(): number {
          return ticks();
        },
      },
    };
  }

  get isHalted(): boolean {
    return this.#life.isOver;
  }

  /** No more firmware runs, but the outputs stay as they are, and a move plays on. */
  freeze(): void {
    this.#life.isOver = true;
    this.isCrashDue = false;
    this.time.clearProcessorTimers();
    this.network?.closeAll();
  }

  /** As in a reset or a power cut: timers die and pins float. Flash and the RTC stay. */
  halt(): void {
    this.freeze();
    this.#steps?.reset();
    this.pins.releaseAll();
  }
}
