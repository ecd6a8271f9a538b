import type { StepGenerator } from "../../hal/ports.js";
import type { AxisSettings } from "../settings/mount.js";
import type { Actuator, Limit, SavedPosition, StopRule, Trip } from "./actuator.js";
import type { Switch } from "./switch.js";

/** Up to this many steps a second, a search with no room to slow down may stop dead instead. */
const DEAD_STOP_SPEED = 1000;
const FARTHEST_COUNT = 0x7fffffff;

/** A stepper motor on a step generator. A count is one step. */
export class StepperActuator implements Actuator {
  readonly topSpeed: number;
  readonly #motor: StepGenerator;
  readonly #settings: AxisSettings;
  readonly #acceleration: number;

  constructor(motor: StepGenerator, settings: AxisSettings, stop: Switch | undefined) {
    const acceleration = Math.floor(settings.accelerationStepsPerSecond2);
    this.topSpeed = Math.min(Math.floor(settings.maxStepsPerSecond), motor.maxStepsPerSecond);
    this.#motor = motor;
    this.#settings = settings;
    this.#acceleration = acceleration;
    motor.configure({
      acceleration,
      backlashSteps: settings.backlashSteps,
      isReversed: settings.reversed,
      holdsAtRest: !settings.selfLocking,
    });
    motor.stopOn(
      "stop",
      stop && { whenClosed: stop.tripsClosed, direction: 0, until: 0, overrun: 0 },
    );
  }

  get position(): number {
    return this.#motor.count;
  }

  set position(position: number) {
    const motor = this.#motor;
    motor.setPosition(position, motor.direction, motor.slack, motor.phase);
  }

  /**
   * The count, the last direction, the backlash still to be taken up that way, and the coils' phase.
   * Without its phase, which older records lack, a rotor jumps by up to four half steps.
   */
  get saved(): SavedPosition {
    const motor = this.#motor;
    return [motor.count, motor.direction, motor.slack, motor.phase];
  }

  set saved([count, direction, slack, phase = 0]: SavedPosition) {
    this.#motor.setPosition(count, direction, slack, phase);
  }

  get isMoving(): boolean {
    return this.#motor.isMoving;
  }

  moveTo(position: number): void {
    this.#motor.moveTo(position, this.topSpeed);
  }

  searchTo(position: number, overrun: number, speedPart: number): void {
    // From a speed v, the ramp down takes v² / 2a steps. A first step is taken at √(2a).
    const stoppable = Math.floor(Math.sqrt(2 * this.#acceleration * Math.max(1, overrun)));
    const speed = overrun > 0 ? Math.max(stoppable, DEAD_STOP_SPEED) : stoppable;
    this.#motor.moveTo(position, Math.min(speed, Math.ceil(speedPart * this.topSpeed)));
  }

  brake(): void {
    this.#motor.brake();
  }

  halt(): void {
    this.#motor.halt();
  }

  /** A rotor without power falls to a full step. */
  hold(isHeld: boolean): void {
    if (this.#settings.selfLocking) this.#motor.setHolding(isHeld);
  }

  stopOn(limit: Limit, rule: StopRule | undefined): void {
    const wiring = limit === "home" ? this.#settings.homeSwitch : this.#settings.endSwitch;
    if (rule === undefined || wiring === "none") return this.#motor.stopOn(limit, undefined);
    const { whenTripped, direction, until = direction * FARTHEST_COUNT, overrun = 0 } = rule;
    const whenClosed = whenTripped === (wiring === "normally-open");
    this.#motor.stopOn(limit, { whenClosed, direction, until, overrun });
  }

  takeTrip(): Trip | undefined {
    const trip = this.#motor.takeTrip();
    return trip && { input: trip.input, position: trip.count };
  }
}
