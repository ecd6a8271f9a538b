import { expect, test } from "vitest";
import { configAt, SUN } from "../../support/machine.js";
import { rig } from "../link/rig.js";

const STEP_DEG = 360 / 4096;

test("a four-wire motor keeps its place through a power cut on each of its half steps", () => {
  const axis = { stepsPerTurn: 4096, selfLocking: true };
  const config = configAt(48, 11, SUN, { axis1: axis, axis2: axis });
  const { machine, ask, wait, cutPower } = rig({ config, scenario: { motors: "four-wire" } });
  const visit = (): number => {
    ask("move 170 40");
    wait(10);
    return machine.axes[0].angleDeg;
  };
  wait(120);
  const firstDeg = visit();
  for (let steps = 1; steps <= 8; steps++) {
    ask(`move ${170 + steps * STEP_DEG} 40`);
    ask("stop");
    wait(steps === 1 ? 130 : 5400);
    cutPower();
    expect(ask("status").positionTrusted).toBe(true);
    expect(visit()).toBeCloseTo(firstDeg, 6);
  }
});
