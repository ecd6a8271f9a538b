/** An axis's two switches. */
export type Limit = "home" | "end";

/** When a switch ends a move. */
export interface StopRule {
  /** False stops when the switch lets go. */
  readonly whenTripped: boolean;
  /** 1 or −1: the rule holds while moving that way. */
  readonly direction: number;
  /** It holds only until the position gets here. Default: everywhere. */
  readonly until?: number;
  /** How far the actuator may run on to slow down. Default: it stops dead. */
  readonly overrun?: number;
}

/** What ended a move, and where the actuator was at that moment. */
export interface Trip {
  readonly input: Limit | "stop";
  readonly position: number;
}

/** The position first, and then whatever else an actuator needs to carry on after a restart. */
export type SavedPosition = readonly number[];

/**
 * Whatever turns an axis. Positions are whole counts that rise with the angle. A move runs to its
 * end by itself, and the emergency stop always ends it.
 */
export interface Actuator {
  /** Where the load is. Write it only at rest. */
  position: number;
  saved: SavedPosition;
  readonly isMoving: boolean;
  /** In counts a second. */
  readonly topSpeed: number;
  /** May be called in a move. Ignored while a trip waits to be taken. */
  moveTo(position: number): void;
  /**
   * As `moveTo`, at no more than `speedPart` of the top speed, and no faster than lets it stop
   * within `overrun`. With an `overrun` of 0, as slowly as it starts.
   */
  searchTo(position: number, overrun: number, speedPart: number): void;
  /** Stops as soon as it can without losing its position. */
  brake(): void;
  /** Stops dead. */
  halt(): void;
  /** Keeps the load exactly where each move leaves it, even if that takes power at rest. */
  hold(isHeld: boolean): void;
  stopOn(limit: Limit, rule: StopRule | undefined): void;
  /** Undefined until it rests. Each trip is given once. */
  takeTrip(): Trip | undefined;
}
