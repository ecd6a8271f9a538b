export const SECOND_MS = 1000;
export const MINUTE_MS = 60000;
export const HOUR_MS = 3600000;

/** The latest stretch of time for which a condition held. Tell it of every change. */
export class Spell {
  isOn = false;
  fromMs = -Infinity;
  toMs = -Infinity;
  #wasOn = false;

  note(isOn: boolean, nowMs: number): void {
    this.#wasOn = this.isOn;
    if (isOn && !this.isOn) this.fromMs = nowMs;
    if (isOn || this.isOn) this.toMs = nowMs;
    this.isOn = isOn;
  }

  get hasBegun(): boolean {
    return this.isOn && !this.#wasOn;
  }

  get hasEnded(): boolean {
    return this.#wasOn && !this.isOn;
  }

  /** Whether it holds, or held until the last note, and had done so for this long. */
  hasLasted(ms: number): boolean {
    return (this.isOn || this.#wasOn) && this.toMs - this.fromMs >= ms;
  }
}
