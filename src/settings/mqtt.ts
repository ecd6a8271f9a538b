import { choice, flag, group, optional, secret, text, type ValueOf, whole } from "./field.js";
import { MissingSetting, SettingError } from "./setting-error.js";

export const DEFAULT_PREFIX = "sunward";
export const TOPIC_WORD_RULE = 'must be 1 to 32 letters A to Z, digits, "-", "_" or "."';

const WIND_FEED = group("One anemometer for the whole group. See [Field](field.md).", {
  role: choice(
    "Send this machine's wind alarm, or follow another's.",
    ["none", "send", "follow"],
    "none",
  ),
  silentS: whole("A feed is silent after this long without a word.", 30, 3600, 120),
  whenSilent: choice(
    "Then stow, keep to its last word, or ignore the feed.",
    ["stow", "keep", "ignore"],
    "stow",
  ),
});

export const MQTT = group("An MQTT broker, without encryption. See [MQTT](mqtt.md).", {
  host: text("The broker's name or IPv4 address.", 64),
  port: whole("Its TCP port.", 1, 65535, 1883),
  user: text("Empty for a broker that asks for none.", 64, ""),
  password: secret(text("That user's password.", 64, "")),
  name: optional(text("This tracker, in topics. Default: the board's twelve hex digits.", 32)),
  group: text("Trackers that take orders and a wind feed together.", 32, "default"),
  prefix: text("The start of every topic.", 32, DEFAULT_PREFIX),
  allowOrders: flag("Obey `track`, `stow` and `move` from the broker.", true),
  statusEveryS: whole("The status is sent this often, and when it changes.", 1, 3600, 30),
  discovery: flag("Announce the tracker to Home Assistant.", true),
  discoveryPrefix: text("Home Assistant's discovery prefix.", 32, "homeassistant"),
  wind: WIND_FEED,
});

export type MqttSettings = ValueOf<typeof MQTT>;
export type WindFeedSettings = ValueOf<typeof WIND_FEED>;

/** Whether `word` is one level of a topic, with no wildcard. */
export function isTopicWord(word: string): boolean {
  return /^[\w.-]{1,32}$/.test(word);
}

export function checkMqtt(mqtt: MqttSettings): void {
  const refuse = (key: string, problem: string): never => {
    throw new SettingError(`links.mqtt.${key}`, problem);
  };
  // The value is not shown: a pasted URL may hold a password.
  if (!/^[\w.-]+$/.test(mqtt.host)) {
    refuse("host", 'must be a bare name or address, as in "192.168.1.5": no "mqtt://", no port.');
  }
  if (mqtt.password !== "" && mqtt.user === "") {
    throw new MissingSetting("links.mqtt.user", "A password needs one.");
  }
  for (const key of ["name", "group"] as const) {
    if (!isTopicWord(mqtt[key] ?? "unset")) refuse(key, `${TOPIC_WORD_RULE}.`);
  }
  for (const key of ["prefix", "discoveryPrefix"] as const) {
    if (mqtt[key].split("/").every(isTopicWord)) continue;
    refuse(key, `${TOPIC_WORD_RULE}, with "/" only between levels.`);
  }
}
