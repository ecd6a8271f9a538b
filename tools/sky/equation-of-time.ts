import { nearestTurn, TURN } from "../../src/math/angle.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "./geocentric.js";

/** Apparent minus mean solar time, in minutes: positive when a sundial is ahead. */
export function equationOfTime(ut1Ms: number, deltaTS = deltaTAt(ut1Ms)): number {
  const { siderealTime, rightAscension } = geocentricSun(ut1Ms, deltaTS, sunPlace());
  const meanHourAngle = TURN * ((ut1Ms % 86400000) / 86400000 - 0.5);
  return (1440 / TURN) * nearestTurn(siderealTime - rightAscension - meanHourAngle, 0);
}
