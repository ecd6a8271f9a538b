import type { Journal } from "../../src/control/journal.js";
import { Firmware, type Build } from "../../src/firmware.js";
import type { Motor, Ports } from "../ports.js";
import type { Board } from "./board.js";
import { PinContact } from "./contact.js";
import { Ds3231 } from "./ds3231.js";
import { FourWireMotor } from "./four-wire.js";
import type { DigitalClass, Io } from "./io.js";
import { PinPulses } from "./pulse-input.js";
import { QuadrantSensor } from "./quadrant-sensor.js";
import { StepDirMotor } from "./step-dir.js";
import { timersFor } from "./timers.js";

function openMotors(Digital: DigitalClass, { axes }: Board): Motor[] {
  const byEnablePin: Record<number, StepDirMotor | undefined> = {};
  return axes.map(({ motor }) =>
    motor.kind === "step-dir"
      ? (byEnablePin[motor.enable] = new StepDirMotor(Digital, motor, byEnablePin[motor.enable]))
      : new FourWireMotor(Digital, motor),
  );
}

export function openPorts(io: Io, board: Board): Ports {
  const { Digital, Analog } = io;
  const { sunSensor } = board;
  // First, so that the motors are switched off before anything else can fail.
  const motors = openMotors(Digital, board);
  return {
    axes: board.axes.map(({ homeSwitch, endSwitch }, i) => ({
      motor: motors[i],
      homeSwitch: new PinContact(Digital, homeSwitch),
      endSwitch: endSwitch && new PinContact(Digital, endSwitch),
    })),
    timers: timersFor(io),
    storage: io.keyValue.open({ path: "sunward" }),
    processor: io,
    stopSwitch: board.stopSwitch && new PinContact(Digital, board.stopSwitch),
    wind: board.wind && new PinPulses(io, board.wind),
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
