import { USUAL_EVERY_S } from "../clock/stored-time.js";
import type { Axis } from "../motion/axis.js";
import type { MountSettings } from "../settings/mount.js";
import { fingerprint } from "../store/records.js";
import type { Claims } from "./claims.js";
import type { Mechanism } from "./mechanism.js";
import type { Pilot } from "./pilot.js";
import type { ReasonCode } from "./reasons.js";
import { EXPOSED } from "./router.js";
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
/** A switch that is found tripped this soon after the start was reached while the power was off. */
const AT_START_S = 5;

/** "lost" is for a mount of which one axis may rest in stow while the other cannot be trusted. */
export type LongRest = "stowed" | "stopped" | "lost";

/** For an axis on its own, whatever the other does. */
function restsNearStow(axis: Axis): boolean {
  return (
    axis.reference.isCountGood && !axis.isMoving && Math.abs(axis.angle - axis.stow) <= EXPOSED
  );
}

function knownAxes(counts: readonly unknown[] = []): number {
  return counts.filter((count) => count !== null).length;
}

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
    if (rest?.mechanics !== this.#mechanics) {
      saved.eraseRest();
      return;
    }
    mechanism.axes.forEach(({ reference }, i) => {
      const count = rest.counts[i];
      if (count !== null)
        reference.restore(count, rest.releases?.[i] ?? 0, rest.stuckAxis === i + 1);
    });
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
    if (!mechanism.isCountGood) this.#noteLostCounts(runS);
    if (this.#isLeavingHome && mechanism.isTrusted) {
      // Zones can wall a switch's corner off, so homing lasts until the face is back near stow.
      this.#isLeavingHome = pilot.isGuarding && !pilot.isInStow && !pilot.isLevelAtAnyAzimuth;
    }
  }

  /**
   * The emergency stop halts with no ramp, and may well cut the motors' power too. `wasAiming`
   * says that an axis near its stow angle is there only by chance.
   */
  halt(pilot: Pilot, wasAiming: boolean): void {
    const { isInStow } = pilot;
    for (const axis of this.#mechanism.axes) {
      if (isInStow || (!wasAiming && restsNearStow(axis))) this.#assumed ??= "after-emergency-stop";
      else axis.reference.doubt("after-emergency-stop");
    }
  }

  /** Call it while the mount homes, or is about to. `sparesAssumed` homes only an axis that is lost. */
  startHoming(sparesAssumed: boolean): void {
    const hasGoodCount = this.#mechanism.axes.some(({ reference }) => reference.isCountGood);
    if (!sparesAssumed || !hasGoodCount) this.#doubtAssumed();
    this.#isLeavingHome = true;
  }

  /** Call it after each decision. `restsIn` is undefined unless a long rest is expected. */
  keep(pilot: Pilot, elapsedS: number, restsIn: LongRest | undefined): void {
    const saved = this.#saved;
    const { clock, wind } = this.#claims;
    // While it tracks, decisions are minutes apart, and those minutes are no rest.
    const isResting = restsIn !== undefined && this.#isWorthStoring(pilot, restsIn);
    this.#stillS = isResting ? this.#stillS + Math.min(1, elapsedS) : 0;
    if (this.#stillS >= (restsIn === "stopped" ? STOPPED_S : STOWED_S)) this.#store(restsIn);
    const oftenS = isMeasured(wind.alarm) ? TIME_IN_GALE_EVERY_S : TIME_EVERY_S;
    clock.stored.wantedEveryS = saved.rest?.slips ? oftenS : USUAL_EVERY_S;
    if (saved.rest?.slips) clock.stored.update(clock.now());
  }

  #noteLostCounts(runS: number): void {
    for (const { number, reference } of this.#mechanism.axes) {
      if (reference.isCountGood) continue;
      this.#saved.eraseRest(number);
      // Wind that blew one axis on to its switch may have turned the other as far.
      if (runS <= AT_START_S && reference.reason === "limit-switch") this.#doubtAssumed();
    }
  }

  #doubtAssumed(): void {
    for (const { reference } of this.#mechanism.axes) {
      if (this.#assumed && reference.state === "trusted") reference.doubt(this.#assumed);
    }
    this.#assumed = undefined;
  }

  #isWorthStoring(pilot: Pilot, restsIn: LongRest): boolean {
    const mechanism = this.#mechanism;
    const { maySlip } = mechanism;
    const { wind, orders } = this.#claims;
    // A position that may have slipped serves only in stow: to sit out wind, or to spare a zone.
    const mayServe = wind.isWatched || (pilot.isGuarding && orders.mode === "stow");
    if (maySlip && !mayServe) return false;
    if (restsIn === "lost") return mechanism.axes.some(restsNearStow);
    if (mechanism.isMoving || !mechanism.isCountGood) return false;
    return (restsIn === "stopped" && !maySlip) || pilot.isInStow;
  }

  /** Does nothing unless it knows of more axes than flash does. */
  #store(restsIn: LongRest | undefined): void {
    const { axes, maySlip, failedAxis } = this.#mechanism;
    const storedAxes = knownAxes(this.#saved.rest?.counts);
    if (storedAxes === axes.length) return;
    const counts = axes.map((axis) =>
      restsIn !== "lost" || restsNearStow(axis) ? axis.reference.count : null,
    );
    if (knownAxes(counts) <= storedAxes) return;
    this.#saved.storeRest({
      mechanics: this.#mechanics,
      counts,
      releases: axes.map((axis) => axis.reference.releaseSteps),
      stuckAxis: failedAxis?.reference.isCountGood ? failedAxis.number : undefined,
      slips: maySlip || undefined,
      held: restsIn === "stopped" || undefined,
    });
  }
}
