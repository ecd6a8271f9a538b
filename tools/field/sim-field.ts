import type { Readable } from "node:stream";
import { STOP_SIGNALS } from "../cli/signals.js";
import type { MachineEvent, MachineOptions } from "../../sim/machine.js";
import { elapsedMsOf } from "../../sim/scenario/scenario.js";
import { startMqtt } from "../../src/link/mqtt/mqtt-link.js";
import { printJson, printLines, printWarnings, type Terminal } from "../cli/terminal.js";
import { formatTime } from "../files/time.js";
import { LiveMachine } from "../serve/live-machine.js";
import { refuseStoredLink } from "../sim/earlier-life.js";
import { writeFlashFile } from "../sim/flash-file.js";
import type { MqttFlags } from "../sim/mqtt-flags.js";
import type { NodeNetwork } from "../sim/node-network.js";
import type { RunPlan } from "../sim/run-plan.js";
import { type MemberConfig, readLayout } from "./layout.js";
import { identityOf, onBroker } from "./on-broker.js";

/** Without a timed scenario, power comes on with the Sun up. */
const MORNING = "09:00";

interface FieldFlags extends MqttFlags {
  readonly mqtt: string;
  /** Only without `field`. */
  readonly flash?: string;
  readonly json?: boolean;
}

/** Real firmware on virtual boards, in real time, each with its own connection to the broker. */
export class SimulatedField {
  /** By "group/name". */
  readonly members = new Map<string, LiveMachine>();
  readonly #networks: NodeNetwork[] = [];

  static async start(plan: RunPlan, flags: FieldFlags, stdin: Readable): Promise<SimulatedField> {
    refuseStoredLink(plan.flash, "mqtt", "--mqtt");
    const config = onBroker(plan.config, flags.mqtt);
    const configs =
      flags.field === undefined ? [config] : await readLayout(flags.field, config, stdin);
    const { scenario, board, startMs, midnightMs, flash, axes } = plan;
    const isTimed = startMs !== midnightMs || scenario.events.length > 0;
    const firstMs = isTimed ? startMs : midnightMs + elapsedMsOf(MORNING);
    return new SimulatedField(configs, { scenario, board, flash, axes, startMs: firstMs });
  }

  constructor(configs: readonly MemberConfig[], options: Omit<MachineOptions, "config">) {
    try {
      for (const config of configs) this.#add(config, options);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    for (const live of this.members.values()) live.close();
    for (const network of this.#networks) network.closeAll();
  }

  #add(config: MemberConfig, options: Omit<MachineOptions, "config">): void {
    const { path, network } = identityOf(config);
    this.#networks.push(network);
    const live = new LiveMachine({
      ...options,
      config,
      links: [startMqtt],
      network: () => network,
    });
    this.members.set(path, live);
  }
}

/** `sunward sim --mqtt URL [--field LAYOUT]`: runs until the process is told to end. */
export async function simulateField(
  plan: RunPlan,
  flags: FieldFlags,
  terminal: Terminal,
): Promise<void> {
  const field = await SimulatedField.start(plan, flags, terminal.stdin);
  const { warnings } = plan;
  printWarnings(terminal, warnings);
  const trackers = [...field.members.keys()];
  for (const [path, live] of field.members) {
    const onEvent = ({ timeMs, message, isFault }: MachineEvent): void => {
      if (trackers.length > 1 && !isFault && !message.startsWith("MQTT")) return;
      terminal.stderr.write(`${formatTime(timeMs)} ${path}: ${message}\n`);
    };
    live.listeners.add({ onEvent });
  }
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    if (flags.json) return printJson(terminal, { trackers, warnings });
    const who = trackers.length > 1 ? `${trackers.length} trackers run` : `${trackers[0]} runs`;
    printLines(terminal, [`${who} in real time. Try "sunward field". Ctrl+C ends it.`]);
  });
  field.close();
  const [{ machine }] = field.members.values();
  if (flags.flash !== undefined) writeFlashFile(flags.flash, machine.board.flash.contents);
}
