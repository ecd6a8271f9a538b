import { isScored } from "../../sim/score.js";
import { Refusal } from "../../src/control/refusal.js";
import { RigSession } from "../rig/session.js";
import { adviceFor } from "../rig/status-notes.js";
import type { LiveMachine } from "./live-machine.js";
import { RigDesk } from "./rig-desk.js";
import { hasAim, jogTowards } from "./spot.js";

const MINUTE_MS = 60_000;
const SKIP_MS = 120 * MINUTE_MS;
const LONGEST_SKIP_MS = 48 * 60 * MINUTE_MS;
const LONGEST_MOVE_MS = 20 * MINUTE_MS;
const TICK_MS = 1000;
/** The second and third take up backlash and the curve of the first. */
const CENTRING_JOGS = 3;
const ON_THE_MOVE = ["booting", "homing", "slewing"];

/** The rig on a simulated machine, with a hand that knows the truth and can skip time. */
export class SimRig extends RigDesk {
  readonly #live: LiveMachine;

  constructor(live: LiveMachine) {
    super(
      new RigSession({ request: async (line) => live.command(line), pause: (ms) => live.skip(ms) }),
    );
    this.#live = live;
  }

  /** The move shows even while the simulation is paused. */
  override async jog(body: unknown): Promise<void> {
    await super.jog(body);
    await this.#settle();
  }

  override async clearJogs(): Promise<void> {
    await super.clearJogs();
    await this.#settle();
  }

  /** Takes the jogs off first, so that the page shows the error that the fit is to mend. */
  override async fit(): Promise<void> {
    await super.fit();
    await this.#dropJogs();
    await this.#live.skip(5 * MINUTE_MS);
  }

  override async apply(): Promise<object> {
    const calibration = await super.apply();
    await this.#live.skip(5 * MINUTE_MS);
    return calibration;
  }

  async centre(): Promise<void> {
    await this.#settle();
    for (let jogs = 0; jogs < CENTRING_JOGS; jogs++) {
      const { row, machine } = this.#live;
      const { state, reason } = row.status;
      if (state !== "tracking" || !hasAim(row) || !row.wanted) {
        const advice = adviceFor(row.status) ?? "Press Track, or skip ahead.";
        throw new Refusal(`The mount is ${state}: ${reason}. ${advice}`);
      }
      await this.session.jog(...jogTowards(machine, row.wanted));
      await this.#settle();
    }
  }

  /** Two hours on, or further if a shot cannot be taken then. */
  async skip(): Promise<void> {
    const { row, judge } = this.#live;
    for (let aheadMs = SKIP_MS; aheadMs <= LONGEST_SKIP_MS; aheadMs += 15 * MINUTE_MS) {
      const then = judge.rowFor({ ...row, timeMs: row.timeMs + aheadMs });
      if (!isScored(then)) continue;
      await this.#dropJogs();
      await this.#live.skip(aheadMs);
      return this.#settle();
    }
    throw new Refusal("The Sun stays too low for two days. Choose another date under Place.");
  }

  async #dropJogs(): Promise<void> {
    if (this.#live.row.status.state === "tracking") await this.clearJogs();
  }

  async #settle(): Promise<void> {
    const live = this.#live;
    await live.skip(2 * TICK_MS);
    for (let waitedMs = 0; waitedMs < LONGEST_MOVE_MS; waitedMs += 5 * TICK_MS) {
      if (!ON_THE_MOVE.includes(live.row.status.state)) return;
      await live.skip(5 * TICK_MS);
    }
  }
}
