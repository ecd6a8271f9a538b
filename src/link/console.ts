import type { Alarm, ByteStream, Timers } from "../../hal/ports.js";
import { Refusal } from "../control/refusal.js";
import { jsonText } from "../store/json-text.js";
import { utf8Bytes } from "../store/text-bytes.js";
import type { Reply } from "./command.js";
import { type CommandTable, movesMount } from "./commands.js";
import { leadingId, type Line, LineEditor } from "./line-editor.js";
import { forTerminal, replyText } from "./reply-text.js";
import { commandOf, readRequest, refusalJson, resultJson } from "./request.js";
import { WaitingLines } from "./waiting-lines.js";

/** Read in one callback: 22 ms of a full line at 115200 baud. */
const PIECE_BYTES = 256;
/** Between callbacks, so that the tick gets its turn. */
const REST_MS = 1;
/** Before another try at a full send buffer, which takes 89 ms to empty. */
const BLOCKED_MS = 10;
/** With this many messages unsent, those from the journal are dropped. */
const MAX_UNSENT = 16;
/** A `stop` waits this long for the lines before it, and then overtakes them. */
const STOP_WAIT_MS = 100;
/** Ticks without a byte, after which the sender is taken to have finished. */
const QUIET_TICKS = 2;
const PROMPT = "> ";

type Table = Pick<CommandTable, "run">;

/** One person's or one program's conversation with the command table, over any stream. */
export class Console {
  readonly #stream: ByteStream;
  readonly #table: Table;
  readonly #timers: Timers;
  readonly #alarm: Alarm;
  readonly #editor = new LineEditor();
  readonly #waiting = new WaitingLines();
  readonly #piece = new Uint8Array(PIECE_BYTES);
  readonly #unsent: Uint8Array[] = [];
  /** Bytes in `#piece` that the tick has read. */
  #unheard = 0;
  #isAwake = false;
  #ticksToQuiet = 0;
  /** The command for the next page of a reply to a person. */
  #nextPage: string | undefined;
  /** The first waiting line was echoed as it was typed. The others are echoed in their turn. */
  #isEchoed = false;
  /** When the oldest `stop` that still waits came. */
  #stopTicks = 0;
  #hasStoppedEarly = false;
  /** The last line came from a program. */
  #speaksJson = false;
  #isMidLine = false;

  constructor(stream: ByteStream, table: Table, timers: Timers) {
    this.#stream = stream;
    this.#table = table;
    this.#timers = timers;
    this.#alarm = timers.createAlarm(() => this.#poll());
  }

