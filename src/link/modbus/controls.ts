import type { Order } from "../../control/orders.js";
import { Refusal } from "../../control/refusal.js";
import type { Status } from "../../control/status.js";
import { DEGREE } from "../../math/angle.js";
import { pose } from "../../mount/mount.js";
import type { CommandTable } from "../commands.js";
import type { Device } from "../device.js";
import { type Face, faceAt, poseWith } from "./face.js";
import {
  AUTOMATIC,
  CALIBRATE,
  CONTROLS,
  GLOBAL_CONTROLS,
  MANUAL,
  NO_ANGLE,
  PER_DEGREE,
  STOW,
  TARGET_NUMBER,
  TO_ALARM,
  TO_AZIMUTH,
  TO_MODE,
  UNIT,
} from "./map.js";
import {
  DEVICE_FAILURE,
  DONE,
  ILLEGAL_ADDRESS,
  ILLEGAL_VALUE,
  MAX_UNIT,
  wordAt,
} from "./protocol.js";

function angleAt(bytes: Uint8Array, at: number): number {
  return (wordAt(bytes, at) << 16) | wordAt(bytes, at + 2);
}

function isWithin(angle: number, limitDeg: number): boolean {
  return angle === NO_ANGLE || Math.abs(angle) <= limitDeg * PER_DEGREE;
}

function outcomeOf(act: () => void): number {
  try {
    act();
    return DONE;
  } catch (error) {
    if (error instanceof Refusal) return DEVICE_FAILURE;
    throw error;
  }
}

/** The registers that can be written. Each write is checked, then obeyed, and only then kept. */
export class Controls {
  unit: number;
  /** The manual position, in counts. Until it is written, an angle follows the mount. */
  elevation = NO_ANGLE;
  azimuth = NO_ANGLE;
  /** From 1; 0 is the schedule. */
  targetNumber = 0;
  readonly #device: Device;
  readonly #commands: CommandTable;
  #isCalibrating = false;

  constructor(device: Device, commands: CommandTable, unit: number) {
    this.#device = device;
    this.#commands = commands;
    this.unit = unit;
  }

  modeIn({ mode }: Status): number {
    return mode === "manual" ? MANUAL : this.#isCalibrating ? CALIBRATE : AUTOMATIC;
  }

  tick(): void {
    if (this.#isCalibrating) this.#isCalibrating = this.#device.status().state === "homing";
  }

  /** Takes `count` registers from `bytes` at `at`. Returns DONE or an exception code. */
  write(address: number, count: number, bytes: Uint8Array, at: number): number {
    const end = address + count;
    const word = wordAt(bytes, at);
    if (address === UNIT && count === 1) return this.#setUnit(word);
    if (address === TARGET_NUMBER && count === 1) return this.#setOrders(undefined, word);
    if (address === STOW && count <= 2) {
      return this.#setOrders(word, count > 1 ? wordAt(bytes, at + 2) : undefined);
    }
    const base = address < CONTROLS ? GLOBAL_CONTROLS : CONTROLS;
    const from = address - base;
    const to = end - base;
    // Half an angle, joined to the old other half, would be a position that nobody asked for.
    const splitsAngle = from % 2 === 1 || (to < TO_MODE && to % 2 === 1);
    if (from < 0 || to > TO_ALARM || splitsAngle) return ILLEGAL_ADDRESS;
    const hasAzimuth = from <= TO_AZIMUTH && to > TO_AZIMUTH;
    const isRow = this.#device.pilot?.pointing.travels.length === 1;
    if (isRow && hasAzimuth && count === 2) return ILLEGAL_ADDRESS;
    const elevation = from === 0 ? angleAt(bytes, at) : NO_ANGLE;
    const azimuth = hasAzimuth && !isRow ? angleAt(bytes, at + 2 * (TO_AZIMUTH - from)) : NO_ANGLE;
    const mode = to > TO_MODE ? wordAt(bytes, at + 2 * (TO_MODE - from)) : undefined;
    if (!isWithin(elevation, isRow ? 180 : 90) || !isWithin(azimuth, 360)) return ILLEGAL_VALUE;
    return this.#setControls(
      elevation === NO_ANGLE ? this.elevation : elevation,
      azimuth === NO_ANGLE ? this.azimuth : azimuth,
      mode,
    );
  }

  #setControls(elevation: number, azimuth: number, mode: number | undefined): number {
    const status = this.#device.status();
    let outcome = DONE;
    if (mode === MANUAL || (mode === undefined && status.mode === "manual")) {
      outcome = this.#move({ elevation, azimuth }, status);
    } else if (mode === AUTOMATIC) outcome = this.#automatic(status);
    else if (mode === CALIBRATE) outcome = this.#calibrate(status);
    else if (mode !== undefined) outcome = ILLEGAL_VALUE;
    if (outcome !== DONE) return outcome;
    this.elevation = elevation;
    this.azimuth = azimuth;
    return DONE;
  }

  #move({ elevation, azimuth }: Face, status: Status): number {
    const { pilot } = this.#device;
    if (!pilot) return DEVICE_FAILURE;
    const { pointing, goal } = pilot;
    const near =
      status.mode === "manual" ? goal : pose(status.axis1Deg * DEGREE, status.axis2Deg * DEGREE);
    const now = faceAt(pointing, near.axis1, near.axis2);
    const face = {
      elevation: elevation === NO_ANGLE ? now.elevation : elevation,
      azimuth: azimuth === NO_ANGLE ? now.azimuth : azimuth,
    };
    const to = poseWith(pointing, face, near);
    if (!to) return ILLEGAL_VALUE;
    return this.#order({ kind: "move", axis1Deg: to.axis1 / DEGREE, axis2Deg: to.axis2 / DEGREE });
  }

  /** A master may repeat this for ever: a target or a jog from elsewhere outlasts it. */
  #automatic({ mode }: Status): number {
    if (mode === "track" && !this.#device.isHeld) return DONE;
    return this.#track(this.targetNumber);
  }

  #calibrate({ state, mode }: Status): number {
    const outcome = state === "homing" ? DONE : this.#order({ kind: "home" });
    if (outcome !== DONE) return outcome;
    this.#isCalibrating = true;
    return mode === "track" ? DONE : this.#track(this.targetNumber);
  }

  #setOrders(stow: number | undefined, target: number | undefined): number {
    const { mode } = this.#device.status();
    const targetCount = this.#device.pilot?.pointing.targets.all.length ?? 0;
    if ((stow ?? 0) > 1 || (target ?? 0) > targetCount) return ILLEGAL_VALUE;
    const number = target ?? this.targetNumber;
    const isToTrack = mode === "track" ? target !== undefined : mode === "stow" && stow === 0;
    const outcome =
      stow === 1 ? this.#order({ kind: "stow" }) : isToTrack ? this.#track(number) : DONE;
    if (outcome === DONE) this.targetNumber = number;
    return outcome;
  }

  #track(number: number): number {
    const target = this.#device.pilot?.pointing.targets.all[number - 1]?.name;
    return this.#order({ kind: "track", target });
  }

  #setUnit(unit: number): number {
    if (unit < 1 || unit > MAX_UNIT) return ILLEGAL_VALUE;
    if (unit === this.unit) return DONE;
    const outcome = outcomeOf(() => this.#commands.run(`set links.modbus.unit ${unit}`));
    if (outcome === DONE) this.unit = unit;
    return outcome;
  }

  #order(order: Order): number {
    return outcomeOf(() => this.#device.order(order, "link"));
  }
}
