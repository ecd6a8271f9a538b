import type { Io } from "../../../hal/drivers/io.js";
import type { SerialPort, StepGenerator } from "../../../hal/ports.js";
import { TICK_MS } from "../../../src/control/heartbeat.js";
import { host } from "../../xs/rv32/host.js";

type Callback = () => void;
type Methods = Record<string, (...args: never[]) => unknown>;

export type Owner = "tick" | "other";

/** What the drivers use of a step generator. */
const STEP_GETTERS = [
  "count",
  "direction",
  "slack",
  "phase",
  "isMoving",
  "maxStepsPerSecond",
] as const;
const STEP_METHODS = [
  "configure",
  "setPosition",
  "moveTo",
  "brake",
  "halt",
  "setHolding",
  "powerOff",
  "stopOn",
  "takeTrip",
  "timing",
] as const;

/** Makes the virtual board's methods native calls that cost nothing, as seen from the firmware. */
function uncount<Holder extends object>(holder: Holder, ...names: string[]): Holder {
  const methods = holder as Methods;
  for (const name of names) methods[name] = host.uncounted(methods[name]);
  return holder;
}

/** The same generator, with every field and method behind a native call, as on the chip. */
function asNative(model: StepGenerator): StepGenerator {
  const native = {} as Methods;
  for (const name of STEP_METHODS) native[name] = host.uncounted(model[name].bind(model));
  for (const name of STEP_GETTERS) {
    Object.defineProperty(native, name, { get: host.uncounted(() => model[name]) });
  }
  return native as unknown as StepGenerator;
}

/**
 * Stands between the firmware and the virtual board. Every reference from the board to the
 * firmware passes through here, so `release` leaves the simulator's heap and nothing else.
 */
export class Meter {
  readonly io: Io;
  /** Runs each of the firmware's callbacks. */
  run = (_owner: Owner, callback: Callback): void => callback();
  readonly #callbacks: Callback[] = [];
  /** What the firmware has opened belongs to the simulator, and must outlive it. */
  readonly #opened: object[] = [];
  #hasTicker = false;

  /** The firmware ticks `tickStretch` times more seldom than it asks to. */
  constructor(io: Io, tickStretch: number) {
    const { Timer, Time } = io;
    const stretched = (ms?: number): number | undefined =>
      ms !== undefined && ms % TICK_MS === 0 ? ms * tickStretch : ms;
    const ticks = { get: host.uncounted(() => Time.ticks) };
    this.io = {
      ...io,
      Digital: this.#metered(io.Digital, ["read"]),
      I2C: this.#metered(io.I2C, ["read", "write", "close"]),
      EdgeCounter: this.#metered(io.EdgeCounter, ["take", "takeLevels"]),
      StepGenerator: this.#metered(io.StepGenerator, [], asNative),
      Uart: this.#metered(io.Uart, ["read", "write", "setBaud", "discard"], (uart: SerialPort) =>
        this.#relayWakes(uart),
      ),
      Time: Object.defineProperty({ ticks: 0 }, "ticks", ticks),
      keyValue: {
        open: (options) => this.#keep(uncount(io.keyValue.open(options), "read", "write")),
      },
      Timer: {
        set: (callback, delayMs, repeatMs) =>
          Timer.set(this.#relay(this.#timerOwner(), callback), delayMs, repeatMs),
        schedule: host.uncounted((timer: object, delayMs?: number, repeatMs?: number) =>
          Timer.schedule(timer, stretched(delayMs), stretched(repeatMs)),
        ),
        clear: Timer.clear,
      },
    };
  }

  release(): void {
    this.#callbacks.fill(() => {});
  }

  /** The heartbeat's first timer is the tick, and its second the watch on it. */
  #timerOwner(): Owner {
    if (this.#hasTicker || !new Error().stack?.includes("startHeartbeat")) return "other";
    this.#hasTicker = true;
    return "tick";
  }

  #relayWakes(uart: SerialPort): SerialPort {
    let relayed: Callback | undefined;
    return Object.defineProperty(uart, "onReadable", {
      get: () => relayed,
      set: (callback?: Callback) => (relayed = callback && this.#relay("other", callback)),
    });
  }

  #relay(owner: Owner, callback: Callback): Callback {
    return this.#relayTo(owner, this.#callbacks.push(callback) - 1);
  }

  #relayTo(owner: Owner, index: number): Callback {
    return () => this.run(owner, this.#callbacks[index]);
  }

  #keep<Opened extends object>(opened: Opened): Opened {
    this.#opened.push(opened);
    return opened;
  }

  #metered<Opened extends object, Class extends new (options: never) => Opened>(
    Class: Class,
    methods: string[],
    adapt = (opened: Opened): Opened => opened,
  ): Class {
    uncount(Class.prototype, ...methods);
    return new Proxy(Class, {
      construct: host.uncounted((_: Class, [options]: unknown[]) =>
        this.#keep(adapt(new Class(options as never))),
      ),
    });
  }
}
