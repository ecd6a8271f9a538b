import type { Cells } from "./column-names.js";
import { monthNamed } from "./date.js";

/** One or more columns that together give a time, or a part of one. */
export interface TimeColumns {
  readonly places: readonly number[];
  /** Set if these state their zone, and other columns give the same times without one. */
  readonly hasLocalTwin?: boolean;
  textOf(cells: Cells): string;
}

export function cellAt(cells: Cells, place: number): string {
  return cells[place]?.trim() ?? "";
}

/** A whole number with leading zeros. pandas may write it as 6.0. */
function pad(text: string, width: number): string {
  return /^\d+([.,]0*)?$/.test(text) ? `${parseInt(text)}`.padStart(width, "0") : text;
}

export function oneColumn(place: number): TimeColumns {
  return { places: [place], textOf: (cells) => cellAt(cells, place) };
}

export function joined(parts: readonly TimeColumns[]): TimeColumns {
  return {
    places: parts.flatMap(({ places }) => places),
    textOf: (cells) =>
      parts
        .map(({ textOf }) => textOf(cells))
        .join(" ")
        .trim(),
  };
}

/** Year, month and day; or year and day of the year. */
export function dateOfParts(places: readonly number[]): TimeColumns {
  const widths = places.length === 3 ? [0, 2, 2] : [0, 3];
  const partOf = (text: string, at: number): string =>
    pad(at === 1 && /^\D{3}/.test(text) ? `${monthNamed(text) ?? text}` : text, widths[at]);
  return {
    places,
    textOf: (cells) => places.map((place, at) => partOf(cellAt(cells, place), at)).join("-"),
  };
}

/** Hour, and perhaps minute and second. An hour alone may have a fraction. */
export function clockOfParts(places: readonly number[]): TimeColumns {
  const textOf = (cells: Cells): string => {
    const parts = places.map((place) => cellAt(cells, place));
    if (parts.length === 1 && /^\d\d?([.,]\d+)?$/.test(parts[0])) {
      const s = Math.round(Number(parts[0].replace(",", ".")) * 3600);
      parts.splice(0, 1, ...[s / 3600, (s / 60) % 60, s % 60].map((part) => `${Math.floor(part)}`));
    }
    return parts.map((part) => pad(part, 2).replace(/^\d[.,]/, "0$&")).join(":");
  };
  return { places, textOf };
}

/** 930 for 09:30, or with `digits` 6, 93000. */
export function clockOfDigits(place: number, digits: number): TimeColumns {
  return {
    places: [place],
    textOf: (cells) => pad(cellAt(cells, place), digits).replace(/\d\d(?=(\d\d)+$)/g, "$&:"),
  };
}

/** Year, month, day, hour, and perhaps minute and second. */
export function timeOfParts(places: readonly number[]): TimeColumns {
  return joined([dateOfParts(places.slice(0, 3)), clockOfParts(places.slice(3, 6))]);
}
