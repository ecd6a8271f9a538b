import type { Order, Origin } from "./orders.js";
import { type ReasonCode, REASONS } from "./reasons.js";

/** What decides whether an order is taken. A code is undefined while all is well. */
export interface Situation {
  /** In words, why nothing runs the mount. */
  readonly notRunning: string | undefined;
  readonly emergencyStop: ReasonCode | undefined;
  readonly isStopSwitchPressed: boolean;
  readonly windReason: ReasonCode | undefined;
  readonly isWindMeasured: boolean;
  /** The owner's `stop`. */
  readonly isStopped: boolean;
  readonly isOnTrack: boolean;
  readonly isTimeTrusted: boolean;
  readonly isPositionTrusted: boolean;
  readonly hasZones: boolean;
  readonly isHomingBarred: boolean;
}

function linkRefusal(kind: Order["kind"], now: Situation): string | undefined {
  // Any order would lift the `stop` of someone who may be standing at the machine.
  if (now.isStopped) return "It was stopped at the console. Lift the stop there.";
  if (kind === "move") {
    return now.hasZones && !now.isTimeTrusted ? "The time is not trusted." : undefined;
  }
  if (kind === "home") {
    const isUnsafe = now.hasZones || now.isHomingBarred;
    return isUnsafe ? "Homing sweeps the beam. Order it at the console." : undefined;
  }
  return kind === "track" || kind === "stow" ? undefined : "That is an order for the console.";
}

/** The one policy on who may do what. Returns why an order is refused, or undefined to take it. */
export function refusalOf(kind: Order["kind"], origin: Origin, now: Situation): string | undefined {
  const fromLink = origin === "link" ? linkRefusal(kind, now) : undefined;
  if (fromLink !== undefined || kind === "stop") return fromLink;
  if (kind === "resume") {
    return now.isStopSwitchPressed ? "The emergency stop is still pressed." : undefined;
  }
  if (now.notRunning !== undefined) return `The mount is not running: ${now.notRunning}`;
  // These move nothing by themselves, or are noted until what outranks them has passed.
  if (kind === "track" || kind === "stow" || kind === "self-test") return undefined;
  // A test move is made under `stop`, which outranks a silent sensor.
  const wind = kind === "test-move" && !now.isWindMeasured ? undefined : now.windReason;
  const overruling = now.emergencyStop ?? wind;
  if (overruling) return `Not now: ${REASONS[overruling]}.`;
  if (kind === "probe" && !now.isOnTrack) return "The mount is not on the track.";
  if (kind === "home" || kind === "test-move" || now.isPositionTrusted) return undefined;
  return "The position is not trusted: home first.";
}
