import type { Judge, Row } from "../../judge.js";
import type { Machine } from "../../machine.js";
import { separation, toDegrees, toRadians, type Xyz } from "../../plant/geometry.js";
import { Aim } from "./aim.js";
import { HARMLESS_LOSS_DEG } from "./axis-count.js";
import { AGREEMENT_MS, Clock } from "./clock.js";
import { EmergencyStop } from "./emergency-stop.js";
import { Limits } from "./limits.js";
import { Orders } from "./orders.js";
import { Position, RESTED_MS } from "./position.js";
import { Ration } from "./ration.js";
import { Replies, type OnAnswer, type Order } from "./replies.js";
import { MINUTE_MS, SECOND_MS, Spell } from "./spell.js";
import { Starts } from "./starts.js";
import { MOST_LEAN_DEG, Stow } from "./stow.js";
import { WindAlarm } from "./wind-alarm.js";

/** One rule. Each method says what is wrong, if anything is. */
export interface Invariant {
  /** Sees every row. */
  breach?(row: Row): string | undefined;
  /** Sees every step that a motor is sent. The witness may be 10 s behind: `update` it to be sure. */
  breachByStep?(axis: number, direction: number): string | undefined;
}

const RELEASES = 12;
/** A motor that has stepped within this time is moving. */
const MOVING_MS = 20;
/** The sines of the Sun's height at which it may have set, and below which no mount is awake. */
const SUNSET = Math.sin(toRadians(-0.2));
const NIGHT = Math.sin(toRadians(-8));
/** A check at dusk may wait for half an hour of running. */
const CHECKED_BY_MS = 90 * MINUTE_MS;

/**
 * What someone beside the machine can know: the plant, the scenario, and the answers to orders.
 * It never looks at the firmware's state. The invariants share it.
 */
export class Witness {
  readonly machine: Machine;
  readonly judge: Judge;
  readonly limits: Limits;
  readonly aim: Aim;
  readonly starts: Starts;
  readonly clock: Clock;
  readonly wind: WindAlarm;
  readonly emergency: EmergencyStop;
  readonly replies: Replies;
  readonly orders: Orders;
  readonly position: Position;
  readonly stow: Stow;
  /** The processor is off, or may be holding still after resets. */
  readonly halted = new Spell();
  /** The sine of the Sun's height, as of the last row. */
  sunUp: number;
  nowMs: number;
  /** Called for each order that was taken; or, unless `isSure`, whose answer was lost. */
  readonly onOrder: ((order: Order, isSure: boolean) => void)[] = [];
  /** Called after each `update`. */
  readonly onUpdate: (() => void)[] = [];
  /** Called at each step, before the witness takes it in. */
  onStep: (axis: number, direction: number) => void = () => {};
  /** By command: each time that it may have been taken. Those from a link start with "link ". */
  readonly #takenMs = new Map<string, number[]>();
  readonly #releases = new Ration(RELEASES);
  readonly #dark = new Spell();
  readonly #undisturbed = new Spell();
  /** The last moment at which the firmware surely ran with the right time. */
  #timedMs = -Infinity;
  #isMoonUp = false;
  #wasAtRest = false;
  #isUpdating = false;

