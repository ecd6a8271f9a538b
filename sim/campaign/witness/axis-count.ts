import type { AxisDesign } from "../../plant/design.js";
import type { PlantAxis } from "../../plant/plant-axis.js";
import type { SwitchFault } from "../../plant/switch.js";
import type { AxisLimits } from "./limits.js";
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "./spell.js";

/** The keep-out margin covers this much error of the face. */
export const HARMLESS_LOSS_DEG = 0.25;
/** A homing backs off its switch by a few dozen steps, and pauses for a tick between its moves. */
const BACK_OFF_STEPS = 150;
const PAUSE_MS = 4 * SECOND_MS;

/** The wait for the next try at homing, when the first may have failed this long ago. */
export function retryWaitMs(failingForMs: number): number {
  if (failingForMs < 10 * MINUTE_MS) return 10 * MINUTE_MS;
  return failingForMs < 70 * MINUTE_MS ? HOUR_MS : 6 * HOUR_MS;
}

/** What can be known of one axis's position from the steps that were sent and the switch's clicks. */
export class AxisCount {
  /** Something has happened after which it may home. */
  mayHome = true;
  /** Its count cannot be right but by chance, and that can be known. */
  mustHome = true;
  /** It may go by a count that was stored for it alone, though that could have slipped. */
  mayBeAssumed = false;
  homedMs = -Infinity;
  steppedMs = -Infinity;
  /** When a fault first and last stood in the way of a homing; Infinity and −Infinity for none. */
  failingFromMs = Infinity;
  failingToMs = -Infinity;
  /** Called when the axis has homed, and when its count has come into doubt by itself. */
  onChange: (hasHomed: boolean) => void = () => {};
  readonly #axis: PlantAxis;
  readonly #design: AxisDesign;
  readonly #limits: AxisLimits;
  #lostAtHoming = 0;
  #lost = 0;
  /** How far from its place a faulty switch may have ended a homing. */
  #falseZeroDeg = 0;
  #fault: SwitchFault = "none";
  #isPressed: boolean;
  #isEndPressed = false;
  /** Steps since the switch let go, in one unbroken run. */
  #stepsOffSwitch = Infinity;
  /** The steps sent since the homing, less the backlash: positive is past the switch. */
  #count = 0;
  #slack = 0;

  constructor(axis: PlantAxis, design: AxisDesign, limits: AxisLimits) {
    this.#axis = axis;
    this.#design = design;
    this.#limits = limits;
    this.#isPressed = axis.homeSwitch.isPressed;
  }

  /** What it has lost since it homed. No open-loop firmware can know of that. */
  get lostDeg(): number {
    const { stepsLost, stepsAgainstStop } = this.#axis;
    const steps = stepsLost + stepsAgainstStop - this.#lostAtHoming;
    return steps * this.#limits.stepDeg + this.#falseZeroDeg;
  }

  get isOnSwitch(): boolean {
    return this.#isPressed;
  }

  get isFailing(): boolean {
    return this.failingToMs > -Infinity;
  }

  doubt(isSure: boolean): void {
    this.mayHome = true;
    this.mustHome ||= isSure;
    this.mayBeAssumed &&= !isSure;
    this.#stepsOffSwitch = Infinity;
  }

  forgetFailure(): void {
    [this.failingFromMs, this.failingToMs] = [Infinity, -Infinity];
  }

