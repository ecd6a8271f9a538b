import { expect, test } from "vitest";
import { refusalOf, type Situation } from "../../../src/control/policy.js";

const FINE: Situation = {
  notRunning: undefined,
  emergencyStop: undefined,
  isStopSwitchPressed: false,
  windReason: undefined,
  isWindMeasured: false,
  isStopped: false,
  isOnTrack: true,
  isTimeTrusted: true,
  isPositionTrusted: true,
  hasZones: false,
  isHomingBarred: false,
};
const KINDS = "stop resume track stow self-test home test-move move jog".split(" ");
const ALL = KINDS.join(" ");
const NOTED = "stop resume track stow self-test";

// Each row gives the orders that are taken: from the console, and from a link.
test.each<[string, object, string, string]>([
  ["all is well", {}, ALL, "track stow home move"],
  ["nothing runs the mount", { notRunning: "it keeps resetting" }, "stop resume", ""],
  ["the owner has stopped it", { isStopped: true }, ALL, ""],
  ["the latch is set", { emergencyStop: "emergency-stop-latched" }, NOTED, "track stow"],
  [
    "the stop switch is pressed",
    { emergencyStop: "emergency-stop", isStopSwitchPressed: true },
    "stop track stow self-test",
    "track stow",
  ],
  ["the wind is high", { windReason: "high-wind", isWindMeasured: true }, NOTED, "track stow"],
  ["a sensor is silent", { windReason: "anemometer-silent" }, `${NOTED} test-move`, "track stow"],
  ["it is lost", { isPositionTrusted: false }, `${NOTED} home test-move`, "track stow home"],
  ["it has zones", { hasZones: true }, ALL, "track stow move"],
  ["it has zones and no time", { hasZones: true, isTimeTrusted: false }, ALL, "track stow"],
  ["homing waits for dusk", { isHomingBarred: true }, ALL, "track stow move"],
])("while %s", (_, changes, fromConsole, fromLink) => {
  const taken = (origin) =>
    KINDS.filter((kind: any) => !refusalOf(kind, origin, { ...FINE, ...changes })).join(" ");
  expect([taken("console"), taken("link")]).toEqual([fromConsole, fromLink]);
});
