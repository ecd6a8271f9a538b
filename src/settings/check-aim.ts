import { DEGREE } from "../math/angle.js";
import { setUnit, vector } from "../math/vector.js";
import type { Coordinates } from "../math/wgs84.js";
import { Zone } from "../mount/keep-out-zone.js";
import { minuteOfDay } from "../mount/targets.js";
import { DEFAULT_TARGET, KEEP_OUT_BUFFER, type AimSettings, type WrittenAim } from "./aim.js";
import type { Triple } from "./field.js";
import type { MountSettings } from "./mount.js";
import { nearestWord } from "./nearest-word.js";
import { placeTargets } from "./place-targets.js";
import { MissingSetting, SettingError } from "./setting-error.js";

export function checkRange(aim: AimSettings, enuM: Triple, path: string): void {
  const nearestM = Math.max(0.1, 3 * Math.abs(aim.mirrorOffsetM));
  if (Math.hypot(...enuM) < nearestM) {
    const problem = `is too close: it must be ${nearestM.toFixed(2)} m or more from the pivot.`;
    throw new SettingError(path, problem);
  }
}

function checkTarget(aim: AimSettings, enuM: Triple, path: string): void {
  checkRange(aim, enuM, path);
  const beam = setUnit(vector(), ...enuM);
  // A mirror ahead of its pivot sees the target up to this far from where the pivot does.
  const parallax = Math.abs(aim.mirrorOffsetM) / Math.hypot(...enuM);
  const margin = aim.keepOutMarginDeg * DEGREE + KEEP_OUT_BUFFER + parallax;
  for (const zone of aim.keepOut) {
    if (new Zone(zone, aim.mirrorOffsetM).clearance(beam) >= margin) continue;
    const problem =
      `is in line with "${zone.name}", or within keepOutMarginDeg and 0.6° of it. ` +
      "Move the target, or shrink the zone or the margin.";
    throw new SettingError(path, problem);
  }
}

/** Returns the targets' names. */
function checkTargets(aim: AimSettings, written: WrittenAim): string[] {
  const names: string[] = [];
  if (aim.targetEnuM !== undefined) {
    checkTarget(
      aim,
      aim.targetEnuM,
      written.targetEnuM ? "aim.targetEnuM" : "aim.targetCoordinates",
    );
    names.push(DEFAULT_TARGET);
  } else if (aim.targets.length === 0) {
    const advice =
      "A heliostat needs [east, north, up] in metres from its pivot, or targetCoordinates.";
    throw new MissingSetting("aim.targetEnuM", advice);
  }
  aim.targets.forEach(({ name, enuM }, i) => {
    if (name === "" || names.includes(name)) {
      throw new SettingError(`aim.targets.${i}.name`, "is empty or taken. Choose another.");
    }
    checkTarget(aim, enuM, `aim.targets.${i}.${written.targets[i].enuM ? "enuM" : "coordinates"}`);
    names.push(name);
  });
  return names;
}

function checkSchedule({ schedule }: AimSettings, names: readonly string[]): void {
  schedule.forEach(({ from, target }, i) => {
    const path = `aim.schedule.${i}`;
    if (Number.isNaN(minuteOfDay(from))) {
      throw new SettingError(`${path}.from`, 'must be a time of day from "00:00" to "23:59".');
    }
    if (i > 0 && minuteOfDay(from) <= minuteOfDay(schedule[i - 1].from)) {
      throw new SettingError(`${path}.from`, "must be later than the entry before it.");
    }
    if (target !== undefined && !names.includes(target)) {
      const problem = `is not a target. Did you mean "${nearestWord(target, names)}"?`;
      throw new SettingError(`${path}.target`, problem);
    }
  });
}

/** The rules that tie aim settings to one another and to the mount. Returns the aim in metres. */
export function checkAim(
  written: WrittenAim,
  mount: MountSettings,
  site: Coordinates | undefined,
): AimSettings {
  const aim = placeTargets(written, site);
  const isSingleAxis = mount.kind === "single-axis";
  if (aim.backtracking !== undefined && !isSingleAxis) {
    throw new SettingError("aim.backtracking", "is for single-axis mounts only. Remove it.");
  }
  if (aim.kind === "heliostat") {
    if (isSingleAxis) throw new SettingError("aim.kind", 'must be "sun" on a single axis.');
    checkSchedule(aim, checkTargets(aim, written));
    return aim;
  }
  for (const key of ["targets", "schedule", "keepOut"] as const) {
    if (aim[key].length === 0) continue;
    throw new SettingError(`aim.${key}`, 'needs aim.kind "heliostat". Change that, or remove it.');
  }
  return aim;
}
