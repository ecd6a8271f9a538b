import { expect, test } from "vitest";
import { isWalledIn } from "../../../sim/campaign/invariants/walled-in.js";
import { Witness } from "../../../sim/campaign/witness/witness.js";
import { Judge } from "../../../sim/judge.js";
import { configAt, mirror } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

test.each([
  ["a ball can be passed", { enuM: [0, 0, 20], radiusM: 2 }, false],
  [
    "a line wider than the travel cannot",
    { enuM: [-20, 0, 20], toEnuM: [20, 0, 20], radiusM: 2 },
    true,
  ],
])(
  "from stow, whose noon beam goes north, to a target in the south: %s",
  (_name, zone, isWalled) => {
    const aim = { ...mirror([0, -20, 10]), keepOut: [zone] };
    const mount = {
      kind: "tilt-roll",
      axis1: { minDeg: -60, maxDeg: 60 },
      axis2: { minDeg: -10, maxDeg: 10 },
    };
    const { machine, wait } = startAt("2027-03-20T12:07Z", configAt(40, 0, aim, mount));
    const judge = new Judge(machine.design);
    const { sun, wanted } = judge.rowFor(wait(0));
    expect(isWalledIn(new Witness(machine, judge), sun, [0, 0], wanted!)).toBe(isWalled);
  },
);
