import { pose, setPose, type Pose } from "../mount/mount.js";
import { AxisSpan, TIME_BITS, type Samples } from "./axis-span.js";
import type { Mechanism } from "./mechanism.js";

/** A span lasts 2¹⁸ ms, or that halved up to five times: from 262 s down to 8 s. */
const LONGEST_MS = 1 << TIME_BITS;
const MOST_HALVINGS = 5;
/** A fit costs three solves, so after one that was no use, the next waits this long. */
const PAUSE_MS = 8000;

/** The full solve, as a span needs it. */
export interface Track {
  /** Solves for `unixMs`, a little ahead. False if anything but the pose differs from now. */
  solveAhead(unixMs: number, out: Pose): boolean;
  /** Whether the beam is safe up to the last `solveAhead`, with the face up to `stray` off. */
  isSafeAhead(end: Pose, stray: number): boolean;
}

/** A few minutes of the track, solved at four instants and followed in integers between them. */
export class Span {
  isActive = false;
  readonly #first: AxisSpan;
  readonly #second: AxisSpan | undefined;
  readonly #angles1: Samples = [0, 0, 0, 0];
  readonly #angles2: Samples = [0, 0, 0, 0];
  readonly #sample = pose();
  #offset1 = 0;
  #offset2 = 0;
  /** When the last fit was tried, and how long after that the next may be. */
  #startMs = -Infinity;
  #pauseMs = 0;
  #lengthMs = 0;
  #halvings = 0;
  /** At the last `covers`, on the axes' scale. */
  #time = 0;

  /** An axis further than `slack` from its goal is slewing. Both angles are in radians. */
  constructor({ axes }: Mechanism, deadBand: number, slack: number) {
    this.#first = new AxisSpan(axes[0], deadBand, slack);
    if (axes.length > 1) this.#second = new AxisSpan(axes[1], deadBand, slack);
  }

  /** Moves on to `unixMs`, if the span holds then. A step of the clock needs no other care. */
  covers(unixMs: number): boolean {
    const elapsedMs = unixMs - this.#startMs;
    this.#time = elapsedMs << this.#halvings;
    return this.isActive && elapsedMs >= 0 && elapsedMs < this.#lengthMs;
  }

  /** Sends the axes on. False, with nothing sent, if the offset is new or an axis is far behind. */
  follow(offset: Pose): boolean {
    const first = this.#first;
    const second = this.#second;
    const time = this.#time;
    if (offset.axis1 !== this.#offset1 || offset.axis2 !== this.#offset2) return false;
    if (!first.advance(time) || second?.advance(time) === false) return false;
    if (first.isDue) first.axis.moveToCount(first.count);
    if (second?.isDue) second.axis.moveToCount(second.count);
    return true;
  }

  /** The goal of the last `follow`, offset included. It may lie outside the travel. */
  goal(out: Pose): Pose {
    return setPose(out, this.#first.goal, this.#second?.goal ?? 0);
  }

  /** Ends the span, and gives `held` the pose that the dead band holds, without the offset. */
  end(held: Pose): void {
    this.isActive = false;
    this.#halvings = Math.max(0, this.#halvings - 1);
    this.goal(held);
    held.axis1 -= this.#offset1;
    held.axis2 -= this.#offset2;
  }

  /** Whether a fit is worth trying. */
  isDue(unixMs: number): boolean {
    return Math.abs(unixMs - this.#startMs) >= this.#pauseMs;
  }

  /**
   * Tries to start a span at `unixMs`, where the full solve gave `exact` and the dead band holds
   * `held`. It ends by `untilMs`. After a failure, the next try is half as long.
   */
  fit(track: Track, unixMs: number, untilMs: number, exact: Pose, held: Pose, offset: Pose): void {
    const lengthMs = LONGEST_MS >> this.#halvings;
    const first = this.#first;
    const second = this.#second;
    this.#startMs = unixMs;
    this.#lengthMs = Math.floor(Math.min(lengthMs, untilMs - unixMs));
    this.#offset1 = offset.axis1;
    this.#offset2 = offset.axis2;
    this.isActive =
      this.#takeSamples(track, exact, lengthMs) &&
      first.fit(this.#angles1, offset.axis1, held.axis1) &&
      (second?.fit(this.#angles2, offset.axis2, held.axis2) ?? true) &&
      track.isSafeAhead(this.#sample, first.stray + (second?.stray ?? 0));
    const mayHalve = !this.isActive && this.#halvings < MOST_HALVINGS;
    if (mayHalve) this.#halvings++;
    this.#pauseMs = mayHalve ? 0 : PAUSE_MS;
  }

  /** In order of time, which is how the Sun's models are cheapest to ask. */
  #takeSamples(track: Track, exact: Pose, lengthMs: number): boolean {
    const sample = setPose(this.#sample, exact.axis1, exact.axis2);
    for (let i = 0; i < 4; i++) {
      if (i > 0 && !track.solveAhead(this.#startMs + (lengthMs >> (3 - i)), sample)) return false;
      this.#angles1[i] = sample.axis1;
      this.#angles2[i] = sample.axis2;
    }
    return true;
  }
}
