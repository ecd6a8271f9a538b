import { randomUUID } from "node:crypto";
import { open, unlink, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileError } from "./file-error.js";

const BATCHES_IN_MEMORY = 4;
export const MAX_AHEAD_BYTES = 2 ** 30;

interface OnDisk {
  readonly position: number;
  readonly length: number;
}

/**
 * A stream of batches that can be looked into without being used up. What was seen early waits in
 * a temporary file, so memory stays constant even for a pipe, which cannot be read twice.
 */
export class ReadAhead<T> {
  readonly #source: AsyncGenerator<T[]>;
  readonly #waiting: (T[] | OnDisk)[] = [];
  #file: FileHandle | undefined;
  #fileBytes = 0;

  constructor(source: AsyncGenerator<T[]>) {
    this.#source = source;
  }

  /** Undefined at the end. */
  async next(): Promise<T[] | undefined> {
    const held = this.#waiting.shift();
    if (held !== undefined) return this.#load(held);
    this.#fileBytes = 0;
    return (await this.#source.next()).value;
  }

  /** The batches that `next` will give, as far as MAX_AHEAD_BYTES. */
  async *ahead(): AsyncGenerator<T[]> {
    for (const held of this.#waiting) yield await this.#load(held);
    while (this.#fileBytes < MAX_AHEAD_BYTES) {
      const { done, value } = await this.#source.next();
      if (done) return;
      this.#waiting.push(
        this.#waiting.length < BATCHES_IN_MEMORY ? value : await this.#store(value),
      );
      yield value;
    }
  }

  async close(): Promise<void> {
    await this.#source.return(undefined);
    await this.#file?.close();
  }

  async #store(batch: T[]): Promise<OnDisk> {
    const bytes = Buffer.from(JSON.stringify(batch));
    const position = this.#fileBytes;
    try {
      if (this.#file === undefined) {
        const path = join(tmpdir(), `sunward-${randomUUID()}`);
        this.#file = await open(path, "wx+", 0o600);
        // With no name, the file cannot outlive the process.
        await unlink(path);
      }
      for (let at = 0; at < bytes.length;) {
        at += (await this.#file.write(bytes, at, bytes.length - at, position + at)).bytesWritten;
      }
    } catch (error) {
      throw fileError(error, `a temporary file in ${tmpdir()}`, "write");
    }
    this.#fileBytes += bytes.length;
    return { position, length: bytes.length };
  }

  async #load(held: T[] | OnDisk): Promise<T[]> {
    if (Array.isArray(held)) return held;
    const bytes = Buffer.allocUnsafe(held.length);
    await this.#file?.read(bytes, 0, held.length, held.position);
    return JSON.parse(bytes.toString()) as T[];
  }
}
