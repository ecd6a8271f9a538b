import type { Alarm, Connection, Network, Timers } from "../../../hal/ports.js";
import type { Journal } from "../../control/journal.js";
import { Backoff } from "../backoff.js";
import { PacketReader } from "./packet-reader.js";
import { connectPacket, type Login, pingPacket, subscribePacket } from "./packets.js";

const FIRST_RETRY_S = 3;
const LONGEST_RETRY_S = 48;
/** The broker sends the will after one and a half times this without a packet. */
const KEEP_ALIVE_S = 40;
const PING_AFTER_S = 30;
/** For a connection, a subscription or a ping to be answered. */
const PATIENCE_S = 15;
/** Between callbacks while there is work, and while the connection takes no more bytes. */
const BUSY_MS = 2;
const BLOCKED_MS = 20;

const CONNACK = 0x20;
const PUBLISH = 0x30;
const RETAINED_PUBLISH = 0x31;
const SUBACK = 0x90;
const PINGRESP = 0xd0;
const REFUSED_SUBSCRIPTION = 0x80;

/** What a client works for. */
export interface Session {
  /** To subscribe to. */
  topics(): string[];
  /** A connection has become ready. */
  onReady(): void;
  /** Both are views of a buffer that the next packet overwrites. */
  onMessage(topic: Uint8Array, payload: Uint8Array): void;
  /** The next packet to send, if any. */
  work(): Uint8Array | undefined;
}

export interface Broker extends Login {
  readonly host: string;
  readonly port: number;
}

export interface ClientParts {
  readonly network: Network;
  readonly timers: Timers;
  readonly journal: Journal;
}

/** Stays connected to a broker. Each callback moves one packet, so a flood cannot hold up the tick. */
export class Client {
  readonly #broker: Broker;
  readonly #network: Network;
  readonly #journal: Journal;
  readonly #session: Session;
  readonly #alarm: Alarm;
  readonly #backoff: Backoff;
  #connection: Connection | undefined;
  #reader: PacketReader | undefined;
  #unsent: Uint8Array | undefined;
  #stage: "off" | "login" | "subscribe" | "ready" = "off";
  /** Until the next attempt or, once connected, until the broker is given up. */
  #leftS = 0;
  #isPingDue = false;
  #isAwake = false;
  /** The last trouble told, so that a long outage is told once. */
  #trouble = "";

  constructor(broker: Broker, { network, timers, journal }: ClientParts, session: Session) {
    this.#broker = broker;
    this.#network = network;
    this.#journal = journal;
    this.#session = session;
    this.#alarm = timers.createAlarm(() => this.#poll());
    this.#backoff = new Backoff(FIRST_RETRY_S, LONGEST_RETRY_S, network.id);
  }

  /** Once a second. The work is left to a callback of its own. */
  tick(hasWork: boolean): void {
    if (this.#leftS > 0) this.#leftS--;
    const isReady = this.#stage === "ready";
    if (isReady && this.#leftS === PATIENCE_S) this.#isPingDue = true;
    if (isReady && !hasWork && this.#leftS > PATIENCE_S) return;
    if (this.#stage !== "off" || (this.#leftS === 0 && this.#network.isUp)) this.#wake(BUSY_MS);
  }

  #wake(delayMs: number): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.#alarm.start(delayMs);
  }

  #poll(): void {
    const connection = this.#connection;
    this.#isAwake = false;
    if (!connection) return this.#leftS === 0 ? this.#connect() : undefined;
    if (this.#leftS === 0) return this.#drop("the broker does not answer");
    if (connection.state === "connecting") return;
    if (!this.#unsent && this.#stage === "ready") {
      this.#unsent = this.#isPingDue ? pingPacket() : this.#session.work();
      this.#isPingDue = false;
    }
    if (this.#send(connection) || this.#receive(connection)) this.#wake(BUSY_MS);
    // A refusal comes just before the close, so what has arrived is read first.
    else if (connection.state === "closed") this.#drop("no connection to the broker");
    else if (this.#unsent) this.#wake(BLOCKED_MS);
  }

  #connect(): void {
    this.#stage = "login";
    this.#leftS = PATIENCE_S;
    this.#reader = new PacketReader();
    this.#unsent = connectPacket(this.#broker, KEEP_ALIVE_S);
    this.#connection = this.#network.connect(this.#broker.host, this.#broker.port);
    this.#connection.onReadable = (): void => this.#wake(BUSY_MS);
    this.#wake(BUSY_MS);
  }

  #send(connection: Connection): boolean {
    const bytes = this.#unsent;
    const count = bytes && connection.state === "open" ? connection.write(bytes) : 0;
    if (!bytes || count === 0) return false;
    this.#unsent = count < bytes.length ? bytes.subarray(count) : undefined;
    return true;
  }

  #receive(connection: Connection): boolean {
    const reader = this.#reader as PacketReader;
    const progress = reader.next(connection);
    if (progress === "malformed" || (progress === "packet" && !this.#take(reader))) {
      this.#drop("the broker does not speak MQTT 3.1.1");
    }
    return progress !== "idle";
  }

  /** False for a packet that has no place here. */
  #take({ bytes, start, end }: PacketReader): boolean {
    const type = bytes[0];
    if (this.#stage === "login") {
      if (type !== CONNACK || end - start !== 2 || this.#unsent) return false;
      this.#takeLogin(bytes[start + 1]);
    } else if (type === PUBLISH || type === RETAINED_PUBLISH) {
      const middle = start + 2 + ((bytes[start] << 8) | bytes[start + 1]);
      if (!(middle <= end)) return false;
      // A retained message is of unknown age: neither an old order nor an old calm counts.
      if (type === PUBLISH && this.#stage === "ready") {
        this.#session.onMessage(bytes.subarray(start + 2, middle), bytes.subarray(middle, end));
      }
    } else if (type === SUBACK && this.#stage === "subscribe") {
      if (!bytes.subarray(start + 2, end).includes(REFUSED_SUBSCRIPTION)) this.#becomeReady();
      else this.#drop("the broker refuses a subscription. Check its access list", true);
    } else if (type === PINGRESP && this.#stage === "ready") {
      this.#leftS = PING_AFTER_S + PATIENCE_S;
      // Only a connection that has lasted earns a quick retry.
      this.#backoff.reset();
    } else return false;
    return true;
  }

  #takeLogin(code: number): void {
    if (code === 4 || code === 5) {
      return this.#drop("the broker refuses the login. Check links.mqtt.user and password", true);
    }
    if (code !== 0) return this.#drop(`the broker refuses the connection, with code ${code}`);
    this.#stage = "subscribe";
    this.#unsent = subscribePacket(this.#session.topics());
  }

  #becomeReady(): void {
    this.#stage = "ready";
    this.#leftS = PING_AFTER_S + PATIENCE_S;
    this.#trouble = "";
    this.#session.onReady();
    this.#journal.note("MQTT: connected.");
  }

  #drop(trouble: string, isFault = false): void {
    const connection = this.#connection as Connection;
    connection.onReadable = undefined;
    connection.close();
    this.#connection = this.#reader = this.#unsent = undefined;
    this.#stage = "off";
    this.#isPingDue = false;
    this.#leftS = this.#backoff.next();
    if (trouble === this.#trouble) return;
    this.#trouble = trouble;
    if (isFault) this.#journal.fault(`MQTT: ${trouble}.`);
    else this.#journal.note(`MQTT: ${trouble}.`);
  }
}
