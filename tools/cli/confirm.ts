import { createInterface } from "node:readline";
import type { Terminal } from "./terminal.js";

/** Asks a person at the keyboard. Anything but yes, the end of input included, is no. */
export async function confirm({ stdin, stderr }: Terminal, question: string): Promise<boolean> {
  if (stdin.readableEnded) return false;
  stderr.write(`${question} [y/N] `);
  const reader = createInterface({ input: stdin, terminal: false });
  const { done, value } = await reader[Symbol.asyncIterator]().next();
  reader.close();
  if (done) stderr.write("\n");
  return !done && /^\s*y(es)?\s*$/i.test(value);
}
