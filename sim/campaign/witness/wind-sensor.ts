import type { WindDesign } from "../../plant/design.js";
import type { Wind } from "../../plant/wind.js";
import type { Clock } from "./clock.js";
import { HOUR_MS, MINUTE_MS, SECOND_MS, Spell } from "./spell.js";
import type { Starts } from "./starts.js";

/** A mean over 3 s has shown a new wind after this long. */
export const SENSED_MS = 5 * SECOND_MS;
/** Pulses further apart than a minute do not show that the cups turn. */
const LONGEST_GAP_S = 55;
/** A gap in the pulses that is this long has been noticed. */
const GAP_MS = 65 * SECOND_MS;
/** Cups that stop dead in a rough wind count as broken after this long. */
const STOPPED_DEAD_MS = 10 * SECOND_MS;
/** A silence is counted across restarts once 5 minutes of it have been seen in one run. */
const STORED_SILENCE_MS = 6 * MINUTE_MS;

/** What the machine's own wind sensor has shown. "Sure" and "may" differ by one pulse in 3 s. */
export class WindSensor {
  readonly surelyHigh = new Spell();
  readonly mayBeHigh = new Spell();
  readonly surelyRough = new Spell();
  /** An anemometer gives no pulse, whether or not the firmware runs. */
  readonly mute = new Spell();
  mayBeRough = false;
  isSurelySilent = false;
  mayBeSilent = false;
  /** What it would read, and for how long a running firmware has been shown that. */
  mps = NaN;
  readonly steady = new Spell();
  readonly pulseMps: number;
  readonly #design: WindDesign;
  readonly #wind: Wind;
  readonly #watchedMute = new Spell();
  readonly #timedMute = new Spell();
  readonly #turning = new Spell();
  /** The latest and the earliest moment from which a silence can be counted. */
  #sureFromMs = Infinity;
  #mayFromMs = Infinity;
  #clockErrorMs = 0;
  readonly #rough = new Spell();
  #hasStoppedDead = false;
  #mayHaveStoppedDead = false;

  constructor(design: WindDesign, wind: Wind) {
    this.#design = design;
    this.#wind = wind;
    this.pulseMps = design.sensor === "anemometer" ? (1.01 * design.mpsPerHz) / 3 : 0;
  }

  update(nowMs: number, starts: Starts, clock: Clock): void {
    const { sensor, stowAboveMps, resumeBelowMps } = this.#design;
    if (sensor === "none") return;
    const { sensorFault } = this.#wind;
    const isRunning = starts.running.isOn;
    const isTripped = sensorFault === "cut-wire" && sensor === "normally-closed";
    const mps = isTripped ? Infinity : sensorFault === "none" ? this.#wind.mps : 0;
    if (mps !== this.mps) this.steady.note(false, nowMs);
    this.steady.note(isRunning, nowMs);
    this.mps = mps;
    this.surelyHigh.note(isRunning && mps > stowAboveMps + this.pulseMps, nowMs);
    this.mayBeHigh.note(isRunning && mps > stowAboveMps - this.pulseMps, nowMs);
    if (sensor !== "anemometer") return;
    this.surelyRough.note(isRunning && mps >= resumeBelowMps + this.pulseMps, nowMs);
    this.mayBeRough = mps >= resumeBelowMps - this.pulseMps;
    this.#rough.note(this.mayBeRough && isRunning, nowMs);
    this.mute.note(mps === 0, nowMs);
    this.isSurelySilent = this.mayBeSilent = false;
    this.#countSilence(nowMs, starts, clock);
    this.#watchCups(nowMs, starts.running);
  }

  /** Sound cups coast: they do not go from a rough wind to no pulse at all. */
  #watchCups(nowMs: number, running: Spell): void {
    const { mute, surelyRough } = this;
    if (mute.hasBegun) {
      this.#hasStoppedDead = surelyRough.hasLasted(SENSED_MS);
      this.#mayHaveStoppedDead = nowMs - this.#rough.toMs < SENSED_MS;
    }
    if (mute.fromMs < running.fromMs) this.#hasStoppedDead = false;
    const isSeen = mute.isOn && running.isOn && mute.hasLasted(STOPPED_DEAD_MS + SENSED_MS);
    this.isSurelySilent ||= this.#hasStoppedDead && isSeen && this.#design.silentHours > 0;
    this.mayBeSilent ||= this.#mayHaveStoppedDead && mute.hasLasted(STOPPED_DEAD_MS - SENSED_MS);
  }

  #countSilence(nowMs: number, { running, holdUntilMs }: Starts, clock: Clock): void {
    const { mpsPerHz, silentHours } = this.#design;
    const isMute = this.mps === 0;
    const isTurning = this.mps * LONGEST_GAP_S > mpsPerHz;
    this.mayBeRough ||= !isTurning;
    if (silentHours === 0) return;
    const isWatched = isMute && running.isOn && nowMs > holdUntilMs;
    this.#watchedMute.note(isWatched, nowMs);
    this.#timedMute.note(isWatched && clock.isSure, nowMs);
    this.#turning.note(isTurning && running.isOn, nowMs);
    const limitMs = silentHours * HOUR_MS;

    if (!isMute || clock.errorMs > MINUTE_MS) this.#sureFromMs = Infinity;
    else if (this.#timedMute.hasLasted(STORED_SILENCE_MS)) {
      this.#sureFromMs = Math.min(this.#sureFromMs, this.#timedMute.fromMs);
    }
    const isTimedOut =
      this.#timedMute.hasLasted(GAP_MS) && nowMs - this.#sureFromMs > limitMs + 2 * MINUTE_MS;
    this.isSurelySilent = isTimedOut || this.#watchedMute.hasLasted(limitMs + MINUTE_MS);

    if (!isTurning) this.#mayFromMs = Math.min(this.#mayFromMs, nowMs);
    this.#clockErrorMs = Math.max(this.#clockErrorMs, clock.errorMs);
    this.mayBeSilent = nowMs - this.#mayFromMs + 2 * this.#clockErrorMs > limitMs - MINUTE_MS;
    if (isTurning && this.#turning.hasLasted(SENSED_MS + (SECOND_MS * mpsPerHz) / this.mps)) {
      [this.#mayFromMs, this.#clockErrorMs] = [Infinity, 0];
    }
  }
}
