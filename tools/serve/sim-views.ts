import type { Row } from "../../sim/judge.js";
import type { PlantView, StatusView } from "../../sim/page/protocol.js";
import type { Xyz } from "../../sim/plant/geometry.js";
import type { TrueSun } from "../../sim/plant/true-sun.js";
import { DAY_MS } from "../../sim/simulate.js";
import { notesOn, offsetText } from "../rig/status-notes.js";
import type { LeaningMachine } from "./leaning-machine.js";
import type { LiveMachine } from "./live-machine.js";
import { hasAim, spotOf } from "./spot.js";

const PATH_POINTS = 144;

export function statusView({ machine, failure }: LiveMachine, { status, timeMs }: Row): StatusView {
  const { isPowered, firmware } = machine.processor;
  return {
    ...status,
    ...(isPowered ? {} : { state: "off", reason: "the power is cut" }),
    ...(failure && { state: "fault", reason: `the simulation has stopped: ${failure}` }),
    timeMs,
    timeSource: firmware?.clock.source ?? null,
    warnings: notesOn(status),
    isJogged: isPowered && offsetText(status) !== undefined,
  };
}

export function plantView({ errors, settings }: LeaningMachine, row: Row): PlantView {
  return {
    timeMs: row.timeMs,
    axesDeg: row.plantDeg,
    normal: row.normal,
    sun: row.sun,
    moon: settings.aim.source === "moon" ? row.light : null,
    tiltEastMrad: errors.tiltEastMrad,
    tiltNorthMrad: errors.tiltNorthMrad,
    faceErrorMrad: hasAim(row) ? row.faceErrorMrad : null,
    beamErrorMrad: hasAim(row) ? (row.beamErrorMrad ?? null) : null,
    spot: spotOf(row, settings.aim.mirrorOffsetM),
    shadedPart: row.shadedPart ?? null,
  };
}

/** One day's path at a time, worked out once. */
export class SunPath {
  #sun: TrueSun | undefined;
  #midnightMs = NaN;
  #points: Xyz[] = [];

  on(sun: TrueSun, midnightMs: number): readonly Xyz[] {
    if (sun === this.#sun && midnightMs === this.#midnightMs) return this.#points;
    this.#sun = sun;
    this.#midnightMs = midnightMs;
    this.#points = Array.from({ length: PATH_POINTS + 1 }, (_, i) =>
      sun.apparentAt(midnightMs + (i * DAY_MS) / PATH_POINTS),
    );
    return this.#points;
  }
}
