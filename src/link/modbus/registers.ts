import { DAY_MS, dayNumber } from "../../clock/calendar.js";
import type { State } from "../../control/status.js";
import { DEGREE } from "../../math/angle.js";
import type { ModbusSettings } from "../../settings/modbus.js";
import type { Settings } from "../../settings/schema.js";
import { utf8Bytes } from "../../store/text-bytes.js";
import type { Device, DeviceStatus } from "../device.js";
import type { Controls } from "./controls.js";
import { type Face, faceAt, NO_FACE } from "./face.js";
import {
  ANGLE_SCALE,
  AXES,
  COMMON,
  CONTROLLER_NAME,
  CONTROLS,
  DATE,
  DAY,
  DETAILS,
  DETAILS_END,
  END,
  END_MARKER,
  FAILED_AXIS,
  FLAGS,
  GLOBAL_CONTROLS,
  GOAL,
  JOGS,
  MANUFACTURER,
  MARKER,
  MODEL,
  NO_ANGLE,
  NO_WORD,
  OPTIONS,
  PAD,
  PER_DEGREE,
  POSITION,
  REASON,
  REASON_CODE,
  SCALE,
  SERIAL_NUMBER,
  STATE,
  STOW,
  TARGET_NAME,
  TARGET_NUMBER,
  TIME,
  TIME_SOURCE,
  TO_ALARM,
  TO_AZIMUTH,
  TO_MODE,
  TRACKER,
  TRACKER_COUNT,
  TRACKER_NAME,
  TYPE,
  UNIT,
  VENDOR,
  VERSION,
  WIND,
} from "./map.js";

const RELEASE = "0.1.0";
/** In SunSpec's range for vendors, and not registered. */
const VENDOR_MODEL = 64601;

/** The numbers are published: add to the end. */
const STATES = Object.freeze<State[]>([
  "unconfigured",
  "booting",
  "stopped",
  "homing",
  "fault",
  "waiting",
  "stowing",
  "stowed",
  "manual",
  "slewing",
  "tracking",
]);
const TIME_SOURCES = Object.freeze(["none", "rtc", "gps", "ntp", "manual", "holdover"]);

const HORIZONTAL = 2;
const TILTED = 3;
const DUAL = 5;

const OFF_SET_POINT = 1;
const ELEVATION_BLOCKED = 2;
const AZIMUTH_BLOCKED = 4;

/** The whole map as bytes. What changes is brought up to date when it is asked for. */
export class Registers {
  readonly #view = new DataView(new ArrayBuffer(2 * (DETAILS_END - MARKER)));
  readonly #device: Device;
  readonly #controls: Controls;
  readonly #offsetMs: number;
  readonly #allowsWrites: boolean;
  readonly #isRow: boolean;

  constructor(
    { mount, aim }: Settings,
    { name, allowWrites, utcOffsetH }: ModbusSettings,
    serialNumber: string | undefined,
    device: Device,
    controls: Controls,
  ) {
    this.#device = device;
    this.#controls = controls;
    this.#offsetMs = Math.round(3_600_000 * utcOffsetH);
    this.#allowsWrites = allowWrites;
    this.#isRow = mount.kind === "single-axis";
    this.#putText(MARKER, COMMON, "SunS");
    this.#putHeader(COMMON, TRACKER, 1);
    this.#putText(MANUFACTURER, MODEL, "Sunward");
    this.#putText(MODEL, OPTIONS, mount.kind);
    this.#putText(OPTIONS, VERSION, aim.kind);
    this.#putText(VERSION, SERIAL_NUMBER, RELEASE);
    this.#putText(SERIAL_NUMBER, UNIT, serialNumber ?? name);
    this.#put(PAD, 0x8000);
    this.#putHeader(TRACKER, VENDOR, 601);
    this.#putText(CONTROLLER_NAME, TYPE, name);
    this.#put(TYPE, !this.#isRow ? DUAL : mount.axisTiltDeg ? TILTED : HORIZONTAL);
    this.#put(SCALE, ANGLE_SCALE);
    this.#put(TRACKER_COUNT, 1);
    this.#putText(TRACKER_NAME, GOAL, name);
    this.#putHeader(VENDOR, END_MARKER, VENDOR_MODEL);
    this.#putHeader(END_MARKER, END, 0xffff);
  }

  /** The registers from `start` up to `end`, as a view that the next read overwrites. */
  read(start: number, end: number): Uint8Array {
    if (start < GLOBAL_CONTROLS && end > UNIT) this.#updateUnitAndTime();
    if (start < VENDOR && end > GLOBAL_CONTROLS) this.#updateTracker();
    if (start < END_MARKER && end > STOW) this.#updateVendor();
    if (start >= DETAILS) this.#updateDetails();
    return this.#bytesOf(start, end);
  }

  #bytesOf(start: number, end: number): Uint8Array {
    return new Uint8Array(this.#view.buffer, 2 * (start - MARKER), 2 * (end - start));
  }

