import type { Alarm, Ports, Timers } from "../../hal/ports.js";
import type { Journal } from "../control/journal.js";
import { type ReasonCode, REASONS } from "../control/reasons.js";
import { Refusal } from "../control/refusal.js";
import type { GpsLine } from "./baud-search.js";
import { DAY_MS } from "./calendar.js";
import { AGREEMENT_MS } from "./dispute.js";
import { Disputes, type TimeSource } from "./disputes.js";
import { type GpsClient, GpsListener } from "./gps-listener.js";
import { type RtcClient, RtcKeeper } from "./rtc-keeper.js";
import type { StoredTime } from "./stored-time.js";

/** The build computer's clock may be ahead, or on local time. */
const BUILD_SLACK_MS = DAY_MS;
/** How often the clock looks for sources that have gone, and objections that have lapsed. */
const UPKEEP_MS = 20_000;
/** A source that has said nothing for this long has gone. */
const FRESH_MS = 660_000;
/** A time server is asked only every 15 minutes or so. */
const NTP_FRESH_MS = 3_000_000;
/** A crystal that is 40 ppm off gathers 10 s in this time: 0.75 mrad of the Sun's path. */
const HOLDOVER_MS = 3 * DAY_MS;
/** The most that a sound crystal and a sound RTC drift apart. */
const MAX_DRIFT = 100e-6;
const RTC_TOLERANCE_MS = 500;
/** Smaller corrections are routine, and stay out of the journal. */
const NOTABLE_STEP_MS = 900;

/** UTC, carried by the tick counter and corrected from GPS, else NTP, else the RTC. */
export class Clock implements GpsClient, RtcClient {
  source: TimeSource = "none";
  /** No source is believed that gives an earlier time. */
  readonly notBeforeMs: number;
  readonly stored: StoredTime;

  readonly #timers: Timers;
  readonly #journal: Journal;
  readonly #upkeep: Alarm;
  readonly #gps: GpsListener | undefined;
  readonly #rtc: RtcKeeper | undefined;
  readonly #disputes = new Disputes();
  #baseMs = NaN;
  #baseTicks = 0;
  /** When the source last spoke. */
  #heardMs = NaN;
  #isRtcFaulty = false;
  /** Why there is no source, while there is none. */
  #lack: ReasonCode;
  /** Takes over from `#baseMs` when holdover expires. */
  #expiredMs = NaN;

  constructor(
    ports: Pick<Ports, "timers" | "rtc" | "gps">,
    buildDateMs: number,
    journal: Journal,
    stored: StoredTime,
    isStepping: () => boolean,
  ) {
    const { timers, rtc, gps } = ports;
    this.#timers = timers;
    this.#journal = journal;
    this.stored = stored;
    this.notBeforeMs = buildDateMs - BUILD_SLACK_MS;
    this.#gps = gps && new GpsListener(gps, timers, this.notBeforeMs, this);
    this.#rtc = rtc && new RtcKeeper(rtc, timers, this, isStepping);
    this.#lack = rtc ? "reading-rtc" : gps ? "no-gps-fix" : "no-clock";
    this.#upkeep = timers.createAlarm(() => this.#keepUp());
    this.#upkeep.start(UPKEEP_MS);
  }

  get trusted(): boolean {
    return this.source !== "none" && !this.#disputes.undecided;
  }

  /** How the sources disagree; empty while they do not. */
  get warning(): string {
    return this.#disputes.warning;
  }

  /** Why the time is not trusted; undefined while it is. */
  get problem(): ReasonCode | undefined {
    return this.source === "none" ? this.#lack : this.#disputes.undecided && "time-disputed";
  }

