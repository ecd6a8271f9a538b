import { expect, test } from "vitest";
import { type Inputs, selectGoal } from "../../../src/control/select-goal.js";

const FINE: Inputs = {
  emergencyStop: undefined,
  windAlarm: undefined,
  isWindUnknown: false,
  isStopped: false,
  mode: "track",
  position: "trusted",
  mayStay: false,
  timeProblem: undefined,
  awaitsTime: false,
  isHomingBarred: false,
  mayHomeIntoZone: false,
  isNightlyCheckDue: false,
  idleReason: undefined,
};
const GALE = { windAlarm: "high-wind" };
const SILENT = { windAlarm: "wind-feed-silent" };
const NO_TIME = { timeProblem: "no-gps-fix" };
const AWAITS = { ...NO_TIME, awaitsTime: true };
const NIGHT = { idleReason: "sun-down" };
const BARRED = { isHomingBarred: true };

// The rows are those of docs/safety.md, "Order of priority".
test.each<[object, string, string?]>([
  [{}, "track"],
  [NIGHT, "stow", "sun-down"],
  [{ ...NIGHT, isNightlyCheckDue: true }, "check"],
  [{ isNightlyCheckDue: true, mode: "stow" }, "stow", "stow-ordered"],
  [{ ...NO_TIME, isNightlyCheckDue: true }, "wait-in-stow", "no-gps-fix"],
  [{ ...NO_TIME, mode: "manual" }, "manual"],
  [{ ...GALE, mode: "manual" }, "shelter"],
  [{ ...SILENT, mode: "manual" }, "shelter"],
  [{ ...GALE, position: "leaving-home" }, "leave-home"],
  [{ position: "unknown", mode: "stow" }, "home"],
  [{ position: "unknown", ...GALE }, "home"],
  [{ position: "unknown", ...BARRED }, "wait-for-dusk"],
  [{ position: "unknown", ...BARRED, ...GALE }, "home"],
  [{ position: "failed", ...BARRED }, "home"],
  [{ position: "assumed" }, "home"],
  [{ position: "assumed", ...BARRED }, "wait-for-dusk"],
  [{ position: "assumed", mayHomeIntoZone: true, mode: "stow" }, "stow", "stow-ordered"],
  [{ position: "assumed", mayHomeIntoZone: true }, "home"],
  [{ position: "assumed", mayHomeIntoZone: true, ...BARRED }, "wait-for-dusk"],
  [{ position: "assumed", ...GALE }, "shelter"],
  [{ position: "assumed", ...SILENT }, "shelter"],
  [{ ...AWAITS, mode: "stow" }, "wait", "no-gps-fix"],
  [{ ...AWAITS, position: "unknown" }, "wait", "no-gps-fix"],
  [{ ...AWAITS, ...GALE, mayStay: true }, "stay"],
  [{ ...AWAITS, ...GALE, mayStay: true, isStopped: true }, "stay"],
  [{ ...AWAITS, ...GALE, position: "unknown" }, "home"],
  [{ ...AWAITS, ...SILENT, mayStay: true }, "stay"],
  [{ ...AWAITS, ...SILENT }, "shelter"],
  [{ isWindUnknown: true, position: "unknown" }, "wait", "starting"],
  [{ isWindUnknown: true, ...SILENT }, "shelter"],
  [{ isStopped: true, position: "unknown" }, "stop", "stop-ordered"],
  [{ isStopped: true, ...SILENT }, "stop", "stop-ordered"],
  [{ isStopped: true, windAlarm: "anemometer-silent" }, "stop", "stop-ordered"],
  [{ isStopped: true, ...GALE }, "shelter"],
  [{ isStopped: true, windAlarm: "field-wind" }, "shelter"],
  [{ emergencyStop: "emergency-stop-latched", ...GALE }, "halt", "emergency-stop-latched"],
])("%j: %s %s", (changes, action, reason) => {
  expect(selectGoal({ ...FINE, ...changes })).toEqual({ action, reason });
});

test("whatever else holds, the emergency stop halts, a gale shelters and `stop` stops", () => {
  const choices = {
    emergencyStop: [undefined, "emergency-stop"],
    windAlarm: [undefined, "high-wind", "anemometer-silent"],
    mode: ["track", "stow", "manual"],
    position: ["trusted", "leaving-home", "assumed", "unknown", "failed"],
    timeProblem: [undefined, "time-disputed"],
    idleReason: [undefined, "sun-down"],
  };
  let all = [FINE];
  for (const key of Object.keys(FINE)) {
    all = all.flatMap((each) =>
      (choices[key] ?? [false, true]).map((it) => ({ ...each, [key]: it })),
    );
  }
  const actionsIf = (holds: (inputs: Inputs) => unknown) =>
    [...new Set(all.filter(holds).map((inputs) => selectGoal(inputs).action))].sort();
  const isGale = (it: Inputs) => it.windAlarm === "high-wind";
  expect(all).toHaveLength(46080);
  expect(actionsIf((it) => it.emergencyStop)).toEqual(["halt"]);
  expect(actionsIf((it) => !it.emergencyStop && isGale(it))).toEqual([
    "home",
    "leave-home",
    "shelter",
    "stay",
  ]);
  expect(actionsIf((it) => !it.emergencyStop && !isGale(it) && it.isStopped)).toEqual(["stop"]);
});
