import type { Connection } from "../../hal/ports.js";
import type { LanHost } from "./lan.js";

const [CONNECT, PUBLISH, SUBSCRIBE, PING] = [1, 3, 8, 12];

function bytesOf(text: string): number[] {
  const units = encodeURIComponent(text.replace(/\p{Surrogate}/gu, "?")).match(/%..|./g) ?? [];
  return units.map((unit) => (unit.length > 1 ? parseInt(unit.slice(1), 16) : unit.charCodeAt(0)));
}

/** Bytes beyond ASCII come out as Latin-1: nothing here reads them. */
const textOf = (bytes: readonly number[]): string => String.fromCharCode(...bytes);

/** As much of an MQTT 3.1.1 broker as one tracker needs: QoS 0, exact topics, nothing retained. */
export class Broker {
  onPublish: (topic: string, text: string) => void = () => {};
  /** What the tracker has subscribed to. */
  topics: readonly string[] = [];
  #client: Connection | undefined;
  #unread: number[] = [];
  readonly #piece = new Uint8Array(1024);

  constructor(host: LanHost, port: number) {
    const listener = host.listen(port);
    listener.onReadable = (): void => {
      this.#client?.close();
      const client = (this.#client = listener.accept());
      [this.topics, this.#unread] = [[], []];
      if (client) client.onReadable = (): void => this.#read(client);
    };
  }

  /** False if nobody is there to hear it. */
  publish(topic: string | undefined, text: string): boolean {
    if (topic === undefined || this.#client?.state !== "open") return false;
    const name = bytesOf(topic);
    this.#send(PUBLISH << 4, [name.length >> 8, name.length & 255, ...name, ...bytesOf(text)]);
    return true;
  }

  #read(client: Connection): void {
    const piece = this.#piece;
    for (let count; (count = client.read(piece)) > 0;)
      this.#unread.push(...piece.subarray(0, count));
    for (;;) {
      const unread = this.#unread;
      let [length, at] = [0, 1];
      do length += (unread[at] & 127) * 128 ** (at - 1);
      while (unread[at++] > 127);
      if (unread.length < at + length) return;
      this.#unread = unread.slice(at + length);
      this.#take(unread[0] >> 4, unread.slice(at, at + length));
    }
  }

  #take(type: number, body: readonly number[]): void {
    const textEnd = (at: number): number => at + 2 + 256 * body[at] + body[at + 1];
    if (type === CONNECT) this.#send(0x20, [0, 0]);
    else if (type === PING) this.#send(0xd0, []);
    else if (type === PUBLISH) {
      this.onPublish(textOf(body.slice(2, textEnd(0))), textOf(body.slice(textEnd(0))));
    } else if (type === SUBSCRIBE) {
      const topics = [];
      for (let at = 2; at < body.length; at = textEnd(at) + 1) {
        topics.push(textOf(body.slice(at + 2, textEnd(at))));
      }
      this.topics = topics;
      this.#send(0x90, [body[0], body[1], ...topics.map(() => 0)]);
    }
  }

  #send(first: number, body: readonly number[]): void {
    const { length } = body;
    const size = length < 128 ? [length] : [128 | (length & 127), length >> 7];
    this.#client?.write(Uint8Array.from([first, ...size, ...body]));
  }
}
