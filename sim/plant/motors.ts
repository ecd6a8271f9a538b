import type { FourWirePins, StepDirPins } from "../../hal/drivers/board.js";
import { FLOATING, type Pin, type Pins } from "../board/pins.js";

/** A motor with its driver. */
export interface PlantMotor {
  readonly isPowered: boolean;
  /** Steps that were asked for in a way that the hardware cannot follow. */
  readonly badSteps: number;
}

/** What a motor turns. Directions are +1 or −1, and steps have their sign. */
export interface Load {
  /** One of a run of steps, whose timing the rotor must be able to follow. */
  step(direction: number): void;
  /** One step of a jump to a new field, which the rotor takes in its own time. */
  jump(direction: number): void;
  /** The rotor moves with no step asked. Returns how far it got. */
  shift(steps: number): number;
  /** The rotor has come to rest this far from where the steps say that it is. */
  lose(steps: number): void;
}

/** From `from` to the nearest place that is `to` or whole periods from it. */
function shortestWay(from: number, to: number, period: number): number {
  return to - from - period * Math.round((to - from) / period);
}

function floatingPin(pins: Pins, gpio: number): Pin {
  const pin = pins.at(gpio);
  if (!pin.isOpen) pin.drive(FLOATING);
  return pin;
}

/** What a DRV8825 needs between a change of DIR and a step. */
const DIRECTION_SETUP_MS = 0.00065;

/**
 * A step too soon after a change of DIR goes the old way. The driver keeps its phase while it is
 * disabled, and starts from its home phase, a full step, after it has lost its supply.
 */
class StepDirModule implements PlantMotor {
  badSteps = 0;
  readonly #enable: Pin;
  /** In steps from the home phase. */
  #phase = 0;
  /** While unpowered: the phase at which the rotor lies, and how far it fell to get there. */
  #rotor = 0;
  #fallen = 0;

  constructor(wiring: StepDirPins, pins: Pins, load: Load, microsteps: number) {
    const enable = floatingPin(pins, wiring.enable);
    const direction = floatingPin(pins, wiring.direction);
    let changedMs = -Infinity;
    this.#enable = enable;
    direction.watch(() => (changedMs = pins.time.exactMs));
    floatingPin(pins, wiring.step).watch((level) => {
      if (level !== 1 || enable.level !== 0) return;
      const isSettled = pins.time.exactMs - changedMs >= DIRECTION_SETUP_MS;
      if (!isSettled) this.badSteps++;
      const way = (direction.level === 1) === isSettled ? 1 : -1;
      this.#phase += way;
      load.step(way);
    });
    if (microsteps > 1) this.#addDetent(pins.supply, load, microsteps);
  }

  get isPowered(): boolean {
    return this.#enable.level === 0;
  }

  #addDetent(supply: Pin, load: Load, microsteps: number): void {
    let wasPowered = this.isPowered;
    this.#enable.watch(() => {
      if (this.isPowered === wasPowered) return;
      wasPowered = this.isPowered;
      if (wasPowered) {
        // The field repeats every four full steps.
        const pulled = load.shift(shortestWay(this.#rotor, this.#phase, 4 * microsteps));
        load.lose(this.#fallen + pulled);
      } else {
        this.#fallen = load.shift(shortestWay(this.#phase, 0, microsteps));
        this.#rotor = this.#phase + this.#fallen;
      }
    });
    supply.watch((level) => {
      if (level === 1) this.#phase = 0;
    });
  }
}

/** Four coils a quarter of an electrical turn apart. The rotor lines up with their field. */
class UnipolarMotor implements PlantMotor {
  badSteps = 0;
  readonly #coils: readonly Pin[];
  readonly #load: Load;
  readonly #hasDetent: boolean;
  /** In half steps, eight to the electrical turn. */
  #rotor: number;
  /** How far it fell from there when its power went. Undefined while it has power. */
  #fallen: number | undefined = 0;

  constructor({ coils }: FourWirePins, pins: Pins, load: Load, hasDetent: boolean, rotor: number) {
    this.#rotor = rotor;
    this.#coils = coils.map((gpio) => floatingPin(pins, gpio));
    this.#load = load;
    this.#hasDetent = hasDetent;
    // The rotor is too slow to follow the patterns between the writes of one callback.
    const settle = (): void => this.#settle();
    for (const coil of this.#coils) coil.watch(() => pins.time.afterCallback(settle));
  }

  get isPowered(): boolean {
    return this.#coils.some((coil) => coil.level === 1);
  }

  #settle(): void {
    const [a, b, c, d] = this.#coils.map((coil) => (coil.level === 1 ? 1 : 0));
    if (a === c && b === d) {
      if (a + b > 0) this.badSteps++;
      else this.#fallen ??= this.#load.shift(this.#hasDetent ? -(this.#rotor & 1) : 0);
      return;
    }
    const field = Math.round((4 * Math.atan2(b - d, a - c)) / Math.PI) & 7;
    const lead = ((field - this.#rotor + 4) & 7) - 4;
    this.#rotor = field;
    const fallen = this.#fallen;
    this.#fallen = undefined;
    if (fallen === undefined && Math.abs(lead) === 1) return this.#load.step(lead);
    if (fallen) this.#load.lose(fallen + this.#load.shift(-fallen));
    for (let i = 0; i < Math.abs(lead); i++) this.#load.jump(Math.sign(lead));
  }
}

export function motorOn(
  wiring: StepDirPins | FourWirePins,
  pins: Pins,
  load: Load,
  microsteps: number,
  startPhase = 0,
): PlantMotor {
  return wiring.kind === "step-dir"
    ? new StepDirModule(wiring, pins, load, microsteps)
    : new UnipolarMotor(wiring, pins, load, microsteps > 1, startPhase);
}
