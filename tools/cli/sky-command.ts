import { Option, type Command } from "commander";
import { vector, type Vector } from "../../src/math/vector.js";
import { SITE } from "../../src/settings/site.js";
import { Refraction, type Air } from "../../src/sky/refraction.js";
import type { Source } from "../../src/sky/source.js";
import { printTable, type Cell } from "../files/csv-writer.js";
import { azimuthText, toDegrees } from "../files/degrees.js";
import { keptColumns, NO_COLUMNS } from "../files/kept-columns.js";
import { parseNumber, rangeOf } from "../files/number.js";
import {
  observationFromFlags,
  openObservations,
  type Observation,
  type ObservationFlags,
} from "../files/observations.js";
import { formatTime } from "../files/time.js";
import type { Model } from "../sky/models.js";
import { InputError } from "./input-error.js";
import {
  addTimeFlags,
  KEEP_COLUMNS,
  refuseColumnFlagsAlone,
  tableInput,
  type InputFlags,
} from "./table-flags.js";
import { printJson, printLines, type Terminal } from "./terminal.js";

/** Figures beyond the two angles. One instant always shows them; a table does with the flag. */
export interface Detail<Figure extends Cell = number> {
  readonly flag: string;
  /** JSON keys and CSV columns, one for each figure. */
  readonly keys: readonly string[];
  measure(observation: Observation, airless: Vector): Figure[];
  describe(figures: Figure[]): string;
}

interface Body {
  /** The default first. */
  readonly models: readonly Model[];
  readonly details: readonly Detail<Cell>[];
}

/** Azimuth and elevation in degrees, and the figures of each detail. */
type Locate = (observation: Observation) => [number, number, Cell[][]];

interface Flags extends ObservationFlags, InputFlags {
  readonly model: string;
  readonly pressure?: string;
  readonly temperature?: string;
  readonly airless?: boolean;
  readonly json?: boolean;
}

const COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");

function readAir({ airless, pressure, temperature }: Flags): Air {
  if (airless && (pressure ?? temperature) !== undefined) {
    throw new InputError("--airless leaves no use for --pressure or --temperature. Drop one.");
  }
  const read = (text: string | undefined, flag: string, key: string): number | undefined =>
    text === undefined ? undefined : parseNumber(text, flag, rangeOf(SITE, key));
  return {
    pressureHpa: airless ? 0 : read(pressure, "--pressure", "pressureHpa"),
    temperatureC: read(temperature, "--temperature", "temperatureC"),
  };
}

function isSameSite(a: Observation, b: Observation): boolean {
  return (
    a.latitudeDeg === b.latitudeDeg &&
    a.longitudeDeg === b.longitudeDeg &&
    a.heightM === b.heightM &&
    a.dut1S === b.dut1S &&
    a.deltaTS === b.deltaTS
  );
}

/** Keeps one source while the site stays the same, and none beyond that. */
function locator(model: Model, details: readonly Detail<Cell>[], air: Air): Locate {
  const seen = vector();
  let last: { site: Observation; source: Source; refraction: Refraction } | undefined;
  return (site) => {
    if (last === undefined || !isSameSite(site, last.site)) {
      const refraction = new Refraction({ ...air, heightM: site.heightM });
      last = { site, source: model.create(site, site), refraction };
    }
    const airless = last.source.directionAt(site.unixMs);
    const [azimuth, elevation] = model.anglesOf(last.refraction.apply(airless, seen));
    const figures = details.map((detail) => detail.measure(site, airless));
    return [toDegrees(azimuth) % 360, toDegrees(elevation), figures];
  };
}

