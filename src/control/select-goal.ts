import type { ReasonCode } from "./reasons.js";
import type { Mode } from "./status.js";
import { isMeasured, type WindAlarm } from "./wind.js";

/**
 * What is known of where the mount is. "assumed" is a count from rest in stow, which a loss of
 * power may have made false. "leaving-home" is trusted, but still in the switches' corner.
 */
export type Position = "trusted" | "leaving-home" | "assumed" | "unknown" | "failed";

/** Everything that the choice of a goal depends on. A code is undefined while all is well. */
export interface Inputs {
  readonly emergencyStop: ReasonCode | undefined;
  readonly windAlarm: WindAlarm | undefined;
  /** The wind's sensor has not yet had its say since the start. */
  readonly isWindUnknown: boolean;
  /** The owner's `stop`. */
  readonly isStopped: boolean;
  readonly mode: Mode;
  readonly position: Position;
  readonly timeProblem: ReasonCode | undefined;
  /** A mirror that has had no time since the start, and so cannot tell where a move sends its beam. */
  readonly awaitsTime: boolean;
  /** It rests in stow, perhaps leaning to miss a zone, and the time may come soon. */
  readonly mayStay: boolean;
  /** A homing would sweep in sunlight, and the settings forbid that. */
  readonly isHomingBarred: boolean;
  /** A homing, or the wait for one, may leave a stowed mirror's beam in a zone. */
  readonly mayHomeIntoZone: boolean;
  readonly isNightlyCheckDue: boolean;
  /** Why there is nothing to follow. */
  readonly idleReason: ReasonCode | undefined;
}

export type Goal =
  /** The reason will come from how the move goes. */
  | { readonly action: "home" | "check" | "leave-home" | "wait-for-dusk" }
  | { readonly action: "manual" | "track" | "shelter" | "stay" }
  | {
      /** "halt" stops dead, and "stop" and "wait" brake. "wait-in-stow" is for want of the time. */
      readonly action: "halt" | "stop" | "wait" | "wait-in-stow" | "stow";
      readonly reason: ReasonCode;
    };

/** The order of priority, highest first. "shelter" is a stow for wind, and "stay" holds one. */
export function selectGoal(inputs: Inputs): Goal {
  const { emergencyStop, windAlarm, position, timeProblem, mode, idleReason } = inputs;
  const isWindy = windAlarm !== undefined;
  if (emergencyStop) return { action: "halt", reason: emergencyStop };
  if (!isMeasured(windAlarm)) {
    if (inputs.isStopped) return { action: "stop", reason: "stop-ordered" };
    if (inputs.isWindUnknown && !isWindy) return { action: "wait", reason: "starting" };
  }
  if (inputs.awaitsTime && timeProblem) {
    if (!isWindy) return { action: "wait", reason: timeProblem };
    if (inputs.mayStay) return { action: "stay" };
  }
  if (position === "failed") return { action: "home" };
  const isAssumedEnough = isWindy || (mode === "stow" && inputs.mayHomeIntoZone);
  if (position === "unknown" || (position === "assumed" && !isAssumedEnough)) {
    return { action: isWindy || !inputs.isHomingBarred ? "home" : "wait-for-dusk" };
  }
  if (position === "leaving-home") return { action: "leave-home" };
  if (isWindy) return { action: "shelter" };
  if (mode === "stow") return { action: "stow", reason: "stow-ordered" };
  if (mode === "manual") return { action: "manual" };
  if (timeProblem) return { action: "wait-in-stow", reason: timeProblem };
  if (inputs.isNightlyCheckDue) return { action: "check" };
  return idleReason ? { action: "stow", reason: idleReason } : { action: "track" };
}
