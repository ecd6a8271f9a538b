import type { Journal } from "../control/journal.js";
import { Refusal } from "../control/refusal.js";
import { isRecord, readField } from "../settings/read-field.js";
import { readSettings, SCHEMA, type Settings } from "../settings/schema.js";
import { MissingSetting, SettingError } from "../settings/setting-error.js";
import { fingerprint, fitsInRecord, MAX_RECORD_BYTES, type Records } from "./records.js";
import { fieldAt, isWithin, type Overrides, storedKey } from "./setting-paths.js";
import { valueAt, withoutSecrets, withValue } from "./setting-paths.js";

/** The names of the two records. The second is also its one key. */
const SETTINGS = "settings";
export const CALIBRATION = "calibration";
/** Holds the fingerprint of the built-in config at the last boot. */
const BUILD = "build";
const EVERY_KEY = "*";

interface Layer {
  /** The fingerprint of the built-in config that these values were set over. */
  readonly over: number;
  readonly values: Overrides;
}

const recordOf = (key: string): string => (isWithin(key, CALIBRATION) ? CALIBRATION : SETTINGS);
const isGap = (error: SettingError): boolean => error instanceof MissingSetting;

/** Throws SettingError for settings that this build or board cannot run. */
type Vet = (settings: Settings) => void;

/** The built-in config under what the owner has set. Values are read from flash when needed. */
export class SettingsStore {
  /** Names the keys that hide a new built-in config; empty if there are none. */
  warning = "";
  readonly #records: Records;
  readonly #builtIn: unknown;
  readonly #print: number;
  readonly #vet: Vet | undefined;

