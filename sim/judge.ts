import type { Sample } from "./machine.js";
import type { AxisDesign, Design } from "./plant/design.js";
import { separation, type Xyz } from "./plant/geometry.js";
import {
  anglesFor,
  BuiltMount,
  faceNormal,
  type Linkage,
  type MountErrors,
} from "./plant/linkage.js";
import { linkageFor } from "./plant/linkages.js";
import { beamError, reflectingNormal } from "./plant/optics.js";
import { nearestTurnDeg, Rows, type RowLayout } from "./plant/rows.js";
import { stowNormalOf } from "./plant/stow.js";
import { TrueSun } from "./plant/true-sun.js";

const DAY_MS = 86400000;
/** The sine of −6°: with the Sun above this, a mount that follows the Moon may be stowing. */
const TWILIGHT = -0.1045;

/** A sample, with what an observer beside the machine would see. */
export interface Row extends Sample {
  /** Apparent. */
  readonly sun: Xyz;
  /** What is followed: the Sun again, or the Moon. */
  readonly light: Xyz;
  /** Where the face should look; undefined with no target scheduled, or for the Moon by day. */
  readonly wanted: Xyz | undefined;
  /** 0 while nothing is wanted. */
  readonly faceErrorMrad: number;
  /** Only a heliostat with a target has these two. */
  readonly target?: Xyz;
  readonly beamErrorMrad?: number;
  /** The part of a row in its neighbour's shadow, where there are rows and the Sun is on them. */
  readonly shadedPart?: number;
}

/** Measures the plant against its own Sun, with none of the firmware's pointing code. */
export class Judge {
  readonly sun: TrueSun;
  readonly linkage: Linkage;
  /** The rows that really stand beside a single axis. */
  readonly rows: Rows | undefined;
  /** Each axis's travel and rest, as the config states them. */
  readonly travels: readonly AxisDesign[];
  readonly #moon: TrueSun | undefined;
  readonly #design: Design;
  readonly #built: BuiltMount;
  readonly #configuredRows: Rows | undefined;
  readonly #schedule: readonly { fromMs: number; target?: string }[];
  #stowNormal: Xyz | undefined;

  /** `rows` and `errors` are the scenario's. */
  constructor(
    design: Design,
    rows: RowLayout | undefined = design.aim.backtracking,
    errors?: MountErrors,
  ) {
    const { site, mount, aim } = design;
    this.#design = design;
    this.sun = new TrueSun(site);
    if (aim.source === "moon") this.#moon = new TrueSun(site, "moon");
    this.linkage = linkageFor(mount, site.latitudeDeg);
    this.#built = new BuiltMount(this.linkage, errors);
    this.rows = rows && new Rows(this.linkage, rows);
    this.#configuredRows = aim.backtracking && new Rows(this.linkage, aim.backtracking);
    this.#schedule = aim.schedule.map(({ from, target }) => {
      const [hours, minutes] = from.split(":").map(Number);
      return { fromMs: 60000 * (60 * hours + minutes), target };
    });
    this.travels = design.axes;
  }

  /** Where the real face should look in stow. */
  get stowNormal(): Xyz {
    return (this.#stowNormal ??= stowNormalOf(this.#design, this.#built));
  }

  rowFor(sample: Sample): Row {
    const { timeMs, isRunning, status, plantDeg, normal, stepsMoved } = sample;
    const { aim, mount } = this.#design;
    const sun = this.sun.apparentAt(timeMs);
    const light = this.#moon?.apparentAt(timeMs) ?? sun;
    const isDue = this.#moon === undefined || sun[2] < TWILIGHT;
    const target = isDue && aim.kind === "heliostat" ? this.targetAt(timeMs) : undefined;
    let wanted = target && reflectingNormal(light, target, aim.mirrorOffsetM);
    if (isDue && aim.kind === "sun") {
      wanted = mount.kind === "single-axis" ? this.rowNormal(light, this.#configuredRows) : light;
    }
    const litRows = sun[2] > 0 && !this.rows?.isSunBehindSlope(sun) ? this.rows : undefined;
    return {
      timeMs,
      isRunning,
      status,
      plantDeg,
      normal,
      stepsMoved,
      sun,
      light,
      wanted,
      target,
      faceErrorMrad: wanted ? 1000 * separation(normal, wanted) : 0,
      beamErrorMrad: target && 1000 * beamError(light, normal, target, aim.mirrorOffsetM),
      shadedPart: litRows?.shadedPart(sun, normal),
    };
  }

  /** Whether both axes can give this normal with `roomDeg` of their travel to spare. */
  canReach(normal: Xyz, roomDeg: number): boolean {
    return anglesFor(this.linkage, normal).some((angles) =>
      this.travels.every(({ minDeg, maxDeg }, i) => {
        const turns = Math.ceil((minDeg + roomDeg - angles[i]) / 360);
        return angles[i] + 360 * turns <= maxDeg - roomDeg;
      }),
    );
  }

  /** The place that the schedule names at that moment, if any. */
  targetAt(timeMs: number): Xyz | undefined {
    const { targetEnuM, targets, scheduleUtcOffsetH } = this.#design.aim;
    if (this.#schedule.length === 0) return targetEnuM ?? targets[0].enuM;
    const clockMs = (timeMs + scheduleUtcOffsetH * 3600000) % DAY_MS;
    const begun = this.#schedule.filter(({ fromMs }) => fromMs <= clockMs);
    const name = (begun.at(-1) ?? this.#schedule.at(-1))?.target;
    if (name === undefined) return undefined;
    return targets.find((target) => target.name === name)?.enuM ?? targetEnuM;
  }

  /** The best that a single axis can do within its travel, backtracking for `rows` if given. */
  rowNormal(sun: Xyz, rows?: Rows): Xyz {
    const turnDeg =
      (sun[2] > 0 ? rows?.unshadedTurnDeg(sun) : undefined) ?? nearestTurnDeg(this.linkage, sun);
    const [{ minDeg, maxDeg }] = this.travels;
    return faceNormal(this.linkage, Math.min(Math.max(turnDeg, minDeg), maxDeg), 0);
  }
}
