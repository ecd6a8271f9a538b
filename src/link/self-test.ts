import type { Ports } from "../../hal/ports.js";
import { Refusal } from "../control/refusal.js";
import { nudgeDeg } from "../motion/reference.js";
import { Switch } from "../motion/switch.js";
import { mountFor } from "../mount/mounts.js";
import type { Settings } from "../settings/schema.js";
import type { Device } from "./device.js";

/** The test ends this long after it was last asked for. */
const LIFETIME_S = 1800;
/** A test move goes out, waits this long, and comes back. */
const PAUSE_S = 2;
/** About 11 km: more than a receiver's error, less than any wrong sign worth finding. */
const SITE_TOLERANCE_DEG = 0.1;

/** What a rising angle looks like, by mount and axis. */
const RISING = Object.freeze({
  "azimuth-elevation": "clockwise, seen from above|the face upwards from the horizon",
  "tilt-roll": "clockwise, looking along axisAzimuthDeg|the face towards axisAzimuthDeg",
  polar: "the face from east to west|the face northwards",
  "single-axis": "clockwise, looking along axisAzimuthDeg",
});

/** A switch passes once it has been seen both ways. */
class SwitchCheck {
  readonly #name: string;
  readonly #key: string;
  readonly #switch: Switch;
  #wasTripped = false;
  #wasClear = false;

  constructor(name: string, key: string, input: Switch) {
    this.#name = name;
    this.#key = key;
    this.#switch = input;
  }

  poll(): void {
    if (this.#switch.isTripped()) this.#wasTripped = true;
    else this.#wasClear = true;
  }

  get verdict(): string {
    if (this.#wasTripped && this.#wasClear) return `ok    ${this.#name}`;
    return this.#wasClear
      ? `TODO  ${this.#name}: trip it for 2 s. If this line stays, check its pin and ground.`
      : `FAIL  ${this.#name} reads tripped. Free it, or check its wire and ${this.#key}.`;
  }
}

/** Checks a new build's wiring, with its owner's hands and eyes. */
export class SelfTest {
  readonly #device: Device;
  readonly #ports: Ports;
  readonly #settings: Settings;
  readonly #switches: SwitchCheck[] = [];
  readonly #axisCount: number;
  #hasFeltWind = false;
  #leftS = LIFETIME_S;
  /** The axis that has yet to come back from a test move, or −1. */
  #axisOut = -1;
  #isComingBack = false;
  #pausedS = 0;

  constructor(device: Device, ports: Ports, settings: Settings) {
    const { mount, safety, site } = settings;
    this.#device = device;
    this.#ports = ports;
    this.#settings = settings;
    this.#axisCount = mountFor(mount, site.latitudeDeg).axes.length;
    const add = (name: string, key: string, input: Switch | undefined): void => {
      if (input) this.#switches.push(new SwitchCheck(name, key, input));
    };
    [mount.axis1, mount.axis2].slice(0, this.#axisCount).forEach((axis, i) => {
      for (const end of ["home", "end"] as const) {
        const key = `${end}Switch` as const;
        const input = Switch.wired(axis[key], ports.axes[i][key]);
        add(`Axis ${i + 1} ${end} switch`, `mount.axis${i + 1}.${key}`, input);
      }
    });
    add("Emergency stop", "safety.stopSwitch", Switch.wired(safety.stopSwitch, ports.stopSwitch));
    add("Wind contact", "safety.wind.sensor", Switch.wired(safety.wind.sensor, ports.wind));
    this.tick();
  }

  /** From the start of a test move until it is back. A stop meanwhile would leave it short. */
  get #isTurning(): boolean {
    return this.#axisOut >= 0 && (!this.#isComingBack || this.#device.isMoving);
  }

