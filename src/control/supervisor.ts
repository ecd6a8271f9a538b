import type { AxisPorts } from "../../hal/ports.js";
import { pose, type Pose } from "../mount/mount.js";
import { travelsOf } from "../mount/travel.js";
import type { Settings } from "../settings/schema.js";
import type { Claims } from "./claims.js";
import { TICK_MS } from "./heartbeat.js";
import { Mechanism } from "./mechanism.js";
import { Pilot, type Models } from "./pilot.js";
import { type LongRest, PositionKeeper } from "./position-keeper.js";
import type { ReasonCode } from "./reasons.js";
import type { SavedState } from "./saved-state.js";
import { type Goal, type Inputs, selectGoal } from "./select-goal.js";
import type { State } from "./status.js";
import { isMeasured } from "./wind.js";

/** The mount holds a pose for a tick, so it aims at the middle of it. */
const AHEAD_MS = TICK_MS / 2;
/** A GPS receiver has its almanac by now. A mirror in wind, or with no zones, then gives up waiting. */
const FIRST_FIX_S = 900;
/** A stored position is checked only after this long, so that restarts cannot keep it homing. */
const CHECK_AFTER_S = 1800;

/** Runs the mount: gathers the inputs, selects a goal, and carries it out. */
export class Supervisor {
  state: State = "booting";
  reasonCode: ReasonCode = "starting";
  readonly mechanism: Mechanism;
  readonly keeper: PositionKeeper;
  /** Replaced when the settings change. */
  pilot: Pilot;
  /** Has the latest settings, and is yet to take over. */
  nextPilot: Pilot | undefined;
  /** What the sun sensor adds to the track. */
  probe: Pose | undefined;
  /** A mirror holds still from the start until it has a time, or is told to move without one. */
  awaitsTime: boolean;
  readonly #claims: Claims;
  readonly #mount: Settings["mount"];
  readonly #models: Models | undefined;
  readonly #homesInSunlight: boolean;
  #action: Goal["action"] | undefined;
  /** A homing that has begun is finished, whatever the light. */
  #isHomingBegun = false;
  #wasTimeToHome = true;
  #nightsSinceHoming = Infinity;
  #lastAlarm: Inputs["windAlarm"];

  constructor(
    settings: Settings,
    axes: readonly AxisPorts[],
    claims: Claims,
    saved: SavedState,
    models?: Models,
  ) {
    const { site, mount, aim, safety } = settings;
    const { journal, stop } = claims;
    const travels = travelsOf(mount, site.latitudeDeg);
    this.mechanism = new Mechanism(axes, travels, { journal, stop, saved });
    this.pilot = new Pilot(settings, this.mechanism, models);
    this.mechanism.stow = this.pilot.stow;
    this.keeper = new PositionKeeper(this.mechanism, claims, saved, mount);
    this.awaitsTime = aim.kind === "heliostat";
    this.#claims = claims;
    this.#mount = mount;
    this.#models = models;
    this.#homesInSunlight = safety.homeInSunlight;
  }

  get isOnTrack(): boolean {
    return this.state === "tracking" || this.state === "slewing";
  }

  /** Whether the settings forbid a homing to begin in this light. Some summers have no dusk. */
  get isHomingBarred(): boolean {
    return !this.#homesInSunlight && this.pilot.mayBeSunlit && !this.pilot.daylight.isMidnight;
  }

