import { printWarnings, type Terminal } from "../cli/terminal.js";
import { PageOnBroker } from "../field/on-broker.js";
import { refuseStoredLink } from "../sim/earlier-life.js";
import { writeFlashFile } from "../sim/flash-file.js";
import { type ModbusFlags, modbusLines, openModbus } from "../sim/modbus.js";
import type { MqttFlags } from "../sim/mqtt-flags.js";
import type { RunFlags, RunPlan } from "../sim/run-plan.js";
import type { LiveMachine } from "./live-machine.js";
import { servePage, type PageServer } from "./page-server.js";
import { readAddress, serveUntilStopped, type ServeFlags } from "./serving.js";
import { type Equip, SimSource } from "./sim-source.js";

export interface SimServer extends PageServer {
  readonly live: LiveMachine;
}

export async function startSimServer(
  plan: RunPlan,
  flags: ServeFlags,
  equip?: Equip,
): Promise<SimServer> {
  const address = readAddress(flags, "--port");
  const source = new SimSource(plan, equip);
  const { live } = source;
  try {
    const server = await servePage(source, address);
    return { live, urls: server.urls, close: () => server.close().finally(() => live.close()) };
  } catch (error) {
    live.close();
    throw error;
  }
}

/** Gives what saves the first machine's flash. Those that the page makes later are other devices. */
function flashKeeper(live: LiveMachine, path: string, terminal: Terminal): () => void {
  const { flash } = live.machine.board;
  const listener = {
    onReplace(): void {
      live.listeners.delete(listener);
      printWarnings(terminal, [
        `the new machine has blank flash. ${path} will keep the old one's.`,
      ]);
    },
  };
  live.listeners.add(listener);
  return () => writeFlashFile(path, flash.contents);
}

/** `sunward sim --serve` */
export async function serveSim(
  plan: RunPlan,
  flags: ServeFlags & ModbusFlags & MqttFlags & RunFlags,
  terminal: Terminal,
): Promise<void> {
  const { flash, warnings } = plan;
  if (flags.mqtt !== undefined) refuseStoredLink(flash, "mqtt", "--mqtt");
  if (flags.modbusPort !== undefined) refuseStoredLink(flash, "modbus", "--modbus-port");
  if (flags.modbusSerial !== undefined) refuseStoredLink(flash, "modbus", "--modbus-serial");
  printWarnings(terminal, warnings);
  const mqtt = flags.mqtt === undefined ? undefined : new PageOnBroker(plan.config, flags.mqtt);
  const modbus = await openModbus(flags, plan.settings, terminal);
  try {
    const server = await startSimServer(plan, flags, (bare) => {
      const options = modbus?.equip(bare) ?? bare;
      return mqtt?.equip(options) ?? options;
    });
    const save =
      flags.flash === undefined ? undefined : flashKeeper(server.live, flags.flash, terminal);
    const address = await modbus?.ready().catch(async (error: unknown) => {
      await server.close();
      throw error;
    });
    const keys = { modbus: address, warnings };
    await serveUntilStopped(server, flags, terminal, {
      keys,
      lines: address ? modbusLines(address) : [],
    });
    save?.();
  } finally {
    mqtt?.close();
    await modbus?.close();
  }
}
