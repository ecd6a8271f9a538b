import { USUAL_EVERY_S } from "../clock/stored-time.js";
import type { MountSettings } from "../settings/mount.js";
import { fingerprint } from "../store/records.js";
import type { Claims } from "./claims.js";
import type { Mechanism } from "./mechanism.js";
import type { Pilot } from "./pilot.js";
import type { ReasonCode } from "./reasons.js";
import type { SavedState } from "./saved-state.js";
import type { Position } from "./select-goal.js";
import { isMeasured } from "./wind.js";

/** The position is stored after this long at rest. Under `stop` it waits longer: more may follow. */
const STOWED_S = 5;
const STOPPED_S = 120;
/** A stored position that can slip holds only through a short cut. To tell, the time is stored this often. */
const TIME_EVERY_S = 300;
const TIME_IN_GALE_EVERY_S = 120;
/** Wind that rose during a cut suggests a long one. The clock has this long to say otherwise. */
const AWAIT_CLOCK_S = 120;

type LongRest = "stowed" | "stopped" | "fault";

/** What is known of where the mount is, through homings, emergency stops and power cuts. */
export class PositionKeeper {
  readonly #mechanism: Mechanism;
  readonly #claims: Claims;
  readonly #saved: SavedState;
  readonly #mechanics: number;
  readonly #wasCalm: boolean;
  /** Why a count from rest in stow is only assumed. It serves until the wind drops. */
  #assumed: ReasonCode | undefined;
  /** Homed, but not yet clear of the switches' corner. */
  #isLeavingHome = false;
  #stillS = 0;

  /** Takes up a position that was stored at rest. */
  constructor(mechanism: Mechanism, claims: Claims, saved: SavedState, mount: MountSettings) {
    this.#mechanism = mechanism;
    this.#claims = claims;
    this.#saved = saved;
    this.#mechanics = fingerprint(mount);
    this.#wasCalm = claims.wind.alarm === undefined;
    const { rest } = saved;
    if (rest?.mechanics !== this.#mechanics) return;
    mechanism.axes.forEach((axis, i) =>
      axis.reference.restore(rest.counts[i], rest.releases?.[i] ?? 0),
    );
    if (mechanism.maySlip) this.#assumed = "position-unknown";
  }

  get position(): Position {
    const mechanism = this.#mechanism;
    if (!mechanism.isTrusted) return mechanism.failedAxis ? "failed" : "unknown";
    if (this.#assumed) return "assumed";
    return this.#isLeavingHome ? "leaving-home" : "trusted";
  }

  /** Whether the stored position is one where `stop` left the mount. */
  get isWhereStopped(): boolean {
    return this.#saved.rest?.held === true;
  }

  /** Call it before each decision. */
  review(pilot: Pilot, runS: number): void {
    const mechanism = this.#mechanism;
    const { wasOffForLong = this.#wasCalm && runS >= AWAIT_CLOCK_S } = this.#claims.clock.stored;
    const hasSlipped = this.#assumed === "position-unknown" && wasOffForLong;
    if (hasSlipped || this.#saved.isRestStale) {
      this.#saved.isRestStale = false;
      this.#assumed = undefined;
      mechanism.doubt("position-unknown");
    }
    if (!mechanism.isCountGood) this.#saved.eraseRest();
    if (this.#isLeavingHome && mechanism.isTrusted) {
      // Zones can wall a switch's corner off, so homing lasts until the face is back near stow.
      this.#isLeavingHome = pilot.isGuarding && !pilot.isInStow;
    }
  }

  /** The emergency stop halts with no ramp, and may well cut the motors' power too. */
  halt(pilot: Pilot): void {
    if (pilot.isInStow) this.#assumed ??= "after-emergency-stop";
    else this.#mechanism.doubt("after-emergency-stop");
  }

  /** Call it while the mount homes, or is about to. */
  startHoming(): void {
    for (const { reference } of this.#mechanism.axes) {
      if (this.#assumed && reference.state === "trusted") reference.doubt(this.#assumed);
    }
    this.#assumed = undefined;
    this.#isLeavingHome = true;
  }

  /** Call it after each decision. `restsIn` is undefined unless a long rest is expected. */
  keep(pilot: Pilot, elapsedS: number, restsIn: LongRest | undefined): void {
    const mechanism = this.#mechanism;
    const saved = this.#saved;
    const { clock, wind } = this.#claims;
    // While it tracks, decisions are minutes apart, and those minutes are no rest.
    const isResting = restsIn !== undefined && this.#isWorthStoring(pilot, restsIn);
    this.#stillS = isResting ? this.#stillS + Math.min(1, elapsedS) : 0;
    if (!saved.rest && this.#stillS >= (restsIn === "stopped" ? STOPPED_S : STOWED_S)) {
      saved.storeRest({
        mechanics: this.#mechanics,
        counts: mechanism.axes.map((axis) => axis.reference.count),
        releases: mechanism.axes.map((axis) => axis.reference.releaseSteps),
        slips: mechanism.maySlip || undefined,
        held: restsIn === "stopped" || undefined,
      });
    }
    const oftenS = isMeasured(wind.alarm) ? TIME_IN_GALE_EVERY_S : TIME_EVERY_S;
    clock.stored.wantedEveryS = saved.rest?.slips ? oftenS : USUAL_EVERY_S;
    if (saved.rest?.slips) clock.stored.update(clock.now());
  }

  #isWorthStoring(pilot: Pilot, restsIn: LongRest): boolean {
    const mechanism = this.#mechanism;
    const { maySlip } = mechanism;
    // A position that may have slipped is used only to sit out wind, in stow.
    if (maySlip && !this.#claims.wind.isWatched) return false;
    if (mechanism.isMoving || !mechanism.isCountGood) return false;
    if (restsIn === "fault") return mechanism.isNear(pilot.stow, 0);
    return (restsIn === "stopped" && !maySlip) || pilot.isInStow;
  }
}
