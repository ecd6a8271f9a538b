import { copyFileSync, constants, existsSync, readFileSync, statSync } from "node:fs";
import { Readable } from "node:stream";
import type { Triple } from "../../src/settings/field.js";
import { InputError } from "../cli/input-error.js";
import { textOf } from "../files/csv-records.js";
import { csvLines } from "../files/csv-writer.js";
import { Table, type Row, type TableInput } from "../files/csv.js";
import { fileError } from "../files/file-error.js";
import { UNBOUNDED } from "../files/number.js";
import { bodyIn, SOURCE, SPOT, STAR, type Body } from "../files/sightings.js";
import { formatTime } from "../files/time.js";
import { WholeFile, writeWhole } from "../files/write-whole.js";

const MAX_BYTES = 4 << 20;
const COLUMNS = ["id", "time", "axis1_deg", "axis2_deg", "source", ...SPOT, ...STAR, ...SOURCE];
const AXIS_DEG = { min: -1080, max: 1080 };
/** A remark, which `calibrate` passes over. */
const DROPPED = /^"?# dropped (\{.*\})/gm;

export interface SavedShot {
  /** The device's own count. */
  readonly id?: number;
  readonly unixMs?: number;
  readonly axis1Deg: number;
  readonly axis2Deg: number;
  readonly spotEnuM?: Triple;
  /** Default: the device's `aim.source`. */
  readonly body?: Body;
  /** Apparent azimuth and elevation, where the file gives them. */
  readonly sourceDeg?: readonly [number, number];
}

export interface SavedShots {
  readonly kept: readonly SavedShot[];
  /** Remembered, so that they are not fetched again. */
  readonly dropped: readonly SavedShot[];
}

function shotIn(row: Row): SavedShot {
  const hasSource = SOURCE.some((column) => row.has(column));
  const spot = (at: number): number => row.number(SPOT[at], { min: -1e5, max: 1e5 });
  return {
    id: /^\d{1,9}([.,]0+)?$/.test(row.text("id")) ? parseInt(row.text("id")) : undefined,
    unixMs: hasSource && !row.has("time") ? undefined : row.time("time"),
    axis1Deg: row.number("axis1_deg", AXIS_DEG),
    axis2Deg: row.optionalNumber("axis2_deg", AXIS_DEG) ?? 0,
    spotEnuM: SPOT.some((column) => row.has(column)) ? [spot(0), spot(1), spot(2)] : undefined,
    body: hasSource ? undefined : bodyIn(row),
    sourceDeg: hasSource
      ? [row.number(SOURCE[0], UNBOUNDED), row.number(SOURCE[1], { min: -90, max: 90 })]
      : undefined,
  };
}

function cellsOf(shot: SavedShot): (string | number | undefined)[] {
  const { id, unixMs, axis1Deg, axis2Deg, body, spotEnuM, sourceDeg } = shot;
  const time = unixMs === undefined ? undefined : formatTime(unixMs);
  const [name, star] = typeof body === "object" ? [undefined, body] : [body, undefined];
  const spot = SPOT.map((_, at) => spotEnuM?.[at]);
  return [
    id,
    time,
    axis1Deg,
    axis2Deg,
    name,
    ...spot,
    star?.raDeg,
    star?.decDeg,
    ...(sourceDeg ?? []),
  ];
}

function droppedIn(text: string): SavedShot[] {
  return [...text.matchAll(DROPPED)].map(([, cells]) => {
    const [id, time, axis1Deg, axis2Deg] = cells.slice(1, -1).split(" ");
    return { id: Number(id), unixMs: Date.parse(time), axis1Deg: +axis1Deg, axis2Deg: +axis2Deg };
  });
}

function textFor({ kept, dropped }: SavedShots): string {
  const rows = kept.map(cellsOf);
  // Beyond the first four, a column that no shot fills is left out.
  const places = [...COLUMNS.keys()].filter(
    (at) => at < 4 || rows.some((cells) => cells[at] !== undefined),
  );
  const remarks = dropped
    .filter(({ id, unixMs }) => Number.isFinite(id) && Number.isFinite(unixMs))
    .map((shot) => `# dropped {${cellsOf(shot).slice(0, 4).join(" ")}}\n`);
  const table = [COLUMNS, ...rows].map((cells) => places.map((at) => cells[at]));
  return csvLines(table) + remarks.join("");
}

/** Shots on disk, in the columns of `sunward calibrate`. Each save replaces the file whole. */
export class ShotFile {
  readonly path: string;
  readonly found: SavedShots;
  /** The bytes that the file may hold and yet lose nothing by a save. */
  #ownText: string;

  /** Throws InputError for a file that cannot be read, or could not be written. */
  static async open(path: string, input?: Omit<TableInput, "stdin">): Promise<ShotFile> {
    const stats = existsSync(path) ? statSync(path) : undefined;
    if (path === "-" || (stats && !stats.isFile())) {
      throw new InputError(`cannot keep shots in ${path}: it is not a plain file. Name a file.`);
    }
    if (stats && stats.size > MAX_BYTES) {
      throw new InputError(`${path} is over the limit of 4 MiB. Start another file.`);
    }
    new WholeFile(path).abandon();
    let text = "";
    if (stats) for await (const piece of textOf(path, path)) text += piece;
    const kept: SavedShot[] = [];
    if (text.trim() !== "") {
      const stdin = Readable.from([Buffer.from(text)]);
      const table = await Table.open("-", { ...input, columns: COLUMNS, stdin, name: path });
      table.require(SOURCE.some((column) => table.has(column)) ? SOURCE : ["time"]);
      table.require(["axis1_deg"]);
      for await (const row of table) kept.push(shotIn(row));
    }
    return new ShotFile(path, { kept, dropped: droppedIn(text) });
  }

  private constructor(path: string, found: SavedShots) {
    this.path = path;
    this.found = found;
    this.#ownText = textFor(found);
  }

  /** A file that holds anything else, such as notes or a later edit, is copied first: to where? */
  save(shots: SavedShots): string | undefined {
    const copyPath = this.#copyIfForeign();
    const text = textFor(shots);
    writeWhole(this.path, text);
    this.#ownText = text;
    return copyPath;
  }

  #copyIfForeign(): string | undefined {
    const { path } = this;
    try {
      if (!existsSync(path) || ["", this.#ownText].includes(readFileSync(path, "utf8"))) return;
      let count = 1;
      while (existsSync(`${path}.${count}.bak`)) count++;
      copyFileSync(path, `${path}.${count}.bak`, constants.COPYFILE_EXCL);
      return `${path}.${count}.bak`;
    } catch (error) {
      throw fileError(error, path, "write");
    }
  }
}
