import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../src/settings/read-field.js";
import type { Link } from "../rig/link.js";
import { isMarker, MARKER_KEY } from "./marker.js";

/** The board keeps 8 pages of shots. */
const MAX_PAGES = 16;

/** What the owner keeps on the board. */
export interface StoredData {
  /** With the calibration, and without secrets. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Those set on the device. */
  readonly keys: readonly string[];
  readonly shots: readonly { readonly id: number }[];
  readonly lastShotId: number;
}

export async function readStoredData(link: Link): Promise<StoredData> {
  const { value } = await link.request("get");
  const { keys } = await link.request("get --set");
  const pages = [await link.request("shots list")];
  for (let next; pages.length < MAX_PAGES && typeof (next = pages.at(-1)?.next) === "string";) {
    pages.push(await link.request(next));
  }
  return {
    settings: isRecord(value) ? value : {},
    keys: (keys as string[]).sort(),
    shots: pages.flatMap((page) => page.shots as StoredData["shots"]),
    lastShotId: Number(pages[0].lastId),
  };
}

/** Takes the marker out, and puts back what the owner had in its place. */
export async function removeMarker(link: Link, before: StoredData): Promise<void> {
  if (!isMarker((await link.request(`get ${MARKER_KEY}`)).value)) return;
  const value = before.settings[MARKER_KEY] ?? null;
  const wasSet = before.keys.includes(MARKER_KEY) && !isMarker(value);
  await link.request(wasSet ? `set ${MARKER_KEY} ${JSON.stringify(value)}` : `unset ${MARKER_KEY}`);
}

/** Names what differs, and gives no values. */
export function changesBetween(before: StoredData, after: StoredData): string[] {
  const wasLeftOver = isMarker(before.settings[MARKER_KEY]);
  const names = new Set([...Object.keys(before.settings), ...Object.keys(after.settings)]);
  const changed = [...names].filter((name) =>
    name === MARKER_KEY && wasLeftOver
      ? isMarker(after.settings[name])
      : !isDeepStrictEqual(before.settings[name] ?? null, after.settings[name] ?? null),
  );
  const ownKeys = before.keys.filter((key) => key !== MARKER_KEY || !wasLeftOver);
  if (!isDeepStrictEqual(ownKeys, after.keys)) changed.push("the list of keys that are set");
  // A sun sensor may add shots meanwhile, and the oldest then give way.
  const firstId = after.lastShotId > before.lastShotId ? (after.shots.at(0)?.id ?? 0) : 0;
  const expected = before.shots.filter(({ id }) => id >= firstId);
  const kept = after.shots.filter(({ id }) => id <= before.lastShotId);
  if (!isDeepStrictEqual(expected, kept)) changed.push("the shots");
  return changed;
}
