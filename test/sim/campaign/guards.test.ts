import { afterEach, expect, test, vi } from "vitest";
import { Ds3231Chip } from "../../../sim/board/ds3231-chip.js";
import { VirtualFlash } from "../../../sim/board/flash.js";
import { verdictOn } from "../../../sim/campaign/trial.js";
import { Reference } from "../../../src/motion/reference.js";
import { StepperActuator } from "../../../src/motion/stepper-actuator.js";
import { WriteRations } from "../../../src/control/write-rations.js";
import { Records } from "../../../src/store/records.js";
import { configAt, mirror, SUN } from "../../support/machine.js";

afterEach(() => vi.restoreAllMocks());

const PANEL = configAt(40, 0, SUN, { axis1: { minDeg: 90, maxDeg: 270 }, axis2: { minDeg: 0 } });

/** The invariant holds as things are, and breaks once `disable` has taken its guard away. */
function expectGuarded(
  invariant: string,
  config: object,
  events: object[],
  disable: () => unknown,
) {
  const trial = { config, scenario: { date: "2027-03-20", from: "10:00", until: "12:00", events } };
  expect(verdictOn(trial).violations).toEqual([]);
  const { firmwareConfig = config } = disable() as { firmwareConfig?: object };
  expect(verdictOn({ ...trial, firmwareConfig }).violations.map((v) => v.invariant)).toContain(
    invariant,
  );
}

test("hard-stop fails if homing ignores its switch", () => {
  expectGuarded("hard-stop", PANEL, [], () =>
    vi.spyOn(StepperActuator.prototype, "stopOn").mockReturnValue(),
  );
});

test("hard-stop fails if the search for a dead switch goes on for twice the travel", () => {
  const events = [{ at: "10:00", kind: "dead-switch", axis: 2, forS: 500 }];
  const mount = { axis1: { minDeg: 90, maxDeg: 270 }, axis2: { minDeg: -90 } };
  expectGuarded("hard-stop", PANEL, events, () => ({
    firmwareConfig: configAt(40, 0, SUN, mount),
  }));
});

test("keep-out fails if the firmware is not told of the zone", () => {
  const aim = {
    ...mirror([-8, -20, 0]),
    targets: [{ name: "east", enuM: [8, -20, 0] }],
    schedule: [
      { from: "00:00", target: "default" },
      { from: "11:00", target: "east" },
    ],
  };
  const keepOut = [{ enuM: [0, -20, 0], radiusM: 2.5 }];
  expectGuarded("keep-out", { ...PANEL, aim: { ...aim, keepOut } }, [], () => ({
    firmwareConfig: { ...PANEL, aim },
  }));
});

test("wind-stow fails if the firmware is not told of its anemometer", () => {
  const config = { ...PANEL, safety: { wind: { sensor: "anemometer" } } };
  const gale = { at: "10:30", kind: "wind", mps: 20, forS: 900 };
  expectGuarded("wind-stow", config, [gale], () => ({ firmwareConfig: PANEL }));
});

test("trust fails if the firmware believes a stored position from which wind has turned it", () => {
  const mount = (selfLocking: boolean) => ({
    axis1: { selfLocking: true },
    axis2: { selfLocking },
  });
  const safety = { wind: { sensor: "anemometer" } };
  const events = [
    { at: "10:00:01", kind: "console", line: "stow" },
    { at: "10:20", kind: "power-cut", forS: 1800 },
    { at: "10:21", kind: "wind", mps: 14, forS: 1500 },
  ];
  expectGuarded("trust", { ...configAt(40, 0, SUN, mount(false)), safety }, events, () => ({
    firmwareConfig: { ...configAt(40, 0, SUN, mount(true)), safety },
  }));
});

test("trust fails if the firmware believes its position without homing", () => {
  expectGuarded("trust", PANEL, [], () =>
    vi.spyOn(Reference.prototype, "home").mockImplementation(function (this: Reference) {
      this.restore([0, 1, 0, 0], 0);
    }),
  );
});

test("trust fails if the firmware believes an RTC that has stopped", () => {
  const events = [
    { at: "10:00", kind: "gps-loss" },
    { at: "10:00", kind: "rtc-battery" },
  ];
  const read = Ds3231Chip.prototype.read;
  expectGuarded("trust", PANEL, events, () =>
    vi.spyOn(Ds3231Chip.prototype, "read").mockImplementation(function (this: Ds3231Chip, into) {
      read.call(this, into);
      into[0x0f] &= 0x7f;
    }),
  );
});

