import type { Readable } from "node:stream";
import { InputError } from "../cli/input-error.js";
import { printLines, type Terminal } from "../cli/terminal.js";
import { Decoder } from "../files/decode.js";
import type { Desk } from "./desk.js";
import { LinkLost, printable } from "./link.js";
import type { RigSession } from "./session.js";

const NAME = "standard input";
const LINE_FEED = 10;
const MAX_LINE_LENGTH = 4096;
const RECONNECT_TRIES = 60;
const RECONNECT_MS = 1000;

async function* piecesOf(stdin: Readable): AsyncGenerator<string> {
  const decoder = new Decoder(NAME);
  for await (const bytes of stdin as AsyncIterable<Buffer>) {
    // The decoder would hold back a short first line, whose writer may be waiting for the answer.
    const isWhole = bytes.at(-1) === LINE_FEED && !bytes.includes(0);
    yield decoder.decode(bytes, isWhole);
  }
  yield decoder.decode(Buffer.alloc(0), true);
}

async function* linesOf(stdin: Readable): AsyncGenerator<string> {
  let rest = "";
  let endedInCr = false;
  for await (const piece of piecesOf(stdin)) {
    const lines = (rest + (endedInCr ? piece.replace(/^\n/, "") : piece)).split(/\r\n?|\n/);
    endedInCr = piece.endsWith("\r");
    rest = lines.pop() ?? "";
    yield* lines;
    if (rest.length > MAX_LINE_LENGTH) break;
  }
  yield rest;
}

async function awaitDevice(session: RigSession): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await session.refresh();
      return;
    } catch (error) {
      if (!(error instanceof LinkLost) || tries === RECONNECT_TRIES) throw error;
    }
    await session.pause(RECONNECT_MS);
  }
}

/**
 * Runs a command for each line, and stops at the first that fails: later ones may rest on it.
 * `asJson` returns the results instead of printing them.
 */
export async function runScript(
  desk: Desk,
  terminal: Terminal,
  asJson: boolean,
): Promise<object[]> {
  const results: object[] = [];
  let number = 0;
  for await (const text of linesOf(terminal.stdin)) {
    const command = text.trim();
    number++;
    try {
      if (text.length > MAX_LINE_LENGTH) {
        throw new InputError(`it is over the limit of ${MAX_LINE_LENGTH} characters.`);
      }
      if (command === "" || command.startsWith("#")) continue;
      if (/^(quit|exit)$/i.test(command)) break;
      await awaitDevice(desk.session);
      const { lines, result } = await desk.run(command);
      if (asJson) results.push({ command, result });
      else printLines(terminal, lines.map(printable));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${NAME}, line ${number}: ${printable(error.message)}`);
    }
  }
  return results;
}
