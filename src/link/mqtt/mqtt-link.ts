import type { Network } from "../../../hal/ports.js";
import { isMeasured } from "../../control/wind.js";
import { DEFAULT_TARGET } from "../../settings/aim.js";
import type { MqttSettings } from "../../settings/mqtt.js";
import { jsonText } from "../../store/json-text.js";
import type { Device, DeviceStatus } from "../device.js";
import type { Link, LinkContext } from "../link.js";
import { utf8Text } from "../utf8-text.js";
import { Client, type Session } from "./client.js";
import { type Announcement, discoveryPacket, ENTITY_COUNT } from "./discovery.js";
import { OrderDesk } from "./order-desk.js";
import { publishPacket } from "./packets.js";
import { FEED_EVERY_S, WindFollower } from "./wind-follower.js";

/** The wind's mean needs this long after boot before it can be called calm. */
const SETTLE_S = 5;
/** The whole status is looked at this often. Its state and reason are watched each second. */
const LOOK_EVERY_S = 5;

function faultOf(status: DeviceStatus): string | null {
  const { state, reason, reasonCode, timeWarning, settingsWarning } = status;
  const isStuck = state === "fault" || state === "unconfigured" || state === "waiting";
  if (isStuck || reasonCode === "anemometer-silent") return reason;
  if (state === "stopped" && reasonCode !== "stop-ordered") return reason;
  return timeWarning ?? settingsWarning;
}

/** Short decimals are cheaper to print and to send. */
function rounded(value: number): number {
  return Math.round(value * 1000) / 1000;
}

/** A tracker's side of the topics in docs/mqtt.md. */
class MqttLink implements Link, Session {
  readonly #device: Device;
  readonly #client: Client;
  readonly #desk: OrderDesk;
  readonly #follower: WindFollower | undefined;
  readonly #announcement: Announcement | undefined;
  readonly #prefix: string;
  readonly #groupBase: string;
  readonly #base: string;
  readonly #statusEveryS: number;
  /** Until the next word on the wind; Infinity for a machine that sends none. */
  #feedInS = Infinity;
  #statusInS = 0;
  #lookInS = 0;
  #isOnlineDue = false;
  #nextEntity = ENTITY_COUNT;
  /** What the last status said, less its numbers. */
  #gist = "";
  #windWord = "calm";
  /** "high" follows "unknown", for listeners that know only "high" and "calm". */
  #isHighDue = false;
  #state = "";
  #reasonCode = "";
  /** A status, as JSON, that is about to be sent. */
  #report: string | undefined;

