import type { Connection } from "../../ports.js";
import type { Guard } from "./guard.js";

/** For the name to be looked up and the peer to answer. */
const CONNECT_S = 20;

/** What TCP and UDP connections share. A link's callback runs under the guard. */
export abstract class Socket implements Connection {
  onReadable: (() => void) | undefined;
  state: Connection["state"] = "connecting";
  readonly #guard: Guard;
  #connectingS = 0;

  constructor(guard: Guard) {
    this.#guard = guard;
  }

  /** May throw. */
  abstract dial(address: string, port: number): void;
  abstract read(buffer: Uint8Array): number;
  abstract write(bytes: Uint8Array): number;
  abstract close(): void;

  /** Dials, or fails if that throws or `address` is empty. */
  reach(address: string, port: number): void {
    if (this.state === "closed" || address === "") return this.fail();
    try {
      this.dial(address, port);
    } catch {
      this.fail();
    }
  }

  /** Call once a second while it connects. */
  poll(): void {
    if (++this.#connectingS > CONNECT_S) this.fail();
  }

  /** Closes it, and tells its owner. */
  fail(): void {
    if (this.state === "closed") return;
    this.close();
    this.wake();
  }

  protected wake(): void {
    try {
      this.onReadable?.();
    } catch (error) {
      this.#guard.report(error);
    }
  }
}
