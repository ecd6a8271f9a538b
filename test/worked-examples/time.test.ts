import { DEGREE } from "../../src/math/angle.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "../../tools/sky/geocentric.js";
import { daysFromJ2000 } from "../../src/sky/models/frames.js";
import { meanSiderealTime } from "../../src/sky/sidereal.js";
import { equationOfTime } from "../../tools/sky/equation-of-time.js";
import { msOf, workedExamples } from "./harness.js";

workedExamples("julian-day", ({ ut1 }) => {
  const days = daysFromJ2000(msOf(ut1));
  return {
    jd_day: 2451545 + days,
    days_since_j2000_day: days,
    days_since_jd_2415020_day: 36525 + days,
  };
});

workedExamples("delta-t", ({ year }) => ({ delta_t_s: deltaTAt(Date.UTC(year, 0, 1)) }));

workedExamples("sidereal-time", ({ ut1, lon_deg }) => {
  const ms = msOf(ut1);
  const meanDeg = meanSiderealTime(ms) / DEGREE;
  return {
    jd_day: 2451545 + daysFromJ2000(ms),
    gmst_deg: meanDeg,
    lmst_deg: meanDeg + lon_deg,
    gast_deg: geocentricSun(ms, deltaTAt(ms), sunPlace()).siderealTime / DEGREE,
  };
});

workedExamples("equation-of-time", ({ ut1 }) => ({ eot_min: equationOfTime(msOf(ut1)) }));
