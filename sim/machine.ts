import type { Board } from "../hal/drivers/board.js";
import type { Io } from "../hal/drivers/io.js";
import { startLinked } from "../hal/drivers/net/start-linked.js";
import { startFirmware } from "../hal/drivers/start.js";
import type { Crash } from "../src/control/journal.js";
import type { Status } from "../src/control/status.js";
import type { Firmware } from "../src/firmware.js";
import type { LinkFactory } from "../src/link/link.js";
import { startModbus } from "../src/link/modbus/modbus-link.js";
import { startMqtt } from "../src/link/mqtt/mqtt-link.js";
import { readField } from "../src/settings/read-field.js";
import { readSettings, type Settings } from "../src/settings/schema.js";
import { PUBLISHED_MODELS } from "../src/sky/models/index.js";
import { axisBuilds } from "./axis-build.js";
import type { FlashContents } from "./board/flash.js";
import { VirtualBoard } from "./board/virtual-board.js";
import type { VirtualTime } from "./board/virtual-time.js";
import { defaultWiring } from "./board/wiring.js";
import type { HostNetwork } from "./net/host-network.js";
import { SiteLan } from "./net/site-lan.js";
import { designOf, type Design } from "./plant/design.js";
import type { Xyz } from "./plant/geometry.js";
import { BuiltMount } from "./plant/linkage.js";
import { linkageFor } from "./plant/linkages.js";
import { PlantAxis, type AxisBuild } from "./plant/plant-axis.js";
import { PlantSwitch } from "./plant/switch.js";
import { Wind } from "./plant/wind.js";
import { Processor } from "./processor.js";
import { EVENT, type FaultEvent } from "./scenario/events.js";
import { Faults } from "./scenario/faults.js";
import { checkEvent, elapsedMsOf, readScenario, type Scenario } from "./scenario/scenario.js";

export interface MachineOptions {
  /** A parsed config file: what the plant is built to, and what is baked into the firmware. */
  readonly config: unknown;
  /** Baked in instead of `config`, for a firmware that is wrong about its machine. */
  readonly firmwareConfig?: unknown;
  /** When power comes on, and the firmware's build date. A scenario's `from` is this moment. */
  readonly startMs: number;
  /** A parsed scenario file. */
  readonly scenario?: unknown;
  /** Default: the ESP32 DevKit, with the scenario's motors. */
  readonly board?: Board;
  /** Where the plant differs from the config and the scenario, by axis. */
  readonly axes?: readonly Partial<AxisBuild>[];
  /** What the storage holds at power-on. Default: nothing. */
  readonly flash?: FlashContents;
  /** Added to the virtual board's IO at every start. */
  readonly io?: Partial<Io>;
  /** The tick counter at first power-on. */
  readonly firstTick?: number;
  /** The optional parts in the image. */
  readonly links?: readonly LinkFactory[];
  /** Called once. The network outlasts restarts, but the firmware's sockets do not. */
  readonly network?: (time: VirtualTime) => HostNetwork;
  /** Called once: what is wired to a UART instead of the terminal or the receiver. */
  readonly wired?: (time: VirtualTime) => VirtualBoard["wired"];
}

export interface MachineEvent {
  readonly timeMs: number;
  readonly message: string;
  readonly isFault: boolean;
}

/** What the firmware says and what the plant does, at one instant. */
export interface Sample {
  readonly timeMs: number;
  /** False without power, in a reset and in a hang. */
  readonly isRunning: boolean;
  readonly status: Status;
  readonly plantDeg: readonly number[];
  /** The plant's real face normal. */
  readonly normal: Xyz;
  readonly stepsMoved: readonly number[];
}

const NOT_RUNNING = Object.freeze({
  state: "booting",
  reason: "the processor is not running",
  timeTrusted: false,
  positionTrusted: false,
} as const);

/** The real firmware on a virtual board, wired to a plant. It uses no Node API. */
export class Machine {
  /** The config as the firmware reads it. Neither the plant nor a judge may go by it. */
  readonly settings: Settings;
  /** The config as the plant reads it. */
  readonly design: Design;
  readonly scenario: Scenario;
  readonly board: VirtualBoard;
  readonly processor: Processor;
  readonly axes: readonly PlantAxis[];
  readonly wind: Wind;
  readonly faults: Faults;
  /** The scenario's network, unless the options bring links of their own. */
  readonly lan: SiteLan | undefined;
  readonly #mount: BuiltMount;
  #status: Status;

