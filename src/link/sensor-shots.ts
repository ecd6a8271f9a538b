import type { Ports, SunSensor } from "../../hal/ports.js";
import type { Controller } from "../control/controller.js";
import type { Settings } from "../settings/schema.js";
import { sunSensorProblem } from "../settings/sun-sensor.js";
import { type Shoot, SunSeeker } from "./sun-seeker.js";
import { firstTargetName } from "./take-shot.js";

const NO_PINS = "sunSensor is set, but the board has no pins for one.";

/** Switches the sun sensor's shots on and off as the settings change. */
export class SensorShots {
  /** Undefined while no shots are taken. */
  seeker: SunSeeker | undefined;
  /** Why a sensor that the settings ask for is not used. */
  problem: string | undefined;
  readonly #open: Ports["openSunSensor"];
  readonly #controller: Controller;
  readonly #shoot: Shoot;
  #sensor: SunSensor | undefined;

  constructor(open: Ports["openSunSensor"], controller: Controller, shoot: Shoot) {
    this.#open = open;
    this.#controller = controller;
    this.#shoot = shoot;
  }

  configure(settings: Settings): void {
    const { sunSensor, aim } = settings;
    const open = this.#open;
    const problem = sunSensorProblem(settings) ?? (sunSensor && !open ? NO_PINS : undefined);
    if (problem && problem !== this.problem) this.#controller.journal.fault(problem);
    this.problem = problem;
    this.seeker = undefined;
    if (!sunSensor || !open || problem) return;
    const target = aim.kind === "heliostat" ? (sunSensor.target ?? firstTargetName(aim)) : null;
    this.#sensor ??= open();
    this.seeker = new SunSeeker(this.#sensor, sunSensor, this.#controller, target, this.#shoot);
  }
}
