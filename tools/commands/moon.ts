import type { Command } from "commander";
import { DEGREE } from "../../src/math/angle.js";
import { SITE } from "../../src/settings/site.js";
import { deltaTAt } from "../../src/sky/delta-t.js";
import { geocentricSun, sunPlace } from "../sky/geocentric.js";
import { Calendar } from "../almanac/calendar.js";
import { defineSkyCommand, type Detail } from "../cli/sky-command.js";
import type { Terminal } from "../cli/terminal.js";
import { azimuthText } from "../files/degrees.js";
import type { Cell } from "../files/csv-writer.js";
import { parseNumber, rangeOf } from "../files/number.js";
import type { Observation } from "../files/observations.js";
import { MOON_MODELS, type MoonModel } from "../night/moon-models.js";
import { discRadius, phaseOf } from "../night/moon-place.js";
import { nextRiseAndSet } from "../night/moonrise.js";

interface Flags {
  readonly model: string;
  readonly timeZone?: string;
  readonly pressure?: string;
  readonly temperature?: string;
}

const EXAMPLES = `
Examples:
  sunward moon --lat 37.1 --lon -2.36 --time 2027-06-18T23:00 --time-zone Europe/Madrid
  sunward moon --input places.csv --airless --distance --phase --rise-set > moon.csv`;

const PRINCIPAL_PHASES = ["new", "first quarter", "full", "last quarter"];
const BETWEEN_PHASES = ["waxing crescent", "waxing gibbous", "waning gibbous", "waning crescent"];
/** A principal phase keeps its name for about half a day each side. */
const PRINCIPAL_REACH_DEG = 6;

function phaseName(phaseDeg: number): string {
  const quarter = Math.round(phaseDeg / 90);
  return Math.abs(phaseDeg - 90 * quarter) < PRINCIPAL_REACH_DEG
    ? PRINCIPAL_PHASES[quarter % 4]
    : BETWEEN_PHASES[Math.floor(phaseDeg / 90)];
}

function timesOf({ unixMs, dut1S = 0, deltaTS }: Observation): [ut1Ms: number, deltaTS: number] {
  return [unixMs + 1000 * dut1S, deltaTS ?? deltaTAt(unixMs)];
}

function modelOf({ model }: Flags): MoonModel {
  return MOON_MODELS[MOON_MODELS.findIndex(({ name }) => name === model)];
}

function distance(flags: () => Flags): Detail {
  return {
    flag: "--distance",
    keys: ["distance_km", "diameter_deg"],
    measure(observation, { up }) {
      const place = modelOf(flags()).placeAt(...timesOf(observation));
      return [place.distanceKm, (2 * discRadius(place, up)) / DEGREE];
    },
    describe: ([km, diameterDeg]) =>
      `Distance   ${(10 * Math.round(km / 10)).toLocaleString("en")} km from the Earth's centre; ` +
      `${diameterDeg.toFixed(3)}° across from here`,
  };
}

function phase(flags: () => Flags): Detail {
  return {
    flag: "--phase",
    keys: ["phase_deg", "illuminated_fraction"],
    measure(observation) {
      const times = timesOf(observation);
      const moon = modelOf(flags()).placeAt(...times);
      const found = phaseOf(moon, geocentricSun(...times, sunPlace()));
      return [found.phase / DEGREE, found.litFraction];
    },
    describe: ([phaseDeg, lit]) =>
      `Phase      ${phaseName(phaseDeg)}, ${(100 * lit).toFixed(1)}% lit`,
  };
}

function riseAndSet(flags: () => Flags): Detail<Cell> {
  let calendar: Calendar | undefined;
  const air = (text: string | undefined, flag: string, key: string): number | undefined =>
    text === undefined ? undefined : parseNumber(text, flag, rangeOf(SITE, key));
  return {
    flag: "--rise-set",
    keys: ["next_rise", "next_rise_azimuth_deg", "next_set", "next_set_azimuth_deg"],
    measure(observation) {
      const { pressure, temperature, timeZone = "UTC" } = flags();
      const clocks = (calendar ??= new Calendar(timeZone));
      const site = {
        ...observation,
        pressureHpa: air(pressure, "--pressure", "pressureHpa"),
        temperatureC: air(temperature, "--temperature", "temperatureC"),
      };
      const { rise, set } = nextRiseAndSet(modelOf(flags()), site, observation.unixMs);
      return [rise, set].flatMap((event) =>
        event ? [clocks.format(event.unixMs), event.azimuth / DEGREE] : [undefined, undefined],
      );
    },
    describe: (figures) =>
      ["Next rise", "Next set "]
        .map((title, at) => {
          const [time, azimuthDeg] = figures.slice(2 * at);
          if (time === undefined) return `${title}  not within a month`;
          return `${title}  ${time} at azimuth ${azimuthText(Number(azimuthDeg), 1)}°`;
        })
        .join("\n"),
  };
}

export function define(command: Command, terminal: Terminal): void {
  command
    .description("Tell where the Moon stands, its phase, and when it rises and sets.")
    .addHelpText("after", EXAMPLES);
  const details = [distance, phase, riseAndSet].map((detail) =>
    detail(() => command.opts<Flags>()),
  );
  defineSkyCommand(command, terminal, { models: MOON_MODELS, details });
}
