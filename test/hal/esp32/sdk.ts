import { createContext, runInContext } from "node:vm";
import { fileURLToPath } from "node:url";
import type { Board } from "../../../hal/drivers/board.js";
import type { EdgeCounter, Io } from "../../../hal/drivers/io.js";
import type { SerialPort } from "../../../hal/ports.js";
import { bundle } from "../../../tools/xs/bundle.js";
import type { EventLoop } from "./event-loop.js";

const RESET_CODES: Record<string, number> = { "Power-On": 1, Software: 3, "Task WDT": 6 };

/** hal/esp32/main and all that it imports, with its top-level names left as globals. */
const image = await bundle(new URL(import.meta.url), {
  entryPoints: [],
  stdin: {
    contents: 'import main from "./hal/esp32/main.js"; globalThis.boot = main;',
    resolveDir: fileURLToPath(new URL("../../../", import.meta.url)),
  },
  format: "esm",
  footer: {},
  plugins: [
    {
      name: "sdk",
      setup(build) {
        build.onResolve({ filter: /^[^.]/ }, ({ path }) => ({ path, namespace: "sdk" }));
        build.onLoad({ filter: /./, namespace: "sdk" }, ({ path }) => ({
          contents: `export default sdkModule(${JSON.stringify(path)});`,
        }));
      },
    },
  ],
});

/** Runs in the image's realm. It freezes more than the linker, and throws at a typed array. */
function freezeRealm(outsiders: unknown[]) {
  const seen = new Set([globalThis, ...outsiders]);
  // As XS does, refuse to stringify what is in flash.
  const stringify = JSON.stringify;
  JSON.stringify = (root: unknown, replacer?: any) =>
    stringify(root, (key, given) => {
      const value = replacer ? replacer(key, given) : given;
      if (typeof value === "object" && seen.has(value)) throw new TypeError("read only value");
      return value;
    });
  const freeze = (value: any) => {
    if (Object(value) !== value || seen.has(value)) return;
    seen.add(value);
    if (value instanceof Map || value instanceof Set) throw new Error("a preloaded Map or Set");
    if (value instanceof RegExp) throw new Error(`a preloaded RegExp: ${value}`);
    Object.freeze(value);
    freeze(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value)) {
      freeze(Object.getOwnPropertyDescriptor(value, key)!.value);
    }
  };
  const names = Object.getOwnPropertyNames(globalThis).filter((name) => name !== "console");
  for (const name of names) freeze((globalThis as any)[name]);
}

/** sunward-uart.c, on the virtual board's UART. Its callback waits its turn in the SDK's queue. */
function uartNatives(io: Io, loop: EventLoop) {
  const uarts = new WeakMap<object, SerialPort>();
  return {
    xs_sunward_uart_open(this: SerialPort, port, baud, receive, transmit) {
      const uart = new io.Uart({ port, baud, receive, transmit });
      const callBack = () => this.onReadable?.();
      uart.onReadable = () => loop.post(callBack);
      uarts.set(this, uart);
    },
    xs_sunward_uart_read(buffer: Uint8Array) {
      return uarts.get(this)!.read(buffer);
    },
    xs_sunward_uart_write(bytes: Uint8Array) {
      return uarts.get(this)!.write(bytes);
    },
    xs_sunward_uart_set_baud(baud: number) {
      uarts.get(this)!.setBaud(baud);
    },
    xs_sunward_uart_discard() {
      uarts.get(this)!.discard();
    },
  };
}

/** sunward-edges.c, on the virtual board's counter. */
function edgeNatives(io: Io) {
  const counters = new WeakMap<object, EdgeCounter>();
  return {
    xs_sunward_edges_open(pin: number) {
      counters.set(this, new io.EdgeCounter(pin));
    },
    xs_sunward_edges_take() {
      return counters.get(this)!.take();
    },
    xs_sunward_edges_take_levels() {
      return counters.get(this)!.takeLevels();
    },
  };
}

/** sunward-steps.c, on the virtual board's generators. */
function stepNatives(io: Io) {
  const generators = new WeakMap<object, any>();
  const members =
    "count direction slack isMoving configure setPosition moveTo brake halt setHolding powerOff";
  const natives = `${members} phase stopOn takeTrip timing`.split(" ").map((name) => [
    `xs_sunward_steps_${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}`,
    function (this: object, ...args: unknown[]) {
      const generator = generators.get(this);
      return typeof generator[name] === "function" ? generator[name](...args) : generator[name];
    },
  ]);
  return {
    ...Object.fromEntries(natives),
    xs_sunward_steps_open(wiring) {
      generators.set(this, new io.StepGenerator(wiring));
      this.maxStepsPerSecond = wiring.maxStepsPerSecond;
    },
  };
}

export interface Baked {
  readonly board: Board;
  readonly config: unknown;
  readonly dateMs: number;
}

/** Preloads the ESP32's own image in a new realm, freezes it, and calls its `main`. */
export function bootImage(io: Io, loop: EventLoop, baked: Baked, trace: (text: string) => void) {
  let isPreloading = true;
  const atRunTime = (target: object) =>
    new Proxy(target, {
      get(...args) {
        if (isPreloading) throw new Error("The linker cannot make a native call.");
        return Reflect.get(...args);
      },
    });
  const modules: Record<string, unknown> = {
    "embedded:io/analog": io.Analog,
    "embedded:io/digital": io.Digital,
    "embedded:io/i2c": io.I2C,
    "embedded:storage/key-value": atRunTime(io.keyValue),
    time: atRunTime(io.Time),
    timer: atRunTime(loop.Timer),
  };
  const natives: any = atRunTime({
    xs_sunward_reset_reason: () => RESET_CODES[io.resetReason()],
    xs_sunward_restart: () => io.restart(),
    xs_sunward_paint_stack: () => {},
    xs_sunward_memory_use: () => io.memoryUse(),
    ...uartNatives(io, loop),
    ...edgeNatives(io),
    ...stepNatives(io),
  });
  const data: Record<string, unknown> = {
    board: baked.board,
    "mc/config": { sunward: baked.config },
  };
  const host = {
    sdkModule(name: string) {
      if (name in data) return runInContext(`(${JSON.stringify(data[name])})`, realm);
      if (name in modules) return modules[name];
      throw new Error(`No stand-in for ${name}.`);
    },
    native: (name: string) => natives[name],
    trace: (...parts: string[]) => trace(parts.join("")),
  };
  const realm = createContext({ ...host });
  runInContext(`Date.now = () => ${baked.dateMs}`, realm);
  runInContext("Native = () => class {}", realm);
  runInContext(image, realm);
  runInContext(`(${freezeRealm})`, realm)([...Object.values(modules), ...Object.values(host)]);
  isPreloading = false;
  realm.boot();
}
