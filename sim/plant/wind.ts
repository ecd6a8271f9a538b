import type { Pin } from "../board/pins.js";
import type { VirtualTime } from "../board/virtual-time.js";
import { Anemometer } from "./anemometer.js";
import type { PlantAxis } from "./plant-axis.js";
import { PlantSwitch } from "./switch.js";

export interface WindSensorBuild {
  readonly sensor: "none" | "anemometer" | "normally-open" | "normally-closed";
  readonly mpsPerHz: number;
  /** Where a contact trips. */
  readonly stowAboveMps: number;
}

/** A seized sensor reports still air. A cut wire is open, which a normally closed contact gives for wind. */
export type WindSensorFault = "none" | "seized" | "cut-wire";

/** Enough to keep an anemometer turning. */
export const BREEZE_MPS = 1;
/** Above this, wind turns an axis that nothing holds. */
const CREEP_ABOVE_MPS = 8;
const CREEP_DEG_PER_S_PER_MPS = 0.002;

/** The wind, its sensor, and its push on the axes. */
export class Wind {
  readonly #time: VirtualTime;
  readonly #build: WindSensorBuild;
  readonly #axes: readonly PlantAxis[];
  readonly #anemometer: Anemometer | undefined;
  readonly #contact: PlantSwitch | undefined;
  #mps = BREEZE_MPS;
  readonly #listeners: ((mps: number) => void)[] = [];
  #sensorFault: WindSensorFault = "none";
  #pushing: object | undefined;

  constructor(
    time: VirtualTime,
    build: WindSensorBuild,
    pin: Pin | undefined,
    axes: readonly PlantAxis[],
  ) {
    this.#time = time;
    this.#build = build;
    this.#axes = axes;
    if (build.sensor === "anemometer") this.#anemometer = pin && new Anemometer(time, pin);
    else if (build.sensor !== "none" && pin) {
      this.#contact = new PlantSwitch(pin, build.sensor === "normally-open");
    }
    this.#blow();
  }

  /** The true wind now, whatever the sensor says. */
  get mps(): number {
    return this.#mps;
  }

  set mps(mps: number) {
    if (mps === this.#mps) return;
    this.#mps = mps;
    this.#blow();
    for (const listener of this.#listeners) listener(mps);
  }

  /** Calls `listener` after every change of the true wind. */
  watch(listener: (mps: number) => void): void {
    this.#listeners.push(listener);
  }

  get isSensorDead(): boolean {
    return this.#sensorFault !== "none";
  }

  get sensorFault(): WindSensorFault {
    return this.#sensorFault;
  }

  set sensorFault(fault: WindSensorFault) {
    this.#sensorFault = fault;
    this.#blow();
  }

  #blow(): void {
    const time = this.#time;
    const sensedMps = this.isSensorDead ? 0 : this.#mps;
    const { sensor, stowAboveMps } = this.#build;
    const isCut = this.#sensorFault === "cut-wire";
    this.#contact?.press(isCut ? sensor === "normally-closed" : sensedMps > stowAboveMps);
    this.#anemometer?.spin(sensedMps / this.#build.mpsPerHz);
    if (this.#mps > CREEP_ABOVE_MPS) this.#pushing ??= time.inWorld(() => this.#push(), 1000, 1000);
    else if (this.#pushing) {
      time.clear(this.#pushing);
      this.#pushing = undefined;
    }
  }

  /** One second's worth. */
  #push(): void {
    const deg = (CREEP_ABOVE_MPS - this.#mps) * CREEP_DEG_PER_S_PER_MPS;
    for (const axis of this.#axes) axis.creep(deg);
  }
}