  constructor(machine: Machine, judge: Judge) {
    const { board, processor, design, faults, lan } = machine;
    this.machine = machine;
    this.judge = judge;
    this.nowMs = board.time.nowMs;
    this.sunUp = judge.sun.apparentAt(this.nowMs)[2];
    this.limits = new Limits(machine, judge.linkage);
    this.aim = new Aim(design, judge, this.limits);
    this.starts = new Starts(processor);
    this.clock = new Clock(board, this.starts);
    this.wind = new WindAlarm(machine, this.starts, this.clock, this.#releases);
    this.emergency = new EmergencyStop(machine, this.starts, this.#releases);
    this.replies = new Replies(machine, this.#takeAnswer);
    this.orders = new Orders(design, this.#releases);
    this.position = new Position(machine, this.limits);
    this.stow = new Stow(machine, judge, this.limits, this.position);
    machine.axes.forEach((_, i) => this.#follow(i));
    processor.onChange = faults.onChange = (): void => this.update();
    board.flash.watch((key) => {
      if (key.startsWith("mount.")) this.stow.takeWrite(board.time.nowMs, this.wind.measured.isOn);
    });
    lan?.watch({
      onWord: (word) => {
        this.update();
        this.wind.feed.hear(word, this.nowMs);
        this.update();
      },
    });
    this.update();
  }

  /** The owner's `stop` may hold the mount: it does not against measured wind. */
  get mayBeStopped(): boolean {
    return this.orders.stopped.mayBe(true) && !this.wind.measured.isOn;
  }

  /** An alarm stands that the mount has to stow for. */
  get isAlarmed(): boolean {
    return this.wind.measured.isOn || (this.wind.silent.isOn && !this.orders.stopped.mayBe(true));
  }

  /** The settings or the lack of a time may keep a homing from starting. */
  get mayWaitToHome(): boolean {
    const { aim, safety } = this.machine.design;
    if (this.wind.measured.isOn) return false;
    if (!safety.homeInSunlight) return !this.clock.isSure || this.sunUp > NIGHT;
    return aim.kind === "heliostat" && !this.clock.canGuard;
  }

  lastTakenMs(...commands: string[]): number {
    return Math.max(...commands.map((command) => this.#takenMs.get(command)?.at(-1) ?? -Infinity));
  }

  timesTaken(command: string): number {
    return this.#takenMs.get(command)?.length ?? 0;
  }

  /** Whether the face looks at `wanted`, to the tolerance, the lost steps and the owner's jogs. */
  isOn({ normal }: Row, wanted: Xyz): boolean {
    const allowedDeg = this.limits.toleranceDeg + this.position.lostDeg + this.orders.mostJogDeg;
    return toDegrees(separation(normal, wanted)) <= allowedDeg;
  }

  /** Takes in a row, before any invariant sees it. */
  see({ sun, light }: Row): void {
    this.sunUp = sun[2];
    this.#isMoonUp = this.machine.design.aim.source === "moon" && light[2] > NIGHT;
    this.update();
  }

  /** Brings everything up to the present. It is called at each row, and at each change of the plant. */
  update(): void {
    if (this.#isUpdating) return;
    this.#isUpdating = true;
    const nowMs = (this.nowMs = this.machine.board.time.nowMs);
    const { starts, emergency, wind, orders } = this;
    const { running } = starts;
    starts.update(nowMs);
    this.#releases.update(nowMs, running);
    this.replies.update(nowMs, running);
    this.clock.update(nowMs);
    wind.update(nowMs, this.stow.mayProlongAlarm);
    emergency.update(nowMs);
    if (orders.update(nowMs, running) && !emergency.pressed.isOn) emergency.latched.store();
    this.halted.note(!running.isOn || nowMs <= starts.holdUntilMs, nowMs);
    this.#updatePosition(nowMs);
    for (const listener of this.onUpdate) listener();
    this.#isUpdating = false;
  }

  #updatePosition(nowMs: number): void {
    const { starts, emergency, wind, orders, position, stow, clock } = this;
    const isHeld = this.halted.isOn || emergency.possible.isOn || this.mayBeStopped;
    const isNight = clock.isSure && this.sunUp < NIGHT && !this.#isMoonUp;
    const isTold = orders.mode.isSurely("stow") || (isNight && orders.mode.isSurely("track"));
    stow.update(nowMs, starts.running, !isHeld && (this.isAlarmed || isTold), this.isAlarmed);
    if (!stow.mayBeStored && nowMs - position.steppedMs > RESTED_MS) {
      stow.mayBeStored = isHeld || stow.isNear;
    }
    if (starts.running.hasEnded || emergency.pressed.hasLasted(0)) this.#interrupt(nowMs);
    if (starts.running.hasBegun) stow.restart(nowMs - this.#timedMs);
    const isMisled = clock.errorMs > AGREEMENT_MS && position.unknown.isOn;
    const isUntimed = starts.running.hasBegun && clock.hasNone && !wind.measured.isOn;
    if (isMisled || isUntimed || nowMs <= starts.holdUntilMs) stow.restart(Infinity);
    if (clock.isSure && !this.halted.isOn) this.#timedMs = nowMs;
    const isFresh = nowMs - wind.possible.fromMs < 20 * SECOND_MS;
    if (wind.possible.hasBegun) this.#wasAtRest = nowMs - position.steppedMs > 5 * SECOND_MS;
    if (wind.measured.hasBegun && isFresh) position.hurry(wind.possible.fromMs, this.#wasAtRest);
    const mayLean = this.#maySpareZone && position.mayBeAssumed;
    const isSheltering = position.unknown.isOn && (wind.possible.isOn || mayLean) && stow.isThere;
    position.update(nowMs, isHeld || this.mayWaitToHome || isSheltering, () => {
      if (this.machine.design.aim.keepOut.length === 0) return true;
      return nowMs - position.steppedMs > SECOND_MS && stow.leanDeg < MOST_LEAN_DEG - 5;
    });
    if (position.failed.isOn && !stow.isSelfLocking) stow.mustStay = false;
    const isFree = !isHeld && clock.isSure && !wind.possible.isOn && !position.unknown.isOn;
    this.#expectCheck(nowMs, isFree && orders.mode.isSurely("track") && !this.#isMoonUp);
  }

  /** A mirror that was told to stow puts off a homing that could leave its beam in a zone. */
  get #maySpareZone(): boolean {
    const hasZones = this.machine.design.aim.keepOut.length > 0;
    return hasZones && this.orders.mode.mayBe("stow") && this.sunUp > NIGHT;
  }

  /** A reset or an emergency stop. Only a count that was stored at rest can outlast it. */
  #interrupt(nowMs: number): void {
    const { position, stow, starts, emergency } = this;
    const isReset = starts.running.hasEnded;
    if (isReset && stow.isParked && stow.isSelfLocking) return;
    const { pressed } = emergency;
    const wasMoving = ({ steppedMs }: { steppedMs: number }): boolean =>
      Math.abs((isReset ? nowMs : pressed.fromMs) - steppedMs) < MOVING_MS;
    const isFirst = isReset || pressed.hasBegun;
    if (
      isFirst &&
      !wasMoving(position) &&
      position.axes.every(({ mustHome, mayBeAssumed }) => !mustHome || mayBeAssumed)
    ) {
      position.mayBeAssumed ||= stow.isNear;
    }
    if (isReset) position.reset(stow.mayBeStored, stow.isSelfLocking, nowMs);
    else position.doubt(nowMs, (axis) => wasMoving(axis) && pressed.hasLasted(2 * SECOND_MS));
  }

  /** A night in which nothing stood in the way of the check has shown every lost step. */
  #expectCheck(nowMs: number, isUndisturbed: boolean): void {
    const dark = this.#dark;
    dark.note(this.sunUp < SUNSET, nowMs);
    this.#undisturbed.note(isUndisturbed, nowMs);
    const isDue = this.machine.design.mount.homeEveryNights === 1 && this.sunUp < NIGHT;
    if (!isDue || !isUndisturbed || !dark.hasLasted(CHECKED_BY_MS)) return;
    if (this.#undisturbed.fromMs >= dark.fromMs) return;
    for (const axis of this.position.axes) {
      axis.mustHome ||= axis.homedMs < dark.fromMs && axis.lostDeg > HARMLESS_LOSS_DEG;
    }
  }

  #follow(index: number): void {
    const { machine, position } = this;
    const { time } = machine.board;
    const count = position.axes[index];
    count.onChange = (hasHomed): void => {
      if (!hasHomed) return position.open(time.nowMs);
      // The nightly check: the other axis is next.
      if (position.unknown.isOn || this.sunUp > 0) return;
      for (const other of position.axes) if (other !== count && index > 0) other.doubt(false);
      position.open(time.nowMs);
    };
    machine.axes[index].onStep = (direction): void => {
      this.onStep(index, direction);
      count.step(direction, time.nowMs);
      this.stow.leave();
    };
  }

  readonly #takeAnswer: OnAnswer = (order, outcome, reply) => {
    const isSure = outcome === "taken";
    this.update();
    if (outcome === "refused") return;
    for (const listener of this.onOrder) listener(order, isSure);
    const { nowMs, position } = this;
    const [, ...words] = order.words;
    for (const command of this.orders.take(order, isSure, reply, nowMs)) {
      const isTestMove = command === "selftest" && words.length > 0;
      const own = isTestMove ? `selftest ${words[0]}` : command;
      const name = order.origin === "console" ? own : `link ${own}`;
      this.#takenMs.set(name, [...(this.#takenMs.get(name) ?? []), nowMs]);
      if (command === "home" || isTestMove) position.doubt(nowMs);
      if (command === "stop" || command === "selftest") position.interrupt(nowMs);
      if (command === "resume") this.emergency.resume(isSure);
      if (command === "restart") this.starts.isRestartDue = isSure;
      if (command === "time" && words.length > 0) {
        this.clock.setByHand(Date.parse(words.join("T")) - order.sentMs || 0);
      }
    }
    this.update();
  };
}
