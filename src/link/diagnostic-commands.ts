import { Refusal } from "../control/refusal.js";
import { type Commands, readNumber } from "./command.js";
import { TEST_SPEEDS } from "./diagnostics.js";

export const DIAGNOSTIC_COMMANDS = Object.freeze<Commands>({
  diagnostics: {
    usage: "",
    about: "Show the memory in use, and how late the steps have been.",
    words: [0, 0],
    run: (device) => device.diagnostics.report(),
  },
  steptest: {
    usage: "[SPEED]",
    about: "Time 2 s of steps on no pins, so that nothing moves.",
    words: [0, 1],
    run(device, [word]) {
      const { least, most } = TEST_SPEEDS;
      const speed = word === undefined ? most : readNumber(word);
      if (!Number.isInteger(speed) || speed < least || speed > most) {
        throw new Refusal(`SPEED is a whole number of steps a second, from ${least} to ${most}.`);
      }
      device.diagnostics.startStepTest(speed);
      return { running: true };
    },
  },
});
