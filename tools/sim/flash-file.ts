import { statSync } from "node:fs";
import type { FlashContents } from "../../sim/board/flash.js";
import { isRecord } from "../../src/settings/read-field.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { InputError } from "../cli/input-error.js";
import { fileError } from "../files/file-error.js";
import { MAX_JSON_BYTES, readJsonFile } from "../files/json.js";
import { WholeFile, writeWhole } from "../files/write-whole.js";

export const FLASH_HELP = "the device's storage: loaded if the file exists, and saved at the end";

const NAME = /^[^/]+\/./s;
const BASE64 = /^[A-Za-z0-9+/]*$/;

/** Node's own decoder skips whatever it cannot read. No message shows a value: it may be a password. */
function bytesOf(name: string, value: unknown): number[] {
  if (!NAME.test(name)) {
    const problem = 'is not PATH/KEY, as in "sunward/mount.0". Is this a flash file?';
    throw new SettingError(name.slice(0, 60) || '""', problem);
  }
  const digits = typeof value === "string" ? value.replace(/\s/g, "").replace(/==?$/, "") : "?";
  if (BASE64.test(digits) && digits.length % 4 !== 1) return [...Buffer.from(digits, "base64")];
  throw new SettingError(name.slice(0, 60), "must be base64, in double quotes. Mend or remove it.");
}

function exists(path: string): boolean {
  let stats;
  try {
    stats = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw fileError(error, path);
  }
  if (stats === undefined || stats.isFile()) return stats !== undefined;
  throw new InputError(`--flash: ${path} is not a plain file. Name one, new or old.`);
}

/** Blank flash if there is no file yet. Throws InputError unless it can be saved again, too. */
export function readFlashFile(path: string): FlashContents {
  const contents = exists(path)
    ? readJsonFile(path, (value) => {
        if (!isRecord(value)) {
          throw new InputError(`${path} must hold a JSON object from "PATH/KEY" to base64.`);
        }
        return Object.entries(value).map(([name, text]) => [name, bytesOf(name, text)] as const);
      })
    : [];
  new WholeFile(path).abandon();
  return Object.fromEntries(contents);
}

export function writeFlashFile(path: string, contents: FlashContents): void {
  const entries = Object.entries(contents).map(([name, bytes]) => [
    name,
    Buffer.from(bytes).toString("base64"),
  ]);
  const text = `${JSON.stringify(Object.fromEntries(entries), undefined, 2)}\n`;
  if (Buffer.byteLength(text) <= MAX_JSON_BYTES) return writeWhole(path, text);
  throw new InputError(`cannot write ${path}: it would pass the limit of 1 MiB. Remove some keys.`);
}
