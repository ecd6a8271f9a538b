import devkit from "../../boards/esp32-devkit/board.js";
import { PinContact } from "../../hal/drivers/contact.js";
import { stepWiring } from "../../hal/drivers/step-wiring.js";
import { VirtualBoard } from "../../sim/board/virtual-board.js";
import { PlantAxis } from "../../sim/plant/plant-axis.js";
import { Axis } from "../../src/motion/axis.js";
import { StepperActuator } from "../../src/motion/stepper-actuator.js";
import { travelsOf } from "../../src/mount/travel.js";
import { readSettings } from "../../src/settings/schema.js";
import { configAt, SUN } from "./machine.js";

/** One firmware axis with 0° to 90° of travel, on real drivers and a plant. */
export function axisOnBench(settings = {}, build = {}) {
  const mount = { axis1: { minDeg: 0, maxDeg: 90, ...settings } };
  const checked = readSettings(configAt(0, 0, SUN, mount));
  const board = new VirtualBoard(devkit, 0, checked.site);
  const [wiring] = devkit.axes;
  const plant = new PlantAxis(
    {
      stepsPerTurn: 96000,
      isReversed: false,
      startDeg: 40.001,
      switchDeg: 0,
      switchSide: -1,
      isSwitchClosedWhenPressed: false,
      ...build,
    },
    wiring,
    board.pins,
  );
  const io = board.powerOn();
  const [travel] = travelsOf(checked.mount, 0);
  const motor = new io.StepGenerator(stepWiring(wiring));
  const actuator = new StepperActuator(motor, travel.settings, undefined);
  const ports = { homeSwitch: new PinContact(io.Digital, wiring.homeSwitch) };
  const faults: string[] = [];
  const journal = { note() {}, fault: (message: string) => faults.push(message) };
  const context = { journal, stop: { switch: undefined, press() {} }, saved: { eraseRest() {} } };
  const axis = new Axis(1, actuator, ports, travel, context);
  const wait = (ms: number) => board.time.runUntil(board.time.nowMs + ms);
  const home = () => {
    while (axis.reference.state !== "trusted" && axis.reference.state !== "failed") {
      axis.reference.home();
      wait(1000);
    }
  };
  const stepTimes: number[] = [];
  board.pins.at(wiring.motor.step).watch((level) => level && stepTimes.push(board.time.exactMs));
  return { axis, plant, board, wiring, wait, home, stepTimes, faults };
}
