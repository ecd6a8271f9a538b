import { setImmediate as breathe } from "node:timers/promises";
import { Matrix, pseudoInverse } from "ml-matrix";
import type { Judge } from "../../sim/judge.js";
import type { Machine } from "../../sim/machine.js";
import { plus, separation, unit } from "../../sim/plant/geometry.js";
import { beamDirection, reflectingNormal } from "../../sim/plant/optics.js";
import { TrueSun } from "../../sim/plant/true-sun.js";
import { DAY_MS, judgeFor } from "../../sim/simulate.js";
import { InputError } from "../cli/input-error.js";
import { offsetFrom } from "../serve/spot.js";
import type { RigSession } from "./session.js";
import { adviceFor } from "./status-notes.js";

const HOUR_MS = 3_600_000;
/** Time to start and home, after a long skip. */
const WAKE_MS = 900_000;
const LAST_MS = Date.UTC(2100, 0, 1);
const TRIAL_DEG = 0.5;
const MAX_JOG_DEG = 10;
/** About half a step of the default mechanics. */
const CENTRED_DEG = 0.002;
const MAX_JOGS = 12;

/** From the mark to the beam, or from the Sun to a panel's normal, as seen from the machine. */
export interface Spot {
  readonly rightMrad: number;
  readonly upMrad: number;
  /** From where the face should look to where it does. */
  readonly faceErrorMrad: number;
}

/** What only a simulated rig can do. */
export class Rehearsal {
  readonly #machine: Machine;
  readonly #judge: Judge;
  readonly #moon: TrueSun;
  readonly #session: RigSession;

  constructor(machine: Machine, session: RigSession) {
    this.#machine = machine;
    this.#judge = judgeFor(machine);
    this.#moon = new TrueSun(machine.settings.site, "moon");
    this.#session = session;
  }

  get nowMs(): number {
    return this.#machine.board.time.nowMs;
  }

  /** From the plant's own sky and geometry. Undefined while there is no light or no mark. */
  spot(): Spot | undefined {
    const { settings, processor } = this.#machine;
    const { normal, sun, timeMs } = this.#judge.rowFor(this.#machine.runUntil(this.nowMs));
    // The row's light and target follow the config, but the console may have changed both.
    const isMoonlit = sun[2] <= 0 && processor.firmware?.settings.get("aim.source") === "moon";
    const light = isMoonlit ? this.#moon.apparentAt(timeMs) : sun;
    const isHeliostat = settings.aim.kind === "heliostat";
    const chosen = settings.aim.targets.find(({ name }) => name === this.#machine.status.target);
    const place = isHeliostat ? (chosen?.enuM ?? this.#judge.targetAt(timeMs)) : undefined;
    if (light[2] <= 0 || (isHeliostat && !place)) return undefined;
    const facing = settings.mount.kind === "single-axis" ? this.#judge.rowNormal(light) : light;
    const mark = place ? unit(plus(place, normal, -settings.aim.mirrorOffsetM)) : facing;
    const ray = place ? beamDirection(light, normal) : normal;
    const wanted = place ? reflectingNormal(light, place, settings.aim.mirrorOffsetM) : facing;
    return { ...offsetFrom(mark, ray), faceErrorMrad: 1000 * separation(normal, wanted) };
  }

  /** The machine is switched off for a skip of over a day, which makes that quick. */
  async skipTo(unixMs: number): Promise<void> {
    if (!(unixMs >= this.nowMs && unixMs < LAST_MS)) {
      throw new InputError("a skip must go forward, and end before 2100.");
    }
    const offMs = unixMs - this.nowMs - WAKE_MS;
    if (offMs > DAY_MS) this.#machine.inject({ kind: "power-cut", forS: offMs / 1000 });
    const wakeMs = offMs > DAY_MS ? this.nowMs + offMs : 0;
    while (this.nowMs < unixMs) {
      const strideEndMs = Math.max(this.nowMs + HOUR_MS, Math.min(wakeMs, this.nowMs + 9 * DAY_MS));
      this.#machine.runUntil(Math.min(unixMs, strideEndMs));
      await breathe();
    }
    await this.#session.settle();
  }

  async cyclePower(): Promise<void> {
    this.#machine.inject({ kind: "power-cut", forS: 5 });
    await this.#session.pause(10_000);
    await this.#session.settle();
  }

  /** Jogs the spot onto the mark as a person would: by trying each axis, and watching. */
  async centre(): Promise<void> {
    let spot = await this.#look();
    const slopes = Matrix.zeros(2, 2);
    for (let jogs = 0; jogs < MAX_JOGS; jogs++) {
      // Near the mark, the slopes that were last measured still hold.
      if (jogs === 0 || Math.hypot(...spot) > 20) spot = await this.#tryAxes(spot, slopes);
      const byDeg = pseudoInverse(slopes, 1e-6).mmul(Matrix.columnVector(spot)).neg().to1DArray();
      const sizeDeg = Math.max(...byDeg.map(Math.abs));
      if (sizeDeg < CENTRED_DEG) return;
      const part = Math.min(1, MAX_JOG_DEG / sizeDeg);
      await this.#session.jog(part * byDeg[0], part * byDeg[1]);
      spot = await this.#look();
    }
  }

  /** Fills `slopes` with mrad of spot for each degree of axis, and returns where the spot ends. */
  async #tryAxes(spot: number[], slopes: Matrix): Promise<number[]> {
    const { axis1Deg, axis2Deg } = await this.#session.status();
    for (const [axis, { minDeg, maxDeg }] of this.#judge.travels.entries()) {
      const trialDeg = [axis1Deg, axis2Deg][axis] < (minDeg + maxDeg) / 2 ? TRIAL_DEG : -TRIAL_DEG;
      await this.#session.jog(axis === 0 ? trialDeg : 0, axis === 1 ? trialDeg : 0);
      const moved = await this.#look();
      slopes.setColumn(axis, [(moved[0] - spot[0]) / trialDeg, (moved[1] - spot[1]) / trialDeg]);
      spot = moved;
    }
    return spot;
  }

  async #look(): Promise<number[]> {
    const status = await this.#session.settle();
    const { state, reason } = status;
    const advice = adviceFor(status);
    if (advice) throw new InputError(`the mount waits: ${reason}. ${advice}`);
    const spot = this.spot();
    if (spot) return [spot.rightMrad, spot.upMrad];
    throw new InputError(`there is no spot to see (${state}: ${reason}). Skip ahead.`);
  }
}
