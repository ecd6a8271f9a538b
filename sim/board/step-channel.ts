/** hal/esp32/logic/step-generator.c, line for line: its comments give the reasons. Times are µs. */
import { NO_PIN, type StepWiring } from "../../hal/drivers/step-wiring.js";
import type { StepDrive, StepGenerator, StepInput, StepTiming } from "../../hal/ports.js";
import type { StepTrigger, StepTrip } from "../../hal/ports.js";

const WAKE_US = 5000;
const CONFIRM_US = 30;
const EARLY_US = 6;
const MAX_CATCH_UP_US = 50;
const FAST_INTERVAL = 500 * 256;
const HALF_STEPS = 0x98c46231;
const INPUTS: readonly StepInput[] = ["home", "end", "stop"];
const NO_INPUT = -1;
const STOP = 2;

type Action = "nothing" | "ended pulse" | "stepped" | "turned";

export interface StepPlatform {
  readPin(pin: number): boolean;
  writePin(pin: number, level: boolean): void;
  nowUs(): number;
  /** Asks for one call of `StepTimer.run`, in place of any that is pending. */
  wakeAt(timeUs: number): void;
}

/** The timer interrupt that all motors share. */
export class StepTimer {
  readonly channels: StepChannel[] = [];
  readonly platform: StepPlatform;

  constructor(platform: StepPlatform) {
    this.platform = platform;
  }

  run(): void {
    const { channels, platform } = this;
    const nowUs = platform.nowUs();
    let hasActed = false;
    for (let i = 0; i < channels.length; i++) if (channels[i].act(nowUs)) hasActed = true;
    const afterUs = hasActed ? platform.nowUs() : nowUs;
    let wakeUs = Infinity;
    for (let i = 0; i < channels.length; i++) {
      wakeUs = Math.min(wakeUs, channels[i].followUp(afterUs));
    }
    if (wakeUs < Infinity) platform.wakeAt(wakeUs);
  }
}

export class StepChannel implements StepGenerator {
  count = 0;
  direction = 1;
  slack = 0;
  phase = 0;
  isMoving = false;
  readonly maxStepsPerSecond: number;
  readonly #timer: StepTimer;
  readonly #platform: StepPlatform;
  readonly #wiring: StepWiring;
  readonly #triggers: (StepTrigger | undefined)[] = [undefined, undefined, undefined];
  #drive: StepDrive = { acceleration: 0, backlashSteps: 0, isReversed: false, holdsAtRest: false };
  #target = 0;
  #ramp = 0;
  #topRamp = 0;
  #topSpeed = 0;
  #carry = 0;
  #isPowered = false;
  #isPulseHigh = false;
  #isConfirming = false;
  #action: Action = "nothing";
  #dueUs = 0;
  #readyUs = 0;
  #tripped = NO_INPUT;
  #tripCount = 0;
  #hasStepped = false;
  #firstStepUs = 0;
  #lastStepUs = 0;
  #worstLateUs = 0;

  constructor(timer: StepTimer, wiring: StepWiring) {
    this.#timer = timer;
    this.#platform = timer.platform;
    this.#wiring = wiring;
    this.maxStepsPerSecond = wiring.maxStepsPerSecond;
    timer.channels.push(this);
    this.#setPowered(false);
    this.#write(wiring.step, false);
    this.#face(1);
  }

  configure(drive: StepDrive): void {
    this.halt();
    this.#drive = drive;
    this.#worstLateUs = 0;
    this.setPosition(0, 1, 0, this.phase);
    this.#setPowered(drive.holdsAtRest);
  }

  setPosition(count: number, direction: number, slack: number, phase: number): void {
    if (this.isMoving) return;
    this.count = count | 0;
    this.slack = slack | 0;
    this.phase = phase & 7;
    this.#face(direction);
  }

