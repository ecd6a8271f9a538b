import type { Alarm, Listener, Timers } from "../../../hal/ports.js";
import type { Responder } from "./responder.js";
import { HEADER_BYTES, TcpClient } from "./tcp-client.js";

const MAX_CLIENTS = 4;
/** The rest between two requests, which no flood can shorten. */
const REST_MS = 1;
/** Idle connections are read this often, in case a call from the network was lost. */
const POLL_S = 15;

/** One that has never been served goes before one that has; then the longest silent. */
function indexToDrop(clients: readonly TcpClient[]): number {
  const isWorse = (a: TcpClient, b: TcpClient): boolean =>
    a.hasBeenServed === b.hasBeenServed ? a.sinceS < b.sinceS : b.hasBeenServed;
  return clients.reduce((at, each, i) => (isWorse(each, clients[at]) ? i : at), 0);
}

/** Modbus TCP. The network's calls only wake it; it serves its clients in turn from a timer. */
export class TcpServer {
  readonly #listener: Listener;
  readonly #responder: Responder;
  readonly #alarm: Alarm;
  readonly #clients: TcpClient[] = [];
  readonly #header = new Uint8Array(HEADER_BYTES);
  #turn = 0;
  #nowS = 0;
  /** A request or a reply is stalled, and is tried again each second. */
  #isWaiting = false;
  #isAwake = false;
  readonly #wake = (): void => {
    if (!this.#isAwake) this.#alarm.start(REST_MS);
    this.#isAwake = true;
  };

  constructor(listener: Listener, responder: Responder, timers: Timers) {
    this.#listener = listener;
    this.#responder = responder;
    this.#alarm = timers.createAlarm(() => this.#poll());
    listener.onReadable = this.#wake;
  }

  tick(): void {
    if (++this.#nowS % POLL_S === 0 || this.#isWaiting) this.#wake();
  }

  #poll(): void {
    const clients = this.#clients;
    const nowS = this.#nowS;
    this.#isAwake = false;
    for (let i = clients.length - 1; i >= 0; i--) {
      if (clients[i].connection.state === "closed" || clients[i].isOverdue(nowS)) this.#drop(i);
    }
    // The listener takes the last turn of each round.
    for (let tries = 0; tries <= clients.length; tries++) {
      const turn = (this.#turn = (this.#turn + 1) % (clients.length + 1));
      const hasWorked =
        turn < clients.length
          ? clients[turn].work(this.#responder, this.#header, nowS)
          : this.#accept();
      if (hasWorked) return this.#wake();
    }
    this.#isWaiting = clients.some((client) => !client.isIdle);
  }

  /** A master that lost power never closes, so a newcomer is always given room. */
  #accept(): boolean {
    const connection = this.#listener.accept();
    if (!connection) return false;
    const clients = this.#clients;
    if (clients.length === MAX_CLIENTS) this.#drop(indexToDrop(clients));
    connection.onReadable = this.#wake;
    this.#turn = clients.push(new TcpClient(connection, this.#nowS));
    return true;
  }

  #drop(index: number): void {
    this.#clients.splice(index, 1)[0].connection.close();
  }
}
