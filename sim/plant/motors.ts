import type { FourWirePins, StepDirPins } from "../../hal/drivers/board.js";
import { FLOATING, type Pin, type Pins } from "../board/pins.js";

/** A motor with its driver. It calls `turn` with +1 or −1 for each step of its rotor. */
export interface PlantMotor {
  readonly isPowered: boolean;
  /** Steps that were asked for in a way that the hardware cannot follow. */
  readonly badSteps: number;
}

type Turn = (direction: number) => void;

function floatingPin(pins: Pins, gpio: number): Pin {
  const pin = pins.at(gpio);
  if (!pin.isOpen) pin.drive(FLOATING);
  return pin;
}

/** What a DRV8825 needs between a change of DIR and a step. */
const DIRECTION_SETUP_MS = 0.00065;

/** A step too soon after a change of DIR goes the old way. */
class StepDirModule implements PlantMotor {
  badSteps = 0;
  readonly #enable: Pin;

  constructor(wiring: StepDirPins, pins: Pins, turn: Turn) {
    const enable = floatingPin(pins, wiring.enable);
    const direction = floatingPin(pins, wiring.direction);
    let changedMs = -Infinity;
    this.#enable = enable;
    direction.watch(() => (changedMs = pins.time.exactMs));
    floatingPin(pins, wiring.step).watch((level) => {
      if (level !== 1 || enable.level !== 0) return;
      const isSettled = pins.time.exactMs - changedMs >= DIRECTION_SETUP_MS;
      if (!isSettled) this.badSteps++;
      turn((direction.level === 1) === isSettled ? 1 : -1);
    });
  }

  get isPowered(): boolean {
    return this.#enable.level === 0;
  }
}

/** Four coils a quarter of an electrical turn apart. The rotor lines up with their field. */
class UnipolarMotor implements PlantMotor {
  badSteps = 0;
  readonly #coils: readonly Pin[];
  readonly #turn: Turn;
  /** In half steps, eight to the electrical turn. */
  #rotor = 0;

  constructor({ coils }: FourWirePins, pins: Pins, turn: Turn) {
    this.#coils = coils.map((gpio) => floatingPin(pins, gpio));
    this.#turn = turn;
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
      return;
    }
    const field = Math.round((4 * Math.atan2(b - d, a - c)) / Math.PI) & 7;
    const lead = ((field - this.#rotor + 4) & 7) - 4;
    this.#rotor = field;
    for (let i = 0; i < Math.abs(lead); i++) this.#turn(Math.sign(lead));
  }
}

export function motorOn(wiring: StepDirPins | FourWirePins, pins: Pins, turn: Turn): PlantMotor {
  return wiring.kind === "step-dir"
    ? new StepDirModule(wiring, pins, turn)
    : new UnipolarMotor(wiring, pins, turn);
}
