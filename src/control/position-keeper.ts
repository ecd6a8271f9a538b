import type { MountSettings } from "../settings/mount.js";
import { fingerprint } from "../store/records.js";
import type { Mechanism } from "./mechanism.js";
import type { Pilot } from "./pilot.js";
import type { ReasonCode } from "./reasons.js";
import type { SavedState } from "./saved-state.js";
import type { Position } from "./select-goal.js";

/** The position is stored after this long at rest. Under `stop` it waits longer: more may follow. */
const STOWED_S = 5;
const STOPPED_S = 120;

/** What is known of where the mount is, through homings, emergency stops and power cuts. */
export class PositionKeeper {
  readonly #mechanism: Mechanism;
  readonly #saved: SavedState;
  readonly #mechanics: number;
  /** Why a count from rest in stow is only assumed. It serves until the wind drops. */
  #assumed: ReasonCode | undefined;
  /** Homed, but not yet clear of the switches' corner. */
  #isLeavingHome = false;
  #stillS = 0;

  /** Takes up a position that was stored at rest. */
  constructor(mechanism: Mechanism, saved: SavedState, mount: MountSettings) {
    this.#mechanism = mechanism;
    this.#saved = saved;
    this.#mechanics = fingerprint(mount);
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

  /** Call it before each decision. */
  review(pilot: Pilot, wasOffForLong: boolean): void {
    const mechanism = this.#mechanism;
    const hasSlipped = this.#assumed === "position-unknown" && wasOffForLong;
    if (hasSlipped || this.#saved.isRestStale) {
      this.#saved.isRestStale = false;
      this.#assumed = undefined;
      mechanism.doubt("position-unknown");
    }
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
    if (this.#assumed && this.#mechanism.isTrusted) this.#mechanism.doubt(this.#assumed);
    this.#assumed = undefined;
    this.#isLeavingHome = true;
  }

  /** Call it after each decision. `restsIn` is undefined unless a long rest is expected. */
  keep(pilot: Pilot, elapsedS: number, restsIn: "stow" | "stop" | undefined): void {
    const mechanism = this.#mechanism;
    // A mount that wind can turn is only known to stay put in stow.
    const holds = restsIn === "stop" && !mechanism.maySlip && mechanism.isTrusted;
    const isResting = restsIn !== undefined && (holds ? !mechanism.isMoving : pilot.isInStow);
    // While it tracks, decisions are minutes apart, and those minutes are no rest.
    this.#stillS = isResting ? this.#stillS + Math.min(1, elapsedS) : 0;
    if (this.#stillS < (restsIn === "stow" ? STOWED_S : STOPPED_S) || this.#saved.rest) return;
    this.#saved.storeRest({
      mechanics: this.#mechanics,
      counts: mechanism.axes.map((axis) => axis.reference.count),
      releases: mechanism.axes.map((axis) => axis.reference.releaseSteps),
    });
  }
}
