import type { Journal } from "../../src/control/journal.js";
import { Firmware, type Build } from "../../src/firmware.js";
import type { Ports } from "../ports.js";
import type { Board } from "./board.js";
import { PinContact } from "./contact.js";
import { Ds3231 } from "./ds3231.js";
import type { Io } from "./io.js";
import { QuadrantSensor } from "./quadrant-sensor.js";
import { stepWiring } from "./step-wiring.js";
import { timersFor } from "./timers.js";
import { WatchedContact } from "./watched-contact.js";

export function openPorts(io: Io, board: Board): Ports {
  const { Digital, Analog } = io;
  const { sunSensor } = board;
  // First, so that the motors are switched off before anything else can fail.
  const motors = board.axes.map((axis) => new io.StepGenerator(stepWiring(axis, board.stopSwitch)));
  return {
    axes: board.axes.map(({ homeSwitch, endSwitch }, i) => ({
      motor: motors[i],
      homeSwitch: new PinContact(Digital, homeSwitch),
      endSwitch: endSwitch && new PinContact(Digital, endSwitch),
    })),
    openTestMotor: () => new io.StepGenerator(stepWiring()),
    timers: timersFor(io),
    storage: io.keyValue.open({ path: "sunward" }),
    processor: io,
    stopSwitch: board.stopSwitch && new WatchedContact(io, board.stopSwitch),
    wind: board.wind && new WatchedContact(io, board.wind),
    rtc: board.i2c && new Ds3231(io.I2C, board.i2c),
    gps: board.gps && new io.Uart(board.gps),
    console: board.console && new io.Uart(board.console),
    openSunSensor: Analog && sunSensor && (() => new QuadrantSensor(Analog, sunSensor)),
  };
}

/** The one entry for the ESP32 and the simulator alike. */
export function startFirmware(io: Io, board: Board, build: Build, journal: Journal): Firmware {
  return new Firmware(openPorts(io, board), build, journal);
}
