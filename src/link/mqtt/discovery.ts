/** Home Assistant's MQTT discovery: one retained message for each entity. */
import { jsonText } from "../../store/json-text.js";
import { publishPacket } from "./packets.js";

export interface Announcement {
  readonly prefix: string;
  /** The board's id, which outlasts a new name. */
  readonly id: string;
  readonly name: string;
  /** The start of this tracker's topics. */
  readonly base: string;
  readonly targets: readonly string[];
  readonly axisCount: number;
  readonly allowsOrders: boolean;
}

/** Its component, key and options. Without options the entity is removed, if it exists. */
type Entity = readonly [component: string, key: string, options: object | false];

export const ENTITY_COUNT = 14;

function shows(name: string, expression: string, more?: object): object {
  return { name, state_topic: "~/status", value_template: `{{ ${expression} }}`, ...more };
}

function angle(name: string, key: string): object {
  return shows(name, `value_json.${key}`, { unit_of_measurement: "°", state_class: "measurement" });
}

function flag(name: string, key: string, kind: string): object {
  return shows(name, `'ON' if value_json.${key} else 'OFF'`, { device_class: kind });
}

function choice(name: string, shown: string, options: readonly string[], order: string): object {
  return shows(name, shown, { options, command_topic: "~/command", command_template: order });
}

function entity(index: number, { targets, axisCount, allowsOrders }: Announcement): Entity {
  switch (index) {
    case 0:
      return ["sensor", "state", shows("State", "value_json.state")];
    case 1:
      return ["sensor", "reason", shows("Reason", "value_json.reason[:255]")];
    case 2:
      return ["sensor", "axis1", angle("Axis 1", "axis1Deg")];
    case 3:
      return ["sensor", "axis2", axisCount > 1 && angle("Axis 2", "axis2Deg")];
    case 4:
      return ["binary_sensor", "fault", flag("Fault", "fault", "problem")];
    case 5:
      return ["sensor", "fault", shows("Fault text", "(value_json.fault or 'no fault')[:255]")];
    case 6:
      return ["binary_sensor", "wind", flag("Wind stow", "windStow", "safety")];
    case 7:
      return ["sensor", "mode", shows("Mode", "value_json.mode")];
    case 8: {
      const options = choice("Target", "value_json.target", targets, "track {{ value }}");
      return ["select", "target", allowsOrders && targets.length > 0 && options];
    }
    case 9: {
      const shown = "value_json.mode if value_json.mode != 'manual' else None";
      const options = choice("Order", shown, ["track", "stow"], "{{ value }}");
      return ["select", "mode", allowsOrders && options];
    }
    case 10:
      return ["sensor", "reason_code", shows("Reason code", "value_json.reasonCode")];
    case 11:
      return ["sensor", "jog1", angle("Jog of axis 1", "jog1Deg")];
    case 12:
      return ["sensor", "jog2", axisCount > 1 && angle("Jog of axis 2", "jog2Deg")];
    default: {
      const options = { name: "Stow", command_topic: "~/command", payload_press: "stow" };
      return ["button", "stow", allowsOrders && options];
    }
  }
}

/** `index` is below ENTITY_COUNT. */
export function discoveryPacket(index: number, tracker: Announcement): Uint8Array {
  const [component, key, options] = entity(index, tracker);
  const node = `sunward_${tracker.id}`;
  const topic = `${tracker.prefix}/${component}/${node}/${key}/config`;
  if (!options) return publishPacket(topic, "", true);
  const config = {
    "~": tracker.base,
    unique_id: `${node}_${key}`,
    availability_topic: "~/availability",
    device: { identifiers: node, name: tracker.name, manufacturer: "Sunward" },
  };
  return publishPacket(topic, jsonText(Object.assign(config, options)), true);
}
