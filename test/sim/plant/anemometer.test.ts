import { describe, expect, it } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import { Pin } from "../../../sim/board/pins.js";
import { VirtualTime } from "../../../sim/board/virtual-time.js";
import { Machine } from "../../../sim/machine.js";
import { Anemometer } from "../../../sim/plant/anemometer.js";

const START_MS = Date.UTC(2027, 5, 21, 10);

function machineWith(wind: object) {
  const site = { latitudeDeg: 37.1, longitudeDeg: -2.36 };
  const mount = { kind: "azimuth-elevation" };
  return new Machine({
    config: { site, mount, aim: { kind: "sun" }, safety: { wind } },
    startMs: START_MS,
  });
}

describe("the simulated anemometer", () => {
  it("bounces at each edge, keeps its place when the wind changes, and stops in a calm", () => {
    const time = new VirtualTime(0);
    const pin = new Pin();
    const edges: number[][] = [];
    pin.interrupt = (level, atMs) => edges.push([level, Number(atMs!.toFixed(3))]);
    const anemometer = new Anemometer(time, pin);
    anemometer.spin(1);
    time.runUntil(750);
    anemometer.spin(250);
    time.runUntil(752);
    anemometer.spin(0);
    time.runUntil(9000);
    pin.catchUp!();
    expect(edges).toEqual([
      [0, 500],
      [1, 500.6],
      [0, 501.5],
      [1, 751],
      [0, 751.16],
      [1, 751.4],
    ]);
  });

  it.each([
    [0.667, 4],
    [0.05, 4],
    [0.05, 25],
    [0.05, 60],
  ])("is read rightly by the firmware at %s m/s a hertz, in %s m/s", (mpsPerHz, mps) => {
    const machine = machineWith({ sensor: "anemometer", mpsPerHz });
    machine.wind.mps = mps;
    const { windMps } = machine.runUntil(START_MS + 10_000).status;
    // One closing more or less in the mean over 3 s.
    expect(Math.abs(windMps! - mps)).toBeLessThan(mpsPerHz / 3 + 0.05);
  });

  it.each(["none", "normally-open"])("costs no interrupt where the sensor is %s", (sensor) => {
    const machine = machineWith({ sensor });
    machine.runUntil(START_MS + 3000);
    expect(machine.board.pins.at(devkit.wind!.pin).interrupt).toBeUndefined();
  });
});