  constructor(options: MachineOptions, onEvent: (event: MachineEvent) => void = () => {}) {
    const { startMs } = options;
    this.settings = readSettings(options.config);
    this.design = designOf(options.config);
    this.scenario = readScenario(options.scenario ?? {}, this.settings);
    const { site, mount, safety } = this.design;
    const wiring = options.board ?? defaultWiring(this.scenario.motors);
    const board = new VirtualBoard(wiring, startMs, site);
    const { pins, time } = board;
    this.board = board;
    board.flash.load(options.flash ?? {});
    const hasLan = this.scenario.network && options.links === undefined;
    const lan = (this.lan = hasLan ? new SiteLan(time, this.settings.links) : undefined);
    if (lan) lan.word = (): string => this.#weatherWord();
    const links = lan ? [startMqtt, startModbus] : options.links;
    const network = (board.network = lan?.tracker ?? options.network?.(time));
    Object.assign(board.wired, options.wired?.(time));
    this.#mount = new BuiltMount(linkageFor(mount, site.latitudeDeg), this.scenario.mount);
    this.axes = axisBuilds(this.design, this.scenario).map(
      (build, i) => new PlantAxis({ ...build, ...options.axes?.[i] }, wiring.axes[i], pins),
    );
    this.wind = new Wind(time, safety.wind, wiring.wind && pins.at(wiring.wind.pin), this.axes);
    const stopSwitch =
      wiring.stopSwitch && safety.stopSwitch !== "none"
        ? new PlantSwitch(pins.at(wiring.stopSwitch.pin), safety.stopSwitch === "normally-open")
        : undefined;

    const config = "firmwareConfig" in options ? options.firmwareConfig : options.config;
    const tell = (isFault: boolean) => (message: string, crash?: Crash) => {
      if (board.isHalted) return;
      if (crash) processor.takeCrash(crash.error);
      onEvent({ timeMs: time.nowMs, message, isFault });
    };
    const journal = { note: tell(false), fault: tell(true) };
    const processor: Processor = new Processor(board, (io) =>
      (links ? startLinked : startFirmware)(
        { ...io, ...options.io },
        wiring,
        {
          config,
          dateMs: startMs,
          models: PUBLISHED_MODELS,
          links,
          openNetwork: network && (() => network),
        },
        journal,
      ),
    );
    this.processor = processor;
    this.faults = new Faults({
      board,
      processor,
      axes: this.axes,
      wind: this.wind,
      stopSwitch,
      lan,
    });
    processor.powerOn(options.firstTick);
    this.#status = this.firmware.status();
    this.#playEvents(startMs - elapsedMsOf(this.scenario.from));
  }

  /** Throws while none runs. Each restart makes a new one. */
  get firmware(): Firmware {
    if (this.processor.firmware === undefined) throw new Error("No firmware is running.");
    return this.processor.firmware;
  }

  /** While no firmware runs: its last angles, with nothing trusted. */
  get status(): Status {
    this.#status = this.#ask((firmware) => firmware.status()) ?? {
      ...this.#status,
      ...NOT_RUNNING,
    };
    return this.#status;
  }

  /** The time that `status` would give on the console, in Unix ms; NaN for none. */
  get statedTimeMs(): number {
    return this.#ask((firmware) => firmware.clock.now()) ?? NaN;
  }

  get normal(): Xyz {
    return this.#mount.normalAt(this.axes[0].angleDeg, this.axes.at(1)?.angleDeg);
  }

  /** Makes an event happen now. Throws SettingError if it cannot happen to this machine. */
  inject(event: FaultEvent): void {
    const checked = readField(EVENT, { ...event, at: "" }, "event");
    checkEvent(checked, this.settings, "event");
    this.faults.inject(checked);
  }

  /** Throws whatever the firmware throws, unless an event injected it. */
  runUntil(timeMs: number): Sample {
    const { board, processor } = this;
    board.time.runUntil(timeMs);
    return {
      timeMs,
      isRunning: processor.firmware !== undefined,
      status: this.status,
      plantDeg: this.axes.map((axis) => axis.angleDeg),
      normal: this.normal,
      stepsMoved: this.axes.map((axis) => axis.stepsMoved),
    };
  }

  /** An onlooker's question must not set off an injected crash. */
  #ask<T>(question: (firmware: Firmware) => T): T | undefined {
    const { board, processor } = this;
    const isCrashDue = board.isCrashDue;
    board.isCrashDue = false;
    const answer = processor.firmware && question(processor.firmware);
    board.isCrashDue = isCrashDue;
    return answer;
  }

  /** The weather station stands in the machine's wind, and has the machine's threshold. */
  #weatherWord(): string {
    if (this.faults.active.some(({ kind }) => kind === "feed-failure")) return "unknown";
    return this.wind.mps > this.design.safety.wind.stowAboveMps ? "high" : "calm";
  }

  /** One timer at a time, so that a long list does not slow every step. */
  #playEvents(midnightMs: number): void {
    const { time } = this.board;
    const queue = this.scenario.events
      .map((event) => ({ event, atMs: midnightMs + elapsedMsOf(event.at) }))
      .sort((a, b) => a.atMs - b.atMs);
    const wait = (): void => {
      const next = queue.shift();
      if (next === undefined) return;
      time.inWorld(() => {
        wait();
        this.faults.inject(next.event);
      }, next.atMs - time.nowMs);
    };
    wait();
  }
}
