import type { LinkSettings } from "../../src/settings/links.js";
import type { Part } from "./parts.js";

const DRIVERS = "hal/drivers/net";
const NET = "src/link/net";

function link(
  name: string,
  key: keyof LinkSettings,
  factory: string,
  module: string,
  more: readonly string[] = [],
): Part {
  return {
    name,
    isWanted: ({ links }) => links?.[key] !== undefined,
    modules: [module, ...more],
    table: "links",
    key,
    value: factory,
    imports: { [factory]: module },
  };
}

export const LINK_PARTS: readonly Part[] = [
  {
    name: "Link guard",
    isWanted: ({ links }) => Object.values(links ?? {}).some(Boolean),
    modules: ["start-linked", "guard", "lendable-uart"].map((file) => `${DRIVERS}/${file}`),
    table: "drivers",
    key: "start",
    value: "startLinked",
    imports: { startLinked: `${DRIVERS}/start-linked` },
  },
  {
    name: "TCP/IP",
    isWanted: ({ links }) => links?.wifi !== undefined,
    include: ["./sunward/hal/esp32/net/manifest.json"],
    modules: [`${DRIVERS}/*`, "hal/esp32/net/open-network"],
    table: "drivers",
    key: "openNetwork",
    value: "openNetwork",
    imports: { openNetwork: "hal/esp32/net/open-network" },
    usesWifi: true,
  },
  link("Wi-Fi", "wifi", "startWifi", `${NET}/wifi-link`),
  link("NTP", "ntp", "startNtp", `${NET}/ntp-link`, [`${NET}/ntp-packet`]),
  link("MQTT", "mqtt", "startMqtt", "src/link/mqtt/mqtt-link", ["src/link/mqtt/*"]),
  link("Modbus", "modbus", "startModbus", "src/link/modbus/modbus-link", ["src/link/modbus/*"]),
];