  /** Takes new settings. Those under `mount` and `safety` wait for a restart. */
  configure(settings: Settings): void {
    this.nextPilot = new Pilot({ ...settings, mount: this.#mount }, this.mechanism, this.#models);
    this.probe = undefined;
  }

  /** Has the next decision start a homing. */
  orderHoming(): void {
    this.keeper.startHoming(false);
    this.mechanism.check("home-ordered");
    this.#isHomingBegun = true;
  }

  /**
   * Once a second. True if the decision to track stands, and has been carried on. Each order is
   * decided as it comes, and a span ends before the sky changes anything. Untrusted time is NaN.
   */
  tick(isWindy: boolean, mustDecide: boolean, nowMs: number): boolean {
    const isUndisturbed = this.mechanism.tick(isWindy) && !isWindy && !mustDecide;
    return isUndisturbed && this.pilot.span.follow(nowMs + AHEAD_MS);
  }

  /** `runS` is the time since the start, and `elapsedS` since the last decision. */
  decide(runS: number, elapsedS: number): void {
    this.#changePilot();
    this.#observe(runS);
    const goal = selectGoal(this.#inputs(runS));
    this.#carryOut(goal);
    this.#action = goal.action;
    if (!this.isOnTrack) this.probe = undefined;
    this.keeper.keep(this.pilot, elapsedS, this.#longRest());
  }

  /** The kind of rest, if one is expected that makes the position worth a write to flash. */
  #longRest(): LongRest | undefined {
    const state = this.#action === "wait-in-stow" ? "stowed" : this.state;
    if (state === "stowed" || state === "stopped") return state;
    if (this.#action === "wait-for-dusk") return this.mechanism.isTrusted ? "stowed" : "lost";
    const isHomingInWind = state === "homing" && this.#claims.wind.alarm !== undefined;
    return (state === "fault" || isHomingInWind) && !this.mechanism.isTrusted ? "lost" : undefined;
  }

  /** Among zones a new pilot brakes and routes afresh, which must not hold a wind stow up. */
  #changePilot(): void {
    if (this.nextPilot === undefined) return;
    const isOnTheWay = this.state === "stowing" || this.state === "homing";
    if (isOnTheWay && this.pilot.isGuarding && this.#claims.wind.alarm) return;
    this.pilot = this.nextPilot;
    this.nextPilot = undefined;
    this.mechanism.stow = this.pilot.stow;
  }

  /** Brings the sky and the position up to date. */
  #observe(runS: number): void {
    const { pilot, mechanism } = this;
    const { clock, orders, wind } = this.#claims;
    pilot.look(clock.now() + AHEAD_MS, orders.targetName);
    if (!clock.trusted) pilot.guardByGuess(clock.guess() + AHEAD_MS, clock.disputedByMs);
    const hasGivenUp = !pilot.hasZones && runS >= FIRST_FIX_S;
    if (hasGivenUp || !Number.isNaN(clock.guess())) this.awaitsTime = false;
    if (pilot.isTimeToHome && !this.#wasTimeToHome) this.#nightsSinceHoming++;
    this.#wasTimeToHome = pilot.isTimeToHome;
    if (wind.alarm) mechanism.abandonChecks();
    if (wind.alarm && wind.alarm !== this.#lastAlarm) mechanism.hurry();
    this.#lastAlarm = wind.alarm;
    this.keeper.review(pilot, runS);
  }

  #inputs(runS: number): Inputs {
    const { clock, orders, stop, wind } = this.#claims;
    const { pilot, keeper } = this;
    const { position } = keeper;
    return {
      emergencyStop: stop.reason,
      windAlarm: wind.alarm,
      isWindUnknown: wind.isSettling(runS),
      isStopped: orders.isStopped,
      mode: orders.mode,
      position,
      mayStay: this.awaitsTime && runS < FIRST_FIX_S && !keeper.isWhereStopped && pilot.isInStow,
      timeProblem: clock.problem,
      awaitsTime: this.awaitsTime,
      isHomingBarred: this.isHomingBarred && !this.#isHomingBegun,
      mayHomeIntoZone:
        position === "assumed" && pilot.isGuarding && (this.isHomingBarred || !pilot.isStowClear),
      isNightlyCheckDue: runS >= CHECK_AFTER_S && this.#isCheckDue(),
      idleReason: this.#idleReason(),
    };
  }

  #isCheckDue(): boolean {
    const { pilot } = this;
    const { homeEveryNights } = this.#mount;
    const isNight = pilot.isTimeToHome && !(pilot.followsMoon && pilot.daylight.hasLight);
    const isDue = homeEveryNights > 0 && this.#nightsSinceHoming >= homeEveryNights;
    const isLightFit = this.#homesInSunlight || !pilot.mayBeSunlit;
    return isDue && isNight && isLightFit && !this.mechanism.isMoving;
  }

  #idleReason(): ReasonCode | undefined {
    const { pilot } = this;
    if (!pilot.daylight.hasLight) {
      return pilot.daylight.isDay ? "moon-by-day" : pilot.followsMoon ? "moon-down" : "sun-down";
    }
    if (pilot.target !== undefined || !pilot.isMirror) return undefined;
    return this.#claims.orders.targetName === undefined ? "no-target" : "target-gone";
  }

  #carryOut(goal: Goal): void {
    const { pilot, mechanism } = this;
    const { orders, wind } = this.#claims;
    switch (goal.action) {
      case "halt":
        this.keeper.halt(pilot, this.isOnTrack || this.state === "manual");
        return this.#hold("stopped", goal);
      case "stop":
        return this.#hold("stopped", goal);
      case "wait":
        return this.#hold(goal.reason === "starting" ? "booting" : "waiting", goal);
      case "wait-for-dusk":
        this.#hold("waiting", { ...goal, reason: "homing-waits-for-dusk" });
        return pilot.spareZones();
      case "stay":
        return this.#hold("stowed", { ...goal, reason: wind.reason ?? "high-wind" });
      case "check":
        mechanism.check("nightly-check");
        return this.#home();
      case "home":
        return this.#home();
      case "leave-home":
        this.#goTo(mechanism.stow, true);
        return this.#enter("homing", "leaving-home");
      case "shelter":
        return this.#stow(wind.reason ?? "high-wind", true);
      case "stow":
        return this.#stow(goal.reason, false);
      case "wait-in-stow":
        this.#goTo(mechanism.stow, false);
        return this.#enter("waiting", goal.reason);
      case "manual":
        return this.#enter(
          "manual",
          this.#goTo(orders.pose, false) ? "moved-by-hand" : "zone-in-the-way",
        );
      case "track":
        return this.#track(pilot);
    }
  }

