import { expect, test } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import { azimuthDegOf, elevationDegOf } from "../../../sim/plant/geometry.js";
import { reflectingNormal } from "../../../sim/plant/optics.js";
import { VirtualSunSensor } from "../../../sim/plant/sun-sensor.js";
import { TrueSun } from "../../../sim/plant/true-sun.js";
import { configAt, mirror, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";
import { rig } from "./rig.js";

const TARGET = [0, -20, 3] as const;
const ZERO_MRAD = [9, -6];
const sky = new TrueSun({ latitudeDeg: 48, longitudeDeg: 11, heightM: 0 });

function sensorRig(targetEnuM?) {
  const view = () => ({ sun: sky.apparentAt(machine.board.time.nowMs), normal: machine.normal });
  const sensor = new VirtualSunSensor({ pins: devkit.sunSensor!, view, targetEnuM, turnDeg: 25 });
  const { machine, wait } = rig({
    config: { ...configAt(48, 11, targetEnuM ? mirror(targetEnuM) : SUN), sunSensor: {} },
    scenario: { mount: { axis1: { zeroMrad: ZERO_MRAD[0] }, axis2: { zeroMrad: ZERO_MRAD[1] } } },
    io: { Analog: sensor.Analog },
  });
  return { machine, wait, sensor };
}

test.each([
  ["on the face", undefined],
  ["in the beam", TARGET],
])("a sensor %s reveals the mount's zero errors through the day", (_name, target) => {
  const { machine, wait } = sensorRig(target);
  wait(8 * 3600);
  const shots = machine.firmware.shots.after(0);
  expect(shots).toHaveLength(11);
  for (const { timeMs, axis1Deg, axis2Deg, spotEnuM } of shots) {
    const sun = sky.apparentAt(timeMs);
    const normal = target ? reflectingNormal(sun, target, 0) : sun;
    const foundDeg = [azimuthDegOf(normal) - axis1Deg, elevationDegOf(normal) - axis2Deg];
    foundDeg.forEach((deg, i) => expect(Math.abs(deg * 17.4533 - ZERO_MRAD[i])).toBeLessThan(0.2));
    expect(spotEnuM).toEqual(target ?? null);
  }
});

test.each([
  ["cloud", { direct: 0, diffuse: 0.1 }],
  ["a bright overcast", { direct: 0, diffuse: 0.6 }],
  ["glare", { direct: 1.2 }],
  ["a failing converter", { isFailing: true }],
])("%s gives no shot, and leaves the mount on its track", (_name, light) => {
  const { machine, wait, sensor } = sensorRig();
  Object.assign(sensor, light);
  wait(2 * 3600);
  sensor.isFailing = true;
  const { status, timeMs } = wait(30);
  expect(machine.firmware.shots.lastId).toBe(0);
  expect(status.axis1Deg).toBeCloseTo(azimuthDegOf(sky.apparentAt(timeMs)), 1);
  expect(status.axis2Deg).toBeCloseTo(elevationDegOf(sky.apparentAt(timeMs)), 1);
});

test.each([
  ["one axis", configAt(48, 11, SUN, { kind: "single-axis" }), {}, /two axes/],
  ["the Moon", configAt(48, 11, { ...SUN, source: "moon" }), {}, /moonlight/],
  [
    "an unknown target",
    configAt(48, 11, mirror([...TARGET])),
    { target: "shed" },
    /one of: default/,
  ],
])("with %s it says that it cannot work, and makes no trial moves", (_, base, sunSensor, why) => {
  const [plain, sensed] = [base, { ...base, sunSensor }].map((config) =>
    startAt("2027-06-21T08:00Z", config),
  );
  expect(sensed.wait(3600).stepsMoved).toEqual(plain.wait(3600).stepsMoved);
  expect(sensed.faults()).toEqual([expect.stringMatching(why)]);
  expect(sensed.machine.firmware.status().settingsWarning).toMatch(why);
});
