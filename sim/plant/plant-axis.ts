import type { AxisPins } from "../../hal/drivers/board.js";
import type { Pins } from "../board/pins.js";
import type { VirtualTime } from "../board/virtual-time.js";
import { Inertia, type InertiaBuild } from "./inertia.js";
import { motorOn, type Load, type PlantMotor } from "./motors.js";
import { Random } from "./random.js";
import { PlantSwitch } from "./switch.js";
import { gears, screw, type ScrewBuild, type Transmission } from "./transmission.js";

/** A rotor may trail or lead its field by this many full steps before it slips. */
const GRIP_FULL_STEPS = 2;

/** How one axis was really built. */
export interface AxisBuild {
  readonly stepsPerTurn: number;
  /** In place of the gears. */
  readonly leadScrew?: ScrewBuild;
  readonly isReversed: boolean;
  readonly startDeg: number;
  /** From an earlier run: whether it last moved upwards, and a four-wire rotor's half step. */
  readonly startsRaised?: boolean;
  readonly startPhase?: number;
  readonly switchDeg: number;
  /** +1 if the switch is pressed at and above `switchDeg`, −1 if at and below. */
  readonly switchSide: number;
  readonly isSwitchClosedWhenPressed: boolean;
  /** A second switch, at the other end. */
  readonly endSwitch?: { readonly atDeg: number; readonly isClosedWhenPressed: boolean };
  /** Both switches let go this far back from where they trip, and bounce for this long. */
  readonly hysteresisDeg?: number;
  readonly bounceMs?: number;
  /** The lower and the upper hard stop. */
  readonly stopsDeg?: readonly [number, number];
  readonly backlashSteps?: number;
  /** The chance that the motor misses any one step. */
  readonly missedStepRate?: number;
  readonly isSelfLocking?: boolean;
  /** The steps in one full step of the motor. */
  readonly microsteps?: number;
  /** Without it, the motor follows any steps. */
  readonly inertia?: InertiaBuild;
}

/** A motor, its transmission, switches and hard stops. It knows only the levels on its pins. */
export class PlantAxis {
  /** Every step asked of a powered motor, in either direction. */
  stepsMoved = 0;
  /** Steps missed, stalled, overrun, jumped after a cut, blocked by a jam, or slipped in the wind. */
  stepsLost = 0;
  /** Those of them that were asked for faster than the motor can follow. */
  stepsStalled = 0;
  /** Those of them by which it ran on when its steps stopped. */
  stepsOverrun = 0;
  /** Steps that pushed on a hard stop. */
  stepsAgainstStop = 0;
  /** Those of them that pushed on the stop behind a dead home switch. */
  stepsPastDeadSwitch = 0;
  /** Ice blocks every step, and leaves a jam beneath it as it was. */
  isIced = false;
  /** Called at each step that is asked of the powered motor, whether or not it moves. */
  onLoad: (() => void) | undefined;
  /** Called after each step that the driver gives the motor, with +1 if it would raise the angle. */
  onStep: ((direction: number) => void) | undefined;
  /** Called whenever the axis has moved. */
  onMove: (() => void) | undefined;
  readonly build: AxisBuild;
  readonly motor: PlantMotor;
  readonly homeSwitch: PlantSwitch;
  readonly endSwitch: PlantSwitch | undefined;
  readonly transmission: Transmission;
  readonly #random: Random;
  /** These places are in steps from the start. */
  readonly #homeAt: number;
  readonly #endAt: number;
  readonly #homeLetsGoAt: number;
  readonly #endLetsGoAt: number;
  readonly #lowStop: number;
  readonly #highStop: number;
  #count = 0;
  readonly #startSteps: number;
  /** How far the motor has crossed the backlash, upwards. */
  #slack = 0;
  #jammedSteps = 0;

  constructor(build: AxisBuild, wiring: AxisPins, pins: Pins) {
    const { leadScrew, endSwitch, stopsDeg, bounceMs } = build;
    // Four wires can give no finer step than a half.
    const microsteps = Math.min(
      build.microsteps ?? 1,
      wiring.motor.kind === "four-wire" ? 2 : Infinity,
    );
    this.build = build;
    this.transmission = leadScrew ? screw(leadScrew) : gears(build.stepsPerTurn);
    this.#startSteps = this.transmission.stepsAt(build.startDeg);
    const placeOf = (deg: number): number => this.transmission.stepsAt(deg) - this.#startSteps;
    this.#homeAt = placeOf(build.switchDeg);
    this.#endAt = endSwitch ? placeOf(endSwitch.atDeg) : NaN;
    const backDeg = build.switchSide * (build.hysteresisDeg ?? 0);
    const [lowDeg, highDeg] = stopsDeg ?? [-Infinity, Infinity];
    // Beyond the stops a lead screw's length means nothing, and the switch never lets go.
    const letsGoAt = (deg: number): number =>
      deg < lowDeg ? -Infinity : deg > highDeg ? Infinity : placeOf(deg);
    this.#homeLetsGoAt = letsGoAt(build.switchDeg - backDeg);
    this.#endLetsGoAt = endSwitch ? letsGoAt(endSwitch.atDeg + backDeg) : NaN;
    this.#lowStop = stopsDeg ? placeOf(stopsDeg[0]) : -Infinity;
    this.#highStop = stopsDeg ? placeOf(stopsDeg[1]) : Infinity;
    this.#random = new Random(wiring.homeSwitch.pin);
    const homePin = pins.at(wiring.homeSwitch.pin);
    this.homeSwitch = new PlantSwitch(homePin, build.isSwitchClosedWhenPressed);
    this.endSwitch =
      endSwitch &&
      wiring.endSwitch &&
      new PlantSwitch(pins.at(wiring.endSwitch.pin), endSwitch.isClosedWhenPressed);
    if (build.startsRaised) this.#slack = build.backlashSteps ?? 0;
    const load = this.#loadFor(pins.time, microsteps);
    this.motor = motorOn(wiring.motor, pins, load, microsteps, build.startPhase);
    this.#pressSwitches();
    for (const contact of [this.homeSwitch, this.endSwitch]) {
      if (contact && bounceMs) contact.bounce = { time: pins.time, forMs: bounceMs };
    }
  }

