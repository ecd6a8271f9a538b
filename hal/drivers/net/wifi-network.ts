import { isIpv4 } from "../../../src/settings/links.js";
import type { Connection, Listener, NetworkAdapter } from "../../ports.js";
import type { Guard } from "./guard.js";
import { Lookup } from "./lookup.js";
import type { NetIo, WiFi } from "./net-io.js";
import { PortListener } from "./port-listener.js";
import type { Socket } from "./socket.js";
import { TcpSocket } from "./tcp-socket.js";
import { UdpSocket } from "./udp-socket.js";

const IDLE = 200;

/** Drops the items for which `isKept` is false, in place. */
function sift<T>(items: T[], isKept: (item: T) => boolean): void {
  for (let i = items.length - 1; i >= 0; i--) if (!isKept(items[i])) items.splice(i, 1);
}

function isLive(socket: Socket): boolean {
  return socket.state !== "closed";
}

function goesOn(lookup: Lookup): boolean {
  return lookup.poll();
}

/** The network on ECMA-419. The state of the radio is polled, so it needs no event. */
export class WifiNetwork implements NetworkAdapter {
  address = "";
  readonly #io: NetIo;
  readonly #guard: Guard;
  readonly #sockets: Socket[] = [];
  readonly #lookups: Lookup[] = [];
  readonly #listeners: PortListener[] = [];
  #wifi: WiFi | undefined;
  #nameServer: string | undefined;

  constructor(io: NetIo, guard: Guard) {
    this.#io = io;
    this.#guard = guard;
  }

  get isUp(): boolean {
    return this.address !== "";
  }

  get id(): string {
    return (this.#radio.MAC ?? "").split(":").join("");
  }

  join(ssid: string, password: string, dnsServer?: string): void {
    this.#nameServer = dnsServer;
    try {
      if (this.#radio.connection !== IDLE) this.#radio.disconnect();
      this.#radio.connect({ SSID: ssid, password });
    } catch {
      // The attempt is made again. What was thrown is not shown, since it was given the password.
    }
  }

  poll(): void {
    if (this.#wifi?.RSSI === undefined) this.address = "";
    else if (!this.isUp && this.#wifi.address?.includes(".")) this.address = this.#wifi.address;
    const sockets = this.#sockets;
    const { isUp } = this;
    // A socket's owner may open another in its callback, which changes the list.
    for (let i = sockets.length - 1; i >= 0; i--) {
      const socket = sockets[i];
      if (socket.state === "closed") sockets.splice(i, 1);
      else if (!isUp) socket.fail();
      else if (socket.state === "connecting") socket.poll();
    }
    if (this.#lookups.length > 0) sift(this.#lookups, goesOn);
    for (let i = 0; i < this.#listeners.length; i++) this.#listeners[i].poll(isUp);
  }

  connect(host: string, port: number): Connection {
    return this.#dial(new TcpSocket(this.#io, this.#guard), host, port);
  }

  exchange(host: string, port: number): Connection {
    return this.#dial(new UdpSocket(this.#io, this.#guard), host, port);
  }

  listen(port: number): Listener {
    const listener = new PortListener(this.#io, this.#guard, port, (socket) => {
      // A flood of connections must not pile up closed ones until the next poll.
      sift(this.#sockets, isLive);
      this.#sockets.push(socket);
    });
    this.#listeners.push(listener);
    return listener;
  }

  /** The radio stays off until it is first needed. */
  get #radio(): WiFi {
    return (this.#wifi ??= new this.#io.WiFi({}));
  }

  #dial(socket: Socket, host: string, port: number): Socket {
    if (!this.isUp) socket.close();
    else if (isIpv4(host)) socket.reach(host, port);
    else {
      const servers = this.#nameServer ? [this.#nameServer] : this.#io.nameServers();
      const asker = new UdpSocket(this.#io, this.#guard);
      const lookup = new Lookup(socket, host, port, servers.filter(isIpv4), asker);
      if (lookup.poll()) this.#lookups.push(lookup);
    }
    if (isLive(socket)) this.#sockets.push(socket);
    return socket;
  }
}
