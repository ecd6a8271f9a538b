import { Refusal } from "../../src/control/refusal.js";
import type { Reply } from "../../src/link/command.js";
import type { ConsoleLink } from "../rig/console-link.js";
import { LinkLost } from "../rig/link.js";
import { readDiagnostics, type Diagnostics } from "./diagnostics.js";
import { CheckFailed } from "./finding.js";

const POLL_MS = 100;
/** A restart may take as long as this many replies. */
const RESTART_REPLIES = 4;
const STARTED = /^Sunward has started/;
const CRASHED = /^Fault: Crashed/;

/** The user has called the test off. */
export class Interrupted extends Error {}

/** The console as the checks use it: no line is sent twice, and no reset goes unseen. */
export class TestLink {
  /** Starts of the board since the first `diagnostics`, asked for or not. */
  starts = 0;
  /** The firmware's word on its last crash. */
  crash: string | undefined;
  /** The last reply to `diagnostics`. */
  latest: Diagnostics | undefined;
  readonly console: ConsoleLink;
  readonly #signal: AbortSignal;
  #hasHeardStart = false;

  constructor(link: ConsoleLink, signal: AbortSignal) {
    this.console = link;
    this.#signal = signal;
    link.onNews = (message): void => {
      if (STARTED.test(message)) this.#hasHeardStart = true;
      if (CRASHED.test(message)) this.crash = message;
    };
  }

  /** The reply or the refusal. Rejects with CheckFailed if neither comes. */
  async send(line: string): Promise<Reply | Refusal> {
    this.#checkSignal();
    try {
      return await this.console.request(line, 1);
    } catch (error) {
      if (error instanceof Refusal) return error;
      if (error instanceof LinkLost) throw new CheckFailed(`no reply to ${nameOf(line)}`);
      throw error;
    }
  }

  /** Rejects with CheckFailed if the command is refused, too. */
  async ask(line: string): Promise<Reply> {
    const reply = await this.send(line);
    if (!(reply instanceof Refusal)) return reply;
    throw new CheckFailed(`${nameOf(line)} was refused: ${reply.message}`);
  }

  async pause(ms: number): Promise<void> {
    this.#checkSignal();
    await this.console.pause(ms);
  }

  /** It reconnects and asks again if it must, and goes on after an interruption. */
  async diagnostics(): Promise<Diagnostics> {
    const now = readDiagnostics(await this.console.request("diagnostics"));
    // Either sign alone can be missed: news by a lost line, and uptime after an early reset.
    if (this.latest && (this.#hasHeardStart || now.uptimeS < this.latest.uptimeS)) this.starts++;
    this.#hasHeardStart = false;
    return (this.latest = now);
  }

  /** Waits for a restart that was asked for. It cannot be interrupted, since the restart cannot. */
  async awaitStart(): Promise<boolean> {
    const { starts } = this;
    for (let tries = 0; tries < RESTART_REPLIES && this.starts === starts; tries++) {
      for (let ms = 0; ms < this.console.replyMs && !this.#hasHeardStart; ms += POLL_MS) {
        await this.console.pause(POLL_MS);
      }
      await this.diagnostics().catch((error: unknown) => {
        if (!(error instanceof LinkLost)) throw error;
      });
    }
    return this.starts > starts;
  }

  #checkSignal(): void {
    if (this.#signal.aborted) throw new Interrupted();
  }
}

export function nameOf(line: string): string {
  return `"${line.split(" ")[0]}"`;
}
