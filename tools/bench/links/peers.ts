import type { Connection } from "../../../hal/ports.js";
import type { Lan } from "../../../sim/net/lan.js";
import { publishPacket } from "../../../src/link/mqtt/packets.js";

/** The most that Modbus serves. */
const MASTERS = 4;
/** By the type of the packet: CONNECT, SUBSCRIBE and PINGREQ. */
const BROKER_ANSWERS: Readonly<Record<number, readonly number[] | undefined>> = {
  0x10: [0x20, 2, 0, 0],
  0x82: [0x90, 3, 0, 1, 0],
  0xc0: [0xd0, 0],
};
/** Function 3, for 125 registers from 40057. */
const MODBUS_READ = Uint8Array.of(0, 1, 0, 0, 0, 6, 1, 3, 0x9c, 0x79, 0, 125);

/** A broker and four Modbus masters. Nothing answers NTP, which is weighed as it tries. */
export class Peers {
  mqttPackets = 0;
  modbusReplies = 0;
  readonly #lan: Lan;
  readonly #buffer = new Uint8Array(2048);
  readonly #masters: Connection[] = [];
  #client: Connection | undefined;

  constructor(lan: Lan) {
    const listener = lan.host("broker").listen(1883);
    this.#lan = lan;
    listener.onReadable = (): void => {
      const client = (this.#client = listener.accept() as Connection);
      // The network hands over each write by itself, and the tracker writes whole packets.
      client.onReadable = (): void => {
        if (client.read(this.#buffer) === 0) return;
        this.mqttPackets++;
        client.write(Uint8Array.from(BROKER_ANSWERS[this.#buffer[0]] ?? []));
      };
    };
  }

  order(request: string): void {
    this.#client?.write(publishPacket("sunward/command", request, false));
  }

  connectMasters(): void {
    while (this.#masters.length < MASTERS) {
      const master = this.#lan.host("master").connect("tracker", 502);
      master.onReadable = (): void => {
        if (master.read(this.#buffer) > 0) this.modbusReplies++;
      };
      this.#masters.push(master);
    }
  }

  readRegisters(): void {
    for (const master of this.#masters) master.write(MODBUS_READ);
  }
}
