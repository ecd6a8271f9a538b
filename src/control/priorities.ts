import type { Clock } from "../clock/clock.js";
import type { EmergencyStop } from "./emergency-stop.js";
import type { Journal } from "./journal.js";
import type { Mechanism } from "./mechanism.js";
import type { Orders } from "./orders.js";
import type { Pilot } from "./pilot.js";
import { EXPOSED } from "./router.js";
import { ON_THE_SUN, STOP_ASKED, type State } from "./status.js";
import type { Wind } from "./wind.js";

/** Everything that has a claim on the mount. */
export interface Claims {
  readonly clock: Clock;
  readonly journal: Journal;
  readonly orders: Orders;
  readonly stop: EmergencyStop;
  readonly wind: Wind;
}

/** The order of priority: which claim moves the mount, and the state and reason that follow. */
export class Priorities {
  state: State = "booting";
  reason = "power is on";
  /** Homed, but not yet clear of the switches' corner. */
  isLeavingHome = false;
  /** Replaced when the settings change. */
  pilot: Pilot;
  readonly #clock: Clock;
  readonly #journal: Journal;
  readonly #orders: Orders;
  readonly #stop: EmergencyStop;
  readonly #wind: Wind;
  readonly #mechanism: Mechanism;
  readonly #homeEveryNights: number;
  #wasTimeToHome = true;
  /** A position from storage is checked on the first night. */
  #nightsSinceHoming = Infinity;

  constructor(claims: Claims, mechanism: Mechanism, pilot: Pilot, homeEveryNights: number) {
    this.pilot = pilot;
    this.#clock = claims.clock;
    this.#journal = claims.journal;
    this.#orders = claims.orders;
    this.#stop = claims.stop;
    this.#wind = claims.wind;
    this.#mechanism = mechanism;
    this.#homeEveryNights = homeEveryNights;
  }

  /** Highest first. Call it after the pilot's `look`. */
  obey(): void {
    const mechanism = this.#mechanism;
    const orders = this.#orders;
    const wind = this.#wind.reason;
    if (this.pilot.isTimeToHome && !this.#wasTimeToHome) this.#nightsSinceHoming++;
    this.#wasTimeToHome = this.pilot.isTimeToHome;
    if (this.#stop.isInForce) {
      // It halts with no ramp, and may well cut the motors' power too.
      mechanism.doubt("the emergency stop was pressed");
      return this.#enter("stopped", this.#stop.reason);
    }
    if (wind !== "") mechanism.abandonChecks();
    else if (orders.isStopped) {
      if (this.reason !== STOP_ASKED) mechanism.brake();
      return this.#enter("stopped", STOP_ASKED);
    }
    if (!mechanism.isTrusted) return this.#home();
    if (this.isLeavingHome && this.#leaveHome()) return;
    if (wind !== "") return this.#rest(wind, true);
    if (orders.mode === "stow") return this.#rest("stow was asked for");
    if (orders.mode === "manual") {
      const isBlocked = !this.pilot.goTo(orders.pose, false);
      return this.#enter("manual", isBlocked ? "a keep-out zone is in the way" : "moved by hand");
    }
    if (!this.#clock.trusted) {
      this.pilot.goTo(mechanism.stow, false);
      return this.#enter("waiting", this.#clock.reason);
    }
    const pilot = this.pilot;
    const homeEveryNights = this.#homeEveryNights;
    const isCheckDue = homeEveryNights > 0 && this.#nightsSinceHoming >= homeEveryNights;
    const isMoonUp = pilot.followsMoon && pilot.hasLight;
    if (isCheckDue && pilot.isTimeToHome && !isMoonUp && !mechanism.isMoving) {
      mechanism.check("the nightly check");
      this.#home();
    } else if (pilot.hasLight) this.#track();
    else if (pilot.isDay) this.#rest("the Moon is followed only at night");
    else this.#rest(pilot.followsMoon ? "the Moon is down" : "the Sun is down");
  }

  #home(): void {
    this.pilot.letGo();
    this.#nightsSinceHoming = 0;
    this.isLeavingHome = true;
    const homing = this.#mechanism.home();
    const failed = this.#mechanism.failedAxis;
    if (failed !== undefined) this.#enter("fault", failed.reason);
    else if (homing !== undefined) this.#enter("homing", homing.reason);
  }

  /** Zones can wall a switch's corner off, so homing lasts until the face is back near stow. */
  #leaveHome(): boolean {
    const mechanism = this.#mechanism;
    const isOut = !mechanism.isMoving && mechanism.isNear(mechanism.stow, EXPOSED);
    this.isLeavingHome = this.pilot.isGuarding && !isOut;
    if (!this.isLeavingHome) return false;
    this.pilot.goTo(mechanism.stow, true);
    this.#enter("homing", "returning from the switches");
    return true;
  }

  #rest(reason: string, isUrgent = false): void {
    const mechanism = this.#mechanism;
    this.pilot.goTo(mechanism.stow, isUrgent);
    const isThere = !mechanism.isMoving && mechanism.isNear(mechanism.stow, EXPOSED);
    this.#enter(isThere ? "stowed" : "stowing", reason);
  }

  #track(): void {
    const pilot = this.pilot;
    if (pilot.target === undefined && pilot.pointing.targets.all.length > 0) {
      const isScheduled = this.#orders.targetName === undefined;
      return this.#rest(isScheduled ? "no target is scheduled" : "the chosen target is gone");
    }
    switch (pilot.track(this.#orders.pose)) {
      case "there":
        return this.#enter("tracking", pilot.followsMoon ? "on the Moon" : ON_THE_SUN);
      case "at-limit":
        return this.#enter("tracking", "held at a travel limit");
      case "under-way":
        return this.#enter("slewing", "on the way to the track");
      case "blocked":
        return this.#enter("slewing", "a keep-out zone is in the way");
      case "out-of-reach":
        return this.#enter(
          this.#mechanism.isMoving ? "stowing" : "stowed",
          "the target is out of reach",
        );
    }
  }

  #enter(state: State, reason: string): void {
    if (state === this.state && reason === this.reason) return;
    this.state = state;
    this.reason = reason;
    this.#journal.note(`${state}: ${reason}`);
  }
}
