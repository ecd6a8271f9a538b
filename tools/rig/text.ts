import type { Settings } from "../../src/settings/schema.js";
import type { Fit } from "../calibrate/calibrate.js";
import { summaryOf } from "../calibrate/summary.js";
import { formatTime } from "../files/time.js";
import type { Spot } from "./rehearsal.js";
import type { RigStatus } from "./session.js";
import type { RigShot } from "./shot-book.js";
import { notesOn } from "./status-notes.js";

const toSecond = (unixMs: number): string => formatTime(1000 * Math.floor(unixMs / 1000));

export function statusLines(status: RigStatus): string[] {
  const { time, state, reason, axis1Deg, axis2Deg, target } = status;
  return [
    `${time === null ? "No time" : toSecond(Date.parse(time))}  ${state}: ${reason}`,
    `Axis 1 ${axis1Deg.toFixed(3)}°  Axis 2 ${axis2Deg.toFixed(3)}°${target ? `  Target ${target}` : ""}`,
    ...notesOn(status).map((note) => `Warning: ${note}`),
  ];
}

export function shotLine({ number, unixMs, axis1Deg, axis2Deg }: RigShot): string {
  const time = unixMs === undefined ? "" : toSecond(unixMs);
  const angles = [axis1Deg, axis2Deg].map((degrees) => `${degrees.toFixed(4)}°`.padStart(10));
  return `${String(number).padStart(4)}  ${time.padEnd(20)} ${angles.join(" ")}`;
}

export function spotLine(spot: Spot | undefined): string {
  if (spot === undefined) return "No spot: there is no light, or no target now.";
  const { rightMrad, upMrad } = spot;
  const across = `${Math.abs(rightMrad).toFixed(2)} mrad ${rightMrad < 0 ? "left" : "right"}`;
  return `Spot: ${across}, ${Math.abs(upMrad).toFixed(2)} mrad ${upMrad < 0 ? "low" : "high"}`;
}

/** The residuals come first, so that the verdict and the advice are what stays on the screen. */
export function fitLines(fit: Fit, shots: readonly RigShot[], settings: Settings): string[] {
  const mrad = (value: number | null): string => (value?.toFixed(2) ?? "-").padStart(8);
  const residuals = fit.residuals.map(({ line, fitMrad, heldOutMrad, rejected }) => {
    const shot = shots.find(({ number }) => number === line);
    return `${shot ? shotLine(shot) : line} ${mrad(fitMrad)} ${mrad(heldOutMrad)}${rejected ? "  rejected" : ""}`;
  });
  return [
    `Shot  ${"Time".padEnd(20)}     Axis 1     Axis 2   Fitted Held out (mrad)`,
    ...residuals,
    ...summaryOf(fit, settings).map((line) => line.replace(/^Rejected line/, "Rejected shot")),
  ];
}
