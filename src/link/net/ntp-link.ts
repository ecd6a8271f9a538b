import type { Connection, NetworkAdapter, Timers } from "../../../hal/ports.js";
import type { Clock } from "../../clock/clock.js";
import type { Journal } from "../../control/journal.js";
import type { LinkSettings } from "../../settings/links.js";
import type { Link, LinkContext } from "../link.js";
import { Backoff } from "../backoff.js";
import { DENIED, ntpRequest, PACKET_BYTES, readNtpReply, STRAY, TOO_OFTEN } from "./ntp-packet.js";

/** The RTC is read first, so that the first answer has something to be weighed against. */
const FIRST_WAIT_S = 3;
const PERIOD_S = 900;
/** Less a quarter, still above the 15 s that RFC 4330 sets as the least. */
const FIRST_RETRY_S = 24;
const DISPUTED_PERIOD_S = 90;
const TOO_OFTEN_WAIT_S = 3600;
/** For the name to be looked up and the answer to come. */
const TIMEOUT_S = 12;
/** More datagrams than this, none of them the answer, end the attempt. */
const MAX_STRAYS = 4;
const FAILURES_BEFORE_FAULT = 4;

type NtpSettings = NonNullable<LinkSettings["ntp"]>;

/** Asks one server for the time, and hands each sound answer to the clock. */
class NtpClient implements Link {
  readonly #adapter: NetworkAdapter;
  readonly #ntp: NtpSettings;
  readonly #timers: Timers;
  readonly #clock: Clock;
  readonly #journal: Journal;
  readonly #backoff: Backoff;
  #peer: Connection | undefined;
  #request: Uint8Array | undefined;
  #sentTicks = 0;
  #strays = 0;
  #failures = 0;
  /** Until the next attempt, or the end of this one. */
  #waitS = FIRST_WAIT_S;

  constructor(adapter: NetworkAdapter, ntp: NtpSettings, { ports, device, journal }: LinkContext) {
    this.#adapter = adapter;
    this.#ntp = ntp;
    this.#timers = ports.timers;
    this.#clock = device.clock;
    this.#journal = journal;
    this.#backoff = new Backoff(FIRST_RETRY_S, PERIOD_S, adapter.id);
    device.clock.awaitNtp();
  }

  tick(): void {
    if (this.#peer) this.#serve();
    if (this.#waitS > 0 && --this.#waitS > 0) return;
    if (this.#peer) return this.#fail("it does not answer");
    if (!this.#adapter.isUp) return;
    this.#waitS = TIMEOUT_S;
    this.#strays = 0;
    this.#peer = this.#adapter.exchange(this.#ntp.server, this.#ntp.port);
    this.#peer.onReadable = (): void => this.#serve();
    this.#serve();
  }

  #serve(): void {
    const peer = this.#peer;
    if (!peer || peer.state === "connecting") return;
    if (peer.state === "closed") return this.#fail("it cannot be found or reached");
    if (!this.#request) {
      this.#request = ntpRequest();
      this.#sentTicks = this.#timers.ticks();
      return void peer.write(this.#request);
    }
    const reply = new Uint8Array(PACKET_BYTES);
    for (let count = peer.read(reply); count > 0; count = peer.read(reply)) {
      const elapsedMs = (this.#timers.ticks() - this.#sentTicks) | 0;
      const { notBeforeMs } = this.#clock;
      const answer = readNtpReply(reply.subarray(0, count), this.#request, elapsedMs, notBeforeMs);
      if (typeof answer === "number") return this.#take(answer);
      if (answer !== STRAY || ++this.#strays > MAX_STRAYS) return this.#fail(answer);
    }
  }

  #take(unixMs: number): void {
    const isAgreed = this.#clock.takeNtpTime(unixMs);
    this.#failures = 0;
    this.#backoff.reset();
    this.#rest(this.#backoff.scatter(isAgreed ? PERIOD_S : DISPUTED_PERIOD_S));
  }

  #fail(why: string): void {
    if (why === DENIED) {
      this.#rest(Infinity);
      return this.#journal.fault(`NTP is off until a restart: ${why}. Name another server.`);
    }
    this.#rest(why === TOO_OFTEN ? this.#backoff.scatter(TOO_OFTEN_WAIT_S) : this.#backoff.next());
    if (++this.#failures !== FAILURES_BEFORE_FAULT) return;
    this.#journal.fault(`No time from the NTP server: ${why}.`);
  }

  #rest(waitS: number): void {
    this.#peer?.close();
    this.#peer = this.#request = undefined;
    this.#waitS = waitS;
  }
}

export function startNtp(context: LinkContext): Link | undefined {
  const ntp = context.settings.links?.ntp;
  const { adapter } = context.ports;
  return ntp && adapter && new NtpClient(adapter, ntp, context);
}
