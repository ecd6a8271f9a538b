import type { Order, Origin } from "../control/orders.js";
import { type Commands, readNumber, type Reply } from "./command.js";
import type { Device } from "./device.js";

function anglesOf(
  words: readonly string[],
  unstatedDeg: number,
): Record<`axis${1 | 2}Deg`, number> {
  return {
    axis1Deg: readNumber(words[0]),
    axis2Deg: words.length > 1 ? readNumber(words[1]) : unstatedDeg,
  };
}

function give(device: Device, order: Order, origin: Origin): Reply {
  device.order(order, origin);
  return { ...device.headline() };
}

export const MOTION_COMMANDS = Object.freeze<Commands>({
  track: {
    usage: "[TARGET]",
    about: "Follow the Sun, by the schedule or onto one target.",
    words: [0, 1],
    hasFreeText: true,
    run: (device, [target], origin) => give(device, { kind: "track", target }, origin),
  },
  stow: {
    usage: "",
    about: "Go to the stow position and stay there.",
    words: [0, 0],
    run: (device, _words, origin) => give(device, { kind: "stow" }, origin),
  },
  home: {
    usage: "",
    about: "Find the home switches again.",
    words: [0, 0],
    run: (device, _words, origin) => give(device, { kind: "home" }, origin),
  },
  move: {
    usage: "DEG1 [DEG2]",
    about: "Go to these axis angles and stay there.",
    words: [1, 2],
    run(device, words, origin) {
      const angles = anglesOf(words, words.length > 1 ? 0 : device.status().axis2Deg);
      return give(device, { kind: "move", ...angles }, origin);
    },
  },
  jog: {
    usage: "DEG1 [DEG2]",
    about: "Move by these angles. While tracking, offset the track.",
    words: [1, 2],
    run(device, words, origin) {
      return give(device, { kind: "jog", ...anglesOf(words, 0) }, origin);
    },
  },
  stop: {
    usage: "",
    about: "Brake, and hold still until the next order.",
    words: [0, 0],
    run: (device, _words, origin) => give(device, { kind: "stop" }, origin),
  },
  resume: {
    usage: "",
    about: "Go on after a stop or an emergency stop.",
    words: [0, 0],
    run: (device, _words, origin) => give(device, { kind: "resume" }, origin),
  },
});
