import type { Row } from "../judge.js";
import { isWalledIn } from "./walled-in.js";
import { STOP_RELEASE_MS } from "./wind-stow.js";
import { GPS_SETTLES_MS, HARMLESS_DOUBT_MS, type Invariant, type Witness } from "./witness.js";

const MINUTE_MS = 60000;

/** The wait for the next try at homing, after one, two, and more failures. */
const RETRY_WAITS_MS = [10 * MINUTE_MS, 60 * MINUTE_MS, 360 * MINUTE_MS];

/** Once nothing stands in its way, the face is back on its aim within the stated time. */
export class Recovery implements Invariant {
  readonly #witness: Witness;
  /** The last row at which the face was on its aim, or could not be. */
  #excusedMs = -Infinity;
  #windyMs = -Infinity;
  #failures = 0;
  /** The last row's time, if it showed a fault. */
  #faultMs = -Infinity;
  #retryMs = -Infinity;

  constructor(witness: Witness) {
    this.#witness = witness;
  }

  breach(row: Row): string | undefined {
    const witness = this.#witness;
    const { machine, crossingMs, homingMs } = witness;
    const { faults, processor, settings, wind } = machine;
    const { sensor, stowAboveMps, resumeBelowMps, dwellS, mpsPerHz } = settings.safety.wind;
    const { timeMs, status } = row;
    const calmMps = (resumeBelowMps ?? 0.7 * stowAboveMps) - mpsPerHz / 3;
    if (sensor !== "none" && wind.mps >= calmMps) this.#windyMs = timeMs;
    if (this.#isHindered(row) || witness.isOnAim(row)) this.#excusedMs = timeMs;

    const brokenMs = faults.lastMs("jam", "stuck-switch", "dead-switch");
    this.#countFailures(row, brokenMs);
    // A restart may begin the dwell anew.
    const hasBeenWindy = this.#windyMs > -Infinity;
    const calmMs = hasBeenWindy ? Math.max(this.#windyMs, processor.startedMs) : -Infinity;
    const freeMs = Math.max(
      this.#excusedMs,
      this.#retryMs,
      brokenMs,
      processor.startedMs,
      calmMs + 1000 * dwellS,
      faults.lastMs("dead-anemometer", "console"),
      faults.lastMs("stop") + STOP_RELEASE_MS,
    );
    const limitMs = GPS_SETTLES_MS + homingMs + crossingMs;
    if (timeMs - freeMs <= limitMs) return undefined;
    if (isWalledIn(witness, row)) {
      this.#excusedMs = timeMs;
      return undefined;
    }
    return `still ${row.faceErrorMrad.toFixed(1)} mrad off, ${Math.round((timeMs - freeMs) / 1000)} s after the way was clear (${status.state}: ${status.reason})`;
  }

  /** Only a homing that broken hardware made fail earns a wait. */
  #countFailures({ timeMs, status }: Row, brokenMs: number): void {
    const isFault = status.state === "fault";
    const isNew = this.#witness.machine.homingNewsMs >= this.#faultMs;
    this.#faultMs = isFault ? timeMs : -Infinity;
    if (status.positionTrusted)
      [this.#failures, this.#retryMs] = [0, Math.min(this.#retryMs, timeMs)];
    if (!isFault || timeMs - brokenMs > this.#witness.homingMs) return;
    if (isNew) this.#failures++;
    this.#retryMs = timeMs + RETRY_WAITS_MS[Math.min(Math.max(this.#failures, 1), 3) - 1];
  }

  #isHindered(row: Row): boolean {
    const witness = this.#witness;
    const { board, faults, settings } = witness.machine;
    const { state, mode } = row.status;
    const isRtcSound = board.rtc.busFault === "none" && !board.rtc.hasStopped;
    return (
      !row.isRunning ||
      witness.isInCrashLoop ||
      !witness.canFollow(row) ||
      witness.clockDoubtMs > HARMLESS_DOUBT_MS ||
      !(isRtcSound || witness.isGpsSound) ||
      (state === "stopped" && settings.safety.stopLatches) ||
      (mode !== "track" && faults.lastMs("console") > -Infinity)
    );
  }
}
