import type { Journal } from "../../control/journal.js";
import type { RemoteWind } from "../../control/wind.js";
import type { WindFeedSettings } from "../../settings/mqtt.js";

/** A sender repeats its word this often. */
export const FEED_EVERY_S = 10;
/** An alarm outlasts two more words, so that of several senders any one can stow the group. */
const ALARM_HOLDS_S = 25;
const ECHO_WITHIN_S = 2;

/** Makes a verdict of the group's wind feed, or of its silence. */
export class WindFollower {
  readonly #settings: WindFeedSettings;
  readonly #journal: Journal;
  #sinceWordS = 0;
  #highS = 0;
  #unknownS = 0;
  /** How many of the next "high" only follow an "unknown". */
  #echoes = 0;
  #last: RemoteWind = "unheard";

  constructor(settings: WindFeedSettings, journal: Journal) {
    this.#settings = settings;
    this.#journal = journal;
  }

  get isSilent(): boolean {
    return this.#sinceWordS >= this.#settings.silentS;
  }

  /**
   * A sender whose sensor is silent says "unknown", and then "high" for listeners that know no
   * better. Any other word is no sign of life.
   */
  hear(word: string): void {
    if (word === "high" && this.#echoes > 0) return void this.#echoes--;
    if (word === "unknown") this.#echoes++;
    if (word === "high") this.#highS = ALARM_HOLDS_S;
    else if (word === "unknown") this.#unknownS = ALARM_HOLDS_S;
    else if (word !== "calm") return;
    this.#sinceWordS = 0;
    this.#last = word === "unknown" ? "silent" : word;
  }

  /** Once a second. */
  tick(): RemoteWind {
    const { silentS, whenSilent } = this.#settings;
    if (this.#highS > 0) this.#highS--;
    if (this.#unknownS > 0) this.#unknownS--;
    if (this.#unknownS < ALARM_HOLDS_S - ECHO_WITHIN_S) this.#echoes = 0;
    if (!this.isSilent && ++this.#sinceWordS === silentS) {
      this.#journal.fault("The wind feed is silent: check the broker and the sender.");
    }
    if (this.isSilent && whenSilent !== "keep") return whenSilent === "stow" ? "silent" : "calm";
    if (this.#highS > 0) return "high";
    return this.#unknownS > 0 && this.#last === "calm" ? "silent" : this.#last;
  }
}
