import type { Clock } from "../clock/clock.js";
import type { Order, Origin } from "../control/orders.js";
import type { Pilot } from "../control/pilot.js";
import type { Headline, Status } from "../control/status.js";
import type { RemoteWind, WindAlarm } from "../control/wind.js";
import type { Settings } from "../settings/schema.js";
import type { SettingError } from "../settings/setting-error.js";
import type { EventLog } from "../store/event-log.js";
import type { SettingsStore } from "../store/settings-store.js";
import type { Shot, Shots } from "../store/shots.js";
import type { Diagnostics } from "./diagnostics.js";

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
  readonly windAlarm: WindAlarm | undefined;
  /** Whether stored settings wait for a restart. */
  readonly needsRestart: boolean;
  /** To read from; undefined while the mount is not running. */
  readonly pilot: Pick<Pilot, "pointing" | "goal"> | undefined;
  /** Far cheaper than `status`. */
  headline(): Headline;
  status(): DeviceStatus;
  /** The one way to tell the mount what to do. Throws Refusal, and has then changed nothing. */
  order(order: Order, origin: Origin): void;
  /** Takes settings that have just been stored. False if they cannot apply before a restart. */
  apply(settings: Settings | SettingError): boolean;
  /** Records that the axes, as they stand, are on the Sun or put the beam on the target. */
  shoot(targetName?: string): Shot;
  /** Stops the mount, and reports on its wiring or turns one `axis` a little. Throws Refusal. */
  selfTest(axis?: number): string;
  /** Another machine's word on the wind. Repeat it every tick. It never lifts a local alarm. */
  setRemoteWind(word: RemoteWind): void;
  /** Restarts in a moment, once the reply has left. */
  restart(): void;
}
