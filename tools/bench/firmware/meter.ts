import type { Io } from "../../../hal/drivers/io.js";
import { TICK_MS } from "../../../src/control/heartbeat.js";
import { host } from "../../xs/rv32/host.js";

type Callback = () => void;
type Methods = Record<string, (...args: never[]) => unknown>;

/** A timer is known by the class that asks for it. */
const TIMER_OWNERS = /\b(Stepper|Stages|Console|GpsListener|RtcKeeper)\b/;

/** Makes the virtual board's methods native calls that cost nothing, as seen from the firmware. */
function uncount<Owner extends object>(owner: Owner, ...names: string[]): Owner {
  const methods = owner as Methods;
  for (const name of names) methods[name] = host.uncounted(methods[name]);
  return owner;
}

/**
 * Stands between the firmware and the virtual board. Every reference from the board to the
 * firmware passes through here, so `release` leaves the simulator's heap and nothing else.
 */
export class Meter {
  readonly io: Io;
  /** Runs each of the firmware's callbacks. */
  run = (_owner: string, callback: Callback): void => callback();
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
      Digital: this.#metered(io.Digital, "Edge"),
      Uart: this.#metered(io.Uart, "Wake"),
      I2C: this.#metered(io.I2C, ""),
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

  #timerOwner(): string {
    const owner = TIMER_OWNERS.exec(new Error().stack ?? "")?.[1];
    if (owner !== undefined) return owner;
    const isTicker = !this.#hasTicker;
    this.#hasTicker = true;
    return isTicker ? "Tick" : "Other";
  }

  #relay(owner: string, callback: Callback): Callback {
    return this.#relayTo(owner, this.#callbacks.push(callback) - 1);
  }

  #relayTo(owner: string, index: number): Callback {
    return () => this.run(owner, this.#callbacks[index]);
  }

  #keep<Opened extends object>(opened: Opened): Opened {
    this.#opened.push(opened);
    return opened;
  }

  #metered<Class extends new (options: never) => object>(Class: Class, owner: string): Class {
    uncount(Class.prototype, "read", "write", "close");
    return new Proxy(Class, {
      construct: host.uncounted((_: Class, [options]: { onReadable?: Callback }[]) => {
        const onReadable = options.onReadable && this.#relay(owner, options.onReadable);
        return this.#keep(new Class({ ...options, onReadable } as never));
      }),
    });
  }
}
