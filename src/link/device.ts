import type { Clock } from "../clock/clock.js";
import type { Status } from "../control/status.js";
import type { Supervisor } from "../control/supervisor.js";
import type { Settings } from "../settings/schema.js";
import type { SettingError } from "../settings/setting-error.js";
import type { EventLog } from "../store/event-log.js";
import type { SettingsStore } from "../store/settings-store.js";
import type { Shot, Shots } from "../store/shots.js";
import type { Diagnostics } from "./diagnostics.js";
import type { SelfTest } from "./self-test.js";

export interface DeviceStatus extends Status {
  /** How the time sources disagree. */
  readonly timeWarning: string | null;
  /** Stored settings that wait for a restart, or that hide a new built-in config. */
  readonly settingsWarning: string | null;
}

/** What commands may ask of the firmware. */
export interface Device {
  readonly clock: Clock;
  readonly settings: SettingsStore;
  readonly shots: Shots;
  readonly log: EventLog;
  readonly diagnostics: Diagnostics;
  readonly isMoving: boolean;
  /** Whether the owner's `stop` stands. */
  readonly isHeld: boolean;
  /** Whether stored settings wait for a restart. */
  readonly needsRestart: boolean;
  /** To read from; undefined while the mount is not running. */
  readonly pilot: Supervisor["pilot"] | undefined;
  /** Far cheaper than `status`. */
  headline(): Pick<Status, "state" | "reason">;
  status(): DeviceStatus;
  /** Throws Refusal while there is no supervisor to take an order. */
  takeControl(): Supervisor;
  /** Takes settings that have just been stored. False if they cannot apply before a restart. */
  apply(settings: Settings | SettingError): boolean;
  /** Records that the axes, as they stand, are on the Sun or put the beam on the target. */
  shoot(targetName?: string): Shot;
  /** Stops the mount, and starts the self-test if it is not running. Throws Refusal. */
  selfTest(): SelfTest;
  /** Another machine's word on the wind. Repeat it every tick. It never lifts a local alarm. */
  setRemoteWind(isHigh: boolean): void;
  /** Restarts in a moment, once the reply has left. */
  restart(): void;
}