  /** It brakes only once, so that the self-test can move a stopped mount. */
  #hold(state: State, { action, reason }: Pick<Goal, "action"> & { reason: ReasonCode }): void {
    if (action !== this.#action) this.mechanism.brake();
    // A `home` that was ordered in the first seconds still stands.
    if (state === "stopped") this.#isHomingBegun = false;
    this.pilot.letGo();
    this.#enter(state, reason);
  }

  #home(): void {
    const { pilot, mechanism } = this;
    const isWindy = this.#claims.wind.alarm !== undefined;
    // Turning an upright axis takes no load off the face, so not even wind is a reason to.
    const mustShelter = isWindy && !pilot.isAxis1Upright;
    pilot.letGo();
    this.keeper.startHoming(isWindy || this.isHomingBarred);
    this.awaitsTime = false;
    this.#nightsSinceHoming = 0;
    const homing = mechanism.home({
      isWindy,
      mayRetry: isWindy || !this.isHomingBarred,
      waitAt: pilot.isAxis1Upright ? pilot.stowForAnyAzimuth() : mechanism.stow,
      isGale: isMeasured(this.#claims.wind.alarm),
      sparesBeam: pilot.isMirror && pilot.mayBeSunlit && !mustShelter,
    });
    const failed = mechanism.failedAxis;
    this.#isHomingBegun = homing !== undefined && !mechanism.isTrusted;
    if (failed !== undefined) this.#enter("fault", failed.reference.reason);
    else if (homing !== undefined) this.#enter("homing", homing.reference.reason);
  }

  /** False while a zone is in the way. */
  #goTo(goal: Pose, isUrgent: boolean): boolean {
    this.awaitsTime = this.#isHomingBegun = false;
    return this.pilot.goTo(goal, isUrgent);
  }

  #stow(reason: ReasonCode, isUrgent: boolean): void {
    this.#goTo(this.mechanism.stow, isUrgent);
    this.#enter(this.pilot.isInStow ? "stowed" : "stowing", reason);
  }

  #track(pilot: Pilot): void {
    const { probe } = this;
    const { pose: jog, isJogged } = this.#claims.orders;
    switch (pilot.track(probe ? pose(jog.axis1 + probe.axis1, jog.axis2 + probe.axis2) : jog)) {
      case "there":
        return this.#enter(
          "tracking",
          isJogged ? "jogged" : pilot.followsMoon ? "on-moon" : "on-sun",
        );
      case "at-limit":
        return this.#enter("tracking", "at-limit");
      case "under-way":
        return this.#enter("slewing", "to-track");
      case "blocked":
        return this.#enter("slewing", "zone-in-the-way");
      case "out-of-reach":
        return this.#enter(this.pilot.isInStow ? "stowed" : "stowing", "out-of-reach");
    }
  }

  #enter(state: State, reasonCode: ReasonCode): void {
    this.state = state;
    this.reasonCode = reasonCode;
  }
}