  constructor(records: Records, builtIn: unknown, journal: Journal, vet?: Vet) {
    this.#vet = vet;
    this.#records = records;
    this.#builtIn = builtIn;
    this.#print = fingerprint(builtIn);
    this.#updateWarning();
    const lastPrint = records.read(BUILD);
    if (lastPrint === this.#print) return;
    if (lastPrint !== undefined) journal.fault(this.warning || "The built-in config has changed.");
    records.write(BUILD, this.#print);
  }

  /** The settings in full, or why there are none. */
  load(): Settings | SettingError {
    for (const name of [SETTINGS, CALIBRATION]) {
      if (!this.#records.isUnreadable(name)) continue;
      const cure = name === SETTINGS ? `unset ${EVERY_KEY}` : "calibration clear";
      const problem = `the stored record is damaged ("${cure}" drops it), or from a newer Sunward.`;
      return new SettingError(name, problem);
    }
    return this.#check(this.#config());
  }

  /** As written, with defaults if the whole passes the check, and never with secrets. */
  get(key?: string): unknown {
    const config = this.#config();
    const isValid = !(this.load() instanceof SettingError);
    const all = withoutSecrets(SCHEMA, isValid ? readField(SCHEMA, config, "") : config);
    if (key === undefined) return all;
    fieldAt(SCHEMA, key);
    return valueAt(all, key) ?? null;
  }

  /** The keys that are set on the device. */
  keys(): string[] {
    return [...Object.keys(this.#values(SETTINGS)), ...Object.keys(this.#values(CALIBRATION))];
  }

  /** Stores all of `changes` or, throwing Refusal or SettingError, none. Returns as `load`. */
  set(changes: Overrides): Settings | SettingError {
    const keys = Object.keys(changes);
    const name = recordOf(keys[0] ?? "");
    if (keys.some((key) => recordOf(key) !== name)) {
      throw new Refusal('Leave the calibration out, and send it with "calibration load".');
    }
    if (name === SETTINGS && this.#records.isUnreadable(name)) throw this.load();
    const values = this.#values(name);
    for (const key of keys) this.#put(name, values, key, changes[key]);
    return this.#commit(name, values, keys);
  }

  /** Goes back to the built-in value. It takes keys that this release does not know, too. */
  unset(key: string): Settings | SettingError {
    const name = recordOf(key);
    const values = this.#values(name);
    const gone = Object.keys(values).filter((each) => key === EVERY_KEY || isWithin(each, key));
    if (gone.length === 0 && key !== EVERY_KEY) {
      throw new Refusal('That key is not set on the device. "get --set" lists those that are.');
    }
    for (const each of gone) Reflect.deleteProperty(values, each);
    return this.#commit(name, values, [], key === EVERY_KEY);
  }

  #put(name: string, values: Overrides, key: string, value: unknown): void {
    const field = fieldAt(SCHEMA, key);
    const wholeKey = name === CALIBRATION ? CALIBRATION : storedKey(key);
    if (wholeKey !== key) {
      const whole = valueAt(this.#config(name, values), wholeKey);
      const names = key.slice(wholeKey.length + 1).split(".");
      const blank = name === CALIBRATION ? {} : [];
      return this.#put(name, values, wholeKey, withValue(whole ?? blank, names, value));
    }
    if (name === SETTINGS && field.type === "group" && isRecord(value)) {
      const inner = Object.keys(value);
      for (const each of inner) this.#put(name, values, `${key}.${each}`, value[each]);
      // An empty group switches an optional part on, with its defaults.
      if (inner.length > 0 || valueAt(this.#config(name, values), key) !== undefined) return;
    } else if (value !== null) readField(field, value, key);
    for (const each of Object.keys(values))
      if (isWithin(each, key)) Reflect.deleteProperty(values, each);
    if (value !== null || valueAt(this.#builtIn, key) !== undefined) values[key] = value;
  }

  #commit(
    name: string,
    values: Overrides,
    keys: string[],
    isWipe = false,
  ): Settings | SettingError {
    const after = this.#check(this.#config(name, values));
    if (after instanceof SettingError && !(isWipe && isGap(after))) {
      // Only settings that already fail may be filled in, or mended, a key at a time.
      const before = this.load();
      if (!(before instanceof SettingError)) throw after;
      const isOwnFault = keys.some((key) => isWithin(after.path, key));
      if (!isGap(after) && (isGap(before) || isOwnFault)) throw after;
    }
    const layer: Layer = { over: this.#print, values };
    if (!fitsInRecord(layer)) {
      throw new Refusal(`The stored ${name} may take at most ${MAX_RECORD_BYTES} bytes.`);
    }
    if (!this.#records.write(name, layer)) {
      throw new Refusal("Flash refused the write, or holds a record from a newer Sunward.");
    }
    // With both slots alike, damage to one cannot bring back older values.
    this.#records.write(name, layer);
    this.#updateWarning();
    return this.#records.isUnreadable(name === SETTINGS ? CALIBRATION : SETTINGS)
      ? this.load()
      : after;
  }

  /** The built-in config under both records, with `values` in place of the record `name`. */
  #config(name?: string, values: Overrides = {}): unknown {
    let config = this.#builtIn ?? {};
    for (const each of [SETTINGS, CALIBRATION]) {
      const layer = each === name ? values : this.#values(each);
      for (const key of Object.keys(layer)) {
        config = withValue(config, key.split("."), layer[key]) as object;
      }
    }
    return config;
  }

  #check(config: unknown): Settings | SettingError {
    try {
      const settings = readSettings(config);
      this.#vet?.(settings);
      return settings;
    } catch (error) {
      if (error instanceof SettingError) return error;
      throw error;
    }
  }

  #values(name: string): Overrides {
    return (this.#records.read(name) as Layer | undefined)?.values ?? {};
  }

  #updateWarning(): void {
    const keys = [SETTINGS, CALIBRATION].flatMap((name) => {
      const layer = this.#records.read(name) as Layer | undefined;
      return layer && layer.over !== this.#print ? Object.keys(layer.values) : [];
    });
    const list = keys.slice(0, 4).join(", ") + (keys.length > 4 ? " and more" : "");
    this.warning = list && `The built-in config has changed, but the device overrides ${list}.`;
  }
}
