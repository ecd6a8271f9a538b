/** Taken only where the column's own name is absent. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  time: ["timestamp", "datetime"],
  latitude_deg: ["latitude", "lat"],
  longitude_deg: ["longitude", "lon", "lng", "long"],
};

/** "Latitude (deg)", "LATITUDE_DEG" and "latitudeDeg" are one name. */
export function keyOf(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace("°", "deg")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The key of a name without its unit or zone: "Time (HH:MM)" and "time_utc" are "time". */
export function bareKeyOf(name: string): string {
  return keyOf(name.replace(/(?<=\S\s?)[[(].*/s, "").replace(/(?<=.)(utc|gmt)([-+\d:]*)$/i, ""));
}

/** The place in a row of each known column that a header has. */
export function placesOf(cells: readonly string[], known: readonly string[]): Map<string, number> {
  const keys = cells.map(keyOf);
  const places = new Map<string, number>();
  for (const column of known) {
    const key = [keyOf(column), ...(OTHER_NAMES[column] ?? [])].find((each) => keys.includes(each));
    if (key !== undefined) places.set(column, keys.indexOf(key));
  }
  return places;
}

/** What a column is called in output and messages. */
export function nameAt(cells: readonly string[], place: number): string {
  return cells[place]?.trim() || `column_${place + 1}`;
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}

export function isNumeral(cell: string): boolean {
  return /^\s*[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?\s*$/i.test(cell);
}
