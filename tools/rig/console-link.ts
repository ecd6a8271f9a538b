import { Refusal } from "../../src/control/refusal.js";
import type { Reply } from "../../src/link/command.js";
import { isRecord } from "../../src/settings/read-field.js";
import { LinkLost, printable, type Link, type Wire } from "./link.js";

const POLL_MS = 5;
const REPLY_MS = 4000;
/** Opening the port may reset the board, which then needs some seconds to start. */
const GREETINGS = 8;
/** Of the time allowed for a reply. */
const GREETING_PART = 0.3;
const CTRL_C = "\x03";
const TRIES = 3;
const MAX_LINE_LENGTH = 1 << 16;
/** A second run of these does no harm, so they are sent again if the reply is lost. */
const REPEATABLE = /^(status|diagnostics|get|shots|calibration|track|stop|stow)\b/;
const GARBLED = /garbled/;

type Message = Record<string, unknown>;

/** Noise may run into the start of a message. */
function messageIn(line: string): Message | undefined {
  for (const { index } of [...line.matchAll(/\{"(?:id|event)":/g)].slice(0, 4)) {
    try {
      return JSON.parse(line.slice(index)) as Message;
    } catch {
      // It was cut short by a reset, or is noise.
    }
  }
  return undefined;
}

/** The console's protocol for programs: one request at a time. It connects when it needs to. */
export class ConsoleLink implements Link {
  onNews?: (message: string) => void;
  /** How long it waits for a reply. */
  readonly replyMs: number;
  readonly #wire: Wire;
  #queue: Promise<unknown> = Promise.resolve();
  #isOpen = false;
  #isClosed = false;
  #wasLost = false;
  #hasHeard = false;
  #partLine = "";
  #id = 0;
  #answer: Message | undefined;
  #onTextLine: ((line: string) => void) | undefined;

  constructor(wire: Wire, replyMs = REPLY_MS) {
    this.#wire = wire;
    this.replyMs = replyMs;
  }

  /** A line that was garbled, or is harmless and got no reply, is sent up to `tries` times. */
  request(line: string, tries = TRIES): Promise<Reply> {
    return this.#inTurn(() => this.#request(line, tries));
  }

  /** Sends a command whose reply nobody waits for, so that the next follows it with no gap. */
  post(line: string): Promise<void> {
    return this.#inTurn(async () => this.#wire.send(JSON.stringify({ command: line })));
  }

  /** The bytes that `line` would take as the next request, less the line's end. */
  requestBytes(line: string): number {
    return Buffer.byteLength(JSON.stringify({ id: this.#id + 1, command: line }));
  }

  /** Sends a line as a person would, and returns the first line back that matches, if any does. */
  paste(line: string, reply: RegExp): Promise<string | undefined> {
    return this.#inTurn(async () => {
      let found: string | undefined;
      this.#onTextLine = (text): void => {
        if (reply.test(text)) found ??= printable(text);
      };
      this.#wire.send(line);
      await this.#waitFor(() => found !== undefined, this.replyMs);
      this.#onTextLine = undefined;
      return found;
    });
  }

  pause(ms: number): Promise<void> {
    return this.#wire.pause(ms);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#isOpen = false;
    await this.#queue;
    await this.#wire.close();
  }

  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => {
      if (!this.#isOpen) await this.#connect();
      return job();
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #request(line: string, mostTries: number): Promise<Reply> {
    const isRepeatable = REPEATABLE.test(line);
    for (let tries = 1; this.#isOpen; tries++) {
      const answer = await this.#exchange(line, this.replyMs);
      if (answer?.ok === true && isRecord(answer.result)) return answer.result;
      if (answer) {
        const error = printable(String(answer.error));
        if (tries === mostTries || !GARBLED.test(error)) throw new Refusal(error);
      } else if (tries === mostTries || !isRepeatable) break;
    }
    this.#lose();
    const doubt = isRepeatable
      ? ""
      : ` The device may or may not have done "${line.split(" ")[0]}".`;
    throw new LinkLost(`${this.#wire.name} has stopped answering. Check the cable.${doubt}`);
  }

  async #connect(): Promise<void> {
    const wire = this.#wire;
    if (this.#isClosed) throw new LinkLost(`${wire.name} has been closed.`);
    await wire.close();
    this.#partLine = "";
    this.#hasHeard = false;
    await wire.open(
      (text) => this.#hear(text),
      () => this.#lose(),
    );
    this.#isOpen = !this.#isClosed;
    for (let tries = 0; tries < GREETINGS && this.#isOpen; tries++) {
      // Somebody may have left half a line in the console.
      const answer = await this.#exchange("status", GREETING_PART * this.replyMs, CTRL_C);
      if (answer?.ok !== true) continue;
      if (this.#wasLost) this.onNews?.(`Connected to ${wire.name} again.`);
      this.#wasLost = false;
      return;
    }
    const hasHungUp = !this.#isOpen && !this.#isClosed;
    this.#isOpen = false;
    await wire.close();
    if (hasHungUp) {
      throw new LinkLost(
        `${wire.name} hung up before it answered. Check the cable, and that no other program is connected.`,
      );
    }
    throw new LinkLost(
      this.#hasHeard
        ? `${wire.name} talks, but not as Sunward's console does. Check the port, and flash a release build: a debug build gives the port to the debugger.`
        : `${wire.name} does not answer. Check that it is the board's port, that the board has power, and that it runs Sunward.`,
    );
  }

  /** Undefined if no answer comes in time. */
  async #exchange(command: string, patienceMs: number, prefix = ""): Promise<Message | undefined> {
    this.#answer = undefined;
    this.#wire.send(prefix + JSON.stringify({ id: ++this.#id, command }));
    await this.#waitFor(() => this.#answer !== undefined, patienceMs);
    return this.#answer;
  }

  async #waitFor(isDone: () => boolean, patienceMs: number): Promise<void> {
    for (let ms = 0; ms < patienceMs && this.#isOpen && !isDone(); ms += POLL_MS) {
      await this.#wire.pause(POLL_MS);
    }
  }

  #hear(text: string): void {
    this.#hasHeard = true;
    const lines = (this.#partLine + text).split(/[\r\n]/);
    this.#partLine = (lines.pop() ?? "").slice(-MAX_LINE_LENGTH);
    for (const line of lines) {
      const message = messageIn(line);
      if (message?.event) {
        this.onNews?.(printable(`${message.event === "fault" ? "Fault: " : ""}${message.message}`));
      } else if (message?.id === this.#id && "ok" in message) this.#answer = message;
      // A board that has just started speaks as to a person, until the next request.
      else if (line.startsWith("# ")) this.onNews?.(printable(line.slice(2)));
      else this.#onTextLine?.(line);
    }
  }

  #lose(): void {
    this.#isOpen = false;
    if (this.#wasLost || this.#isClosed) return;
    this.#wasLost = true;
    this.onNews?.(`Lost ${this.#wire.name}. No shot is lost. Waiting for it to come back.`);
  }
}