  /** Once a second. False when the test has ended. */
  tick(): boolean {
    const device = this.#device;
    for (const check of this.#switches) check.poll();
    const { windMps, reasonCode } = device.status();
    this.#hasFeltWind ||= (windMps ?? 0) > 0;
    if (reasonCode !== "stop-ordered" || !this.#isTurning) this.#axisOut = -1;
    else if (!device.isMoving && ++this.#pausedS > PAUSE_S) {
      device.order({ kind: "test-move", axis: this.#axisOut + 1, direction: -1 }, "console");
      this.#isComingBack = true;
    }
    return --this.#leftS > 0;
  }

  report(): string {
    if (!this.#isTurning) this.#device.order({ kind: "self-test" }, "console");
    this.#leftS = LIFETIME_S;
    const lines = [this.#rtcVerdict(), this.#gpsVerdict()];
    lines.push(...this.#switches.map((check) => check.verdict));
    if (this.#settings.safety.wind.sensor === "anemometer") {
      const todo =
        "TODO  Anemometer: spin it gently. If this line stays, check its pin and ground.";
      lines.push(this.#hasFeltWind ? "ok    Anemometer" : todo);
    }
    for (let axis = 1; axis <= this.#axisCount; axis++) {
      lines.push(`LOOK  Motor ${axis}: stand clear, and type "selftest ${axis}".`);
    }
    lines.push('The mount holds still, but for wind. "selftest" looks again; "track" ends it.');
    return lines.join("\n");
  }

  /** `axis` counts from 1. */
  moveMotor(axis: number): string {
    const index = axis - 1;
    if (this.#isTurning) throw new Refusal("Wait for the last test move to come back.");
    this.#device.order({ kind: "test-move", axis, direction: 1 }, "console");
    this.#axisOut = index;
    this.#isComingBack = false;
    this.#pausedS = 0;
    const key = `mount.axis${axis}`;
    const { mount } = this.#settings;
    const settings = index === 0 ? mount.axis1 : mount.axis2;
    return [
      `Axis ${axis} should turn ${RISING[mount.kind].split("|")[index]}, by ${nudgeDeg(settings)}°, then back.`,
      `The other way first: "set ${key}.reversed ${!settings.reversed}", then "restart".`,
      `Too far or too little: check ${key}.stepsPerTurn and the microstep jumpers.`,
      "It only hums: check the order of the coil wires, and the current limit.",
      "Nothing at all: check the motor's supply and the driver's wires.",
    ].join("\n");
  }

  #rtcVerdict(): string {
    const unixMs = this.#ports.rtc?.read();
    if (unixMs === undefined) return "none  RTC: this board has no pins for one.";
    if (!Number.isNaN(unixMs)) return `ok    RTC: it says ${new Date(unixMs).toISOString()}`;
    return 'FAIL  RTC gives no time. Set it with "time"; then check SDA, SCL, power and battery.';
  }

  #gpsVerdict(): string {
    const { gps } = this.#ports;
    if (gps === undefined) return "none  GPS: this board has no pins for one.";
    switch (this.#device.clock.gpsLine) {
      case "silent":
        return "none  GPS: no receiver. If there is one, check its power, and that its TX is on the board's RX.";
      case "trying":
        return "TODO  GPS: looking for the receiver's baud. Look again in 30 s.";
      case "noise":
        return "FAIL  GPS sends no NMEA at any baud from 4800 to 115200. Check its output mode and ground.";
      case "nmea":
        return this.#fixVerdict(gps.baud);
    }
  }

  #fixVerdict(baud: number): string {
    const { latitudeDeg, longitudeDeg } = this.#device.clock;
    if (Number.isNaN(latitudeDeg)) {
      return `TODO  GPS has no fix yet (${baud} baud). Give it open sky and a few minutes.`;
    }
    const { site } = this.#settings;
    const place = `${latitudeDeg.toFixed(4)}, ${longitudeDeg.toFixed(4)} (${baud} baud)`;
    const eastDeg = Math.abs(longitudeDeg - site.longitudeDeg);
    const offDeg = Math.max(
      Math.abs(latitudeDeg - site.latitudeDeg),
      Math.min(eastDeg, 360 - eastDeg),
    );
    return offDeg <= SITE_TOLERANCE_DEG
      ? `ok    GPS: a fix at ${place}`
      : `FAIL  GPS is at ${place}, far from the site in the settings. Check the signs.`;
  }
}
