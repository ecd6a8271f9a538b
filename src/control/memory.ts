import type { SavedPosition } from "../motion/actuator.js";
import type { MountSettings } from "../settings/mount.js";
import { isRecord } from "../settings/read-field.js";
import { fingerprint, type Records } from "../store/records.js";
import type { EmergencyStop } from "./emergency-stop.js";
import type { Journal } from "./journal.js";
import type { Mechanism } from "./mechanism.js";
import type { Orders } from "./orders.js";
import type { Claims } from "./priorities.js";
import type { Wind } from "./wind.js";

const RECORD = "mount";
/** A shorter pause is not worth the writes. */
const SETTLED_S = 120;
/** Writes are rationed, so that no stream of orders or gusts can wear the flash out. */
const SECONDS_PER_WRITE = 1800;
const MAX_CREDIT_S = 12 * SECONDS_PER_WRITE;

/** The record. A manual pose is not kept: after a restart the mount stows instead. */
interface Remembered {
  readonly tracks: boolean;
  readonly target?: string;
  readonly stopped: boolean;
  readonly latched: boolean;
  readonly wind?: Wind["alarm"];
  /** Present only while the mount stands still. `mechanics` is a fingerprint of its settings. */
  readonly rest?: { readonly mechanics: number; readonly counts: readonly SavedPosition[] };
}

/** Keeps the owner's orders, a wind alarm and the position at rest, through a power cut. */
export class Memory {
  readonly #records: Records;
  readonly #journal: Journal;
  readonly #orders: Orders;
  readonly #stop: EmergencyStop;
  readonly #wind: Wind;
  readonly #mechanism: Mechanism;
  /** Undefined if an axis can be back-driven: it may then move while the power is off. */
  readonly #mechanics: number | undefined;
  #stored: Remembered = { tracks: true, stopped: false, latched: false };
  #stillS = 0;
  #creditS = MAX_CREDIT_S;
  #hasFailed = false;

  constructor(records: Records, claims: Claims, mechanism: Mechanism, mount: MountSettings) {
    this.#records = records;
    this.#journal = claims.journal;
    this.#orders = claims.orders;
    this.#stop = claims.stop;
    this.#wind = claims.wind;
    this.#mechanism = mechanism;
    const holds = mechanism.axes.every((axis) => axis.travel.settings.selfLocking);
    this.#mechanics = holds ? fingerprint(mount) : undefined;
  }

  /** Puts back what was stored. Call it once, at boot. */
  recall(): void {
    const record = this.#records.read(RECORD);
    if (!isRecord(record)) return;
    const stored = (this.#stored = record as unknown as Remembered);
    this.#orders.give(stored.tracks ? "track" : "stow");
    this.#orders.targetName = stored.target;
    this.#orders.isStopped = stored.stopped;
    if (stored.latched && this.#stop.latches) this.#stop.isInForce = true;
    this.#wind.recall(stored.wind);
    const { rest } = stored;
    // If flash takes no writes, the mount may well have moved since this one.
    if (rest === undefined || !this.#forgetRest() || rest.mechanics !== this.#mechanics) return;
    this.#mechanism.axes.forEach((axis, i) => axis.restore(rest.counts[i]));
  }

  /** Call it before a motor starts: a power cut must never find a stored position that is false. */
  readonly beforeMove = (): void => {
    this.#stillS = 0;
    if (this.#stored.rest !== undefined) this.#forgetRest();
  };

  /** Call it after each decision, `elapsedS` after the last. `isParked` means a long rest. */
  update(elapsedS: number, isParked: boolean): void {
    // While it tracks, decisions are minutes apart, and those minutes are no rest.
    this.#stillS += Math.min(1, elapsedS);
    this.#creditS = Math.min(MAX_CREDIT_S, this.#creditS + elapsedS);
    if (this.#mechanism.isMoving || !this.#mechanism.isTrusted) this.beforeMove();
    const stored = this.#stored;
    const isNewLatch = this.#isLatched() && !stored.latched;
    if (this.#creditS < SECONDS_PER_WRITE && !isNewLatch) return;
    const orders = this.#orders;
    const isSettled = isParked && this.#stillS >= SETTLED_S && this.#mechanics !== undefined;
    const isChanged =
      (isSettled && stored.rest === undefined) ||
      stored.tracks !== (orders.mode === "track") ||
      stored.target !== orders.targetName ||
      stored.stopped !== orders.isStopped ||
      stored.wind !== this.#wind.alarm ||
      stored.latched !== this.#isLatched();
    if (isChanged) this.#write(isSettled ? this.#mechanics : undefined);
  }

  #isLatched(): boolean {
    return this.#stop.latches && this.#stop.isInForce;
  }

  /** Twice, so that neither of the record's two copies can bring an old position back. */
  #forgetRest(): boolean {
    return this.#write(undefined) && this.#write(undefined);
  }

  #write(mechanics: number | undefined): boolean {
    const { mode, targetName, isStopped } = this.#orders;
    const counts = this.#mechanism.axes.map((axis) => axis.count);
    this.#stored = {
      tracks: mode === "track",
      target: targetName,
      stopped: isStopped,
      latched: this.#isLatched(),
      wind: this.#wind.alarm,
      rest: mechanics === undefined ? undefined : { mechanics, counts },
    };
    this.#creditS -= SECONDS_PER_WRITE;
    const succeeded = this.#records.write(RECORD, this.#stored);
    if (!succeeded && !this.#hasFailed) this.#journal.fault("Flash refused the mount's record.");
    this.#hasFailed = !succeeded;
    return succeeded;
  }
}