  moveTo(count: number, stepsPerSecond: number): void {
    const { acceleration } = this.#drive;
    const speed = stepsPerSecond | 0;
    if (this.#tripped !== NO_INPUT || acceleration === 0 || speed === 0) return;
    this.#target = count | 0;
    this.#topSpeed = speed;
    this.#topRamp = Math.floor((speed * speed - 1) / (2 * acceleration));
    if (this.isMoving || this.#target === this.count) return;
    this.#setPowered(true);
    this.#dueUs = this.#platform.nowUs() + WAKE_US;
    if (!this.#isPulseHigh) this.#readyUs = this.#dueUs;
    this.#carry = 0;
    this.#hasStepped = false;
    this.isMoving = true;
    this.#timer.run();
  }

  brake(): void {
    this.#target = this.count + Math.max(0, this.#ramp - this.slack) * this.direction;
  }

  halt(): void {
    if (!this.isMoving) return;
    this.#ramp = 0;
    this.#isConfirming = false;
    this.isMoving = false;
    this.#setPowered(this.#drive.holdsAtRest);
  }

  setHolding(holdsAtRest: boolean): void {
    this.#drive = { ...this.#drive, holdsAtRest };
    if (!this.isMoving) this.#setPowered(holdsAtRest);
  }

  powerOff(): void {
    this.setHolding(false);
    this.halt();
  }

  stopOn(input: StepInput, trigger: StepTrigger | undefined): void {
    this.#triggers[INPUTS.indexOf(input)] = trigger;
  }

  takeTrip(): StepTrip | undefined {
    if (this.isMoving || this.#tripped === NO_INPUT) return undefined;
    const input = INPUTS[this.#tripped];
    this.#tripped = NO_INPUT;
    return { input, count: this.#tripCount };
  }

  timing(): StepTiming {
    return { worstLateUs: this.#worstLateUs, moveUs: this.#lastStepUs - this.#firstStepUs };
  }

  /** For the timer: changes the pins. True if it did. */
  act(nowUs: number): boolean {
    this.#action = nowUs < this.#readyUs ? "nothing" : this.#changePins(nowUs);
    return this.#action !== "nothing";
  }

  /** For the timer, after `act`: returns when it is next needed, or Infinity. */
  followUp(afterUs: number): number {
    const action = this.#action;
    const { pulseUs, directionSetupUs } = this.#wiring;
    if (action === "turned") this.#dueUs = this.#readyUs = afterUs + 1 + directionSetupUs;
    else if (action !== "nothing") this.#readyUs = afterUs + 1 + pulseUs;
    if (action === "stepped") {
      if (!this.#hasStepped) this.#firstStepUs = afterUs;
      this.#hasStepped = true;
      this.#lastStepUs = afterUs;
      this.#countStep();
      this.#scheduleStep(afterUs);
    }
    if (this.#isPulseHigh) return this.#readyUs;
    return this.isMoving ? Math.max(this.#dueUs, this.#readyUs) : Infinity;
  }

  #changePins(nowUs: number): Action {
    if (this.#isPulseHigh) {
      this.#isPulseHigh = false;
      this.#write(this.#wiring.step, false);
      return "ended pulse";
    }
    if (!this.isMoving || nowUs + EARLY_US < this.#dueUs) return "nothing";
    if (this.#ramp === 0 && this.#stepsAhead(this.#target) <= 0) return this.#turnOrRest();
    if (!this.#mayStep(nowUs)) return "nothing";
    if (this.#wiring.coils[0] === NO_PIN) {
      this.#isPulseHigh = true;
      this.#write(this.#wiring.step, true);
    } else {
      this.phase = (this.phase + (this.#isForward() ? 1 : 7)) & 7;
      this.#writeCoils();
    }
    return "stepped";
  }

  #turnOrRest(): Action {
    if (this.#target === this.count) {
      this.halt();
      return "nothing";
    }
    this.#face(-this.direction);
    this.#isConfirming = false;
    this.slack = this.#drive.backlashSteps - this.slack;
    return "turned";
  }

  #mayStep(nowUs: number): boolean {
    const input = this.#findTrip();
    const isConfirmed = this.#isConfirming;
    this.#isConfirming = input !== NO_INPUT && !isConfirmed;
    if (input === NO_INPUT) return true;
    if (!isConfirmed) this.#dueUs = this.#readyUs = nowUs + CONFIRM_US;
    else if (input !== STOP) this.#trip(input);
    else for (const each of this.#timer.channels) if (each.#triggers[STOP]) each.#trip(STOP);
    return false;
  }

  #findTrip(): number {
    for (let input = STOP; input > this.#tripped; input--) {
      const trigger = this.#triggers[input];
      const pin = this.#wiring.inputs[input];
      if (!trigger || pin === NO_PIN || this.#platform.readPin(pin) === trigger.whenClosed)
        continue;
      if (trigger.direction === 0) return input;
      if (trigger.direction === this.direction && this.#stepsAhead(trigger.until) > 0) return input;
    }
    return NO_INPUT;
  }

  #trip(input: number): void {
    this.#tripped = input;
    this.#tripCount = this.count;
    if (this.#ramp > 0 && this.#ramp <= (this.#triggers[input]?.overrun ?? 0)) this.brake();
    else this.halt();
  }

  #countStep(): void {
    let left = this.#stepsAhead(this.#target);
    if (this.slack === 0) this.count += this.direction;
    else {
      if (left > 0) left += this.slack;
      this.slack--;
    }
    if (!this.isMoving) return;
    left -= this.#ramp;
    if (left < 2 || this.#ramp > this.#topRamp) {
      if (this.#ramp > 0) this.#ramp--;
    } else if (left > 2 && this.#ramp < this.#topRamp) this.#ramp++;
  }

  #scheduleStep(steppedUs: number): void {
    const speed =
      this.#ramp === this.#topRamp
        ? this.#topSpeed
        : Math.floor(Math.sqrt(2 * this.#drive.acceleration * (this.#ramp + 1)));
    const lateUs = steppedUs - this.#dueUs;
    if (lateUs > this.#worstLateUs) this.#worstLateUs = lateUs;
    if (lateUs > MAX_CATCH_UP_US) this.#dueUs = steppedUs;
    const interval = Math.ceil(256e6 / speed);
    const wait = this.#carry + interval;
    this.#dueUs += wait >> 8;
    this.#carry = wait & 255;
    if (interval >= FAST_INTERVAL || this.#isForTest()) return;
    for (const each of this.#timer.channels) if (each.#isForTest()) each.halt();
  }

  #isForTest(): boolean {
    return this.#wiring.step === NO_PIN && this.#wiring.coils[0] === NO_PIN;
  }

  #stepsAhead(place: number): number {
    return (place - this.count) * this.direction;
  }

  #isForward(): boolean {
    return this.direction > 0 !== this.#drive.isReversed;
  }

  #face(direction: number): void {
    this.direction = direction > 0 ? 1 : -1;
    this.#write(this.#wiring.direction, this.#isForward());
  }

  #setPowered(isPowered: boolean): void {
    const { enable } = this.#wiring;
    this.#isPowered = isPowered;
    const isNeeded = this.#timer.channels.some(
      (other) => other.#wiring.enable === enable && other.#isPowered,
    );
    this.#write(enable, !isNeeded);
    this.#writeCoils();
  }

  #writeCoils(): void {
    const pattern = this.#isPowered ? HALF_STEPS >>> (4 * this.phase) : 0;
    for (let i = 0; i < 4; i++) this.#write(this.#wiring.coils[i], ((pattern >> i) & 1) === 1);
  }

  #write(pin: number, level: boolean): void {
    if (pin !== NO_PIN) this.#platform.writePin(pin, level);
  }
}
