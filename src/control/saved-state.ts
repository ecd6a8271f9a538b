import type { SavedPosition } from "../motion/actuator.js";
import { isRecord } from "../settings/read-field.js";
import type { Records } from "../store/records.js";
import type { Claims } from "./claims.js";
import { isMeasured, type WindAlarm } from "./wind.js";
import { MOST_IN_HAND, WriteRations } from "./write-rations.js";

const RECORD = "mount";
const RETRY_S = 600;
/** An order that has stood for this long is the last of its burst. */
export const LASTING_S = 60;
/** The record's word for each alarm. */
const WIND_WORDS = Object.freeze<Record<WindAlarm, string>>({
  "high-wind": "high",
  "field-wind": "field",
  "anemometer-silent": "silent",
  "wind-feed-silent": "feed",
});
/** The start of a silence that has ended may stay in flash for this part of `silentHours`. */
const STALE_SILENCE_PART = 0.25;

/** Where the mount rests, by axis. `mechanics` is a fingerprint of the settings that it counts by. */
export interface Rest {
  readonly mechanics: number;
  /** Null for an axis that is lost, while the other is stowed. */
  readonly counts: readonly (SavedPosition | null)[];
  readonly releases?: readonly number[];
  /** The number of an axis that had a stuck switch, so that no trip there is put down to wind. */
  readonly stuckAxis?: number;
  /** Wind can turn an axis while it has no power. */
  readonly slips?: boolean;
  /** A stop left it there, and not a stow. */
  readonly held?: boolean;
}

/** A manual pose is not kept: after a restart the mount stows instead. */
interface Facts {
  readonly tracks: boolean;
  readonly target?: string;
  readonly stopped: boolean;
  /** The emergency stop is in force. */
  readonly latched: boolean;
  readonly wind?: string;
  /** Unix seconds of the anemometer's last pulse, if that was over a minute ago. */
  readonly silentSinceS?: number;
}

interface Stored extends Facts {
  readonly rest?: Rest;
  readonly rations?: readonly number[];
}

const BLANK = Object.freeze<Stored>({ tracks: true, stopped: false, latched: false });

function alarmOf(word: string | undefined): WindAlarm | undefined {
  return (Object.keys(WIND_WORDS) as WindAlarm[]).find((alarm) => WIND_WORDS[alarm] === word);
}

/** In gusts the two measured alarms take turns. After a restart the field's lasts as long, or longer. */
function isCoveredBy(word: string | undefined, storedWord: string | undefined): boolean {
  return (
    word === storedWord || (alarmOf(word) === "high-wind" && alarmOf(storedWord) === "field-wind")
  );
}

function isSafer(now: Facts, stored: Facts): boolean {
  const isNewAlarm =
    now.wind !== stored.wind &&
    now.wind !== undefined &&
    (stored.wind === undefined ||
      (isMeasured(alarmOf(now.wind)) && !isMeasured(alarmOf(stored.wind))));
  return (
    isNewAlarm ||
    (now.stopped && !stored.stopped) ||
    (now.latched && !stored.latched) ||
    (!now.tracks && stored.tracks) ||
    (now.silentSinceS !== undefined && stored.silentSinceS === undefined)
  );
}

/** Releases nothing but the wind alarm, which after a restart would move a stopped mount. */
function saferOf(now: Facts, stored: Facts): Facts {
  return {
    ...now,
    tracks: now.tracks && stored.tracks,
    stopped: now.stopped || stored.stopped,
    latched: now.latched || stored.latched,
    silentSinceS: now.silentSinceS ?? stored.silentSinceS,
  };
}

/**
 * Keeps the owner's orders, the safety alarms and the position at rest through a power cut. A step
 * towards safety is stored at once. It needs a release before it, so rationing those bounds both.
 */
export class SavedState {
  /** The position in flash. A field and no getter, since each step of tracking looks at it. */
  rest: Rest | undefined;
  /** Flash would not erase the position that it gave at the start, so that may be from any time. */
  isRestStale = false;
  readonly #records: Records;
  readonly #claims: Claims;
  readonly #rations: WriteRations;
  #stored: Facts;
  #hasWritten = false;
  #hasFailed = false;
  /** Seconds until a write that flash refused is tried again; 0 if there is none. */
  #retryInS = 0;
  /** How long an order has waited to be stored; −1 if none does. */
  #waitedS = -1;

