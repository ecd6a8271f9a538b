import type { Machine } from "../../machine.js";
import type { Clock } from "./clock.js";
import { Feed } from "./feed.js";
import type { Ration } from "./ration.js";
import { MINUTE_MS, SECOND_MS, Spell } from "./spell.js";
import type { Starts } from "./starts.js";
import { SENSED_MS, WindSensor } from "./wind-sensor.js";

/** A gap in the pulses pauses the dwell, and one of 10 minutes begins it again. */
const LONGEST_PAUSE_MS = 11 * MINUTE_MS;
/** The end of an alarm leaves this many releases in hand. */
const KEPT_FOR_ORDERS = 6;

export type WindCause = "high-wind" | "field-wind" | "anemometer-silent" | "wind-feed-silent";

/** Whether a wind alarm must stand, and whether one may, by what the sensor and the feed gave. */
export class WindAlarm {
  readonly sensor: WindSensor;
  readonly feed: Feed;
  /** Wind has been measured, and its dwell cannot be over. */
  readonly measured = new Spell();
  /** The same for a silent anemometer or feed. */
  readonly silent = new Spell();
  readonly possible = new Spell();
  /** What may have raised an alarm that may still stand. */
  readonly causes = new Set<WindCause>();
  /** The sensor has shown high wind from the first moment of this run. */
  isHighSinceStart = false;
  /** The last moment at which a new alarm may have risen. */
  mayHaveRisenMs = -Infinity;
  readonly #starts: Starts;
  readonly #clock: Clock;
  readonly #releases: Ration;
  readonly #dwellMs: number;
  readonly #unsettled = new Spell();
  /** Causes whose end flash may not have heard of. */
  readonly #stored = new Set<WindCause>();
  #measuredUntilMs = -Infinity;
  #silentUntilMs = -Infinity;
  #feedHighMs = -Infinity;

  constructor(machine: Machine, starts: Starts, clock: Clock, releases: Ration) {
    const { safety, links } = machine.design;
    this.sensor = new WindSensor(safety.wind, machine.wind);
    this.feed = new Feed(machine.lan && links.mqtt?.wind);
    this.#starts = starts;
    this.#clock = clock;
    this.#releases = releases;
    this.#dwellMs = SECOND_MS * safety.wind.dwellS;
  }

  get mayBeMeasured(): boolean {
    return this.causes.has("high-wind") || this.causes.has("field-wind");
  }

  /** An alarm that stands may be put down to an anemometer that has since stopped. */
  mayBeBlamed(cause: WindCause): boolean {
    const isMute = cause === "anemometer-silent" && this.sensor.mute.hasLasted(0);
    return this.causes.has(cause) || (isMute && this.possible.isOn);
  }

  /** `mayGoOn`: something other than the wind may keep an alarm from ending. */
  update(nowMs: number, mayGoOn: boolean): void {
    const { sensor, feed } = this;
    const starts = this.#starts;
    sensor.update(nowMs, starts, this.#clock);
    feed.update(nowMs, starts.running);
    const { surelyHigh } = sensor;
    this.isHighSinceStart = surelyHigh.isOn && surelyHigh.fromMs === starts.running.fromMs;
    const wasSure = this.measured.isOn;
    this.#updateSure(nowMs);
    // Each alarm that may rise will need a write to end it.
    const causesBefore = this.causes.size;
    this.#updatePossible(nowMs, mayGoOn);
    // So will a change of its cause.
    for (let i = Math.max(1, causesBefore); i < this.causes.size; i++) this.#releases.spend();
    const mayBeNew = sensor.mayBeHigh.hasBegun && !(wasSure && this.measured.isOn);
    if (mayBeNew || this.possible.hasBegun) this.#releases.spend();
    if (this.possible.isOn && !(wasSure && this.measured.isOn)) this.mayHaveRisenMs = nowMs;
  }

  #updateSure(nowMs: number): void {
    const { sensor, feed } = this;
    const dwellMs = Math.max(0, this.#dwellMs - SENSED_MS);
    const raise = (atMs: number): void => {
      this.#measuredUntilMs = Math.max(this.#measuredUntilMs, atMs + dwellMs);
      if (this.#starts.running.isOn) this.#starts.hurry(nowMs);
    };
    if (sensor.surelyHigh.hasLasted(SENSED_MS)) raise(sensor.surelyHigh.toMs);
    if (feed.sureHighMs > this.#feedHighMs) raise((this.#feedHighMs = feed.sureHighMs));
    if (sensor.isSurelySilent) this.#silentUntilMs = nowMs + dwellMs;
    this.#measuredUntilMs = this.#prolonged(this.#measuredUntilMs, dwellMs);
    this.#silentUntilMs = this.#prolonged(this.#silentUntilMs, dwellMs);
    this.measured.note(nowMs <= this.#measuredUntilMs, nowMs);
    this.silent.note(nowMs <= this.#silentUntilMs || feed.isSurelySilent, nowMs);
  }

  /** Rough wind, a long gap in the pulses and a restart each begin the dwell of a standing alarm again. */
  #prolonged(untilMs: number, dwellMs: number): number {
    const after = (spell: Spell, needsMs: number): number =>
      spell.hasLasted(needsMs) && spell.fromMs + needsMs <= untilMs
        ? spell.toMs + dwellMs
        : untilMs;
    if (untilMs === -Infinity) return untilMs;
    const { surelyRough, mute } = this.sensor;
    // Only a pulse ends an alarm.
    const mutedMs = mute.isOn && mute.fromMs <= untilMs ? mute.toMs : untilMs;
    const begunAgainMs = [
      after(mute, LONGEST_PAUSE_MS),
      after(surelyRough, SENSED_MS),
      after(this.#starts.off, 0),
    ];
    return Math.max(untilMs, mutedMs, ...begunAgainMs);
  }

  #updatePossible(nowMs: number, mayGoOn: boolean): void {
    const { sensor, feed, causes } = this;
    const { running, holdUntilMs } = this.#starts;
    const isOver = nowMs > this.#unsettled.toMs + this.#dwellMs + 2 * SENSED_MS;
    if (causes.size > 0 && isOver && !this.#unsettled.isOn) causes.clear();
    if (running.hasBegun) for (const cause of this.#stored) causes.add(cause);
    if (sensor.mayBeHigh.isOn) causes.add("high-wind");
    if (sensor.mayBeSilent) causes.add("anemometer-silent");
    if (feed.mayBeHigh) causes.add("field-wind");
    if (feed.mayBeSilent) causes.add("wind-feed-silent");
    if (causes.size > 0) for (const cause of causes) this.#stored.add(cause);
    else if (this.#stored.size > 0 && !this.#releases.mayHoldBack(KEPT_FOR_ORDERS))
      this.#stored.clear();
    const isUnsettled =
      mayGoOn ||
      !running.isOn ||
      running.hasBegun ||
      nowMs <= holdUntilMs ||
      sensor.mayBeHigh.isOn ||
      sensor.mayBeRough ||
      sensor.mayBeSilent ||
      feed.mayBeUnsettled;
    this.#unsettled.note(isUnsettled, nowMs);
    this.possible.note(causes.size > 0, nowMs);
  }
}