  update(nowMs: number): void {
    const { homeSwitch, endSwitch, jammedSteps } = this.#axis;
    const isStuck = homeSwitch.fault === "stuck" || endSwitch?.fault === "stuck";
    const isBroken = jammedSteps > 0 || homeSwitch.fault === "dead";
    if (isStuck || (isBroken && this.isFailing)) this.#fail(nowMs);
    if (homeSwitch.fault !== this.#fault) this.#flicker(nowMs);
    // Wind may have turned it onto a switch, or off one.
    this.#isPressed = homeSwitch.isPressed;
  }

  step(direction: number, nowMs: number): void {
    const { homeSwitch, endSwitch, stepsLost, jammedSteps } = this.#axis;
    if (nowMs - this.steppedMs > PAUSE_MS)
      this.#stepsOffSwitch = this.#isLeaving(direction) ? 0 : Infinity;
    this.steppedMs = nowMs;
    this.#stepsOffSwitch++;
    this.#countStep(direction * this.#design.homeSide, nowMs);
    if (stepsLost !== this.#lost && jammedSteps > 0 && this.mayHome) this.#fail(nowMs);
    this.#lost = stepsLost;
    const { isPressed } = homeSwitch;
    if (isPressed && homeSwitch.fault === "dead" && this.mayHome) this.#fail(nowMs);
    if (isPressed !== this.#isPressed && homeSwitch.fault === "none") this.#click(isPressed, nowMs);
    this.#isPressed = isPressed;
    const isEndPressed = endSwitch?.isPressed === true;
    if (isEndPressed && !this.#isEndPressed) this.#meetSwitch();
    this.#isEndPressed = isEndPressed;
  }

  /** The first step may let the switch go; or, from a rotor's detent, press it for no longer. */
  #isLeaving(direction: number): boolean {
    const { homeDeg, homeSide } = this.#design;
    const { angleDeg, build } = this.#axis;
    const edgesDeg = [homeDeg, homeDeg - homeSide * (build.hysteresisDeg ?? 0)];
    const isAtEdge = edgesDeg.some((deg) => Math.abs(angleDeg - deg) < this.#limits.countDeg);
    return direction !== homeSide && isAtEdge;
  }

  /** A fault that trips the switch in the last approach cannot be told from the real click. */
  #flicker(nowMs: number): void {
    const { homeSwitch, angleDeg, build } = this.#axis;
    const { homeDeg, overtravelDeg } = this.#design;
    const hasTripped = homeSwitch.isPressed ? this.#fault === "dead" : homeSwitch.fault === "stuck";
    const offDeg = Math.abs(angleDeg - homeDeg);
    this.#fault = homeSwitch.fault;
    const isNear = offDeg < overtravelDeg + (build.hysteresisDeg ?? 0) + 1;
    if (!hasTripped || !isNear || !this.mayHome || nowMs - this.steppedMs > PAUSE_MS) return;
    this.#falseZeroDeg = offDeg + BACK_OFF_STEPS * this.#limits.stepDeg;
    this.#count = this.#slack = 0;
    this.mustHome = false;
  }

  #countStep(towardsSwitch: number, nowMs: number): void {
    const slack = this.#slack + towardsSwitch;
    if (slack <= 0 && slack >= -this.#design.backlashSteps) this.#slack = slack;
    else this.#count += towardsSwitch;
    if (this.mustHome || this.#count < this.#limits.overtravelSteps - 2) return;
    // The steps have run through all the room behind where the switch should be.
    this.mustHome = true;
    this.#fail(nowMs);
  }

  #click(isPressed: boolean, nowMs: number): void {
    const { hysteresisSteps, overtravelSteps } = this.#limits;
    const mostSteps =
      hysteresisSteps +
      2 * overtravelSteps +
      BACK_OFF_STEPS +
      2 * (this.#axis.build.backlashSteps ?? 0);
    if (!isPressed) this.#stepsOffSwitch = 0;
    else if (this.#stepsOffSwitch > mostSteps) this.#meetSwitch();
    else {
      this.#lostAtHoming = this.#axis.stepsLost + this.#axis.stepsAgainstStop;
      this.#count = this.#slack = this.#falseZeroDeg = 0;
      this.mayHome = this.mustHome = this.mayBeAssumed = false;
      this.homedMs = nowMs;
      this.forgetFailure();
      this.update(nowMs);
      this.onChange(true);
    }
  }

  /** After lost steps a switch comes where it should not. */
  #meetSwitch(): void {
    if (this.mayHome || this.lostDeg <= HARMLESS_LOSS_DEG) return;
    this.mayHome = true;
    this.onChange(false);
  }

  #fail(nowMs: number): void {
    const isNews = !this.isFailing;
    this.mayHome = true;
    this.failingFromMs = Math.min(this.failingFromMs, nowMs);
    this.failingToMs = nowMs;
    if (isNews) this.onChange(false);
  }
}
