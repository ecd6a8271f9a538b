import { expect, test } from "vitest";
import { Machine } from "../../../sim/machine.js";
import { elevationDegOf } from "../../../sim/plant/geometry.js";
import { judgeFor } from "../../../sim/simulate.js";
import { configAt, SUN } from "../../support/machine.js";

const mrad = (degrees: number) => (1000 * degrees * Math.PI) / 180;
const ZEROS = { axis1: { zeroMrad: mrad(8) }, axis2: { zeroMrad: mrad(8) } };
const EAST = (degrees: number) => ({ tiltEastMrad: mrad(degrees) });
const ROLL = { kind: "tilt-roll" };

test.each([
  // cos 11.295° = cos² 8°
  ["zeros that nobody knows of", ROLL, ZEROS, false, 11.295],
  ["zeros that are calibrated", ROLL, ZEROS, true, 0],
  ["a stated stow on one axis", { ...ROLL, axis2: { stowDeg: 20 } }, ZEROS, true, 28],
  ["a travel that ends 3° short", { ...ROLL, axis1: { minDeg: -5 } }, ZEROS, true, 3],
  ["a polar mount on a leaning base", { kind: "polar" }, EAST(5), true, 0],
  ["a row that leans across its shaft", { kind: "single-axis" }, EAST(5), true, 0],
  ["a row that dips along its shaft", { kind: "single-axis", axisTiltDeg: 20 }, {}, true, 20],
  ["a turntable that gains by turning", {}, EAST(2), true, 0],
  ["a turntable that gains too little", {}, EAST(0.2), true, 0.2],
  ["a turntable with a stated azimuth", { axis1: { stowDeg: 180 } }, EAST(2), true, 2],
])("the face's lean in stow with %s", (_, mount, errors, isCalibrated, leanDeg) => {
  const config = { ...configAt(40, 0, SUN, mount), ...(isCalibrated && { calibration: {} }) };
  const machine = new Machine({ config, startMs: 2e12, scenario: { mount: errors } });
  expect(90 - elevationDegOf(judgeFor(machine).stowNormal)).toBeCloseTo(leanDeg, 2);
});