  /** Call once a second. It makes up for a lost call to `wake`. */
  tick(): void {
    if (this.#isAwake) return;
    this.#unheard = this.#stream.read(this.#piece);
    if (this.#unheard > 0) this.wake();
    else if (this.#ticksToQuiet > 0 && --this.#ticksToQuiet === 0) this.#fallQuiet();
  }

  /** Call when bytes have arrived. */
  wake(): void {
    this.#wakeIn(REST_MS);
  }

  tell(event: "note" | "fault", message: string): void {
    if (this.#unsent.length >= MAX_UNSENT) return;
    const label = event === "fault" ? "Fault: " : "";
    if (this.#speaksJson) this.#sendJson(jsonText({ event, message }));
    else this.#sendText(`${this.#isMidLine ? "\n" : ""}# ${label}${message}\n`);
    this.wake();
  }

  #wakeIn(delayMs: number): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.#alarm.start(delayMs);
  }

  get #owesAnswer(): boolean {
    return this.#nextPage !== undefined || !this.#waiting.isEmpty;
  }

  /** Reading comes before answering, so that the UART does not overrun and lose a `stop`. */
  #poll(): void {
    this.#isAwake = false;
    const hasMore = this.#listen();
    this.#hurryStop();
    if (!hasMore && this.#flush()) {
      if (this.#nextPage !== undefined) this.#answerPerson(this.#nextPage);
      else this.#answerNext();
      if (!this.#owesAnswer) this.#echo();
    }
    const isSent = this.#flush();
    if (hasMore || (isSent && this.#owesAnswer)) this.wake();
    else if (!isSent) this.#wakeIn(BLOCKED_MS);
  }

  /** True if more bytes may wait. */
  #listen(): boolean {
    const isFromTick = this.#unheard > 0;
    const count = isFromTick ? this.#unheard : this.#stream.read(this.#piece);
    this.#unheard = 0;
    if (count > 0) this.#ticksToQuiet = QUIET_TICKS;
    for (let at = 0; at < count;) {
      at = this.#editor.feed(this.#piece, at, count);
      if (this.#editor.isEnded) this.#endLine();
    }
    return isFromTick || count === PIECE_BYTES;
  }

  #endLine(): void {
    // The shortest lines can come faster than they can be decoded.
    if (this.#waiting.ignores(this.#editor.length)) return this.#editor.clear();
    if (!this.#owesAnswer) {
      this.#echo();
      this.#isEchoed = true;
    }
    if (!this.#waiting.hasStop) this.#stopTicks = this.#timers.ticks();
    this.#waiting.add(this.#editor.take());
  }

  /** Noise on an idle line is ended here, so that it does not damage the next command. */
  #fallQuiet(): void {
    if (this.#editor.isGarbled) {
      this.#endLine();
      this.wake();
    }
    this.#editor.rest();
  }

  #hurryStop(): void {
    if (!this.#waiting.hasStop || this.#hasStoppedEarly) return;
    if (((this.#timers.ticks() - this.#stopTicks) | 0) < STOP_WAIT_MS) return;
    this.#hasStoppedEarly = true;
    try {
      this.#table.run("stop");
    } catch (error) {
      // It is run again in its turn, and a refusal is reported then.
      if (!(error instanceof Refusal)) throw error;
    }
  }

  #answerNext(): void {
    const line = this.#waiting.take();
    if (line === undefined) return;
    const isText = typeof line === "string";
    this.#speaksJson = isText ? line.startsWith("{") : line.id !== undefined;
    if (this.#speaksJson) this.#sendJson(this.#jsonAnswer(line));
    else {
      this.#sendText(isText && !this.#isEchoed ? `${line}\n` : "\n");
      this.#answerPerson(line);
    }
    this.#isEchoed = false;
    this.#hasStoppedEarly &&= this.#waiting.hasStop;
  }

  #jsonAnswer(line: Line): string {
    let id = typeof line === "string" ? undefined : line.id;
    try {
      const request = readRequest(textOf(line));
      id = request.id;
      return resultJson(id, this.#run(commandOf(request)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return refusalJson(id ?? leadingId(textOf(line)), error.message);
    }
  }

  #answerPerson(line: Line): void {
    this.#nextPage = undefined;
    try {
      const text = textOf(line);
      if (text.trim() !== "") {
        const reply = this.#run(text);
        this.#sendText(`${replyText(reply)}\n`);
        this.#nextPage = reply.next as string | undefined;
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#sendText(`Refused: ${error.message}\n`);
    }
    if (this.#nextPage === undefined) this.#sendText(PROMPT);
  }

  #run(line: string): Reply {
    if (this.#hasStoppedEarly && movesMount(line)) {
      throw new Refusal('A later "stop" has overtaken this order.');
    }
    return this.#table.run(line);
  }

  #echo(): void {
    const echo = this.#editor.takeEcho();
    if (echo) this.#unsent.push(echo);
  }

  /** True once the stream has taken everything. */
  #flush(): boolean {
    const unsent = this.#unsent;
    while (unsent.length > 0) {
      const count = this.#stream.write(unsent[0]);
      if (count < unsent[0].length) {
        unsent[0] = unsent[0].subarray(count);
        return false;
      }
      unsent.shift();
    }
    return true;
  }

  #sendText(text: string): void {
    this.#unsent.push(utf8Bytes(forTerminal(text)));
    this.#isMidLine = !text.endsWith("\n");
  }

  /** The line break before it ends a prompt that a person may have left. */
  #sendJson(json: string): void {
    this.#unsent.push(utf8Bytes(`${this.#isMidLine ? "\r\n" : ""}${json}\r\n`));
    this.#isMidLine = false;
  }
}

function textOf(line: Line): string {
  if (typeof line === "string") return line;
  throw new Refusal(line.error);
}