function printOne(
  terminal: Terminal,
  flags: Flags,
  model: Model,
  details: readonly Detail<Cell>[],
): void {
  const observation = observationFromFlags(flags, "--input FILE");
  const { latitudeDeg, longitudeDeg, unixMs } = observation;
  const [azimuth, elevation, figures] = locator(model, details, readAir(flags))(observation);
  const time = formatTime(unixMs);
  if (flags.json) {
    const place = { latitude_deg: latitudeDeg, longitude_deg: longitudeDeg };
    const angles = { azimuth_deg: azimuth, elevation_deg: elevation };
    const more = details.flatMap(({ keys }, i) => keys.map((key, j) => [key, figures[i][j]]));
    return printJson(terminal, { time, ...place, ...angles, ...Object.fromEntries(more) });
  }
  const side = (degrees: number, letters: string): string =>
    `${Number(Math.abs(degrees).toFixed(6))}° ${letters[degrees < 0 ? 1 : 0]}`;
  const air = flags.airless ? "airless" : "with refraction";
  printLines(terminal, [
    `From ${side(latitudeDeg, "NS")}, ${side(longitudeDeg, "EW")} at ${time}`,
    `Azimuth    ${azimuthText(azimuth, 4).padStart(8)}°  ${COMPASS[Math.round(azimuth / 22.5) % 16]}`,
    `Elevation  ${elevation.toFixed(4).padStart(8)}°  ${air}${elevation < 0 ? ", below the horizon" : ""}`,
    ...details.map((detail, i) => detail.describe(figures[i])),
  ]);
}

async function printMany(
  terminal: Terminal,
  path: string,
  flags: Flags,
  model: Model,
  details: readonly Detail<Cell>[],
): Promise<void> {
  const locate = locator(model, details, readAir(flags));
  const { table, optional, read } = await openObservations(
    path,
    flags,
    tableInput(terminal, flags),
  );
  const given = ["time", "latitude_deg", "longitude_deg", ...optional.map(([column]) => column)];
  const own = [...given, "azimuth_deg", "elevation_deg", ...details.flatMap(({ keys }) => keys)];
  const kept = flags.keepColumns ? keptColumns(table, own) : NO_COLUMNS;
  async function* rows(): AsyncGenerator<Cell[]> {
    for await (const row of table) {
      const seen = read(row);
      const cells: Cell[] = [formatTime(seen.unixMs), seen.latitudeDeg, seen.longitudeDeg];
      for (const [, key] of optional) cells.push(seen[key]);
      const [azimuth, elevation, figures] = locate(seen);
      cells.push(azimuth, elevation);
      for (const some of figures) cells.push(...some);
      cells.push(...kept.cellsOf(row));
      yield cells;
    }
  }
  await printTable(terminal.stdout, [...own, ...kept.names], rows(), flags.json);
}

/** The flags and action of a command that tells where a body stands in the sky. */
export function defineSkyCommand(
  command: Command,
  terminal: Terminal,
  { models, details }: Body,
): void {
  const names = models.map(({ name }) => name);
  const columns = details.map(
    ({ flag, keys }) => new Option(flag, `with --input, add ${keys.join(" and ")}`),
  );
  command
    .option("--lat <degrees>", "latitude, north positive; or a pair or a link pasted from a map")
    .option("--lon <degrees>", "longitude, east positive")
    .option("--time <time>", "ISO 8601, as in 2027-06-21T12:00Z (default: now)");
  addTimeFlags(command)
    .option("--height <metres>", "above sea level (default: 0)")
    .option("--pressure <hPa>", "at the site (default: 1010, thinning with height)")
    .option("--temperature <°C>", "of the air (default: 10)")
    .addOption(new Option("--model <name>", "the algorithm").choices(names).default(names[0]))
    .option("--airless", "leave out refraction")
    .option(
      "--input <file>",
      "CSV with time, latitude_deg, longitude_deg and optional height_m, dut1_s, delta_t_s; " +
        "or a weather or logger file; - is standard input",
    )
    .option(...KEEP_COLUMNS);
  for (const option of columns) command.addOption(option);
  command.option("--json", "print one JSON object").action((flags: Flags) => {
    refuseColumnFlagsAlone(flags);
    const model = models[names.indexOf(flags.model)];
    if (flags.input === undefined) return printOne(terminal, flags, model, details);
    const asked = details.filter((_, i) => command.getOptionValue(columns[i].attributeName()));
    return printMany(terminal, flags.input, flags, model, asked);
  });
}
