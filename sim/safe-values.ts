import { valueAt, withValue } from "../src/store/setting-paths.js";

/** A setting whose default is not the safe value, because released configs rest on it. */
export interface SafeValue {
  readonly key: string;
  readonly value: boolean;
  /** What the default allows. */
  readonly risk: string;
  /** `config` is as written, and may be unfinished. */
  matters(config: unknown): boolean;
}

const SAFE_VALUES: readonly SafeValue[] = [
  {
    key: "safety.stopLatches",
    value: true,
    risk: "the mount starts by itself 30 s after the emergency stop is released",
    matters: (config) => (valueAt(config, "safety.stopSwitch") ?? "none") !== "none",
  },
  {
    key: "safety.homeInSunlight",
    value: false,
    risk: "homing may sweep the beam through a keep-out zone",
    matters: (config) => valueAt(config, "aim.keepOut.0") !== undefined,
  },
  {
    key: "links.mqtt.allowOrders",
    value: false,
    risk: "anyone who can publish to the broker can move the mount",
    matters: (config) => valueAt(config, "links.mqtt") !== undefined,
  },
];

/** Those that matter to a config, and that it does not state. */
export function leftToDefault(config: unknown): SafeValue[] {
  return SAFE_VALUES.filter(
    ({ key, matters }) => matters(config) && valueAt(config, key) === undefined,
  );
}

/** States the safe value of what has come to matter since `before`. The rest keeps its meaning. */
export function withSafeValues<Config>(config: Config, before: unknown = {}): Config {
  return leftToDefault(config)
    .filter(({ matters }) => !matters(before))
    .reduce((sofar, { key, value }) => withValue(sofar, key.split("."), value) as Config, config);
}

export function defaultWarning({ key, value, risk }: SafeValue): string {
  return `${key} is not stated, so ${risk}. Set it to ${value}, or to ${!value} if you mean that.`;
}
