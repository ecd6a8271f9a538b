import type { PulseInput } from "../../hal/ports.js";
import { Switch } from "../motion/switch.js";
import type { WindSettings } from "../settings/safety.js";
import { anemometer, type Anemometer } from "./anemometer.js";
import type { Journal } from "./journal.js";

const DEFAULT_RESUME_PART = 0.7;
/** A gap between pulses counts as a silence from this length on. */
const LONGEST_GAP_S = 60;
/** Shorter gaps only pause the dwell, since cups do rest in light airs. A gale could hide in this one. */
const BLIND_GAP_S = 600;
/** Sound cups coast for longer than this after a strong wind. */
const COAST_S = 10;
/** After a start, a sensor's mean is whole by the first of these, and a feed has spoken by the second. */
const SENSOR_SETTLES_S = 4;
const FEED_SETTLES_S = 30;

/** The first two were measured. The others are precautions: nobody knows what the wind is. */
export type WindAlarm = "high-wind" | "field-wind" | "anemometer-silent" | "wind-feed-silent";

/** Another machine's word on the wind. "unheard" lasts from the start until the first. */
export type RemoteWind = "calm" | "high" | "silent" | "unheard";

export function isMeasured(alarm: WindAlarm | undefined): boolean {
  return alarm === "high-wind" || alarm === "field-wind";
}

/** Says when to stow for wind. It counts ticks, and needs no clock. */
export class Wind {
  /** What stowed the mount. It stands until the dwell has passed. */
  alarm: WindAlarm | undefined;
  remote: RemoteWind = "calm";
  hasFeed = false;
  /** Keeps an alarm standing after its dwell. */
  isExtended = false;
  readonly #settings: WindSettings;
  readonly #anemometer: Anemometer | undefined;
  readonly #contact: Switch | undefined;
  readonly #journal: Journal;
  #calmS = 0;
  /** Silence from before this start. It counts until the first pulse. */
  #earlierSilenceS = 0;
  #isSilent = false;

  constructor(settings: WindSettings, input: PulseInput | undefined, journal: Journal) {
    this.#settings = settings;
    this.#contact = Switch.wired(settings.sensor, input);
    this.#journal = journal;
    if (settings.sensor === "anemometer") this.#anemometer = anemometer(settings, input);
  }

  /** Whether anything can raise an alarm. */
  get isWatched(): boolean {
    return this.#settings.sensor !== "none" || this.hasFeed;
  }

  /** The mean over 3 s; null without an anemometer. */
  get speedMps(): number | null {
    return this.#anemometer?.speedMps() ?? null;
  }

  /** Why the mount is kept in stow just now. A sensor may have fallen silent since the alarm. */
  get reason(): WindAlarm | undefined {
    const { alarm, remote } = this;
    if (alarm === undefined || remote === "high") return alarm;
    if (this.silenceS > 0) return "anemometer-silent";
    return remote === "silent" && alarm === "field-wind" ? "wind-feed-silent" : alarm;
  }

  /** How long the anemometer has given no pulse; 0 until that is a minute. */
  get silenceS(): number {
    const quietS = this.#anemometer?.quietS() ?? 0;
    if (quietS < LONGEST_GAP_S) return 0;
    return quietS + (this.isUnheard ? this.#earlierSilenceS : 0);
  }

  /** Whether the anemometer has given no pulse since the start. */
  get isUnheard(): boolean {
    return this.#anemometer?.lastSpeedMps() === 0;
  }

  /** The silence that stows the mount. */
  get longestSilenceS(): number {
    return 3600 * this.#settings.silentHours || Infinity;
  }

  /** Whether `runS` is too soon after the start to say that there is no wind. */
  isSettling(runS: number): boolean {
    if (this.remote === "unheard") return runS < FEED_SETTLES_S;
    return this.#settings.sensor !== "none" && runS < SENSOR_SETTLES_S;
  }

  /**
   * Takes up an alarm from before a restart, unless the settings have since ruled it out.
   * `wasTimed` says that `silentHours` was above 0 then, and so may be what raised it.
   */
  recall(alarm: WindAlarm | undefined, wasTimed: boolean): void {
    const isRuledOut = !this.#anemometer || (wasTimed && this.#settings.silentHours === 0);
    if (alarm !== "anemometer-silent" || !isRuledOut) this.alarm = alarm;
  }

  /** Takes up a silence that began `agoS` ago, before a restart. NaN says nothing. */
  recallSilence(agoS: number): void {
    if (agoS > 0) this.#earlierSilenceS = Math.max(0, agoS - (this.#anemometer?.quietS() ?? 0));
  }

  /** Once a second. False if there is nothing to act on or to store. */
  tick(): boolean {
    const found = this.#anemometer?.tick();
    if (found === "high" || this.#contact?.isTripped()) return this.#raise("high-wind");
    const { remote } = this;
    if (remote === "high") return this.#raise("field-wind");
    if (found === undefined && remote === "calm" && this.alarm === undefined) return false;
    return this.#weigh(found !== "quiet");
  }

  /** `hasSpoken` is false for a second in which an anemometer gave no pulse. */
  #weigh(hasSpoken: boolean): boolean {
    const { alarm, remote } = this;
    const wasSilent = this.#isSilent;
    this.#isSilent = !hasSpoken && this.#hasAnemometerFailed();
    if (this.#isSilent && !wasSilent && alarm !== "anemometer-silent") {
      this.#journal.fault("No pulse comes from the anemometer: check it and its wire.");
    }
    const feedAlarm = remote === "silent" ? "wind-feed-silent" : undefined;
    const precaution = this.#isSilent ? "anemometer-silent" : feedAlarm;
    if (precaution && !isMeasured(alarm)) return this.#raise(precaution);
    if (alarm === undefined) return this.#anemometer?.quietS() === LONGEST_GAP_S;
    const { dwellS, mpsPerHz } = this.#settings;
    // No pulses look like a calm, so only time near a pulse counts: near enough for 0.5 m/s.
    const isNearPulse = (this.#anemometer?.quietS() ?? 0) <= Math.max(COAST_S, 2 * mpsPerHz);
    if (!this.#seemsCalm()) this.#calmS = 0;
    else if (isNearPulse) this.#calmS++;
    if (this.#calmS >= dwellS && hasSpoken && !this.isExtended) this.alarm = precaution;
    return true;
  }

  #hasAnemometerFailed(): boolean {
    const cups = this.#anemometer;
    // Under a pulse a second, the mean says too little.
    const strongMps = Math.max(this.#calmMps, this.#settings.mpsPerHz);
    if (cups && cups.quietS() >= COAST_S && cups.lastSpeedMps() >= strongMps) return true;
    return this.silenceS >= this.longestSilenceS;
  }

  #seemsCalm(): boolean {
    const isFromFeed = this.alarm === "field-wind" || this.alarm === "wind-feed-silent";
    if (isFromFeed && this.remote === "unheard") return false;
    if (this.#isSilent || this.silenceS >= BLIND_GAP_S) return false;
    return (this.speedMps ?? 0) < this.#calmMps;
  }

  get #calmMps(): number {
    const { stowAboveMps, resumeBelowMps } = this.#settings;
    return resumeBelowMps ?? DEFAULT_RESUME_PART * stowAboveMps;
  }

  #raise(alarm: WindAlarm): true {
    this.alarm = alarm;
    this.#calmS = 0;
    return true;
  }
}