  #updateUnitAndTime(): void {
    const localMs = this.#device.clock.now() + this.#offsetMs;
    const date = new Date(localMs);
    const year = date.getUTCFullYear();
    const isKnown = !Number.isNaN(year);
    const day = 10_000 * year + 100 * (date.getUTCMonth() + 1) + date.getUTCDate();
    const time = 10_000 * date.getUTCHours() + 100 * date.getUTCMinutes() + date.getUTCSeconds();
    const dayOfYear = Math.floor(localMs / DAY_MS) - dayNumber(year, 1, 1) + 1;
    this.#put(UNIT, this.#controls.unit);
    this.#putText(DATE, TIME, isKnown ? `${day | 0}` : "");
    this.#putText(TIME, DAY, isKnown ? `${time | 0}`.padStart(6, "0") : "");
    this.#put(DAY, isKnown ? dayOfYear : NO_WORD);
  }

  #updateTracker(): void {
    const controls = this.#controls;
    const { pilot } = this.#device;
    const status = this.#device.status();
    const position = pilot
      ? faceAt(pilot.pointing, status.axis1Deg * DEGREE, status.axis2Deg * DEGREE)
      : NO_FACE;
    // While it homes or is stopped, the last goal is not one that it is making for.
    const hasGoal = pilot && status.positionTrusted && status.state !== "stopped";
    const goal = hasGoal ? faceAt(pilot.pointing, pilot.goal.axis1, pilot.goal.axis2) : position;
    const unwritten = status.mode === "manual" ? goal : position;
    this.#putFace(GOAL, goal);
    this.#putFace(POSITION, position);
    this.#putFace(CONTROLS, {
      elevation: controls.elevation === NO_ANGLE ? unwritten.elevation : controls.elevation,
      azimuth: controls.azimuth === NO_ANGLE ? unwritten.azimuth : controls.azimuth,
    });
    this.#put(CONTROLS + TO_MODE, controls.modeIn(status));
    this.#put(CONTROLS + TO_ALARM, this.#alarmsIn(status));
    this.#bytesOf(GLOBAL_CONTROLS, SCALE).set(this.#bytesOf(CONTROLS, VENDOR));
  }

  #alarmsIn({ state, reasonCode, failedAxis, mode, windStow }: DeviceStatus): number {
    if (failedAxis !== null) {
      const isElevation = this.#isRow || failedAxis === 2;
      return OFF_SET_POINT | (isElevation ? ELEVATION_BLOCKED : AZIMUTH_BLOCKED);
    }
    const isIdle = state === "fault" || state === "stopped" || state === "waiting";
    const isBarred = reasonCode === "zone-in-the-way" || reasonCode === "out-of-reach";
    return isIdle || isBarred || windStow || mode === "stow" ? OFF_SET_POINT : 0;
  }

  #updateVendor(): void {
    const device = this.#device;
    const status = device.status();
    const { windMps } = status;
    const hasWarning = (status.timeWarning ?? status.settingsWarning) !== null;
    this.#put(STOW, status.mode === "stow" ? 1 : 0);
    this.#put(TARGET_NUMBER, this.#controls.targetNumber);
    this.#put(STATE, STATES.indexOf(status.state));
    this.#put(
      FLAGS,
      +status.timeTrusted |
        (+status.positionTrusted << 1) |
        (+status.windStow << 2) |
        (+device.isMoving << 3) |
        (+device.isHeld << 4) |
        (+this.#allowsWrites << 5) |
        (+hasWarning << 6) |
        (+(status.jog1Deg !== 0 || status.jog2Deg !== 0) << 7),
    );
    this.#put(WIND, windMps === null ? NO_WORD : Math.round(10 * windMps));
    this.#put(TIME_SOURCE, TIME_SOURCES.indexOf(device.clock.source));
    this.#putAngle(AXES, Math.round(status.axis1Deg * PER_DEGREE));
    this.#putAngle(AXES + 2, this.#isRow ? NO_ANGLE : Math.round(status.axis2Deg * PER_DEGREE));
    this.#putText(TARGET_NAME, REASON, status.target ?? "");
    this.#putText(REASON, END_MARKER, status.reason);
  }

  #updateDetails(): void {
    const { jog1Deg, jog2Deg, failedAxis, reasonCode } = this.#device.status();
    this.#putAngle(JOGS, Math.round(jog1Deg * PER_DEGREE));
    this.#putAngle(JOGS + 2, this.#isRow ? NO_ANGLE : Math.round(jog2Deg * PER_DEGREE));
    this.#put(FAILED_AXIS, failedAxis ?? 0);
    this.#putText(REASON_CODE, DETAILS_END, reasonCode);
  }

  #put(address: number, word: number): void {
    this.#view.setUint16(2 * (address - MARKER), word);
  }

  #putAngle(address: number, counts: number): void {
    this.#view.setInt32(2 * (address - MARKER), counts);
  }

  #putFace(address: number, { elevation, azimuth }: Face): void {
    this.#putAngle(address, elevation);
    this.#putAngle(address + TO_AZIMUTH, azimuth);
  }

  #putHeader(start: number, end: number, model: number): void {
    this.#put(start, model);
    this.#put(start + 1, end - start - 2);
  }

  /** UTF-8, padded with zeros, or cut between two characters. */
  #putText(start: number, end: number, text: string): void {
    const bytes = utf8Bytes(text);
    let length = 2 * (end - start);
    if (bytes.length <= length) return this.#bytesOf(start, end).fill(0).set(bytes);
    while ((bytes[length] & 0xc0) === 0x80) length--;
    this.#bytesOf(start, end).fill(0).set(bytes.subarray(0, length));
  }
}
