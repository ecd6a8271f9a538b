import type { AxisFault } from "../control/reasons.js";
import type { Actuator, Trip } from "./actuator.js";
import type { LimitSwitches } from "./limit-switches.js";

/** How far the axis backs away from the released switch before the slow approach. */
export const BACK_OFF_STEPS = 24;
/** A first slow approach goes this far past where the switch let go. A seek is quicker beyond. */
const SHORT_APPROACH_STEPS = 200;
/** A switch may report this late, so a fast seek finds its edge that much too far in. */
const SWITCH_LAG_S = 0.02;
/** A switch that comes and goes is sought afresh this often. */
const MAX_SEEKS = 4;
/** Of the top speed, in a gentle search. */
const GENTLE_PART = 0.5;

export type HomingResult = "running" | "found" | AxisFault;
type Phase = "start" | "seek" | "release" | "back-off" | "approach";

/** Distances in steps that bound a search. */
export interface SearchBounds {
  /** Towards the switch, all its seeks together. */
  readonly towards: number;
  /** The other way, from the start. */
  readonly away: number;
  /** From where the switch is met to where it must have let go. */
  readonly release: number;
  /** The free room behind the switch. */
  readonly overtravel: number;
}

/**
 * One search for the home switch: find it fast, get off it, and meet it again slowly. Its counts
 * rise towards the switch, whichever end that is at.
 */
export class Homing {
  /** What ended the last move. The axis hands it over before it calls `advance`. */
  trip: Trip | undefined;
  readonly #actuator: Actuator;
  readonly #switches: LimitSwitches;
  readonly #side: number;
  readonly #bounds: SearchBounds;
  readonly #start: number;
  #isGentle: boolean;
  #phase: Phase = "start";
  /** Where this phase ends, unless a switch ends it first. */
  #to = 0;
  #metAt = 0;
  #letGoAt = 0;
  /** Whether `#metAt` is the switch's edge, and not just a place where it was tripped. */
  #isEdgeKnown = false;
  #isSettling = false;
  #seeks = 0;
  #wasAtEnd = false;

  /** `side` is the direction of the home switch, +1 or −1. */
  constructor(
    actuator: Actuator,
    switches: LimitSwitches,
    side: number,
    bounds: SearchBounds,
    isGentle: boolean,
  ) {
    this.#actuator = actuator;
    this.#switches = switches;
    this.#side = side;
    this.#bounds = bounds;
    this.#start = actuator.position * side;
    this.#isGentle = isGentle;
  }

  /** The actuator's position where the last seek met the switch. */
  get metAt(): number {
    return this.#metAt * this.#side;
  }

  /** Whether that seek ran onto the switch, and did not start on it. */
  get hasMetEdge(): boolean {
    return this.#isEdgeKnown;
  }

  /** Once found: how far back the switch lets go. That is its hysteresis, plus any unstated play. */
  get releaseSteps(): number {
    return Math.max(0, this.#actuator.position * this.#side - this.#letGoAt);
  }

  /** Carries a gentle search on at full speed. */
  hurry(): void {
    const wasGentle = this.#isGentle;
    this.#isGentle = false;
    if (wasGentle && this.#phase !== "start" && this.#actuator.isMoving) this.#search();
  }

  /** Call it whenever the motor has come to rest. */
  advance(): HomingResult {
    const { home, end } = this.#switches;
    const isAtSwitch = home?.isTripped() === true;
    const here = this.#actuator.position * this.#side;
    // The switch may have changed a moment ago, and still be bouncing.
    this.#isSettling = this.trip !== undefined && !this.#isSettling;
    if (this.#isSettling) return "running";
    // The motor has run on from here, to slow down.
    const changedAt = this.trip ? this.trip.position * this.#side : here;
    this.trip = undefined;
    switch (this.#phase) {
      case "start":
        this.#wasAtEnd = end?.isTripped() === true;
        return this.#seek(isAtSwitch);
      case "seek":
        if (!this.#wasAtEnd && end?.isTripped()) return "motor-backwards";
        this.#metAt = changedAt;
        if (isAtSwitch) return this.#release();
        // It may have run right past a short cam or a magnet.
        return changedAt < here ? this.#backOff(changedAt) : this.#seek(false);
      case "release":
        return isAtSwitch ? "switch-stuck" : this.#backOff(changedAt);
      case "back-off":
        return isAtSwitch ? this.#seek(true) : this.#approach();
      case "approach":
        return isAtSwitch ? "found" : this.#seek(false);
    }
  }

  #seek(isAtSwitch: boolean): HomingResult {
    const highest = this.#start + this.#bounds.towards;
    const hasRoom = highest > this.#actuator.position * this.#side;
    this.#isEdgeKnown = !isAtSwitch;
    if (!hasRoom || ++this.#seeks > MAX_SEEKS) return "home-switch-missing";
    return this.#begin("seek", highest);
  }

  #release(): HomingResult {
    const { release, away } = this.#bounds;
    return this.#begin("release", Math.max(this.#metAt - release, this.#start - away));
  }

  /** Goes to where the slow approach starts. It crosses the switch's hysteresis quickly if it can. */
  #backOff(letGoAt: number): HomingResult {
    const lagSteps = Math.ceil(SWITCH_LAG_S * this.#actuator.topSpeed);
    const clearAt = this.#isEdgeKnown ? Math.max(letGoAt, this.#metAt - lagSteps) : letGoAt;
    this.#letGoAt = letGoAt;
    return this.#begin("back-off", clearAt - BACK_OFF_STEPS);
  }

  #approach(): HomingResult {
    const farthest = this.#metAt + Math.min(SHORT_APPROACH_STEPS, this.#bounds.overtravel);
    const isShort = !this.#isEdgeKnown && this.#seeks === 1;
    const to = isShort ? Math.min(farthest, this.#letGoAt + SHORT_APPROACH_STEPS) : farthest;
    return this.#begin("approach", to);
  }

  #begin(phase: Phase, to: number): HomingResult {
    this.#phase = phase;
    this.#to = to;
    this.#search();
    return "running";
  }

  /** Each phase but the back-off ends when the switch changes. */
  #search(): void {
    const actuator = this.#actuator;
    const phase = this.#phase;
    const side = this.#side;
    const whenTripped = phase !== "release";
    // A fast phase may use half of the free room to slow down. The other half is spare.
    const overrun = phase === "approach" ? 0 : Math.ceil(this.#bounds.overtravel / 2);
    const atHome = { whenTripped, direction: whenTripped ? side : -side, overrun };
    const isEndHeeded = phase === "seek" && !this.#wasAtEnd;
    actuator.stopOn("home", phase === "back-off" ? undefined : atHome);
    actuator.stopOn("end", isEndHeeded ? { whenTripped, direction: side } : undefined);
    actuator.searchTo(this.#to * side, overrun, this.#isGentle ? GENTLE_PART : 1);
  }
}
