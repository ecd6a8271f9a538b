import { InputError } from "../cli/input-error.js";
import { csvLines } from "./csv-writer.js";

export const MAX_PVGIS_JSON_MIB = 64;

interface PvgisFile {
  readonly inputs?: { readonly location?: Readonly<Record<string, unknown>> };
  readonly outputs?: Readonly<Record<string, unknown>>;
}

export function isPvgisJson(head: string): boolean {
  return /^\s*(\{\s*"inputs"|\[\s*\{\s*"time\(UTC\)")\s*:/.test(head);
}

/** PVGIS's JSON in the layout of its CSV, so that one reader serves both. */
export function pvgisAsCsv(text: string, name: string): string {
  const refusal = (problem: string): InputError =>
    new InputError(`${name} ${problem}. Download hourly data or a typical year from PVGIS again.`);
  let file: PvgisFile;
  try {
    file = JSON.parse(text) as PvgisFile;
  } catch {
    throw refusal("is not whole JSON");
  }
  const rows = Array.isArray(file) ? file : (file.outputs?.hourly ?? file.outputs?.tmy_hourly);
  if (!Array.isArray(rows) || rows.length === 0)
    throw refusal("has no outputs.hourly or outputs.tmy_hourly");
  const records = rows.map((row: unknown) => Object(row) as Record<string, unknown>);
  const names = Object.keys(records[0]);
  const cellOf = (value: unknown): string | number =>
    typeof value === "number" ? value : `${value ?? ""}`;
  const site = ["latitude", "longitude", "elevation"];
  return csvLines([
    site,
    site.map((key) => cellOf(file.inputs?.location?.[key])),
    names,
    ...records.map((record) => names.map((key) => cellOf(record[key]))),
  ]);
}
