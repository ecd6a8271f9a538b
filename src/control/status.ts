import type { ReasonCode } from "./reasons.js";

export type State =
  | "unconfigured"
  | "booting"
  | "stopped"
  | "homing"
  | "fault"
  | "waiting"
  | "stowing"
  | "stowed"
  | "manual"
  | "slewing"
  | "tracking";

/** What the owner last asked for. Stop, wind and faults outrank it without changing it. */
export type Mode = "track" | "stow" | "manual";

/** The part of the status that takes no arithmetic. */
export interface Headline {
  readonly state: State;
  /** Why the firmware is in that state: a code for programs, and words for the owner. */
  readonly reasonCode: ReasonCode;
  readonly reason: string;
}

export interface Status extends Headline {
  readonly mode: Mode;
  readonly timeTrusted: boolean;
  readonly positionTrusted: boolean;
  /** Where the firmware believes the axes are: a guess until the position is trusted. */
  readonly axis1Deg: number;
  readonly axis2Deg: number;
  /** What the owner's jogs add to the track. */
  readonly jog1Deg: number;
  readonly jog2Deg: number;
  /** 1 or 2 while that axis has failed to home. */
  readonly failedAxis: number | null;
  /** The heliostat's target now; null for a panel, or while the schedule names none. */
  readonly target: string | null;
  readonly windStow: boolean;
  /** The mean over 3 s; null without an anemometer. */
  readonly windMps: number | null;
}
