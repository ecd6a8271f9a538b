import type { Link, LinkContext } from "../link.js";
import { Controls } from "./controls.js";
import { Registers } from "./registers.js";
import { Responder } from "./responder.js";
import { RtuServer } from "./rtu-server.js";
import { TcpServer } from "./tcp-server.js";

/** A class, since a closure would keep the whole of the settings alive. */
class ModbusLink implements Link {
  readonly #controls: Controls;
  readonly #tcp: TcpServer | undefined;
  readonly #rtu: RtuServer | undefined;

  constructor(controls: Controls, tcp: TcpServer | undefined, rtu: RtuServer | undefined) {
    this.#controls = controls;
    this.#tcp = tcp;
    this.#rtu = rtu;
  }

  tick(): void {
    this.#controls.tick();
    this.#tcp?.tick();
    this.#rtu?.wake();
  }
}

/** SunSpec over Modbus TCP, RTU or both. */
export function startModbus(context: LinkContext): Link | undefined {
  const { settings, ports, device, commands, journal } = context;
  const modbus = settings.links?.modbus;
  if (!modbus) return undefined;
  const { network, timers } = ports;
  const controls = new Controls(device, commands, modbus.unit);
  const registers = new Registers(settings, modbus, network?.id, device, controls);
  const responder = new Responder(registers, controls, modbus.allowWrites);
  let rtu: RtuServer | undefined;
  if (modbus.rtu !== "none") {
    const stream = ports.takeUart?.(modbus.rtu, modbus.baud);
    if (stream) rtu = new RtuServer(stream, modbus.baud, responder, timers);
    else journal.fault(`links.modbus.rtu: this board has no ${modbus.rtu} UART.`);
  }
  if (modbus.tcp && !network) journal.fault("links.modbus.tcp: this build has no network.");
  const listener = modbus.tcp ? network?.listen(modbus.port) : undefined;
  return new ModbusLink(controls, listener && new TcpServer(listener, responder, timers), rtu);
}