  constructor(context: LinkContext, mqtt: MqttSettings, network: Network) {
    const { settings, ports, device, commands, journal } = context;
    const { host, port, user, password, prefix, allowOrders: allowsOrders, wind } = mqtt;
    const { id } = network;
    const name = mqtt.name ?? id;
    this.#device = device;
    this.#prefix = prefix;
    this.#groupBase = `${prefix}/${mqtt.group}`;
    const base = (this.#base = `${this.#groupBase}/${name}`);
    this.#statusEveryS = mqtt.statusEveryS;
    this.#desk = new OrderDesk(commands, allowsOrders);
    // A follower never sends, so members cannot hold each other in stow.
    if (wind.role === "follow") this.#follower = new WindFollower(wind, journal);
    else if (wind.role === "send" && settings.safety.wind.sensor === "none") {
      journal.fault('links.mqtt.wind.role is "send", but safety.wind.sensor is "none".');
    } else if (wind.role === "send") this.#feedInS = SETTLE_S;
    if (mqtt.discovery) {
      const targets = settings.aim.targets.map((target) => target.name);
      if (settings.aim.targetEnuM) targets.unshift(DEFAULT_TARGET);
      const axisCount = settings.mount.kind === "single-axis" ? 1 : 2;
      const { discoveryPrefix: prefix } = mqtt;
      this.#announcement = { prefix, id, name, base, targets, axisCount, allowsOrders };
    }
    const clientId = `sunward${id}`;
    const willTopic = `${base}/availability`;
    const broker = { host, port, user, password, clientId, willTopic, will: "offline" };
    this.#client = new Client(broker, { network, timers: ports.timers, journal }, this);
  }

  tick(): void {
    if (this.#follower) this.#device.setRemoteWind(this.#follower.tick());
    if (this.#feedInS > 0) this.#feedInS--;
    if (this.#statusInS > 0) this.#statusInS--;
    const { state, reasonCode } = this.#device.headline();
    // A sender's wind alarm need not change its state, and must go out at once.
    const isSender = this.#feedInS !== Infinity;
    const hasNews =
      state !== this.#state || reasonCode !== this.#reasonCode || this.#statusInS === 0;
    this.#lookInS = hasNews || isSender ? 0 : Math.max(this.#lookInS - 1, 0);
    this.#desk.tick();
    this.#client.tick(this.#lookInS === 0);
  }

  topics(): string[] {
    const topics = [this.#prefix, this.#groupBase, this.#base].map((base) => `${base}/command`);
    if (this.#follower) topics.push(`${this.#groupBase}/wind`);
    return topics;
  }

  onReady(): void {
    this.#desk.request = this.#report = undefined;
    this.#statusInS = this.#lookInS = 0;
    this.#isHighDue = false;
    this.#isOnlineDue = true;
    this.#nextEntity = this.#announcement ? 0 : ENTITY_COUNT;
  }

  onMessage(topicBytes: Uint8Array, payload: Uint8Array): void {
    const topic = utf8Text(topicBytes) ?? "";
    if (topic === `${this.#groupBase}/wind`) this.#follower?.hear(utf8Text(payload)?.trim() ?? "");
    else if (payload.length > 0 && this.topics().includes(topic)) this.#desk.take(payload);
  }

  work(): Uint8Array | undefined {
    const { request } = this.#desk;
    if (!request) return this.#news();
    this.#lookInS = 0;
    const reply = this.#desk.answer(request);
    return publishPacket(`${this.#base}/reply`, reply, false);
  }

  #news(): Uint8Array | undefined {
    const word = this.#isHighDue ? "high" : this.#lookInS === 0 ? this.#look() : undefined;
    this.#isHighDue = word === "unknown";
    if (word) return publishPacket(`${this.#groupBase}/wind`, word, false);
    const report = this.#report;
    this.#report = undefined;
    if (report) return publishPacket(`${this.#base}/status`, report, true);
    if (this.#isOnlineDue) {
      this.#isOnlineDue = false;
      return publishPacket(`${this.#base}/availability`, "online", true);
    }
    if (!this.#announcement || this.#nextEntity === ENTITY_COUNT) return undefined;
    return discoveryPacket(this.#nextEntity++, this.#announcement);
  }

  /** Decides whether a status is due, and returns the word on the wind if that is. */
  #look(): string | undefined {
    const status = this.#device.status();
    const { state, reasonCode, mode, target, windStow, windMps, jog1Deg, jog2Deg } = status;
    const fault = faultOf(status) ?? (this.#follower?.isSilent ? "the wind feed is silent" : null);
    const gist = `${state} ${reasonCode} ${mode} ${target} ${windStow} ${jog1Deg} ${jog2Deg} ${fault}`;
    this.#lookInS = LOOK_EVERY_S;
    this.#state = state;
    this.#reasonCode = reasonCode;
    if (this.#statusInS === 0 || gist !== this.#gist) {
      this.#statusInS = this.#statusEveryS;
      this.#gist = gist;
      const numbers = {
        axis1Deg: rounded(status.axis1Deg),
        axis2Deg: rounded(status.axis2Deg),
        jog1Deg: rounded(jog1Deg),
        jog2Deg: rounded(jog2Deg),
        windMps: windMps && rounded(windMps),
      };
      this.#report = jsonText(Object.assign(status, numbers, { fault }));
    }
    const { windAlarm } = this.#device;
    const word = windAlarm === undefined ? "calm" : isMeasured(windAlarm) ? "high" : "unknown";
    const hasRisen = word !== "calm" && word !== this.#windWord && this.#feedInS !== Infinity;
    this.#windWord = word;
    if (this.#feedInS > 0 && !hasRisen) return undefined;
    this.#feedInS = FEED_EVERY_S;
    return word;
  }
}

/** A LinkFactory. */
export function startMqtt(context: LinkContext): Link | undefined {
  const mqtt = context.settings.links?.mqtt;
  const { network } = context.ports;
  return mqtt && network && new MqttLink(context, mqtt, network);
}
