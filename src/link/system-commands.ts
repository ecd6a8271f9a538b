import { DAY_MS, dayNumber } from "../clock/calendar.js";
import { Refusal } from "../control/refusal.js";
import { type Commands, isoTime, MAX_WORD_LENGTH, refuseInSlew } from "./command.js";

/** ISO 8601 with an offset, within the years that the RTC can hold. */
function readTime(text: string): number {
  const date =
    /^(20\d\d)-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(.*)$/i;
  const parts = text.length <= MAX_WORD_LENGTH ? date.exec(text) : null;
  const [, year, month, dayOfMonth, hour, minute, second = "0", rest = ""] = parts ?? [];
  const zone = /^ ?(?:Z|UTC|([+-])(0\d|1[0-4])(?::?([0-5]\d))?)$/i.exec(rest);
  const day = zone ? dayNumber(Number(year), Number(month), Number(dayOfMonth)) : -1;
  if (!zone || day < 0) {
    throw new Refusal("Give a real date and time with its offset, as in 2027-06-21T09:30:00Z.");
  }
  const aheadMin = (zone[1] === "-" ? -1 : 1) * (60 * Number(zone[2] ?? 0) + Number(zone[3] ?? 0));
  const minutes = 60 * Number(hour) + Number(minute) - aheadMin;
  return day * DAY_MS + Math.round(1000 * (60 * minutes + Number(second)));
}

export const SYSTEM_COMMANDS = Object.freeze<Commands>({
  status: {
    usage: "",
    about: "Say what the machine is doing, and why.",
    words: [0, 0],
    run: (device) => ({
      ...device.status(),
      moving: device.isMoving,
      time: isoTime(device.clock.now()),
      timeSource: device.clock.source,
    }),
  },
  time: {
    usage: "[TIME]",
    about: "Show the time, or set the clock and the RTC.",
    words: [0, 1],
    hasFreeText: true,
    run({ clock }, [text]) {
      if (text !== undefined) clock.setByHand(readTime(text));
      return { time: isoTime(clock.now()), timeSource: clock.source };
    },
  },
  log: {
    usage: "",
    about: "Show the last faults and resets.",
    words: [0, 0],
    run: ({ log }) => ({
      events: log.entries().map(([timeS, count, message]) => ({
        time: isoTime(1000 * (timeS ?? NaN)),
        count,
        message,
      })),
    }),
  },
  selftest: {
    usage: "[AXIS]",
    about: "Check the wiring, or move one motor a little.",
    words: [0, 1],
    run(device, [axis]) {
      if (axis !== undefined && axis !== "1" && axis !== "2") throw new Refusal("AXIS is 1 or 2.");
      if (axis !== undefined) refuseInSlew(device);
      return { text: device.selfTest(axis === undefined ? undefined : Number(axis)) };
    },
  },
  restart: {
    usage: "",
    about: "Restart the processor.",
    words: [0, 0],
    run(device) {
      // It may mean homing, away from stow. But a wrong setting may be what holds the mount there.
      if (device.pilot && device.status().windStow && !device.needsRestart) {
        throw new Refusal("Not during a wind stow, unless a changed setting waits for it.");
      }
      device.restart();
      return { restarting: true };
    },
  },
});
