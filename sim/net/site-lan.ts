import type { LinkSettings } from "../../src/settings/links.js";
import type { VirtualTime } from "../board/virtual-time.js";
import { Broker } from "./broker.js";
import { Lan, type LanHost } from "./lan.js";

const WORD_EVERY_MS = 10000;
const WRITE_REGISTERS = 16;
/** The name by which the Modbus master finds the tracker. */
const TRACKER = "the tracker";

/** What can be overheard on the network. */
export interface LanWatcher {
  /** A request has gone out: a console line, or for Modbus "write REGISTER VALUE...". */
  onRequest?(origin: "mqtt" | "modbus", line: string): void;
  onReply?(origin: "mqtt" | "modbus", isTaken: boolean, reply: string): void;
  /** The weather station's word is on its way to the tracker. */
  onWord?(word: string): void;
  /** The tracker has sent a word on the wind. */
  onOwnWord?(word: string): void;
}

/** A tracker's neighbours: its broker, a weather station that feeds it, and a Modbus master. */
export class SiteLan {
  readonly tracker: LanHost;
  /** What the weather station says each 10 s. */
  word: () => string = () => "calm";
  readonly #server: LanHost;
  readonly #links: Partial<LinkSettings>;
  readonly #broker: Broker | undefined;
  readonly #watchers: LanWatcher[] = [];

  constructor(time: VirtualTime, links: Partial<LinkSettings> = {}) {
    const lan = new Lan(time);
    const { mqtt } = links;
    this.#links = links;
    this.tracker = lan.host(TRACKER);
    this.#server = lan.host(mqtt?.host ?? "the master");
    if (mqtt === undefined) return;
    const broker = (this.#broker = new Broker(this.#server, mqtt.port));
    broker.onPublish = (topic, text): void => {
      for (const watcher of this.#watchers) {
        if (topic.endsWith("/reply")) watcher.onReply?.("mqtt", /"ok":true/.test(text), text);
        else if (topic.endsWith("/wind")) watcher.onOwnWord?.(text);
      }
    };
    if (mqtt.wind.role !== "follow") return;
    time.inWorld(() => this.#feed(broker), WORD_EVERY_MS / 4, WORD_EVERY_MS);
  }

  /** The broker and the master can be reached. */
  set isUp(isUp: boolean) {
    this.#server.isUp = isUp;
  }

  watch(watcher: LanWatcher): void {
    this.#watchers.push(watcher);
  }

  /** Publishes a request. A tracker that is not connected never gets it. */
  publish(line: string): void {
    const topic = this.#broker?.topics.find((each) => each.endsWith("/command"));
    if (!this.#broker?.publish(topic, line)) return;
    for (const watcher of this.#watchers) watcher.onRequest?.("mqtt", line);
  }

  /** Connects over TCP, writes registers with function 16, and hangs up after the answer. */
  write(register: number, values: readonly number[]): void {
    const { modbus } = this.#links;
    if (modbus === undefined) return;
    const bytesOf = (word: number): number[] => [word >> 8, word & 255];
    const words = values.flatMap(bytesOf);
    const span = [...bytesOf(register), ...bytesOf(values.length)];
    const body = [modbus.unit, WRITE_REGISTERS, ...span, words.length, ...words];
    const connection = this.#server.connect(TRACKER, modbus.port);
    const answer = new Uint8Array(16);
    let isSent = false;
    connection.onReadable = (): void => {
      if (connection.state !== "open") return;
      if (!isSent) {
        isSent = true;
        connection.write(Uint8Array.from([0, 1, 0, 0, ...bytesOf(body.length), ...body]));
        const line = `write ${register} ${values.join(" ")}`;
        for (const watcher of this.#watchers) watcher.onRequest?.("modbus", line);
      } else if (connection.read(answer) > 0) {
        connection.close();
        const isTaken = answer[7] === WRITE_REGISTERS;
        const reply = isTaken ? "written" : `exception ${answer[8]}`;
        for (const watcher of this.#watchers) watcher.onReply?.("modbus", isTaken, reply);
      }
    };
  }

  #feed(broker: Broker): void {
    const word = this.word();
    const topic = broker.topics.find((each) => each.endsWith("/wind"));
    if (!broker.publish(topic, word)) return;
    for (const watcher of this.#watchers) watcher.onWord?.(word);
  }
}
