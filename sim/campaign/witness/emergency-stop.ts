import type { Machine } from "../../machine.js";
import type { Ration } from "./ration.js";
import { Remembered } from "./remembered.js";
import { SECOND_MS, Spell } from "./spell.js";
import type { Starts } from "./starts.js";

const WAIT_MS = 30 * SECOND_MS;
/** At rest the switch is read once a second. */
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

  constructor(machine: Machine, starts: Starts, releases: Ration) {
    this.#machine = machine;
    this.#starts = starts;
    this.#releases = releases;
  }

  /** Unless `isSure`, the order went unanswered. One that is taken with the button down lifts nothing. */
  resume(isSure: boolean): void {
    if (this.pressed.isOn) return;
    this.latched.become(false, isSure);
    this.waitsUntilMs = -Infinity;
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
    // The wait may not run in the hold after resets.
    if (nowMs <= this.#starts.holdUntilMs && this.possible.isOn) {
      this.#mayWaitUntilMs = this.#starts.holdUntilMs + WAIT_MS + SEEN_MS;
    }
    const mayWait = nowMs <= this.#mayWaitUntilMs;
    if (running.isOn)
      this.#mayBeStored = mayWait || (this.#mayBeStored && this.#releases.mayHoldBack());
    this.possible.note(mayWait || latched.mayBe(true), nowMs);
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
