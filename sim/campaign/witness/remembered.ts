/** The values that a stored order may have by now: one, unless a reply or a write went missing. */
export class Remembered<T> {
  values: readonly T[];
  #stored: readonly T[];

  constructor(value: T) {
    this.values = this.#stored = [value];
  }

  isSurely(value: T): boolean {
    return this.values.length === 1 && this.values[0] === value;
  }

  mayBe(value: T): boolean {
    return this.values.includes(value);
  }

  /** Unless `isSure`, it may also have stayed as it was. Flash may follow later. */
  become(value: T, isSure: boolean): void {
    this.values = isSure ? [value] : including(this.values, value);
    this.#stored = including(this.#stored, value);
  }

  /** Flash has caught up. */
  store(): void {
    this.#stored = this.values;
  }

  /** A restart: `recalled` gives what a stored value comes back as. */
  recall(recalled: (value: T) => T = (value) => value): void {
    this.values = this.#stored = [...new Set(this.#stored.map(recalled))];
  }
}

function including<T>(values: readonly T[], value: T): readonly T[] {
  return values.includes(value) ? values : [...values, value];
}
