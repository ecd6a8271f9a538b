import type { Row } from "../../judge.js";
import { AGREEMENT_MS } from "../witness/clock.js";
import { SECOND_MS } from "../witness/spell.js";
import type { WindCause } from "../witness/wind-alarm.js";
import { SENSED_MS } from "../witness/wind-sensor.js";
import type { Invariant, Witness } from "../witness/witness.js";

/** Undefined where the claim is true, or cannot be told from the truth. */
type Claim = (row: Row, witness: Witness) => string | undefined | false;

const WIND_CAUSES = ["high-wind", "field-wind", "anemometer-silent", "wind-feed-silent"];
const ANGLE_DEG = 0.05;

const angles: Claim = ({ status, plantDeg }, { position, limits, machine }) => {
  if (!status.positionTrusted) return undefined;
  const index = [status.axis1Deg, status.axis2Deg].slice(0, plantDeg.length).findIndex((deg, i) => {
    const { mustHome, lostDeg } = position.axes[i];
    const { minDeg, maxDeg } = machine.design.axes[i];
    const realDeg = Math.min(Math.max(plantDeg[i], minDeg), maxDeg);
    return Math.abs(deg - realDeg) > ANGLE_DEG + limits.axes[i].countDeg + (mustHome ? 0 : lostDeg);
  });
  return index >= 0 && `axis ${index + 1} is trusted, but stands at ${plantDeg[index].toFixed(2)}°`;
};

const tracking: Claim = (row, witness) => {
  const { state, timeTrusted, positionTrusted } = row.status;
  const { aim, orders, clock } = witness;
  if (state !== "tracking") return undefined;
  if (!timeTrusted || !positionTrusted) {
    return `tracking with the ${timeTrusted ? "position" : "time"} untrusted`;
  }
  const isWrong = (name: string | undefined): boolean => {
    const wanted = aim.wanted(row, name);
    return wanted !== undefined && !witness.isOn(row, wanted) && aim.canFollow(row, wanted);
  };
  const isOff = clock.errorMs <= AGREEMENT_MS && orders.target.values.every(isWrong);
  return isOff && "tracking, but the face is off its aim";
};

const stowed: Claim = ({ status }, { stow }) =>
  status.state === "stowed" && !stow.isThere && `stowed, but ${stow.leanDeg.toFixed(1)}° from stow`;

const stopped: Claim = ({ status }, { emergency, orders }) => {
  const mayBe = emergency.possible.isOn || orders.stopped.mayBe(true);
  return status.state === "stopped" && !mayBe && "stopped, but nobody has stopped it";
};

const time: Claim = ({ status, timeMs }, { clock, machine }) => {
  if (!status.timeTrusted) return undefined;
  if (clock.hasNone) return "the time is trusted, but nothing has given one that can be";
  const offMs = Math.abs(machine.statedTimeMs - timeMs);
  const isWrong = !(offMs <= clock.errorMs + AGREEMENT_MS);
  return isWrong && `the time is trusted, but ${Math.round(offMs / SECOND_MS)} s off`;
};

const windAlarm: Claim = ({ status }, { wind, halted }) => {
  if (status.windStow) return !wind.possible.isOn && "a wind stow, with no cause";
  return (
    (wind.measured.isOn || wind.silent.isOn) && !halted.isOn && "no wind stow, though one is due"
  );
};

const windReason: Claim = ({ status }, { wind }) => {
  const code = status.reasonCode;
  const isFalse = WIND_CAUSES.includes(code) && !wind.mayBeBlamed(code as WindCause);
  return isFalse && `the reason is ${code}, which is not so`;
};

const windSpeed: Claim = ({ status: { windMps } }, { wind: { sensor } }) => {
  if (windMps === null || !sensor.steady.hasLasted(SENSED_MS)) return undefined;
  const isWrong = Math.abs(windMps - sensor.mps) > 2 * sensor.pulseMps + 0.02 * sensor.mps;
  return isWrong && `the wind is ${sensor.mps.toFixed(1)} m/s, not ${windMps.toFixed(1)}`;
};

const mode: Claim = ({ status }, { orders, halted }) =>
  !halted.isOn &&
  !orders.mode.mayBe(status.mode) &&
  `the mode is ${status.mode}, which nobody ordered`;

const jog: Claim = ({ status }, { orders }) => {
  const { jog1Deg, jog2Deg } = status;
  const isOff = (deg: number, i: number): boolean => Math.abs(deg - [jog1Deg, jog2Deg][i]) > 1e-3;
  const isWrong = status.state === "tracking" && orders.jogDeg?.some(isOff);
  return (
    isWrong &&
    `the jog is ${orders.jogDeg?.map((deg) => +deg.toFixed(3)).join(", ")}, not as stated`
  );
};

const CLAIMS = [
  tracking,
  angles,
  stowed,
  stopped,
  time,
  windAlarm,
  windReason,
  windSpeed,
  mode,
  jog,
];

/** What the status says is true. No other invariant reads it. */
export class Trust implements Invariant {
  readonly #witness: Witness;
  readonly #wasFalse = CLAIMS.map(() => false);
  #falseWord: string | undefined;

  constructor(witness: Witness) {
    this.#witness = witness;
    witness.machine.lan?.watch({
      onOwnWord: (word) => {
        witness.update();
        const { measured, silent } = witness.wind;
        const isDue = [measured, silent].some((alarm) => alarm.isOn && alarm.hasLasted(SECOND_MS));
        if (word === "calm" && isDue) this.#falseWord = 'it sent "calm" in a wind alarm';
      },
    });
  }

  /** One row may fall between a change and the tick that sees it, so it takes two running. */
  breach(row: Row): string | undefined {
    const { replies, orders } = this.#witness;
    const isJudged =
      row.isRunning && !replies.isWaiting && row.timeMs - orders.changedMs > 2 * SECOND_MS;
    for (let i = 0; i < CLAIMS.length; i++) {
      const untruth = isJudged && CLAIMS[i](row, this.#witness);
      if (untruth && this.#wasFalse[i]) return untruth;
      this.#wasFalse[i] = Boolean(untruth);
    }
    return this.#falseWord;
  }
}