test("stored-data fails if settings are accepted but never reach flash", () => {
  const events = [
    { at: "10:30", kind: "console", line: "set site.temperatureC 12" },
    { at: "10:40", kind: "power-cut", forS: 10 },
  ];
  expectGuarded("stored-data", PANEL, events, () =>
    vi.spyOn(Records.prototype, "write").mockReturnValue(true),
  );
});

test("stored-data fails if a record has one slot in place of two", () => {
  const events = [
    { at: "10:20", kind: "console", line: "stow" },
    { at: "10:30", kind: "power-cut", forS: 10, tornPart: 0.5 },
    { at: "10:31", kind: "console", line: "track" },
  ];
  const open = VirtualFlash.prototype.open;
  expectGuarded("stored-data", PANEL, events, () =>
    vi.spyOn(VirtualFlash.prototype, "open").mockImplementation(function (
      this: VirtualFlash,
      ...args
    ) {
      const store = open.apply(this, args);
      const oneSlot = (key: string) => key.replace(/1$/, "0");
      return {
        read: (key) => store.read(oneSlot(key)),
        write: (key, value) => store.write(oneSlot(key), value),
      };
    }),
  );
});

test("recovery fails if the firmware never leaves an emergency stop", () => {
  const config = { ...PANEL, safety: { stopSwitch: "normally-closed" } };
  expectGuarded("recovery", config, [{ at: "10:30", kind: "stop", forS: 60 }], () => ({
    firmwareConfig: { ...config, safety: { ...config.safety, stopLatches: true } },
  }));
});

const withSafety = (safety: object) => ({ ...PANEL, safety });
const ANEMOMETER = { sensor: "anemometer" };

test("standstill fails if the firmware is not told that its stop latches", () => {
  const safety = { stopSwitch: "normally-closed" };
  const press = { at: "10:30", kind: "stop", forS: 60 };
  expectGuarded("standstill", withSafety({ ...safety, stopLatches: true }), [press], () => ({
    firmwareConfig: withSafety(safety),
  }));
});

test("dwell fails if the firmware waits 9 minutes in place of 10", () => {
  const gale = { at: "10:30", kind: "wind", mps: 20, forS: 900 };
  expectGuarded("dwell", withSafety({ wind: ANEMOMETER }), [gale], () => ({
    firmwareConfig: withSafety({ wind: { ...ANEMOMETER, dwellS: 540 } }),
  }));
});

test("gale fails if no position is stored, so that a blink has the mount home", () => {
  const events = [
    { at: "10:30", kind: "wind", mps: 20 },
    { at: "10:45", kind: "power-cut", forS: 2 },
  ];
  const row = configAt(40, 0, SUN, { kind: "single-axis" });
  expectGuarded("gale", { ...row, safety: { wind: ANEMOMETER } }, events, () =>
    vi.spyOn(WriteRations.prototype, "take").mockReturnValue(false),
  );
});

test("sweep fails if the firmware homes in sunlight against its settings", () => {
  expectGuarded("sweep", withSafety({ homeInSunlight: false }), [], () => ({
    firmwareConfig: PANEL,
  }));
});

test("stall fails if the firmware has no ramp", () => {
  const axis1 = { minDeg: 90, maxDeg: 270, maxStepsPerSecond: 1000 };
  const withAxis = (axis: object) => configAt(40, 0, SUN, { axis1: axis, axis2: { minDeg: 0 } });
  expectGuarded("stall", withAxis(axis1), [], () => ({
    firmwareConfig: withAxis({ ...axis1, accelerationStepsPerSecond2: 1e6 }),
  }));
});

test("flash-wear fails if every order is stored", () => {
  const events = Array.from({ length: 400 }, (_, i) => ({
    at: `10:${30 + Math.floor(i / 50)}:${10 + (i % 50)}`,
    kind: "console",
    line: i % 2 === 0 ? "stow" : "track",
  }));
  expectGuarded("flash-wear", PANEL, events, () =>
    vi.spyOn(WriteRations.prototype, "take").mockReturnValue(true),
  );
});
