import type { Command } from "commander";
import { DEGREE } from "../../src/math/angle.js";
import { defineSkyCommand, type Detail } from "../cli/sky-command.js";
import type { Terminal } from "../cli/terminal.js";
import { equationOfTime } from "../sky/equation-of-time.js";
import { SUN_MODELS } from "../sky/models.js";
import { angleRates } from "../sky/rates.js";

const EXAMPLES = `
Examples:
  sunward sun --lat 37.1 --lon -2.36 --time 2027-06-21T12:00Z
  sunward sun --input places.csv --airless --model spa --rates > sun.csv
  sunward sun --input weather.epw --keep-columns > joined.csv`;

const signed = (value: number, digits: number): string =>
  `${value < 0 ? "" : "+"}${value.toFixed(digits)}`;

const RATES: Detail = {
  flag: "--rates",
  keys: ["azimuth_rate_deg_per_s", "elevation_rate_deg_per_s"],
  measure({ latitudeDeg }, airless) {
    const { azimuth, elevation } = angleRates(airless, latitudeDeg * DEGREE);
    return [azimuth / DEGREE, elevation / DEGREE];
  },
  describe: ([azimuth, elevation]) =>
    `Moving     ${signed(60 * azimuth, 3)}° a minute in azimuth, ` +
    `${signed(60 * elevation, 3)}° in elevation, airless`,
};

const EQUATION_OF_TIME: Detail = {
  flag: "--equation-of-time",
  keys: ["equation_of_time_min"],
  measure: ({ unixMs, dut1S = 0, deltaTS }) => [equationOfTime(unixMs + 1000 * dut1S, deltaTS)],
  describe: ([minutes]) =>
    `Equation of time ${signed(minutes, 2)} min: ` +
    `a sundial is ${minutes < 0 ? "behind" : "ahead of"} local mean time`,
};

export function define(command: Command, terminal: Terminal): void {
  command.description("Tell where the Sun stands in the sky.").addHelpText("after", EXAMPLES);
  defineSkyCommand(command, terminal, { models: SUN_MODELS, details: [RATES, EQUATION_OF_TIME] });
}
