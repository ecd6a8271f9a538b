const COLD_START_MS = 30_000;
const ROLLOVER_MS = 1024 * 7 * 86_400_000;
/** Where a cold receiver starts to count: a few seconds before the first GPS week. */
const COLD_DATE_MS = Date.UTC(1980, 0, 5, 23, 59, 45);
const GARBAGE_BYTES = 300;
/** No burst is longer. */
const LONG_BURST_BYTES = 1200;
/** GLONASS, Galileo and BeiDou. */
const OTHER_TALKERS = ["GL", "GA", "GB"];

interface ReceiverSite {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}

const padded = (value: number, width = 2): string => String(value).padStart(width, "0");

function sentence(body: string): string {
  let checksum = 0;
  for (let index = 0; index < body.length; index++) checksum ^= body.charCodeAt(index);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
}

function coordinate(angleDeg: number, degreeDigits: number, hemispheres: string): string {
  const units = Math.round(Math.abs(angleDeg) * 6e6);
  const minutes = ((units % 6e6) / 1e5).toFixed(5).padStart(8, "0");
  const degrees = padded(Math.floor(units / 6e6), degreeDigits);
  return `${degrees}${minutes},${hemispheres[angleDeg < 0 ? 1 : 0]}`;
}

/** What a receiver sends in a binary mode; the same for the same second. */
function noise(second: number): string {
  let text = "";
  let state = second | 0;
  while (text.length < GARBAGE_BYTES) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    text += String.fromCharCode(state >>> 24);
  }
  return text;
}

/** A GSA and three GSV sentences for each constellation beyond GPS. */
function otherSatellites(): string {
  const inView = (talker: string, page: number): string =>
    sentence(`${talker}GSV,3,${page},12,01,14,036,31,04,52,097,40,09,71,288,46,11,25,163,35`);
  return OTHER_TALKERS.map(
    (talker) =>
      sentence("GNGSA,A,3,01,04,09,11,,,,,,,,,1.80,0.95,1.53") +
      [1, 2, 3].map((page) => inView(talker, page)).join(""),
  ).join("");
}

/**
 * A GPS module that sends a burst of NMEA sentences at the top of each second. It starts cold.
 * If the line is too slow for a burst a second, it leaves out the seconds between.
 */
export class GpsReceiver {
  baud = 9600;
  /** Four constellations make a burst of over 1,100 bytes, with RMC and GGA at its end. */
  hasLongBursts = false;
  silent = false;
  noFix = false;
  garbage = false;
  /** Dates are 1,024 weeks early. */
  weekRollover = false;
  /** Added to the times it reports, as by a stale count of leap seconds. */
  timeOffsetMs = 0;
  /** From the top of a second to the start of its burst; under 500. */
  latencyMs = 60;

  readonly #now: () => number;
  readonly #position: string;
  readonly #height: string;
  readonly #satellites =
    sentence("GNGSA,A,3,02,05,12,15,18,24,25,29,,,,,1.80,0.95,1.53") +
    sentence("GPGSV,2,1,08,02,31,052,38,05,47,110,42,12,66,301,45,15,18,171,33") +
    sentence("GPGSV,2,2,08,18,22,244,36,24,58,020,44,25,39,275,40,29,12,318,29");
  readonly #noSatellites = sentence("GNGSA,A,1,,,,,,,,,,,,,99.99,99.99,99.99");
  readonly #otherSatellites = otherSatellites();
  #poweredMs = 0;
  #burstSecond = NaN;
  #burst = "";

  /** `now` gives true Unix ms. */
  constructor(now: () => number, site: ReceiverSite) {
    this.#now = now;
    const longitudeDeg = site.longitudeDeg - 360 * Math.round(site.longitudeDeg / 360);
    this.#position = `${coordinate(site.latitudeDeg, 2, "NS")},${coordinate(longitudeDeg, 3, "EW")}`;
    this.#height = site.heightM.toFixed(1);
    this.powerOn();
  }

  /** Starts cold: void sentences for 30 s, then a fix. */
  powerOn(): void {
    this.#poweredMs = this.#now();
    this.#burstSecond = NaN;
  }

  /**
   * Hands over the oldest `maxBytes` of what came down the line in (sinceMs, now].
   * Bursts are composed only when read, with the faults that are set at that moment.
   */
  receive(sinceMs: number, maxBytes: number, push: (byte: number) => void): void {
    if (this.silent) return;
    const nowMs = this.#now();
    let room = maxBytes;
    const byteMs = 10_000 / this.baud;
    const periodS = this.hasLongBursts ? Math.ceil((LONG_BURST_BYTES * byteMs) / 1000) : 1;
    const periodMs = 1000 * periodS;
    const sincePeriod = Math.floor((sinceMs - this.latencyMs) / periodMs);
    let second = periodS * Math.max(sincePeriod, Math.ceil(this.#poweredMs / periodMs));
    for (; room > 0 && second * 1000 + this.latencyMs < nowMs; second += periodS) {
      if (second !== this.#burstSecond) {
        this.#burstSecond = second;
        this.#burst = this.#compose(second);
      }
      const burst = this.#burst;
      const startMs = second * 1000 + this.latencyMs;
      const first = Math.max(0, Math.floor((sinceMs - startMs) / byteMs));
      const end = Math.min(burst.length, first + room, Math.floor((nowMs - startMs) / byteMs));
      for (let index = first; index < end; index++) push(burst.charCodeAt(index));
      if (end > first) room -= end - first;
    }
  }

  hasSent(sinceMs: number): boolean {
    let hasSent = false;
    this.receive(sinceMs, 1, () => (hasSent = true));
    return hasSent;
  }

  #compose(second: number): string {
    if (this.garbage) return noise(second);
    const uptimeMs = second * 1000 - this.#poweredMs;
    const isCold = uptimeMs < COLD_START_MS;
    const warmMs = second * 1000 + this.timeOffsetMs - (this.weekRollover ? ROLLOVER_MS : 0);
    const iso = new Date(isCold ? COLD_DATE_MS + uptimeMs : warmMs).toISOString();
    const time = iso.slice(11, 13) + iso.slice(14, 16) + iso.slice(17, 22);
    const date = iso.slice(8, 10) + iso.slice(5, 7) + iso.slice(2, 4);
    if (isCold || this.noFix) {
      return (
        sentence(`GNRMC,${time},V,,,,,,,${date},,,N`) +
        sentence(`GNGGA,${time},,,,,0,00,99.99,,,,,,`) +
        this.#noSatellites
      );
    }
    const fix =
      sentence(`GNRMC,${time},A,${this.#position},0.012,,${date},,,A`) +
      sentence(`GNGGA,${time},${this.#position},1,08,0.95,${this.#height},M,0.0,M,,`);
    return this.hasLongBursts
      ? this.#satellites + this.#otherSatellites + fix
      : fix + this.#satellites;
  }
}
