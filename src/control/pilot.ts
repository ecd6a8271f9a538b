import { DEGREE } from "../math/angle.js";
import { angleBetween, vector } from "../math/vector.js";
import { levelStow } from "../mount/level-stow.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import { Pointing } from "../mount/pointing.js";
import type { Target } from "../mount/targets.js";
import type { Settings } from "../settings/schema.js";
import { Moon } from "../sky/moon.js";
import { Refraction } from "../sky/refraction.js";
import { sourceFor, type ModelFactory, type Source } from "../sky/source.js";
import { Daylight } from "./daylight.js";
import { Lookout } from "./lookout.js";
import type { Mechanism } from "./mechanism.js";
import { EXPOSED, Router } from "./router.js";
import { Span, type Track } from "./span.js";
import { Tracker } from "./tracker.js";

/** A face this near its goal is on the Sun, not on the way there. */
const ON_GOAL = 0.05 * DEGREE;

/** Published Sun models that were linked in, by name. */
export type Models = Readonly<Record<string, ModelFactory | undefined>>;

export type Progress = "there" | "under-way" | "blocked" | "at-limit" | "out-of-reach";

/** Takes a trusted mount to a pose or along the Sun's track, clear of the keep-out zones. */
export class Pilot implements Track {
  readonly pointing: Pointing;
  /** Level, as far as the calibration knows. */
  readonly stow: Pose;
  /** Carries `track` on from tick to tick, until the next `look`. */
  readonly span: Span;
  readonly daylight: Daylight;
  readonly isAxis1Upright: boolean;
  /** False only if the Sun is known to be down. */
  mayBeSunlit = true;
  /** The heliostat's target at the last `look`. */
  target: Target | undefined;
  readonly #goal = pose();
  readonly #scratch = pose();
  readonly #mechanism: Mechanism;
  readonly #tracker: Tracker;
  readonly #router: Router | undefined;
  /** A face this near its goal is on the track. */
  readonly #slack: number;
  /** At the last `look`. */
  #nowMs = NaN;
  #isGuarding = false;
  #isMoveRouted = false;
  #isBlocked = false;

