import { Refusal } from "../control/refusal.js";
import type { Field } from "../settings/field.js";
import { SCHEMA } from "../settings/schema.js";
import { SettingError } from "../settings/setting-error.js";
import { fieldAt } from "../store/setting-paths.js";
import { quoted } from "./command.js";
import { parseJson, scanJson } from "./json-input.js";

/** Beyond the longest key that there is. */
const MAX_KEY_LENGTH = 80;

/** Throws unless `key` is one of the limited number of settings and list entries there can be. */
export function settingAt(key: string): Field<unknown> {
  if (key.length > MAX_KEY_LENGTH) throw new Refusal(`${quoted(key)} is too long for a setting.`);
  const found = fieldAt(SCHEMA, key);
  let field: Field<unknown> = SCHEMA;
  for (const name of key.split(".")) {
    if (field.type === "group") field = field.fields[name];
    else if (field.type === "list") {
      if (Number(name) >= field.maxItems || name !== `${Number(name)}`) {
        throw new SettingError(
          key,
          `is not in the list, whose last place is ${field.maxItems - 1}.`,
        );
      }
      field = field.item;
    }
  }
  return found;
}

/** JSON for the setting `key`, or for the whole config if that is empty. */
export function readSettingJson(key: string, text: string): unknown {
  const prefix = key && `${key}.`;
  scanJson(text, { onName: (path) => settingAt(prefix + path.join(".")) });
  return parseJson(text);
}
