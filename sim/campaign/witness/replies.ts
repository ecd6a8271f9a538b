import type { Machine } from "../../machine.js";
import { SECOND_MS, type Spell } from "./spell.js";

/** No answer comes later than this. */
const PATIENCE_MS = 5 * SECOND_MS;
/** A line that is typed this long before a start is over by then. */
const LINE_MS = 200;

/** An order as a console line, or for Modbus as "write REGISTER VALUE...". */
export interface Order {
  readonly origin: "console" | "mqtt" | "modbus";
  readonly words: readonly string[];
  readonly sentMs: number;
}

/** "unknown": a reset or a lost link swallowed the answer. `reply` is its text. */
export type OnAnswer = (
  order: Order,
  outcome: "taken" | "refused" | "unknown",
  reply: string,
) => void;

interface Waiting extends Order {
  /** What the console will echo; undefined for a request in JSON. */
  readonly echo: string | undefined;
  isEchoed: boolean;
}

function commandIn(line: string): string {
  if (!line.startsWith("{")) return line;
  try {
    return String((JSON.parse(line) as { command?: unknown }).command);
  } catch {
    return "";
  }
}

/** Pairs each order that is sent with the answer that its sender gets. */
export class Replies {
  #waiting: Waiting[] = [];
  readonly #onAnswer: OnAnswer;

  constructor({ board, lan }: Machine, onAnswer: OnAnswer) {
    const { console, time } = board;
    const send = (origin: Order["origin"], line: string): void => {
      const words = commandIn(line).trim().split(/\s+/);
      const echo = origin === "console" && !line.startsWith("{") ? line : undefined;
      this.#waiting.push({ origin, words, sentMs: time.nowMs, echo, isEchoed: false });
    };
    const { onLine } = console;
    this.#onAnswer = onAnswer;
    console.onTyped = (line) => line.trim() !== "" && send("console", line);
    console.onLine = (line) => {
      onLine(line);
      this.#read(line);
    };
    lan?.watch({
      onRequest: send,
      onReply: (origin, isTaken, reply) => this.#answer(origin, isTaken, reply),
    });
  }

  /** Whether an order may have acted whose answer has not come yet. */
  get isWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  update(nowMs: number, running: Spell): void {
    if (this.#waiting.length === 0) return;
    const isLost = ({ sentMs }: Order): boolean =>
      running.hasEnded ||
      nowMs - sentMs > (running.isOn && !running.hasBegun ? PATIENCE_MS : LINE_MS);
    const lost = this.#waiting.filter(isLost);
    this.#waiting = this.#waiting.filter((order) => !isLost(order));
    const wasRunning = running.hasEnded || (running.isOn && !running.hasBegun);
    if (wasRunning) for (const order of lost) this.#onAnswer(order, "unknown", "");
  }

  #read(line: string): void {
    const first = this.#waiting.find(({ origin }) => origin === "console");
    if (first === undefined || line.startsWith("#") || line === "") return;
    if (first.echo === undefined) {
      if (/^\{"id":.*"ok":/.test(line)) this.#answer("console", /"ok":true/.test(line), line);
    } else if (first.isEchoed) this.#answer("console", !line.startsWith("Refused:"), line);
    else first.isEchoed = line.replace(/^> /, "") === first.echo;
  }

  #answer(origin: Order["origin"], isTaken: boolean, reply: string): void {
    const index = this.#waiting.findIndex((order) => order.origin === origin);
    if (index < 0) return;
    const [order] = this.#waiting.splice(index, 1);
    this.#onAnswer(order, isTaken ? "taken" : "refused", reply);
  }
}
