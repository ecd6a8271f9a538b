import type { Design } from "../../plant/design.js";
import type { Ration } from "./ration.js";
import { Remembered } from "./remembered.js";
import type { Order } from "./replies.js";
import { SECOND_MS, Spell } from "./spell.js";

type Mode = "track" | "stow" | "manual";

/** An order that the ration allows is in flash after this long. */
const STORED_MS = 3 * SECOND_MS;
const MOVING_ORDERS = ["track", "stow", "home", "move", "jog", "resume"];
/** From docs/modbus.md. */
const CONTROL_REGISTERS = [40094, 40118];
const ANGLE_REGISTERS = [40090, 40092, 40114, 40116];
const STOW_REGISTER = 40122;
const TARGET_REGISTER = 40123;

/** What the owner has asked for, by the orders that were answered as taken. */
export class Orders {
  readonly stopped = new Remembered(false);
  readonly mode = new Remembered<Mode>("track");
  /** Undefined is the schedule. */
  readonly target = new Remembered<string | undefined>(undefined);
  readonly surelyStopped = new Spell();
  /** The offsets on the track by axis, unless they are in doubt; and the most that they add up to. */
  jogDeg: readonly number[] | undefined = [0, 0];
  mostJogDeg = 0;
  /** When an order last came that may send the mount somewhere. */
  changedMs = -Infinity;
  readonly #targets: readonly string[];
  readonly #releases: Ration;
  #hasModbusTarget = false;

  constructor({ aim }: Design, releases: Ration) {
    this.#targets = ["default", ...aim.targets.map(({ name }) => name)];
    this.#releases = releases;
  }

  /** Returns whether flash holds every order by now. */
  update(nowMs: number, running: Spell): boolean {
    const isStored =
      running.hasLasted(STORED_MS) &&
      nowMs - this.changedMs > STORED_MS &&
      !this.#releases.mayHoldBack();
    if (isStored) for (const each of [this.stopped, this.mode, this.target]) each.store();
    if (running.hasBegun) {
      this.stopped.recall();
      this.target.recall();
      this.mode.recall((mode) => (mode === "manual" ? "stow" : mode));
      this.#clearJog(true);
    }
    this.surelyStopped.note(this.stopped.isSurely(true), nowMs);
    return isStored;
  }

  /** Unless `isSure`, its answer was lost. Returns the console commands that it amounts to. */
  take({ origin, words }: Order, isSure: boolean, reply: string, nowMs: number): string[] {
    const [command, ...rest] = words;
    const commands =
      origin === "modbus"
        ? this.#write(Number(rest[0]), rest.slice(1).map(Number), isSure)
        : [this.#obey(command, rest, isSure, reply)];
    const isMoving = commands.some((each) => MOVING_ORDERS.includes(each));
    // No link may lift the stop of someone who stands at the machine.
    if (isMoving && origin === "console") this.stopped.become(false, isSure);
    if (isMoving || command === "stop" || command === "selftest") {
      this.#releases.spend();
      this.changedMs = nowMs;
    }
    return commands;
  }

  #obey(command: string, words: readonly string[], isSure: boolean, reply: string): string {
    if (command === "stop" || command === "selftest") {
      this.stopped.become(true, isSure);
      if (isSure) this.stopped.store();
    } else if (command === "track") {
      this.#setMode("track", isSure);
      this.target.become(words.length > 0 ? words.join(" ") : undefined, isSure);
    } else if (command === "stow") this.#setMode("stow", isSure);
    else if (command === "move") this.#setMode("manual", isSure);
    else if (command === "jog") this.#jog(words.map(Number), isSure, reply);
    else if (["set", "unset", "calibration"].includes(command)) this.#clearJog(false);
    return command;
  }

  #setMode(mode: Mode, isSure: boolean): void {
    this.mode.become(mode, isSure);
    if (mode === "stow" && isSure) this.mode.store();
    this.#clearJog(isSure);
  }

  #clearJog(isSure: boolean): void {
    if (isSure) [this.jogDeg, this.mostJogDeg] = [[0, 0], 0];
    else if (this.mostJogDeg > 0) this.jogDeg = undefined;
  }

  /** On the track a jog is an offset, and elsewhere a move by hand. The reply tells which. */
  #jog([by1Deg, by2Deg = 0]: readonly number[], isSure: boolean, reply: string): void {
    if (/\bmanual\b/.test(reply)) return this.#setMode("manual", true);
    const isOffset = isSure && /\b(tracking|slewing)\b/.test(reply);
    if (isOffset) this.mode.become("track", true);
    else this.mode.become("manual", false);
    const before = isOffset ? this.jogDeg : undefined;
    this.jogDeg = before && [before[0] + by1Deg, before[1] + by2Deg];
    this.mostJogDeg += Math.abs(by1Deg) + Math.abs(by2Deg) || 0;
  }

  #write(first: number, values: readonly number[], isSure: boolean): string[] {
    const { mode } = this;
    return values.flatMap((value, i) => {
      const register = first + i;
      const isControl = CONTROL_REGISTERS.includes(register);
      if (register === TARGET_REGISTER) {
        this.#hasModbusTarget = true;
        return mode.mayBe("track") ? this.#trackByModbus(false) : [];
      }
      if (register === STOW_REGISTER && value === 1) return this.#obey("stow", [], isSure, "");
      if (register === STOW_REGISTER && mode.mayBe("stow")) {
        return this.#trackByModbus(isSure && !mode.mayBe("manual"));
      }
      if (isControl && value === 1) return this.#obey("move", [], isSure, "");
      if (!isControl)
        return ANGLE_REGISTERS.includes(register) && mode.mayBe("manual") ? "move" : [];
      const tracks = mode.isSurely("track") ? [] : [this.#trackByModbus(isSure)];
      return value === 2 ? ["home", ...tracks] : tracks;
    });
  }

  /** A mount that tracks already keeps its target and its jog. */
  #trackByModbus(isSure: boolean): string {
    const isNew = isSure && !this.mode.mayBe("track");
    this.mode.become("track", isSure);
    this.#clearJog(isNew);
    this.target.become(undefined, isNew);
    if (this.#hasModbusTarget) for (const name of this.#targets) this.target.become(name, false);
    return "track";
  }
}
