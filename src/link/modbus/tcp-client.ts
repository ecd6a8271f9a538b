import type { Connection } from "../../../hal/ports.js";
import { BROADCAST, MAX_MESSAGE_BYTES, NO_SUCH_UNIT, wordAt } from "./protocol.js";
import { refuse, type Responder } from "./responder.js";

/** The transaction, the protocol and the length of what follows. */
export const HEADER_BYTES = 6;
/** Over TCP, this unit and 0 both mean whoever is at that address. */
const ANY_UNIT = 255;
const MAX_IDLE_S = 600;
/** For a request to arrive whole and its reply to be taken. */
const MAX_EXCHANGE_S = 10;

/** One master's connection. It has one request in hand at a time; TCP holds back the rest. */
export class TcpClient {
  /** When the last reply left, or the request in hand began, on the server's count of seconds. */
  sinceS: number;
  hasBeenServed = false;
  readonly connection: Connection;
  readonly #frame = new Uint8Array(HEADER_BYTES + MAX_MESSAGE_BYTES);
  /** Bytes received, and then bytes sent. */
  #done = 0;
  #end = HEADER_BYTES;
  #isReplying = false;

  constructor(connection: Connection, nowS: number) {
    this.sinceS = nowS;
    this.connection = connection;
  }

  get isIdle(): boolean {
    return this.#done === 0 && !this.#isReplying;
  }

  isOverdue(nowS: number): boolean {
    return nowS - this.sinceS > (this.isIdle ? MAX_IDLE_S : MAX_EXCHANGE_S);
  }

  /** Takes a request as far as it can go now; false if nothing came or went. */
  work(responder: Responder, header: Uint8Array, nowS: number): boolean {
    const wasIdle = this.isIdle;
    const hasWorked = this.#advance(responder, header);
    if (hasWorked && (wasIdle || this.isIdle)) this.sinceS = nowS;
    return hasWorked;
  }

  #advance(responder: Responder, header: Uint8Array): boolean {
    if (this.#isReplying) return this.#send();
    if (!this.#receive(header)) return false;
    if (this.#done === HEADER_BYTES && this.#end > HEADER_BYTES) this.#receive(header);
    if (this.#done < this.#end || this.#end === HEADER_BYTES) return true;
    const length = this.#answer(responder);
    this.#frame[5] = length;
    this.#end = HEADER_BYTES + length;
    this.#done = 0;
    this.#isReplying = true;
    this.#send();
    return true;
  }

  #answer(responder: Responder): number {
    const unit = this.#frame[HEADER_BYTES];
    return unit === responder.unit || unit === ANY_UNIT || unit === BROADCAST
      ? responder.answer(this.#frame, HEADER_BYTES, this.#end - HEADER_BYTES)
      : refuse(this.#frame, HEADER_BYTES, NO_SUCH_UNIT);
  }

  #receive(header: Uint8Array): boolean {
    const frame = this.#frame;
    const isFirst = this.#done === 0;
    // The shared `header` spares each poll of an idle connection an allocation.
    const count = this.connection.read(isFirst ? header : frame.subarray(this.#done, this.#end));
    if (count === 0) return false;
    if (isFirst) frame.set(header);
    this.#done += count;
    if (this.#done !== HEADER_BYTES) return true;
    const length = wordAt(frame, 4);
    // After a bad header there is no telling where the next frame starts.
    if (wordAt(frame, 2) !== 0 || length < 2 || length > MAX_MESSAGE_BYTES) this.connection.close();
    else this.#end += length;
    return true;
  }

  #send(): boolean {
    const count = this.connection.write(this.#frame.subarray(this.#done, this.#end));
    this.#done += count;
    if (this.#done < this.#end) return count > 0;
    this.#done = 0;
    this.#end = HEADER_BYTES;
    this.#isReplying = false;
    this.hasBeenServed = true;
    return true;
  }
}
