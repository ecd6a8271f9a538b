/** Why the firmware is in its state. The codes are published: add, but never rename. */
export const REASONS = Object.freeze({
  starting: "power is on",
  "bad-settings": "the settings fail their check",
  "restart-needed": 'stored settings wait for "restart"',
  crashed: "it has crashed",
  "reset-loop": "it keeps resetting, and waits before it tries again: see the log",

  "home-switch-missing":
    "found no home switch: check the switch, the motor, for play and for a jam",
  "switch-stuck": "has a switch that stays tripped: check it, its wire, its setting and for play",
  "motor-backwards": "met its end switch while homing: check `reversed` and `homeAt`",

  "emergency-stop": "the emergency stop is pressed",
  "emergency-stop-latched": "the emergency stop is released; waiting for `resume`",
  "emergency-stop-released": "the emergency stop is released; moving within 30 s",
  "stop-ordered": "stop was asked for",

  "position-unknown": "the position is unknown",
  "home-ordered": "homing was asked for",
  "nightly-check": "the nightly check",
  "after-emergency-stop": "the emergency stop was pressed",
  "after-self-test": "the self-test moved it",
  "limit-switch": "a limit switch tripped",
  retry: "trying again after a fault",
  "leaving-home": "returning from the switches",
  "homing-waits-for-dusk": 'homing waits for dusk, for wind or for "home"',

  "no-clock": "the board has neither an RTC nor a GPS receiver",
  "no-ntp-answer": "no answer from the time server yet, and no RTC or GPS receiver",
  "reading-rtc": "reading the RTC",
  "no-gps-fix": "no GPS fix yet, and no RTC",
  "rtc-unset": "the RTC is absent, unset or has stopped, and there is no GPS fix",
  "rtc-too-early": "the RTC is earlier than the firmware's build date, and there is no GPS fix",
  "rtc-went-back": "the RTC has gone back in time, and there is no GPS fix",
  "time-expired": "no time from the RTC or GPS for 3 days",
  "time-disputed": "the time sources disagree",

  "high-wind": "high wind",
  "field-wind": "high wind in the field",
  "anemometer-silent": "the anemometer is silent",
  "wind-feed-silent": "the wind feed is silent",

  "stow-ordered": "stow was asked for",
  "sun-down": "the Sun is down",
  "moon-down": "the Moon is down",
  "moon-by-day": "the Moon is followed only at night",
  "no-target": "no target is scheduled",
  "target-gone": "the chosen target is gone",
  "out-of-reach": "the target is out of reach",

  "moved-by-hand": "moved by hand",
  "zone-in-the-way": "a keep-out zone is in the way",
  "to-track": "on the way to the track",
  "on-sun": "on the Sun",
  "on-moon": "on the Moon",
  jogged: 'offset from the track by a jog; "track" clears it',
  "at-limit": "held at a travel limit",
});

export type ReasonCode = keyof typeof REASONS;

export type AxisFault = "home-switch-missing" | "switch-stuck" | "motor-backwards";

/** `axis` counts from 1. */
export function axisFaultText(axis: number, fault: AxisFault): string {
  return `Axis ${axis} ${REASONS[fault]}`;
}
