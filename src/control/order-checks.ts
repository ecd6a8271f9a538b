import { DEGREE } from "../math/angle.js";
import type { Targets } from "../mount/targets.js";
import type { Travel } from "../mount/travel.js";
import { Refusal } from "./refusal.js";

/** Lets a limit be asked for as it is written, whatever the rounding. Radians. */
const ROUNDING = 1e-9;

function checkAxis(travel: Travel | undefined, angle: number, name: string): void {
  if (travel === undefined) {
    if (angle !== 0) throw new Refusal("This mount has no axis 2: give 0 for it.");
  } else if (!(angle >= travel.min - ROUNDING && angle <= travel.max + ROUNDING)) {
    const range = `${+(travel.min / DEGREE).toFixed(3)}° to ${+(travel.max / DEGREE).toFixed(3)}°`;
    throw new Refusal(`${name} would leave its travel, ${range}.`);
  }
}

/** Throws Refusal unless each angle, in radians, lies within its axis's travel. */
export function checkReach(travels: readonly Travel[], axis1: number, axis2: number): void {
  checkAxis(travels[0], axis1, "Axis 1");
  checkAxis(travels[1], axis2, "Axis 2");
}

/** Throws Refusal unless there is such a target. No name means the schedule. */
export function checkTarget(targets: Targets, name: string | undefined): void {
  if (name === undefined || targets.named(name) !== undefined) return;
  if (targets.all.length === 0) throw new Refusal("Only a heliostat has targets.");
  const names = targets.all.map((target) => target.name);
  throw new Refusal(`No target has that name. Choose from: ${names.join(", ")}.`);
}
