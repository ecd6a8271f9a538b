import { Refusal } from "../control/refusal.js";
import { isRecord } from "../settings/read-field.js";
import type { Settings } from "../settings/schema.js";
import { SettingError } from "../settings/setting-error.js";
import { CALIBRATION } from "../store/settings-store.js";
import type { Commands, Reply } from "./command.js";
import type { Device } from "./device.js";
import { readSettingJson, settingAt } from "./setting-input.js";

function applied(device: Device, settings: Settings | SettingError): Reply {
  const isApplied = device.apply(settings);
  if (settings instanceof SettingError) return { stored: true, problem: settings.message };
  return { stored: true, needsRestart: !isApplied };
}

/** Text needs no quotes. */
function readValue(key: string, word: string): unknown {
  const { type } = settingAt(key);
  const isText = type === "text" || type === "choice";
  return isText && word !== "null" && !word.startsWith('"') ? word : readSettingJson(key, word);
}

function readObject(key: string, text: string): Record<string, unknown> {
  const value = readSettingJson(key, text);
  if (isRecord(value)) return value;
  throw new Refusal("Give one JSON object in { }.");
}

export const SETTING_COMMANDS = Object.freeze<Commands>({
  get: {
    usage: "[KEY | --set]",
    about: "Show settings, or list the keys that are set on the device.",
    words: [0, 1],
    run({ settings }, [key]) {
      if (key === "--set") return { keys: settings.keys() };
      if (key !== undefined) settingAt(key);
      return { value: settings.get(key) };
    },
  },
  set: {
    usage: "KEY VALUE | {JSON}",
    about: "Store one setting, or several at once.",
    words: [1, 1],
    hasFreeText: true,
    run(device, [text]) {
      if (text.startsWith("{")) return applied(device, device.settings.set(readObject("", text)));
      const keyEnd = Math.max(text.search(/[\s=]/), 0);
      const gap = text.slice(keyEnd).search(/[^\s=]/);
      if (keyEnd === 0 || gap < 0)
        throw new Refusal("Give a key and a value, as in: set site.heightM 500");
      const key = text.slice(0, keyEnd);
      const value = readValue(key, text.slice(keyEnd + gap));
      return applied(device, device.settings.set({ [key]: value }));
    },
  },
  unset: {
    usage: "KEY | *",
    about: "Go back to the built-in value.",
    words: [1, 1],
    run: (device, [key]) => applied(device, device.settings.unset(key)),
  },
  calibration: {
    usage: "[show | load {JSON} | clear]",
    about: "Show, replace or remove the pointing model.",
    words: [0, 2],
    hasFreeText: true,
    run(device, [action = "show", json]) {
      const { settings } = device;
      if (action === "show" && !json) return { value: settings.get(CALIBRATION) };
      if (action !== (json ? "load" : "clear")) {
        throw new Refusal("Usage: calibration [show | load {JSON} | clear]");
      }
      return applied(
        device,
        settings.set({ [CALIBRATION]: json ? readObject(CALIBRATION, json) : null }),
      );
    },
  },
});