  constructor(settings: Settings, mechanism: Mechanism, models: Models | undefined) {
    const pointing = new Pointing(settings);
    this.pointing = pointing;
    this.#mechanism = mechanism;
    const { site, sky, aim, calibration } = settings;
    this.isAxis1Upright = settings.mount.kind === "azimuth-elevation";
    const [first, second] = pointing.travels;
    this.stow = calibration ? levelStow(pointing) : pose(first.stow, second?.stow);
    const refraction = new Refraction(site);
    const lookout = (body: Source): Lookout => new Lookout(body, refraction, mechanism.crossingS);
    const sun = lookout(sourceFor(settings, models));
    const moon = aim.source === "moon" ? lookout(new Moon(site, sky)) : undefined;
    this.daylight = new Daylight(sun, moon, site.latitudeDeg);
    this.#tracker = new Tracker(settings, pointing, mechanism, moon ?? sun);
    this.#slack = ON_GOAL + 2 * this.#tracker.deadBand;
    this.span = new Span(mechanism, this.#tracker.deadBand, this.#slack);
    // Only the Sun's beam does harm, whatever is being followed.
    if (aim.keepOut.length > 0) {
      this.#router = new Router(aim, pointing.kinematics, mechanism.axes, sun.direction);
    }
  }

  /** Where the mount was last sent, within its travel. */
  get goal(): Pose {
    return this.span.isActive ? this.#mechanism.within(this.span.goal(this.#goal)) : this.#goal;
  }

  get followsMoon(): boolean {
    return this.daylight.moon !== undefined;
  }

  /** Night; or, under the midnight Sun, its lowest minute, unless homing could cross a zone. */
  get isTimeToHome(): boolean {
    return !this.daylight.isDay || (this.daylight.isMidnight && !this.hasZones);
  }

  get isMirror(): boolean {
    return this.pointing.targets.all.length > 0;
  }

  get hasZones(): boolean {
    return this.#router !== undefined;
  }

  /** Whether there are zones, and a beam that could enter them. */
  get isGuarding(): boolean {
    return this.#isGuarding;
  }

  /** Whether a trusted mount rests with its face as near stow as the zones allow. */
  get isInStow(): boolean {
    const { stow, pointing } = this;
    const mechanism = this.#mechanism;
    if (!mechanism.isTrusted || mechanism.isMoving) return false;
    if (mechanism.isNear(stow, 0)) return true;
    const { axis1, axis2 } = mechanism.pose;
    const face = pointing.kinematics.normalAt(axis1, axis2, vector());
    return (
      angleBetween(face, pointing.kinematics.normalAt(stow.axis1, stow.axis2, vector())) <= EXPOSED
    );
  }

  /** Whether a trusted axis 2 rests near a stow in which axis 1 barely moves the face. */
  get isLevelAtAnyAzimuth(): boolean {
    const second = this.#mechanism.axes[1];
    if (!this.isAxis1Upright || second.reference.state !== "trusted" || second.isMoving)
      return false;
    const { axis2 } = this.stow;
    return Math.abs(axis2 - Math.PI / 2) <= EXPOSED && Math.abs(second.angle - axis2) <= EXPOSED;
  }

  /** Whether the beam could rest where stow sends it. */
  get isStowClear(): boolean {
    return !this.#isGuarding || this.#router?.isRestClear(this.stow) !== false;
  }

  /** Stow, with axis 2 tilted if that keeps the beam clear wherever axis 1 stands. */
  stowForAnyAzimuth(): Pose {
    const { stow } = this;
    const router = this.#isGuarding ? this.#router : undefined;
    return router ? pose(stow.axis1, router.tiltForSwing(stow.axis2)) : stow;
  }

  /** Holds still unless a zone comes near, and then moves aside by what is known of the position. */
  spareZones(): void {
    const mechanism = this.#mechanism;
    if (!this.#isGuarding) return;
    if (mechanism.isTrusted) this.goTo(mechanism.pose, false);
    else if (this.isLevelAtAnyAzimuth && !this.#router?.isSwingClear(mechanism.pose.axis2)) {
      mechanism.moveTo(this.stowForAnyAzimuth());
    }
  }

  /** `unixMs` is NaN without trusted time. `targetName` overrides the schedule. */
  look(unixMs: number, targetName: string | undefined): void {
    const { span } = this;
    if (span.isActive) {
      this.#mechanism.within(span.goal(this.#goal));
      span.end(this.#tracker.goal);
    }
    const { daylight } = this;
    daylight.look(unixMs + this.pointing.clockOffsetMs);
    this.#nowMs = unixMs;
    this.mayBeSunlit = daylight.isSunlit || Number.isNaN(unixMs);
    this.#isGuarding = daylight.isSunlit && this.#router !== undefined;
    if (this.#router) this.#router.beam.otherSun = undefined;
    const { targets } = this.pointing;
    this.target = targetName === undefined ? targets.at(unixMs) : targets.named(targetName);
  }

  /**
   * After a `look` without trusted time: guards the zones by the clock's guess, and also by a
   * source that disputes it by `disputedByMs`. Either may be NaN.
   */
  guardByGuess(guessMs: number, disputedByMs: number): void {
    if (Number.isNaN(guessMs)) return;
    const skyMs = guessMs + this.pointing.clockOffsetMs;
    const times = Number.isNaN(disputedByMs) ? [skyMs] : [skyMs + disputedByMs, skyMs];
    const lit = this.daylight.litSunsAt(times);
    this.mayBeSunlit = lit.length > 0;
    if (this.#router === undefined || lit.length === 0) return;
    this.#isGuarding = true;
    Object.assign(this.daylight.sun.direction, lit[0]);
    this.#router.beam.otherSun = lit[1];
  }

  /** Call it while something else has the mount. */
  letGo(): void {
    this.#tracker.forgetPlan();
    this.#router?.forgetRoute();
  }

  /** False while a zone is in the way. `isUrgent` crosses it if there is no way round. */
  goTo(goal: Pose, isUrgent: boolean): boolean {
    this.#tracker.forgetPlan();
    return this.#move(goal.axis1, goal.axis2, isUrgent);
  }

  /** Follows the Sun, with `offset` added to the pose. */
  track(offset: Pose): Progress {
    // A move among zones may be a leg of a detour, which only passes near the track.
    const mayBeDetour = this.#isGuarding && this.#mechanism.isMoving;
    const progress = this.#solveAndMove(offset);
    const isOnTrack = progress === "there" || progress === "at-limit";
    // Under the midnight Sun, each tick of that minute is a chance to home.
    const mayHome = this.daylight.isDay && this.isTimeToHome;
    if (isOnTrack && !mayBeDetour && !mayHome && this.span.isDue(this.#nowMs))
      this.#fitSpan(offset);
    return progress;
  }

  /** For the span. It leaves the sky ahead of the clock, until the next `look`. */
  solveAhead(unixMs: number, out: Pose): boolean {
    const skyMs = unixMs + this.pointing.clockOffsetMs;
    this.daylight.sun.look(skyMs);
    this.daylight.moon?.look(skyMs);
    return this.#tracker.solveAhead(out);
  }

  /** For the span. */
  isSafeAhead(end: Pose, offset: Pose, stray: number): boolean {
    if (this.#router === undefined || !this.#isGuarding) return true;
    return this.#router.isClearSinceMark(this.#withOffset(end, offset), stray);
  }

  #fitSpan(offset: Pose): void {
    const tracker = this.#tracker;
    const nowMs = this.#nowMs;
    if (this.#isGuarding) this.#router?.mark(this.#withOffset(tracker.exact, offset));
    const untilMs = Math.min(
      nowMs + tracker.planLeftMs,
      this.pointing.targets.nextEntryMs(nowMs),
      nowMs + this.daylight.holdsForMs(nowMs + this.pointing.clockOffsetMs),
    );
    this.span.fit(this, nowMs, untilMs, tracker.exact, tracker.goal, offset);
  }

  /** Within the travel, and valid until the next call. */
  #withOffset({ axis1, axis2 }: Pose, offset: Pose): Pose {
    return this.#mechanism.within(
      setPose(this.#scratch, axis1 + offset.axis1, axis2 + offset.axis2),
    );
  }

  #solveAndMove(offset: Pose): Progress {
    const tracker = this.#tracker;
    const mechanism = this.#mechanism;
    if (tracker.needsPlan(this.target)) tracker.plan(mechanism.pose, this.target);
    tracker.solve();
    const { isInReach } = tracker;
    // A panel does its best at a limit; a mirror there would throw its beam at something else.
    if (!isInReach && this.target !== undefined) {
      this.#move(mechanism.stow.axis1, mechanism.stow.axis2, false);
      return "out-of-reach";
    }
    const { axis1, axis2 } = tracker.goal;
    if (!this.#move(axis1 + offset.axis1, axis2 + offset.axis2, false)) return "blocked";
    if (!mechanism.isNear(this.#goal, this.#slack)) return "under-way";
    return isInReach ? "there" : "at-limit";
  }

  /** False while a zone is in the way. */
  #move(axis1: number, axis2: number, isUrgent: boolean): boolean {
    const mechanism = this.#mechanism;
    const router = this.#router;
    const goal = mechanism.within(setPose(this.#goal, axis1, axis2));
    if (router === undefined || !this.#isGuarding) {
      this.#isMoveRouted = false;
      router?.forgetRoute();
      mechanism.moveTo(goal);
      return true;
    }
    if (!mechanism.isMoving) {
      this.#isBlocked = !router.steer(mechanism.pose, goal, isUrgent);
      this.#isMoveRouted = true;
      mechanism.moveTo(router.next);
    } else if (!this.#isMoveRouted) mechanism.brake();
    return !this.#isBlocked;
  }
}