  get angleDeg(): number {
    return this.transmission.angleDegAt(this.#startSteps + this.#count);
  }

  /** A jam or ice blocks this many more steps; Infinity for all. */
  get jammedSteps(): number {
    return this.isIced ? Infinity : this.#jammedSteps;
  }

  set jammedSteps(steps: number) {
    this.#jammedSteps = steps;
  }

  /** A load turns the axis by up to `deg`, unless the motor, the drive or a jam holds it. */
  creep(deg: number): void {
    if (this.motor.isPowered || this.build.isSelfLocking || this.jammedSteps > 0) return;
    const wanted = this.transmission.stepsAt(this.angleDeg + deg) - this.#startSteps;
    const count = Math.min(Math.max(wanted, this.#lowStop), this.#highStop);
    this.stepsLost += Math.abs(count - this.#count);
    this.#moveTo(count);
  }

  #loadFor(time: VirtualTime, microsteps: number): Load {
    const { build } = this;
    const sign = build.isReversed ? -1 : 1;
    const overrun = (steps: number): void => {
      const moved = Math.abs(this.#shift(sign * steps));
      this.stepsOverrun += moved;
      this.stepsLost += moved;
    };
    const inertia =
      build.inertia && new Inertia(time, build.inertia, GRIP_FULL_STEPS * microsteps, overrun);
    return {
      step: (way) => {
        this.#step(sign * way, inertia?.follows(way) ?? true);
        this.onStep?.(sign * way);
      },
      jump: (way) => this.#step(sign * way, true),
      shift: (steps) => sign * this.#shift(sign * steps),
      lose: (steps) => (this.stepsLost += Math.abs(steps)),
    };
  }

  #step(direction: number, isFollowed: boolean): void {
    const { missedStepRate = 0 } = this.build;
    this.stepsMoved++;
    this.onLoad?.();
    if (!isFollowed) {
      this.stepsStalled++;
      this.stepsLost++;
    } else if (missedStepRate > 0 && this.#random.chance(missedStepRate)) {
      this.stepsLost++;
    } else if (!this.#turn(direction)) {
      this.#push();
    }
  }

  /** Turns the motor by a step, unless a jam or a hard stop is in the way. */
  #turn(direction: number): boolean {
    const slack = this.#slack + direction;
    const count = this.#count + direction;
    if (slack >= 0 && slack <= (this.build.backlashSteps ?? 0)) this.#slack = slack;
    else if (this.jammedSteps > 0 || count < this.#lowStop || count > this.#highStop) return false;
    else this.#moveTo(count);
    return true;
  }

  /** A step that is blocked. */
  #push(): void {
    if (this.jammedSteps > 0) {
      if (!this.isIced) this.#jammedSteps--;
      this.stepsLost++;
    } else {
      this.stepsAgainstStop++;
      if (this.homeSwitch.isPressed && this.homeSwitch.fault === "dead") this.stepsPastDeadSwitch++;
    }
  }

  /** Turns the motor until it is blocked, by at most `steps`. Returns how far it got. */
  #shift(steps: number): number {
    const direction = Math.sign(steps);
    let moved = 0;
    while (moved !== steps && this.#turn(direction)) moved += direction;
    return moved;
  }

  #moveTo(count: number): void {
    this.#count = count;
    this.#pressSwitches();
    this.onMove?.();
  }

  #pressSwitches(): void {
    const side = this.build.switchSide;
    const { homeSwitch, endSwitch } = this;
    const homeAt = homeSwitch.isPressed ? this.#homeLetsGoAt : this.#homeAt;
    homeSwitch.press((this.#count - homeAt) * side >= 0);
    if (endSwitch === undefined) return;
    const endAt = endSwitch.isPressed ? this.#endLetsGoAt : this.#endAt;
    endSwitch.press((this.#count - endAt) * side <= 0);
  }
}