  /** `problem` in words; empty while there is none. */
  get reason(): string {
    return this.source === "none" ? REASONS[this.#lack] : (this.#disputes.undecided?.warning ?? "");
  }

  /** The source that disputes the time, less `guess`; NaN if none does. */
  get disputedByMs(): number {
    return this.#disputes.undecided?.offsetMs ?? NaN;
  }

  /** What comes from the GPS receiver. */
  get gpsLine(): GpsLine {
    return this.#gps?.line ?? "silent";
  }

  /** Of the last fix; NaN if there has been none. */
  get latitudeDeg(): number {
    return this.#gps?.decoder.latitudeDeg ?? NaN;
  }

  get longitudeDeg(): number {
    return this.#gps?.decoder.longitudeDeg ?? NaN;
  }

  /** Unix ms; NaN while untrusted. A correction may step it either way. */
  now(): number {
    return this.#disputes.undecided ? NaN : this.#running();
  }

  /** As `now`, but it runs on while the time is disputed or has expired. */
  guess(): number {
    return this.source === "none" ? this.#expiredMs : this.#running();
  }

  /** The owner's word, which also sets the RTC. Throws Refusal. */
  setByHand(unixMs: number): void {
    if (!(unixMs >= this.notBeforeMs)) {
      throw new Refusal("That time is before the firmware was built. Check the date.");
    }
    if (Math.abs(unixMs - this.now()) > AGREEMENT_MS) {
      if (this.source === "gps" && !this.#disputes.gps.isOpen) {
        throw new Refusal("GPS gives a different time. To overrule it, unplug it and restart.");
      }
      if (this.source === "ntp" && this.warning === "") {
        throw new Refusal(
          "NTP gives a different time. To overrule it, unset links.ntp and restart.",
        );
      }
    }
    this.#disputes.forget();
    this.#follow("manual", "the owner", unixMs);
    this.#rtc?.checkSoon();
  }

  takeGpsTime(unixMs: number): void {
    if (this.#accepts("gps", unixMs)) this.#followOutside("gps", unixMs);
  }

  /** Says that a time server will be asked. */
  awaitNtp(): void {
    if (this.#lack === "no-clock") this.#lack = "no-ntp-answer";
  }

  /** False if the time is disputed. */
  takeNtpTime(unixMs: number): boolean {
    if (!this.#accepts("ntp", unixMs)) return false;
    // Beside a sound GPS receiver, the server is a witness only.
    if (this.source !== "gps" || this.#disputes.gps.isOpen) this.#followOutside("ntp", unixMs);
    return true;
  }

  takeRtcTime(unixMs: number): boolean {
    const wasFaulty = this.#isRtcFaulty;
    const isUsable = this.#checkRtc(unixMs);
    const offMs = Math.abs(unixMs - this.#running());
    if (offMs <= AGREEMENT_MS) this.stored.acceptRtc();
    // GPS, NTP and the owner outrank the RTC for as long as their word is fresh.
    if (this.#isOutside || this.source === "manual") {
      return !this.#disputes.undecided && !(offMs <= RTC_TOLERANCE_MS);
    }
    if (isUsable && offMs > AGREEMENT_MS + MAX_DRIFT * (this.#baseMs - this.#heardMs)) {
      if (!wasFaulty) this.#journal.fault("The RTC jumped, and is not followed.");
      this.#isRtcFaulty = true;
      return !this.#disputes.undecided;
    }
    if (isUsable) this.#follow("rtc", "the RTC", unixMs);
    return false;
  }

  rtcWasSet(succeeded: boolean): void {
    if (!this.#isRtcFaulty && !succeeded) {
      this.#rtcFailed("The RTC could not be set: check its wiring.", "rtc-unset");
    }
    if (succeeded) this.stored.acceptRtc();
    // A chip that takes the time but never keeps it must not fill the journal.
    if (succeeded && !this.#isRtcFaulty) {
      this.#journal.note(
        this.#isOutside ? `RTC set from ${this.source.toUpperCase()}.` : "RTC set.",
      );
    }
  }

  get #isOutside(): boolean {
    return this.source === "gps" || this.source === "ntp";
  }

  #keepUp(): void {
    // Moving the base keeps tick differences far from wrapping.
    const ticks = this.#timers.ticks();
    const elapsedMs = (ticks - this.#baseTicks) | 0;
    this.#baseMs += elapsedMs;
    this.#expiredMs += elapsedMs;
    this.#baseTicks = ticks;
    this.stored.update(this.now());
    const freshMs = this.source === "ntp" ? NTP_FRESH_MS : FRESH_MS;
    if (this.#baseMs - this.#heardMs > freshMs) this.#holdOver();
    if (this.warning !== "") this.#disputes.lapse(this.#baseMs, this.source);
    this.#upkeep.start(UPKEEP_MS);
  }

  #running(): number {
    return this.#baseMs + ((this.#timers.ticks() - this.#baseTicks) | 0);
  }

  #accepts(source: "gps" | "ntp", unixMs: number): boolean {
    return this.#disputes.accepts(source, unixMs, this.#running(), this.source, this.#journal);
  }

  #followOutside(source: "gps" | "ntp", unixMs: number): void {
    const isNews = this.source !== source || Math.abs(unixMs - this.now()) > RTC_TOLERANCE_MS;
    if (isNews) this.#rtc?.checkSoon();
    this.#follow(source, source.toUpperCase(), unixMs);
  }

  /** Whether the RTC's time may be used. If not, it says why. */
  #checkRtc(unixMs: number): boolean {
    if (Number.isNaN(unixMs)) {
      this.#rtcFailed("The RTC gives no time: check its battery and wiring.", "rtc-unset");
    } else if (unixMs < this.notBeforeMs) {
      this.#rtcFailed("The RTC is earlier than the firmware's build date.", "rtc-too-early");
    } else if (this.source === "none" && this.stored.isRtcBehind(unixMs)) {
      this.#rtcFailed('The RTC has gone back in time: set it with "time".', "rtc-went-back");
    } else this.#isRtcFaulty = false;
    return !this.#isRtcFaulty;
  }

  #rtcFailed(message: string, lack: ReasonCode): void {
    if (!this.#isRtcFaulty) this.#journal.fault(message);
    this.#isRtcFaulty = true;
    if (this.#lack !== "time-expired") this.#lack = lack;
  }

  #follow(source: TimeSource, name: string, unixMs: number): void {
    const stepMs = unixMs - this.#running();
    if (source !== this.source) this.#journal.note(`Time comes from ${name}.`);
    if (Math.abs(stepMs) > NOTABLE_STEP_MS) {
      this.#journal.note(`Clock stepped by ${Math.round(stepMs / 1000)} s to match ${name}.`);
    }
    this.source = source;
    this.#baseMs = this.#heardMs = unixMs;
    this.#baseTicks = this.#timers.ticks();
    this.stored.update(this.now());
  }

  #holdOver(): void {
    if (this.source !== "holdover") {
      if (this.source !== "manual") this.#journal.note(`${this.source.toUpperCase()} time lost.`);
      this.source = "holdover";
      this.#rtc?.checkSoon();
    } else if (this.#baseMs - this.#heardMs > HOLDOVER_MS) {
      this.#journal.fault("No time from the RTC or GPS for 3 days: check both.");
      this.source = "none";
      this.#lack = "time-expired";
      this.#expiredMs = this.#baseMs;
      this.#disputes.forget();
      this.#baseMs = NaN;
    }
  }
}
