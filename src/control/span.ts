import { pose, setPose, type Pose } from "../mount/mount.js";
import { AxisSpan, type Samples } from "./axis-span.js";
import type { Mechanism } from "./mechanism.js";
import { TIME_BITS, type StepCurve } from "./step-curve.js";

/** A span lasts 2¹⁹ ms, or that halved up to six times: from 524 s down to 8 s. */
export const LONGEST_MS = 1 << TIME_BITS;
const MOST_HALVINGS = 6;
/** A curve's error grows as the cube of its length, so one this close may be twice as long. */
const MISS_TO_DOUBLE = 1 / 8;
/** A fit costs four solves, so it is tried no more often than this. */
const PAUSE_MS = 8000;

/** The full solve, as a span needs it. */
export interface Track {
  /** Solves for `unixMs`, a little ahead. False if the face gets too near the pole. */
  solveAhead(unixMs: number, out: Pose): boolean;
  /** Whether the beam is safe up to the last `solveAhead`, with the face up to `stray` off. */
  isSafeAhead(end: Pose, offset: Pose, stray: number): boolean;
}

interface Follower {
  begin(startMs: number, lengthMs: number, halvings: number): void;
  follow(unixMs: number): boolean;
}

/** The span's clock. Like the curves, it keeps its state in closure variables for speed. */
function follower(first: StepCurve, second: StepCurve | undefined): Follower {
  const followFirst = first.follow;
  const followSecond = second?.follow;
  // prettier-ignore
  let startMs = NaN, lengthMs = 0, halvings = 0;
  return {
    begin(fromMs, forMs, times) {
      startMs = fromMs;
      lengthMs = Math.floor(forMs) | 0;
      halvings = times;
    },

    follow(unixMs) {
      const ms = unixMs - startMs;
      // The whole span was checked, so the clock may step either way within it.
      if (!(ms >= 0 && ms < lengthMs)) return false;
      const time = ms << halvings;
      return followFirst(time) && (followSecond === undefined || followSecond(time));
    },
  };
}

/** A few minutes of the track, solved at five instants and followed in integers between them. */
export class Span {
  isActive = false;
  /** Sends the axes on to `unixMs`. If false, no span holds then: solve in full. */
  readonly follow: (unixMs: number) => boolean;
  readonly #begin: Follower["begin"];
  readonly #first: AxisSpan;
  readonly #second: AxisSpan | undefined;
  readonly #angles1: Samples = [0, 0, 0, 0, 0];
  readonly #angles2: Samples = [0, 0, 0, 0, 0];
  readonly #sample = pose();
  readonly #offset = pose();
  /** When the last fit was tried, and the length to try first in the next. */
  #startMs = -Infinity;
  #halvings = 0;

  /** An axis further than `slack` from its goal is slewing. Both angles are in radians. */
  constructor({ axes }: Mechanism, deadBand: number, slack: number) {
    this.#first = new AxisSpan(axes[0], deadBand, slack);
    if (axes.length > 1) this.#second = new AxisSpan(axes[1], deadBand, slack);
    const { begin, follow } = follower(this.#first.curve, this.#second?.curve);
    this.#begin = begin;
    this.follow = follow;
  }

  /** The goal of the last `follow`, offset included. It may lie outside the travel. */
  goal(out: Pose): Pose {
    return setPose(out, this.#first.goal, this.#second?.goal ?? 0);
  }

  /** Ends the span, and gives `held` the pose that the dead band holds, without the offset. */
  end(held: Pose): void {
    this.isActive = false;
    this.#begin(NaN, 0, 0);
    this.goal(held);
    held.axis1 -= this.#offset.axis1;
    held.axis2 -= this.#offset.axis2;
  }

  /** Whether a fit is worth trying. */
  isDue(unixMs: number): boolean {
    return Math.abs(unixMs - this.#startMs) >= PAUSE_MS;
  }

  /**
   * Tries to start a span at `unixMs`, where the full solve gave `exact` and the dead band holds
   * `held`. It ends by `untilMs`. A length that does not fit is halved.
   */
  fit(track: Track, unixMs: number, untilMs: number, exact: Pose, held: Pose, offset: Pose): void {
    const first = this.#first;
    const second = this.#second;
    const leftMs = untilMs - unixMs;
    if (leftMs < PAUSE_MS) return;
    this.#startMs = unixMs;
    setPose(this.#offset, offset.axis1, offset.axis2);
    for (let halvings = this.#halvings; halvings <= MOST_HALVINGS; halvings++) {
      const lengthMs = LONGEST_MS >> halvings;
      if (lengthMs / 2 >= leftMs) continue;
      this.isActive =
        this.#takeSamples(track, exact, lengthMs) &&
        first.fit(this.#angles1, offset.axis1, held.axis1) &&
        (second?.fit(this.#angles2, offset.axis2, held.axis2) ?? true) &&
        track.isSafeAhead(this.#sample, offset, first.stray + (second?.stray ?? 0));
      const mayDouble = this.isActive && Math.max(first.miss, second?.miss ?? 0) < MISS_TO_DOUBLE;
      // One that was only cut short says nothing against longer ones.
      if (!this.isActive || lengthMs < leftMs)
        this.#halvings = Math.max(0, mayDouble ? halvings - 1 : halvings);
      if (this.isActive) return this.#begin(unixMs, Math.min(lengthMs, leftMs), halvings);
    }
  }

  /** In order of time, which is how the Sun's models are cheapest to ask. */
  #takeSamples(track: Track, exact: Pose, lengthMs: number): boolean {
    const sample = setPose(this.#sample, exact.axis1, exact.axis2);
    for (let i = 0; i < 5; i++) {
      if (i > 0 && !track.solveAhead(this.#startMs + (i * lengthMs) / 4, sample)) return false;
      this.#angles1[i] = sample.axis1;
      this.#angles2[i] = sample.axis2;
    }
    return true;
  }
}
