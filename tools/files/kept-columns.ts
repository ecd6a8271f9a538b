import { isNumeral, nameAt } from "./column-names.js";
import { Numeral, type Cell } from "./csv-writer.js";
import type { Row, Table } from "./csv.js";

/** The input's other columns, to follow a command's own. */
export interface KeptColumns {
  readonly names: readonly string[];
  cellsOf(row: Row): Cell[];
}

export const NO_COLUMNS: KeptColumns = { names: [], cellsOf: () => [] };

/**
 * Every column that `own`, the output's columns so far, does not repeat. The time is kept as it
 * was written too: it is the key by which a log's rows are joined.
 */
export function keptColumns({ header }: Table, own: readonly string[]): KeptColumns {
  const repeated = new Set(own.map((column) => header.places.get(column)));
  const places = [...header.cells.keys()].filter((place) => !repeated.has(place));
  // Databases and spreadsheets take "Time" and "time" as one name.
  const taken = new Set(own.map((name) => name.toLowerCase()));
  const names = places.map((place) => {
    const written = nameAt(header.cells, place);
    const base = own.includes(written.toLowerCase()) ? `input_${written}` : written;
    let name = base;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${base}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  });
  return {
    names,
    cellsOf: ({ cells }) =>
      places.map((place) => {
        const text = cells[place] || undefined;
        return text !== undefined && isNumeral(text) ? new Numeral(text.trim()) : text;
      }),
  };
}
