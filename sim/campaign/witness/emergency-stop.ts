import type { Machine } from "../../machine.js";
import type { Ration } from "./ration.js";
import { Remembered } from "./remembered.js";
import { SECOND_MS, Spell } from "./spell.js";
import type { Starts } from "./starts.js";

const WAIT_MS = 30 * SECOND_MS;
/** A press this long is caught, even at rest. */
const CAUGHT_MS = 25;
/** At rest it is acted on, and stored, by the next tick. */
const SEEN_MS = 2 * SECOND_MS;

/** Whether the emergency stop must be in force, and whether it may be, by its button. */
export class EmergencyStop {
  /** While the firmware runs. */
  readonly pressed = new Spell();
  readonly latched = new Remembered(false);
  readonly possible = new Spell();
  /** The wait after its release lasts at least until then. */
  waitsUntilMs = -Infinity;
  readonly #machine: Machine;
  readonly #starts: Starts;
  readonly #releases: Ration;
  #mayWaitUntilMs = -Infinity;
  #mayBeStored = false;
  /** When a press will have been acted on, unless a reset or a `resume` comes first. */
  #seenByMs = Infinity;

  constructor(machine: Machine, starts: Starts, releases: Ration) {
    this.#machine = machine;
    this.#starts = starts;
    this.#releases = releases;
  }

  /** Unless `isSure`, the order went unanswered. One that is taken with the button down lifts nothing. */
  resume(isSure: boolean): void {
    if (this.pressed.isOn) return;
    const isUnseen = this.#seenByMs < Infinity && this.pressed.toMs - this.pressed.fromMs < SEEN_MS;
    // Nor does one that comes before the tick that acts on a short press.
    this.latched.become(false, isSure && !isUnseen);
    this.waitsUntilMs = -Infinity;
    this.#seenByMs = Infinity;
  }

  update(nowMs: number): void {
    const { design, faults } = this.#machine;
    if (design.safety.stopSwitch === "none") return;
    const { pressed, latched } = this;
    const { running, off } = this.#starts;
    pressed.note(running.isOn && faults.active.some(({ kind }) => kind === "stop"), nowMs);
    if (running.hasBegun) {
      latched.recall();
      if (off.fromMs < this.waitsUntilMs) this.waitsUntilMs = nowMs + WAIT_MS - SEEN_MS;
      if (this.#mayBeStored) this.#mayWaitUntilMs = nowMs + WAIT_MS + SEEN_MS;
    }
    if (pressed.hasBegun) this.#releases.spend();
    if (pressed.hasLasted(0)) this.#press(nowMs, pressed.hasLasted(SEEN_MS));
    this.#noteShortPress(nowMs);
    // The wait may not run in the hold after resets.
    if (nowMs <= this.#starts.holdUntilMs && this.possible.isOn) {
      this.#mayWaitUntilMs = this.#starts.holdUntilMs + WAIT_MS + SEEN_MS;
    }
    const mayWait = nowMs <= this.#mayWaitUntilMs;
    if (running.isOn)
      this.#mayBeStored = mayWait || (this.#mayBeStored && this.#releases.mayHoldBack());
    this.possible.note(mayWait || latched.mayBe(true), nowMs);
  }

  #noteShortPress(nowMs: number): void {
    const { pressed } = this;
    const { running } = this.#starts;
    if (pressed.hasEnded && pressed.hasLasted(CAUGHT_MS)) this.#seenByMs = nowMs + SEEN_MS;
    const isSeen = running.toMs >= this.#seenByMs;
    if (isSeen) this.#press(this.#seenByMs - SEEN_MS, true);
    if (isSeen || !running.isOn) this.#seenByMs = Infinity;
  }

  #press(nowMs: number, isSeen: boolean): void {
    this.#mayWaitUntilMs = nowMs + WAIT_MS + 2 * SEEN_MS;
    this.#mayBeStored = true;
    if (isSeen) this.waitsUntilMs = nowMs + WAIT_MS - SEEN_MS;
    if (!this.#machine.design.safety.stopLatches) return;
    this.latched.become(true, isSeen);
    if (isSeen) this.latched.store();
  }
}
