import type { AxisPorts } from "../../hal/ports.js";
import type { Travel } from "../mount/travel.js";
import type { Actuator, Limit } from "./actuator.js";
import { Switch } from "./switch.js";

export type SwitchPorts = Pick<AxisPorts, "homeSwitch" | "endSwitch">;

/** An axis's two switches, and the counts at which each has no business being tripped. */
export class LimitSwitches {
  readonly home: Switch | undefined;
  readonly end: Switch | undefined;
  /** How far from its edge the home switch lets go, as the last homing found. */
  releaseSteps = 0;
  /** The home switch has not let go since the axis was at it. Far from it, that shows a jam. */
  isHeldFromHome = false;
  readonly #actuator: Actuator;
  readonly #homeSide: number;
  readonly #marginSteps: number;
  /** From this count outwards, the end switch may rightly be tripped. */
  readonly #nearEnd: number;

  /** `spanSteps` is from the home switch to the far end of the travel. */
  constructor(
    actuator: Actuator,
    ports: SwitchPorts,
    { settings, homeSide }: Travel,
    spanSteps: number,
    overtravelSteps: number,
  ) {
    const margin = overtravelSteps >> 1;
    this.home = Switch.wired(settings.homeSwitch, ports.homeSwitch);
    this.end = Switch.wired(settings.endSwitch, ports.endSwitch);
    this.#actuator = actuator;
    this.#homeSide = homeSide;
    this.#marginSteps = margin;
    this.#nearEnd = -homeSide * (spanSteps - margin);
  }

  /** From this count outwards, the home switch may rightly be tripped. */
  get #nearHome(): number {
    return -this.#homeSide * (this.#marginSteps + this.releaseSteps);
  }

  /** Has the switch that lies ahead stop a move. */
  watch(where: "in mid-travel" | "everywhere" | "nowhere"): void {
    const stopOn = (limit: Limit, direction: number, near: number): void => {
      const until = where === "in mid-travel" ? near : undefined;
      const rule = where === "nowhere" ? undefined : { whenTripped: true, direction, until };
      this.#actuator.stopOn(limit, rule);
    };
    stopOn("home", this.#homeSide, this.#nearHome);
    stopOn("end", -this.#homeSide, this.#nearEnd);
  }

  isMidTravel(limit: Limit, position: number): boolean {
    const steps = limit === "home" ? this.#nearHome - position : position - this.#nearEnd;
    return steps * this.#homeSide > 0;
  }

  /** Once a second. Whether a switch is tripped where the count says that it cannot be. */
  isHit(): boolean {
    if (!this.home?.isTripped()) this.isHeldFromHome = false;
    else if (this.isMidTravel("home", this.#actuator.position)) return true;
    else this.isHeldFromHome = true;
    return this.end?.isTripped() === true && this.isMidTravel("end", this.#actuator.position);
  }
}