  /** Puts back what was stored. */
  constructor(records: Records, claims: Claims) {
    const record = records.read(RECORD);
    const stored = isRecord(record) ? (record as unknown as Stored) : BLANK;
    const { orders, stop, wind } = claims;
    this.#records = records;
    this.#claims = claims;
    this.#stored = stored;
    this.rest = stored.rest;
    this.#rations = new WriteRations(stored.rations ?? MOST_IN_HAND);
    orders.give(stored.tracks ? "track" : "stow");
    orders.targetName = stored.target;
    orders.isStopped = stored.stopped;
    if (stored.latched) stop.press();
    wind.recall(alarmOf(stored.wind), stored.silentSinceS !== undefined);
  }

  /** Call it at each decision, `elapsedS` after the last. */
  update(elapsedS: number): void {
    const { clock, wind } = this.#claims;
    const { rest } = this;
    const stored = this.#stored;
    const nowS = Math.floor(clock.now() / 1000);
    this.#rations.refill(elapsedS, nowS);
    if (stored.silentSinceS !== undefined) wind.recallSilence(nowS - stored.silentSinceS);
    const now = this.#facts();
    const isOrderNew =
      now.tracks !== stored.tracks ||
      now.target !== stored.target ||
      now.stopped !== stored.stopped ||
      now.latched !== stored.latched;
    const silenceAgeS = Math.abs((now.silentSinceS ?? nowS) - (stored.silentSinceS ?? NaN));
    const isWindNew =
      !isCoveredBy(now.wind, stored.wind) ||
      silenceAgeS > STALE_SILENCE_PART * wind.longestSilenceS;
    this.#waitedS = !isOrderNew ? -1 : this.#waitedS < 0 ? 0 : this.#waitedS + elapsedS;
    const isResumed = (stored.stopped && !now.stopped) || (stored.latched && !now.latched);
    const lasting = isResumed ? "lasting-resume" : "lasting-order";
    const use = !isOrderNew ? "calm" : this.#waitedS < LASTING_S ? "order" : lasting;
    // The mount leaves stow only if its position could be stored at the next gust.
    wind.isExtended = rest !== undefined && !this.#rations.has("wind-rest");
    if (isSafer(now, stored)) this.#write(saferOf(now, stored), rest);
    else if ((isOrderNew || isWindNew) && this.#rations.take(use)) {
      this.#write(now, rest);
    } else if (this.#retryInS > 0 && (this.#retryInS -= elapsedS) <= 0) {
      this.#writeTwice(stored, rest);
    }
  }

  /** Does nothing while the ration is used up. */
  storeRest(rest: Rest): void {
    const use = this.#claims.wind.alarm === undefined ? "rest" : "wind-rest";
    if (this.#rations.take(use)) this.#write(this.#facts(), rest);
  }

  /** Call it before a motor starts: a power cut must never find a stored position that is false. */
  eraseRest(axisNumber?: number): void {
    const { rest } = this;
    if (rest === undefined || (axisNumber && rest.counts[axisNumber - 1] === null)) return;
    this.#writeTwice(this.#facts(), undefined);
    this.isRestStale = !this.#hasWritten;
  }

  #facts(): Facts {
    const { orders, stop, wind } = this.#claims;
    return {
      tracks: orders.mode === "track",
      target: orders.targetName,
      stopped: orders.isStopped,
      latched: stop.isInForce,
      wind: wind.alarm && WIND_WORDS[wind.alarm],
      silentSinceS: this.#silentSinceS(),
    };
  }

  #silentSinceS(): number | undefined {
    const { clock, wind } = this.#claims;
    const stored = this.#stored.silentSinceS;
    if (wind.longestSilenceS === Infinity) return undefined;
    if (wind.silenceS === 0) return wind.isUnheard ? stored : undefined;
    const sinceS = Math.floor(clock.now() / 1000 - wind.silenceS);
    return Number.isFinite(sinceS) ? sinceS : stored;
  }

  /** So that neither of the record's two copies can bring an old position back. */
  #writeTwice(facts: Facts, rest: Rest | undefined): void {
    if (this.#write(facts, rest)) this.#write(facts, rest);
  }

  #write(facts: Facts, rest: Rest | undefined): boolean {
    const hadFailed = this.#hasFailed;
    this.#waitedS = -1;
    const stored: Stored = { ...facts, rest, rations: this.#rations.saved };
    this.#stored = stored;
    this.rest = rest;
    const succeeded = this.#records.write(RECORD, stored);
    if (!succeeded && !hadFailed) this.#claims.journal.fault("Flash refused the mount's record.");
    this.#hasFailed = !succeeded;
    this.#hasWritten ||= succeeded;
    this.#retryInS = succeeded ? 0 : RETRY_S;
    return succeeded;
  }
}
