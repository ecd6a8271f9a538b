import { DEGREE } from "../math/angle.js";
import { pose, setPose, type Pose } from "../mount/mount.js";
import { Pointing } from "../mount/pointing.js";
import type { Target } from "../mount/targets.js";
import type { Settings } from "../settings/schema.js";
import { Moon } from "../sky/moon.js";
import { Refraction } from "../sky/refraction.js";
import { sourceFor, type ModelFactory } from "../sky/source.js";
import { Lookout } from "./lookout.js";
import type { Mechanism } from "./mechanism.js";
import { Router } from "./router.js";
import { Tracker } from "./tracker.js";

/** The sine of −2°. Zones are guarded from here up, which leaves time to get clear by sunrise. */
const GUARDED_ABOVE = -0.035;
const MINUTE_OF_SKY = 0.25 * DEGREE;
/** A face this near its goal is on the Sun, not on the way there. */
const ON_GOAL = 0.05 * DEGREE;

/** Published Sun models that were linked in, by name. */
export type Models = Readonly<Record<string, ModelFactory | undefined>>;

export type Progress = "there" | "under-way" | "blocked" | "at-limit" | "out-of-reach";

/** Takes a trusted mount to a pose or along the Sun's track, clear of the keep-out zones. */
export class Pilot {
  readonly pointing: Pointing;
  /** As of the last `look`; false without the time. */
  isDay = false;
  /** Night; or, under the midnight Sun, its lowest minute, unless homing could cross a zone. */
  isTimeToHome = false;
  /** Whether there is something to follow: the Sun, or the Moon at night. */
  hasLight = false;
  /** The heliostat's target at the last `look`. */
  target: Target | undefined;
  /** Where the mount was last sent, within its travel. */
  readonly goal = pose();
  readonly #mechanism: Mechanism;
  readonly #sun: Lookout;
  readonly #moon: Lookout | undefined;
  readonly #tracker: Tracker;
  readonly #router: Router | undefined;
  readonly #tanLatitude: number;
  #isGuarding = false;
  #isMoveRouted = false;
  #isBlocked = false;

  constructor(settings: Settings, mechanism: Mechanism, models: Models | undefined) {
    const pointing = new Pointing(settings);
    this.pointing = pointing;
    this.#mechanism = mechanism;
    const { site, sky, aim } = settings;
    this.#tanLatitude = Math.tan(site.latitudeDeg * DEGREE);
    const refraction = new Refraction(site);
    this.#sun = new Lookout(sourceFor(settings, models), refraction, mechanism.crossingS);
    if (aim.source === "moon") {
      this.#moon = new Lookout(new Moon(site, sky), refraction, mechanism.crossingS);
    }
    this.#tracker = new Tracker(settings, pointing, mechanism, this.#moon ?? this.#sun);
    // Only the Sun's beam does harm, whatever is being followed.
    if (aim.keepOut.length > 0) {
      this.#router = new Router(aim, pointing.kinematics, mechanism.axes, this.#sun.direction);
    }
  }

  get followsMoon(): boolean {
    return this.#moon !== undefined;
  }

  get hasZones(): boolean {
    return this.#router !== undefined;
  }

  /** Whether there are zones, and a beam that could enter them. */
  get isGuarding(): boolean {
    return this.#isGuarding;
  }

  /** `unixMs` is NaN without trusted time. `targetName` overrides the schedule. */
  look(unixMs: number, targetName: string | undefined): void {
    const { clockOffsetMs, targets } = this.pointing;
    const sun = this.#sun;
    const moon = this.#moon;
    const skyMs = unixMs + clockOffsetMs;
    const hasTime = !Number.isNaN(unixMs);
    this.isDay = hasTime && sun.look(skyMs);
    this.hasLight = moon === undefined ? this.isDay : hasTime && !this.isDay && moon.look(skyMs);
    const { east, north, up } = sun.direction;
    const isMidnight = east > 0 && east < MINUTE_OF_SKY && up < north * this.#tanLatitude;
    this.isTimeToHome = !this.isDay || (isMidnight && this.#router === undefined);
    this.#isGuarding = hasTime && this.#router !== undefined && up > GUARDED_ABOVE;
    this.target = targetName === undefined ? targets.at(unixMs) : targets.named(targetName);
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
    if (!mechanism.isNear(this.goal, ON_GOAL + 2 * tracker.deadBand)) return "under-way";
    return isInReach ? "there" : "at-limit";
  }

  /** False while a zone is in the way. */
  #move(axis1: number, axis2: number, isUrgent: boolean): boolean {
    const mechanism = this.#mechanism;
    const router = this.#router;
    const goal = mechanism.within(setPose(this.goal, axis1, axis2));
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
