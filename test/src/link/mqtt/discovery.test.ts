import { expect, test } from "vitest";
import { mirror } from "../../../support/machine.js";
import { BASE, rig, tracking } from "./rig.js";

// What Home Assistant accepts, from homeassistant/components/mqtt in its core repository:
// discovery.py, schemas.py and each platform's own file.
const TOPIC = /^homeassistant\/(\w+)\/[a-zA-Z0-9_-]+\/[a-zA-Z0-9_-]+\/config$/;
const COMMON = ["~", "name", "unique_id", "availability_topic", "device"];
const PLATFORMS = {
  sensor: [["state_topic"], ["value_template", "unit_of_measurement", "state_class"]],
  binary_sensor: [["state_topic"], ["value_template", "device_class"]],
  select: [
    ["command_topic", "options"],
    ["state_topic", "value_template", "command_template"],
  ],
  button: [["command_topic"], ["payload_press"]],
};
const HELIOSTAT = {
  aim: { ...mirror([0, -20, 3]), targets: [{ name: '{{ "x" }}', enuM: [5, -20, 3] }] },
};

function announced({ broker }) {
  return broker.packets
    .filter(({ topic, payload }) => topic?.startsWith("homeassistant/") && payload.length > 0)
    .map(({ topic, payload, retain }) => ({ topic, retain, config: JSON.parse(payload) }));
}

test("every entity fits its platform's schema, and reads keys that the status has", () => {
  const made = tracking({}, HELIOSTAT);
  const entities = announced(made);
  expect(entities).toHaveLength(14);
  for (const { topic, retain, config } of entities) {
    const [required, optional] = PLATFORMS[TOPIC.exec(topic)![1]];
    expect(retain).toBe(true);
    expect(Object.keys(config)).toEqual(expect.arrayContaining([...COMMON, ...required]));
    expect([...COMMON, ...required, ...optional]).toEqual(
      expect.arrayContaining(Object.keys(config)),
    );
    expect(config.device.identifiers).toMatch(/^sunward_[0-9a-f]{12}$/);
    expect(made.sent(config.availability_topic.replace("~", config["~"]))).toEqual(["online"]);
    if (!config.state_topic) continue;
    const status = JSON.parse(made.sent(config.state_topic.replace("~", config["~"])).at(-1));
    expect(status).toHaveProperty(/value_json\.(\w+)/.exec(config.value_template)![1]);
  }
  const ids = entities.map(({ topic, config }) => `${TOPIC.exec(topic)![1]} ${config.unique_id}`);
  expect(new Set(ids).size).toBe(14);
});

test("every option and button sends an order that is obeyed", () => {
  const made = tracking({}, HELIOSTAT);
  const seen: string[] = [];
  for (const { config } of announced(made).filter(({ config }) => config.command_topic)) {
    const payloads = config.options?.map((each) =>
      config.command_template.replace("{{ value }}", each),
    );
    for (const payload of payloads ?? [config.payload_press]) {
      made.broker.publish(config.command_topic.replace("~", BASE), payload);
      made.wait(1);
      seen.push(`${made.last("status").mode} ${made.last("status").target}`);
    }
  }
  expect(seen).toEqual([
    "track default",
    'track {{ "x" }}',
    "track default",
    "stow default",
    "stow default",
  ]);
});

test("a tracker announces only what it has", () => {
  const names = (mqtt, more) => {
    const made = rig(mqtt, more);
    made.wait(2);
    return announced(made).map(({ config }) => config.name);
  };
  const row = names({ allowOrders: false }, { mount: { kind: "single-axis" } });
  expect(row).toEqual([
    "State",
    "Reason",
    "Axis 1",
    "Fault",
    "Fault text",
    "Wind stow",
    "Mode",
    "Reason code",
    "Jog of axis 1",
  ]);
  expect(names({ discovery: false }, {})).toEqual([]);
});
