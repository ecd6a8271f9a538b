/** In a compiled file under `src/`: a text that occurs once, white space aside, and what replaces it. */
export type Edit = readonly [file: string, text: string, replacement: string];

const SAVED = "control/saved-state";
const GOAL = "control/select-goal";
const WIND = "control/wind";
const FAILURE = "motion/homing-failure";
const STOP = "control/emergency-stop";
const ACTUATOR = "motion/stepper-actuator";

/** Each of the firmware's safety guards, and the edits that take it away. */
export const GUARDS: Readonly<Record<string, readonly Edit[]>> = {
  "the whole emergency stop": [[STOP, "Switch.wired(stopSwitch, button)", "undefined"]],
  "the stop's cut of the steps": [[ACTUATOR, '"stop", stop && {', '"stop", undefined && {']],
  "a short press at rest": [
    [STOP, "this.#button = this.switch && button", "this.#button = undefined"],
  ],
  "the wait after its release": [[STOP, "RESUME_AFTER_S = 30", "RESUME_AFTER_S = 0"]],
  "the latch": [[STOP, "this.#latches = stopLatches", "this.#latches = false"]],
  "storing the latch": [[SAVED, "latched: stop.isInForce", "latched: false"]],
  "the stop switch in the hold": [
    ["control/controller", "= this.stop.tick()", "= this.supervisor && this.stop.tick()"],
  ],
  "`stop`": [[GOAL, "if (inputs.isStopped)", "if (false)"]],
  "storing `stop`": [[SAVED, "stopped: orders.isStopped", "stopped: false"]],
  "storing `stop` outside the ration": [[SAVED, "(now.stopped && !stored.stopped)", "false"]],
  "`stop` against a silent feed": [[GOAL, "if (!isMeasured(windAlarm))", "if (!isWindy)"]],
  "`stop` against links": [["control/policy", "if (now.isStopped)", "if (false)"]],
  "wind against `stop`": [[GOAL, "if (!isMeasured(windAlarm))", "if (true)"]],
  "the dwell": [[WIND, "this.#calmS >= dwellS", "this.#calmS >= 1"]],
  "storing the alarm": [[SAVED, "wind.recall(", "void ("]],
  "real pulses to end an alarm": [
    [WIND, "&& hasSpoken &&", "&&"],
    [WIND, "else if (isNearPulse)", "else"],
    [WIND, "this.#isSilent || this.silenceS >= BLIND_GAP_S", "false"],
    [WIND, "cups.lastSpeedMps() >= strongMps", "false"],
  ],
  "silence across restarts": [[WIND, "if (agoS > 0)", "if (false)"]],
  "stowing for a silent feed": [[WIND, 'remote === "silent" ? "wind-feed-silent"', "false ? 0"]],
  "waiting for the wind at a start": [[GOAL, "inputs.isWindUnknown &&", "false &&"]],
  "storing the position": [[SAVED, "if (this.#rations.take(use))", "if (false)"]],
  "erasing the position": [[SAVED, "this.#writeTwice(this.#facts(), undefined);", "return;"]],
  "no homing from stow in wind": [
    [GOAL, "isAssumedEnough = isWindy ||", "isAssumedEnough ="],
    ["control/supervisor", "startHoming(isWindy ||", "startHoming("],
  ],
  "homing after a slip": [["control/position-keeper", "if (mechanism.maySlip)", "if (false)"]],
  "retries for ever": [
    [
      FAILURE,
      "if (sinceFailureS < FIRST_WAIT_S)",
      "if (sinceFailureS < FIRST_WAIT_S || this.#failures > 3)",
    ],
  ],
  "a retry on wind": [
    [FAILURE, "this.#isHurried = this.isGuess;", ""],
    [FAILURE, "if (!isGale)", "if (true)"],
  ],
  "longer waits between retries": [[FAILURE, "WAIT_GROWTH = 6", "WAIT_GROWTH = 1"]],
  "no sweep with failed elevation": [["control/mechanism", "isAtIt || rules.sparesBeam", "isAtIt"]],
  homeInSunlight: [["control/supervisor", "= safety.homeInSunlight", "= true"]],
  zones: [["control/pilot", "router === undefined || !this.#isGuarding) {", "true) {"]],
  "zones under dispute": [["control/pilot", "if (Number.isNaN(guessMs))", "if (true)"]],
  "the hold at boot": [
    ["control/supervisor", 'awaitsTime = aim.kind === "heliostat"', "awaitsTime = false"],
  ],
  "calibrated stow": [["control/pilot", "calibration ? levelStow", "false ? levelStow"]],
  "the ramp": [
    [ACTUATOR, "motor.configure({ acceleration,", "motor.configure({ acceleration: 1e9,"],
  ],
  "an RTC that went back": [["clock/clock", "this.stored.isRtcBehind(unixMs)", "false"]],
  "the ration": [["control/write-rations", "this.#inHand[USES[use][0]]--;", ""]],
  homeDeg: [["mount/travel", "settings.homeDeg ??", ""]],
  "the nightly check": [["control/supervisor", "homeEveryNights > 0 &&", "false &&"]],
  "the jog in the status": [["control/controller", "jog1Deg: orders.isJogged", "jog1Deg: false"]],
};
