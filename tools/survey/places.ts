import { notAPlaceError, parseCoordinate } from "../files/coordinate.js";
import { readPlace } from "../files/map-link.js";
import type { LatLon } from "./routes.js";

/** Latitude and longitude in one piece of text. `label` begins any error. */
export function parsePlace(text: string, label: string): LatLon {
  const pair = readPlace(text, label);
  if (pair !== undefined) return { latitudeDeg: pair[0], longitudeDeg: pair[1] };
  const halves = text.split(/;|, /);
  if (halves.length === 2) {
    // These name the half that is wrong.
    parseCoordinate(halves[0].trim(), label, "latitude");
    parseCoordinate(halves[1].trim(), label, "longitude");
  }
  throw notAPlaceError(text, label, 'Write "37.1, -2.36" or "37 06 N; 2 21 36 W".');
}

/** With no negative zero. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

export function placeText({ latitudeDeg, longitudeDeg }: LatLon, decimals: number): string {
  const side = (degrees: number, letters: string): string =>
    `${Math.abs(degrees).toFixed(decimals)}° ${letters[rounded(degrees, decimals) < 0 ? 1 : 0]}`;
  return `${side(latitudeDeg, "NS")}, ${side(longitudeDeg, "EW")}`;
}

/** A line of a report. */
export function labelled(label: string, text: string): string {
  return `${label.padEnd(14)}${text}`;
}
