import type { Readable, Writable } from "node:stream";

/** The streams that a command talks through: the process's, or a test's. */
export interface Terminal {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Writable & { readonly isTTY?: boolean; readonly columns?: number };
  readonly stderr: Writable & { readonly isTTY?: boolean };
  /** Set by a command whose verdict is "failed", though its input was good. */
  exitCode: number;
}

export function printLines(terminal: Terminal, lines: readonly string[]): void {
  terminal.stdout.write(`${lines.join("\n")}\n`);
}

export function printWarnings(terminal: Terminal, warnings: readonly string[]): void {
  for (const warning of warnings) terminal.stderr.write(`warning: ${warning}\n`);
}

export function printJson(terminal: Terminal, value: object): void {
  printLines(terminal, [JSON.stringify(value, undefined, 2)]);
}
