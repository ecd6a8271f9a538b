import type { I2cClass, I2cOptions } from "../../hal/drivers/io.js";

/**
 * On an ESP32-C3, ESP-IDF waits this long for a held bus to clear before a transfer, whatever the
 * transfer's own timeout, and gives up one tick of 1 ms later.
 */
const CLEAR_BUS_MS = 50;

export interface I2cChip {
  /** How much longer it holds the bus low, in ms. */
  readonly holdsBusMs: number;
  read(into: Uint8Array): void;
  write(bytes: Uint8Array): void;
}

/** ECMA-419's I2C, on a bus with the given chips at their addresses. `block` lets time pass. */
export function i2cClass(
  chips: ReadonlyMap<number, I2cChip>,
  block: (ms: number) => void,
): I2cClass {
  function clearBus(): void {
    let heldMs = 0;
    for (const chip of chips.values()) heldMs = Math.max(heldMs, chip.holdsBusMs);
    if (heldMs > 0) block(Math.min(heldMs, CLEAR_BUS_MS + 1));
    if (heldMs > CLEAR_BUS_MS) throw new Error("The bus did not clear.");
  }

  return class I2C {
    #chip: I2cChip | undefined;

    constructor({ address }: I2cOptions) {
      this.#chip = chips.get(address);
    }

    read(buffer: Uint8Array): void {
      this.#answering().read(buffer);
    }

    write(buffer: Uint8Array): void {
      this.#answering().write(buffer);
    }

    close(): void {
      this.#chip = undefined;
    }

    #answering(): I2cChip {
      clearBus();
      if (this.#chip === undefined) throw new Error("No chip answered.");
      return this.#chip;
    }
  };
}
