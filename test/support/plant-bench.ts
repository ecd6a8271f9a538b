import { VirtualBoard } from "../../sim/board/virtual-board.js";
import { defaultWiring } from "../../sim/board/wiring.js";
import { PlantAxis, type AxisBuild } from "../../sim/plant/plant-axis.js";

/** A plant axis with no firmware: a degree to the step, at 10°, with its home switch at 0°. */
export function plantOnBench(
  build: Partial<AxisBuild> = {},
  motors: "step-dir" | "four-wire" = "step-dir",
) {
  const wiring = defaultWiring(motors);
  const board = new VirtualBoard(wiring, 0, { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 });
  const { pins, time } = board;
  const usual = {
    stepsPerTurn: 360,
    isReversed: false,
    startDeg: 10,
    switchDeg: 0,
    switchSide: -1,
  };
  const axis = new PlantAxis(
    { ...usual, isSwitchClosedWhenPressed: true, ...build },
    wiring.axes[0],
    pins,
  );
  const motor: any = wiring.axes[0].motor;
  const wait = (ms = 1) => time.runUntil(time.exactMs + ms);
  const where = () => Math.round(axis.angleDeg);
  const power = (isOn: boolean) => {
    pins.at(motor.enable).drive(isOn ? 0 : 1);
    return where();
  };
  const face = (direction: number) => {
    power(true);
    pins.at(motor.direction).drive(direction > 0 ? 1 : 0);
  };
  const pulse = () => [1, 0].forEach((level) => pins.at(motor.step).drive(level));
  /** Every step at the same instant. */
  const move = (steps: number, settle: () => void = wait) => {
    face(steps);
    settle();
    for (let i = 0; i < Math.abs(steps); i++) pulse();
    return where();
  };
  /** One step for each speed, in steps a second, after the wait that it gives. */
  const run = (speeds: readonly number[], direction = 1) => {
    face(direction);
    for (const speed of speeds) {
      wait(1000 / speed);
      pulse();
    }
    return where();
  };
  const show = (coils: string) => {
    [...coils].forEach((level, i) => pins.at(motor.coils[i]).drive(Number(level)));
    wait();
    return where();
  };
  const homePin = pins.at(wiring.axes[0].homeSwitch.pin);
  return { axis, board, homePin, move, run, show, power, wait, where };
}
