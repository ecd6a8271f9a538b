import type { Actuator, Trip } from "./actuator.js";
import type { LimitSwitches } from "./limit-switches.js";
import type { Switch } from "./switch.js";

/** How far the axis backs away from the released switch before the slow approach. */
export const BACK_OFF_STEPS = 24;
/** A switch that comes and goes is sought afresh this often. */
const MAX_SEEKS = 3;

export type HomingResult = "running" | "found" | "missing" | "stuck" | "backwards";
type Phase = "start" | "seek" | "release" | "back-off" | "approach";

/** One search for the home switch: find it fast, get off it, and meet it again slowly. */
export class Homing {
  /** Where the seek met the switch. */
  releaseStart = 0;
  /** What ended the last move. The axis hands it over before it calls `advance`. */
  trip: Trip | undefined;
  readonly #actuator: Actuator;
  readonly #home: Switch | undefined;
  readonly #end: Switch | undefined;
  readonly #side: number;
  readonly #overtravelSteps: number;
  #phase: Phase = "start";
  /** The search's bounds, as counts that rise towards the switch. */
  #highest = 0;
  #lowest = 0;
  #approachSteps = 0;
  #seeks = 0;
  #wasAtEnd = false;

  /** `side` is the direction of the home switch, +1 or −1. */
  constructor(
    actuator: Actuator,
    { home, end }: LimitSwitches,
    side: number,
    overtravelSteps: number,
  ) {
    this.#actuator = actuator;
    this.#home = home;
    this.#end = end;
    this.#side = side;
    this.#overtravelSteps = overtravelSteps;
  }

  /**
   * The search gives up after `budgetSteps` towards the switch, all its seeks together, and goes
   * no more than `roomSteps` the other way.
   */
  start(budgetSteps: number, roomSteps: number): void {
    const here = this.#actuator.position * this.#side;
    this.#phase = "start";
    this.#highest = here + budgetSteps;
    this.#lowest = here - roomSteps;
    this.#seeks = 0;
    this.trip = undefined;
  }

  /** Call it whenever the motor has come to rest. */
  advance(): HomingResult {
    const isAtSwitch = this.#home?.isTripped() === true;
    const here = this.#actuator.position * this.#side;
    // The motor has run on from here, to slow down.
    const changedAt = this.trip ? this.trip.position * this.#side : here;
    this.trip = undefined;
    switch (this.#phase) {
      case "start":
        this.#wasAtEnd = this.#end?.isTripped() === true;
        return this.#seek();
      case "seek":
        if (!this.#wasAtEnd && this.#end?.isTripped()) return "backwards";
        if (isAtSwitch) return this.#release(changedAt);
        // It may have run right past a short cam or a magnet.
        return changedAt < here ? this.#backOff(changedAt, BACK_OFF_STEPS) : this.#seek();
      case "release":
        return isAtSwitch ? "stuck" : this.#backOff(changedAt, this.#overtravelSteps);
      case "back-off":
        return isAtSwitch ? this.#seek() : this.#begin("approach", here + this.#approachSteps);
      case "approach":
        return isAtSwitch ? "found" : this.#seek();
    }
  }

  #seek(): HomingResult {
    const hasRoom = this.#highest > this.#actuator.position * this.#side;
    return hasRoom && ++this.#seeks <= MAX_SEEKS ? this.#begin("seek", this.#highest) : "missing";
  }

  #release(metAt: number): HomingResult {
    this.releaseStart = metAt * this.#side;
    return this.#begin("release", Math.max(metAt - 2 * this.#overtravelSteps, this.#lowest));
  }

  /** The approach will then go as far as `beyond` steps past `edge`. */
  #backOff(edge: number, beyond: number): HomingResult {
    this.#approachSteps = BACK_OFF_STEPS + beyond;
    return this.#begin("back-off", edge - BACK_OFF_STEPS);
  }

  /** `to` rises towards the switch. Each phase but the back-off ends when the switch changes. */
  #begin(phase: Phase, to: number): HomingResult {
    const actuator = this.#actuator;
    const side = this.#side;
    const whenTripped = phase !== "release";
    // A seek may use half of the free room to slow down. The other half is spare.
    const seekOverrun = Math.ceil(this.#overtravelSteps / 2);
    const overrun = phase === "seek" ? seekOverrun : phase === "approach" ? 0 : BACK_OFF_STEPS;
    const atHome = { whenTripped, direction: whenTripped ? side : -side, overrun };
    const isEndHeeded = phase === "seek" && !this.#wasAtEnd;
    this.#phase = phase;
    actuator.stopOn("home", phase === "back-off" ? undefined : atHome);
    actuator.stopOn("end", isEndHeeded ? { whenTripped, direction: side } : undefined);
    actuator.searchTo(to * side, overrun);
    return "running";
  }
}
