import { join } from "node:path";
import { Score } from "../../sim/score.js";
import { localMidnight, simulate } from "../../sim/simulate.js";
import { PACKAGE_ROOT } from "../cli/package-root.js";
import { readConfig } from "../files/config.js";
import { atMost } from "./limit.js";

export function measure(): boolean {
  const { config, settings } = readConfig(join(PACKAGE_ROOT, "examples", "heliostat.json"));
  const startMs = localMidnight(Date.UTC(2027, 5, 21), settings.site.longitudeDeg);
  const score = new Score();
  const before = performance.now();
  const cpuBefore = process.cpuUsage();
  for (const row of simulate({ config, startMs }, 1)) score.add(row);
  const { user, system } = process.cpuUsage(cpuBefore);
  // Each only overstates: the clock on a busy machine, and processor time by the compiler's threads.
  const seconds = Math.min((performance.now() - before) / 1e3, (user + system) / 1e6);
  return atMost("A heliostat's day on Node", seconds, 1, "s");
}
