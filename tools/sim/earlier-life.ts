/** What a machine's flash says of the run before, and what follows from that for this one. */
import { VirtualFlash, type FlashContents } from "../../sim/board/flash.js";
import type { AxisBuild } from "../../sim/plant/plant-axis.js";
import { gears, screw } from "../../sim/plant/transmission.js";
import { isRecord } from "../../src/settings/read-field.js";
import { Records } from "../../src/store/records.js";
import { isWithin, valueAt } from "../../src/store/setting-paths.js";
import { InputError } from "../cli/input-error.js";
import { printable } from "../rig/link.js";

/** It reads a copy, so nothing is changed. */
function recordsIn(contents: FlashContents): Records {
  const flash = new VirtualFlash();
  flash.load(contents);
  return new Records(flash.open({ path: "sunward" }));
}

/** The keys that were set on the device, and so override its config. */
export function storedKeys(contents: FlashContents): string[] {
  const records = recordsIn(contents);
  return ["settings", "calibration"].flatMap((name) => {
    const values = valueAt(records.read(name), "values");
    return isRecord(values) ? Object.keys(values) : [];
  });
}

/** The firmware's last note of the time, in Unix ms. NaN if there is none. */
export function storedTimeMs(contents: FlashContents): number {
  const unixS = valueAt(recordsIn(contents).read("time"), "0");
  return typeof unixS === "number" ? new Date(1000 * unixS).getTime() : NaN;
}

/** Where an axis of the plant was left, by the stored count of steps from its switch. */
export function storedPlace(
  contents: FlashContents,
  axis: number,
  build: AxisBuild,
  statedBacklashSteps: number,
): Partial<AxisBuild> {
  const saved = valueAt(recordsIn(contents).read("mount"), `rest.counts.${axis}`);
  if (!Array.isArray(saved) || !saved.every(Number.isInteger)) return {};
  const [count, direction, , startPhase] = saved as number[];
  const { leadScrew, stepsPerTurn, switchDeg, switchSide, stopsDeg } = build;
  const drive = leadScrew ? screw(leadScrew) : gears(stepsPerTurn);
  // Play that the config does not state is lost in moving away from the switch.
  const unstated = direction === switchSide ? 0 : (build.backlashSteps ?? 0) - statedBacklashSteps;
  // The switch trips half a step, on average, before count 0.
  const startDeg = drive.angleDegAt(
    drive.stepsAt(switchDeg) + switchSide * (0.5 + unstated) + count,
  );
  const [lowDeg, highDeg] = stopsDeg ?? [-Infinity, Infinity];
  // A count from other mechanics may fit nowhere on these.
  const fits = startDeg >= lowDeg && startDeg <= highDeg;
  return fits ? { startDeg, startsRaised: direction > 0, startPhase } : {};
}

/** Refuses flags that set a link up, if a stored key would overrule them. */
export function refuseStoredLink(
  contents: FlashContents | undefined,
  link: "mqtt" | "modbus",
  flag: string,
): void {
  const path = `links.${link}`;
  const key = storedKeys(contents ?? {}).find((key) => isWithin(key, path) || isWithin(path, key));
  if (key === undefined) return;
  throw new InputError(
    `${flag}: the flash file sets ${printable(key)}, which would override this flag. ` +
      `Drop --flash, or type "unset ${key === "links" ? key : path}" in "sunward rig --sim --flash FILE".`,
  );
}
