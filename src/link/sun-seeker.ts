import type { SunSensor } from "../../hal/ports.js";
import type { Controller } from "../control/controller.js";
import { Refusal } from "../control/refusal.js";
import { DEGREE } from "../math/angle.js";
import type { SunSensorSettings } from "../settings/sun-sensor.js";

const RETRY_S = 300;
const SETTLE_S = 2;
/** A quadrant this bright may be clipped. */
const GLARE_LEVEL = 0.98;
/** The light must stay within this share of its first reading. */
const STEADY = 0.15;
/** Direct light moves the balance by more than this for a trial move; a bright sky does not. */
const MIN_RESPONSE = 0.01;
const CENTRED_DEG = 0.02;
const MAX_READINGS = 10;

/** Takes the corrections, in degrees, that would centre the sensor exactly. May throw Refusal. */
export type Shoot = (axis1Deg: number, axis2Deg: number) => void;

/**
 * Takes shots unattended, as a person would: it jogs until the sensor is centred. A trial move of
 * each axis comes first, so the sensor's gain, its turn and its place (face or beam) need no setting.
 */
export class SunSeeker {
  readonly #sensor: SunSensor;
  readonly #settings: SunSensorSettings;
  readonly #controller: Controller;
  readonly #target: string | null;
  readonly #shoot: Shoot;
  readonly #levels = new Float32Array(4);
  /** The balance, x then y, on the track and after each trial move. */
  readonly #trials = new Float32Array(6);
  #firstLevel = 0;
  #readings = 0;
  #waitS = RETRY_S;

  constructor(
    sensor: SunSensor,
    settings: SunSensorSettings,
    controller: Controller,
    target: string | null,
    shoot: Shoot,
  ) {
    this.#sensor = sensor;
    this.#settings = settings;
    this.#controller = controller;
    this.#target = target;
    this.#shoot = shoot;
  }

  /** Call once a second, before the controller moves on. */
  tick(): void {
    const { supervisor } = this.#controller;
    if (this.#readings > 0 && !supervisor?.isOnTrack) this.#end(RETRY_S);
    if (--this.#waitS > 0 || supervisor?.mechanism.isMoving) return;
    try {
      if (!this.#advance()) this.#end(RETRY_S);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#end(RETRY_S);
    }
  }

  /** The owner is at work: keeps out of the way for a while. */
  standAside(): void {
    this.#end(60 * this.#settings.everyMin);
  }

  /** False if this attempt has failed. */
  #advance(): boolean {
    const { reasonCode, target } = this.#controller.status();
    const isAimed = (reasonCode === "on-sun" || reasonCode === "jogged") && target === this.#target;
    const levels = this.#levels;
    if (!isAimed || !this.#sensor.read(levels)) return false;
    const [a, b, c, d] = [levels[0], levels[1], levels[2], levels[3]];
    const sum = a + b + c + d;
    const { minLevel, probeDeg } = this.#settings;
    const reading = this.#readings++;
    if (reading === 0) this.#firstLevel = sum;
    if (sum < 4 * minLevel || Math.max(a, b, c, d) > GLARE_LEVEL) return false;
    if (Math.abs(sum / this.#firstLevel - 1) > STEADY || reading >= MAX_READINGS) return false;
    const x = (a + d - b - c) / sum;
    const y = (a + b - c - d) / sum;
    if (reading < 3) this.#trials.set([x, y], 2 * reading);
    if (reading < 2) this.#probe(reading === 0 ? probeDeg : 0, reading === 0 ? 0 : probeDeg);
    return reading < 2 || this.#centre(x, y);
  }

  /** One step of Newton's method, with the slopes that the trial moves gave. */
  #centre(x: number, y: number): boolean {
    const { probeDeg, maxOffsetDeg, everyMin } = this.#settings;
    const trials = this.#trials;
    const [x1, y1] = [trials[2] - trials[0], trials[3] - trials[1]];
    const [x2, y2] = [trials[4] - trials[0], trials[5] - trials[1]];
    const determinant = x1 * y2 - x2 * y1;
    if (Math.abs(determinant) < MIN_RESPONSE * MIN_RESPONSE) return false;
    const by1Deg = (probeDeg * (x2 * y - y2 * x)) / determinant;
    const by2Deg = (probeDeg * (y1 * x - x1 * y)) / determinant;
    const offset = this.#controller.supervisor?.probe;
    const to1Deg = (offset?.axis1 ?? 0) / DEGREE + by1Deg;
    const to2Deg = (offset?.axis2 ?? 0) / DEGREE + by2Deg;
    if (Math.max(Math.abs(to1Deg), Math.abs(to2Deg)) > maxOffsetDeg) return false;
    if (Math.max(Math.abs(by1Deg), Math.abs(by2Deg)) > CENTRED_DEG) this.#probe(to1Deg, to2Deg);
    else {
      this.#shoot(by1Deg, by2Deg);
      this.#end(60 * everyMin);
    }
    return true;
  }

  #probe(axis1Deg: number, axis2Deg: number): void {
    this.#controller.order({ kind: "probe", axis1Deg, axis2Deg }, "sensor");
    this.#waitS = Math.max(this.#waitS, SETTLE_S);
  }

  #end(waitS: number): void {
    // The controller drops the offset by itself whenever the mount leaves the track.
    if (this.#controller.supervisor?.probe) this.#probe(0, 0);
    this.#readings = 0;
    this.#waitS = waitS;
  }
}
