import type { Judge, Row } from "../../judge.js";
import type { Design } from "../../plant/design.js";
import { inner, plus, separation, toDegrees, toRadians, unit } from "../../plant/geometry.js";
import type { Xyz } from "../../plant/geometry.js";
import { anglesFor } from "../../plant/linkage.js";
import { reflectingNormal } from "../../plant/optics.js";
import type { Limits } from "./limits.js";

const LOWEST_LIGHT = Math.sin(toRadians(3));
/** The sine of −6°: with the Sun above this, a mount that follows the Moon may be stowing. */
const TWILIGHT = -0.1045;
/** Nearer than this to shaft 1, or at a grazing reflection, an axis may be outrun. */
const KEYHOLE_DEG = 10;
const GRAZING = Math.cos(toRadians(80));
const REACH_ROOM_DEG = 1;
const PASSES = 8;

/** Where the face should look for a target that the owner may have chosen, and whether it can. */
export class Aim {
  readonly #design: Design;
  readonly #judge: Judge;
  readonly #limits: Limits;

  constructor(design: Design, judge: Judge, limits: Limits) {
    this.#design = design;
    this.#judge = judge;
    this.#limits = limits;
  }

  /** No name is the schedule. */
  wanted(row: Row, name: string | undefined): Xyz | undefined {
    const { source, targets, targetEnuM, mirrorOffsetM } = this.#design.aim;
    if (name === undefined) return row.wanted;
    if (source === "moon" && row.sun[2] >= TWILIGHT) return undefined;
    const target = targets.find((each) => each.name === name)?.enuM ?? targetEnuM;
    return target && reflectingNormal(row.light, target, mirrorOffsetM);
  }

  /** Whether a sound machine could hold `wanted` now. */
  canFollow({ light }: Row, wanted: Xyz | undefined): wanted is Xyz {
    if (wanted === undefined || light[2] < LOWEST_LIGHT || inner(light, wanted) < GRAZING)
      return false;
    const judge = this.#judge;
    const { crookedDeg } = this.#limits;
    const isSingle = judge.travels.length === 1;
    const keyhole = Math.cos(toRadians(KEYHOLE_DEG + 2 * crookedDeg));
    if (Math.abs(inner(isSingle ? light : wanted, judge.linkage.shaft1)) > keyhole) return false;
    if (!isSingle) return this.#canReach(wanted);
    if (judge.rows?.isSunBehindSlope(light)) return false;
    if (this.#design.calibration === undefined) return true;
    // A zero error moves the ends of the travel, at which a row is held.
    const [{ minDeg, maxDeg }] = judge.travels;
    const [[turnDeg]] = anglesFor(judge.linkage, wanted);
    return turnDeg > minDeg + crookedDeg && turnDeg < maxDeg - crookedDeg;
  }

  /** On the mount as it was built: its drawing is aimed off until the real face is right. */
  #canReach(wanted: Xyz): boolean {
    const { linkage, travels } = this.#judge;
    const { built, crookedDeg } = this.#limits;
    if (this.#design.calibration === undefined) return this.#judge.canReach(wanted, REACH_ROOM_DEG);
    return [0, 1].some((side) => {
      let [aimed, angles, missDeg] = [wanted, [0, 0], crookedDeg];
      for (let pass = 0; pass < PASSES; pass++) {
        angles = anglesFor(linkage, aimed)[side];
        const real = built.normalAt(angles[0], angles[1]);
        missDeg = toDegrees(separation(real, wanted));
        if (missDeg < 0.01) break;
        aimed = unit(plus(aimed, plus(wanted, real, -1)));
      }
      const isInside = travels.every(({ minDeg, maxDeg }, i) => {
        const turns = Math.ceil((minDeg + REACH_ROOM_DEG - angles[i]) / 360);
        return angles[i] + 360 * turns <= maxDeg - REACH_ROOM_DEG;
      });
      return missDeg < 0.01 && isInside;
    });
  }
}
