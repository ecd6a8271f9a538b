import type { Pin } from "../board/pins.js";
import type { VirtualTime } from "../board/virtual-time.js";

/** The reed settles within this time, or this part of a turn if that is less. */
const BOUNCE_MS = 1.5;
const BOUNCE_TURNS = 0.1;
/** After it changes, the reed springs back and returns at these parts of the bounce. */
const REBOUNDS = [0.4, 1];

/**
 * Cups that close a bouncing reed switch for half of each turn. A timer for each edge would slow a
 * simulated day, so the edges are made when the pin is next looked at.
 */
export class Anemometer {
  readonly #time: VirtualTime;
  readonly #pin: Pin;
  #hz = 0;
  /** The part of the half turn that was left at `#sinceMs`, and the changes made since. */
  #left = 1;
  #sinceMs: number;
  #changes = 0;
  /** Of the last change. */
  #changedMs = 0;
  #bounceMs = 0;
  #rebounds = REBOUNDS.length;

  constructor(time: VirtualTime, pin: Pin) {
    this.#time = time;
    this.#pin = pin;
    this.#sinceMs = time.nowMs;
    pin.catchUp = () => this.#catchUp();
  }

  /** `hz` is turns a second. */
  spin(hz: number): void {
    this.#catchUp();
    const { nowMs } = this.#time;
    this.#left += this.#changes - ((nowMs - this.#sinceMs) * this.#hz) / 500;
    this.#sinceMs = nowMs;
    this.#changes = 0;
    this.#hz = hz;
  }

  #catchUp(): void {
    const pin = this.#pin;
    const { nowMs } = this.#time;
    const halfTurnMs = 500 / this.#hz;
    for (;;) {
      const changeMs =
        this.#hz > 0 ? this.#sinceMs + (this.#left + this.#changes) * halfTurnMs : Infinity;
      for (; this.#rebounds < REBOUNDS.length; this.#rebounds++) {
        // A sudden gale cuts the last slow bounce short.
        const atMs = Math.min(
          this.#changedMs + REBOUNDS[this.#rebounds] * this.#bounceMs,
          changeMs,
        );
        if (atMs > nowMs) return;
        pin.drive(1 - pin.level, atMs);
      }
      if (changeMs > nowMs) return;
      pin.drive(1 - pin.level, changeMs);
      this.#changes++;
      this.#changedMs = changeMs;
      this.#bounceMs = Math.min(BOUNCE_MS, 2 * BOUNCE_TURNS * halfTurnMs);
      this.#rebounds = 0;
    }
  }
}
