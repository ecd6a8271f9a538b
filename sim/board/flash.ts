import type { KeyValueModule } from "../../hal/drivers/io.js";

const MAX_KEY_LENGTH = 15;
const ERASED = 0xff;
/** What ESP-IDF stores beside each value. */
const OVERHEAD_BYTES = 96;
/** Round figures for a flash chip: the time to write a page, and to erase a sector once it is full. */
const PAGE_BYTES = 256;
const PAGE_MS = 1;
const SECTOR_BYTES = 4096;
const SECTOR_MS = 50;

/** Each value's bytes by `PATH/KEY`, in a form that passes as JSON between engines. */
export type FlashContents = Readonly<Record<string, readonly number[]>>;

/** The ESP32's key-value partition. It outlives a power cut. */
export class VirtualFlash implements KeyValueModule {
  readonly entries = new Map<string, ArrayBuffer>();
  writes = 0;
  /** The same count, by the names that `entries` has. */
  readonly writesByKey = new Map<string, number>();
  /** If set, the next write stores only this part of its value, and then calls `cut`. */
  tear: { readonly part: number; cut(): void } | undefined;
  readonly #listeners: ((key: string, isWhole: boolean) => void)[] = [];
  #sectorBytes = 0;

  /** Calls `listener` after each write, with the key as the firmware gave it. */
  watch(listener: (key: string, isWhole: boolean) => void): void {
    this.#listeners.push(listener);
  }

  get contents(): FlashContents {
    return Object.fromEntries(
      Array.from(this.entries, ([name, value]) => [name, Array.from(new Uint8Array(value))]),
    );
  }

  /** Puts in what an earlier life left. It counts as no write. */
  load(contents: FlashContents): void {
    for (const [name, bytes] of Object.entries(contents)) {
      this.entries.set(name, Uint8Array.from(bytes).buffer);
    }
  }

  /** `check` runs before each access, and throws to refuse it. `stall` takes each write's time. */
  open(
    { path }: { path: string },
    check = (): void => {},
    stall?: (ms: number) => void,
  ): ReturnType<KeyValueModule["open"]> {
    const nameOf = (key: string): string => {
      check();
      if (Math.max(path.length, key.length) > MAX_KEY_LENGTH) throw new Error("key too long");
      return `${path}/${key}`;
    };
    return {
      read: (key) => this.entries.get(nameOf(key))?.slice(0),
      write: (key, value) => {
        const stored = value.slice(0);
        const tear = this.tear;
        const name = nameOf(key);
        this.entries.set(name, stored);
        this.writes++;
        this.writesByKey.set(name, (this.writesByKey.get(name) ?? 0) + 1);
        stall?.(this.#writeMs(OVERHEAD_BYTES + stored.byteLength));
        const keptBytes = Math.floor((tear?.part ?? 1) * stored.byteLength);
        new Uint8Array(stored).fill(ERASED, keptBytes);
        for (const listener of this.#listeners) listener(key, keptBytes === stored.byteLength);
        if (tear === undefined) return;
        this.tear = undefined;
        tear.cut();
        check();
      },
    };
  }

  #writeMs(bytes: number): number {
    const erases = Math.floor((this.#sectorBytes + bytes) / SECTOR_BYTES);
    this.#sectorBytes = (this.#sectorBytes + bytes) % SECTOR_BYTES;
    return Math.ceil(bytes / PAGE_BYTES) * PAGE_MS + erases * SECTOR_MS;
  }
}
