/** A row of a table, or its header. */
export type Cells = readonly string[];

export const COORDINATE_COLUMNS = { latitude: "latitude_deg", longitude: "longitude_deg" };

/** Taken only where the column's own name is absent. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  time: ["timestamp", "datetime"],
  latitude_deg: ["latitude", "lat"],
  longitude_deg: ["longitude", "lon", "lng", "long"],
};

/** Less sure names, as in "lat_deg", "GPSLatitude" and "Longitude (°W)". */
const LOOSE_NAMES: Readonly<Record<string, RegExp | undefined>> = {
  latitude_deg: /^(gps|site)?lat(itude)?(dd?|(decimal)?deg(rees)?)?(ns?|s|north|south)?$/,
  longitude_deg: /^(gps|site)?(long?|lng|longitude)(dd?|(decimal)?deg(rees)?)?(ew?|w|east|west)?$/,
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
  return keyOf(
    name
      .normalize("NFKC")
      .replace(/(?<=\S\s?)[[(].*/s, "")
      .replace(/(?<=.)(utc|gmt)([-+\d:]*)$/i, ""),
  );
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

/** The place of a column that a header has under one less sure name, and one only. */
export function loosePlaceOf(cells: readonly string[], column: string): number | undefined {
  const keys = cells.map(keyOf);
  // Beside lat_m, lat_s holds seconds of arc, not degrees south.
  const isSeconds = (key: string): boolean =>
    key.endsWith("s") && ["m", "min"].some((unit) => keys.includes(key.slice(0, -1) + unit));
  const places = [...keys.keys()].filter(
    (place) => LOOSE_NAMES[column]?.test(keys[place]) && !isSeconds(keys[place]),
  );
  return places.length === 1 ? places[0] : undefined;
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
