import type { MirrorEnergy, PanelEnergy } from "../../sim/energy.js";
import { SCORED_ABOVE_DEG, type ErrorFigures } from "../../sim/score.js";
import type { Settings } from "../../src/settings/schema.js";
import { energyLines } from "./energy-lines.js";
import { violationLine, type ShownViolation } from "./violations.js";

/** What `sim --json` prints. */
export interface Summary {
  readonly start: string;
  readonly days: number;
  /** Null if the Sun never rose high enough to be scored. */
  readonly faceError: ErrorFigures | null;
  readonly beamError: ErrorFigures | null;
  readonly stepsMoved: readonly number[];
  readonly flashWrites: number;
  /** Null if the Sun never rose. */
  readonly energy: PanelEnergy | MirrorEnergy | null;
  /** Null without `--check`. */
  readonly violations: readonly ShownViolation[] | null;
  readonly events: readonly { time: string; message: string; isFault: boolean }[];
  readonly eventsLeftOut: number;
  /** Of the config and the flash file. */
  readonly warnings: readonly string[];
}

const EVENTS_SHOWN = 40;

function describeMachine({ site, mount, aim }: Settings): string {
  const latitude = `${Math.abs(site.latitudeDeg)}° ${site.latitudeDeg < 0 ? "S" : "N"}`;
  const longitude = `${Math.abs(site.longitudeDeg)}° ${site.longitudeDeg < 0 ? "W" : "E"}`;
  const machine = aim.kind === "heliostat" ? "Heliostat" : "Tracker";
  return `${machine} (${mount.kind}) at ${latitude}, ${longitude}`;
}

function describeError(name: string, figures: ErrorFigures | null): string[] {
  if (figures === null) return [];
  const { rmsMrad, worstMrad } = figures;
  return [`  ${name}  ${rmsMrad.toFixed(3)} mrad RMS, ${worstMrad.toFixed(3)} at worst`];
}

function describeEvents({ events, eventsLeftOut, days }: Summary): string[] {
  const lines = events.slice(0, EVENTS_SHOWN).map(({ time, message, isFault }) => {
    const when = time.slice(days > 1 ? 5 : 11, 19).replace("T", " ");
    return `  ${when}  ${isFault ? "FAULT: " : ""}${message}`;
  });
  const more = events.length - lines.length + eventsLeftOut;
  return more > 0 ? [...lines, `  and ${more} more`] : lines;
}

function describeViolations({ violations }: Summary): string[] {
  if (violations === null) return [];
  if (violations.length === 0) return ["", "No invariant was broken."];
  return ["", "Broken invariants", ...violations.map(violationLine)];
}

function describeSpan(days: number): string {
  if (days === 1) return "the day of";
  return Number.isInteger(days) ? `${days} days from` : `${(24 * days).toFixed(1)} hours from`;
}

export function summaryLines(settings: Settings, date: string, summary: Summary): string[] {
  const light = settings.aim.source === "moon" ? "Moon" : "Sun";
  const { days, faceError, beamError, stepsMoved } = summary;
  const steps = stepsMoved.map((count, i) => `${count.toLocaleString("en")} on axis ${i + 1}`);
  return [
    `${describeMachine(settings)}: ${describeSpan(days)} ${date}`,
    "",
    "Events (UTC)",
    ...describeEvents(summary),
    "",
    faceError === null
      ? `The ${light} stayed below ${SCORED_ABOVE_DEG}°, so pointing was not scored.`
      : `Pointing error with the ${light} above ${SCORED_ABOVE_DEG}° (1 mrad is 1 cm at 10 m)`,
    ...describeError("face", faceError),
    ...describeError("beam", beamError),
    `Steps moved: ${steps.join(", ")}`,
    ...energyLines(summary.energy),
    ...describeViolations(summary),
  ];
}
