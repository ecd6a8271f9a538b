import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { LinkLost, type Wire } from "./link.js";

const CONNECT_MS = 10_000;

function whyNotConnected({ code, message }: NodeJS.ErrnoException): string {
  switch (code) {
    case "ECONNREFUSED":
      return "nothing listens there. Start the serial server or emulator, and check its port.";
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return "the host's name was not found. Check its spelling, or give its address.";
    case "ABORT_ERR":
    case "ETIMEDOUT":
      return "the host did not answer in time. Check its address, its power and any firewall.";
    case "EHOSTUNREACH":
    case "ENETUNREACH":
      return "there is no route to the host. Check its address and the network.";
    default:
      return `the system reports: ${message || code}`;
  }
}

/** A console that a serial server or an emulator passes on as raw bytes. */
export class TcpWire implements Wire {
  readonly name: string;
  readonly #address: { readonly host: string; readonly port: number };
  #socket: Socket | undefined;

  constructor(name: string, host: string, port: number) {
    this.name = name;
    this.#address = { host, port };
  }

  async open(onText: (text: string) => void, onLost: () => void): Promise<void> {
    const socket = connect({ ...this.#address, noDelay: true });
    const lose = (): void => {
      if (this.#socket === socket) onLost();
    };
    socket.setEncoding("utf8").on("data", onText).on("error", lose).on("close", lose);
    try {
      await once(socket, "connect", { signal: AbortSignal.timeout(CONNECT_MS) });
    } catch (error) {
      socket.destroy();
      throw new LinkLost(`cannot open ${this.name}: ${whyNotConnected(error as Error)}`);
    }
    this.#socket = socket;
  }

  send(line: string): void {
    this.#socket?.write(`${line}\n`);
  }

  pause(ms: number): Promise<void> {
    return sleep(ms);
  }

  async close(): Promise<void> {
    this.#socket?.destroy();
    this.#socket = undefined;
  }
}
