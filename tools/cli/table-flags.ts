import { Option, type Command } from "commander";
import type { TableInput } from "../files/csv.js";
import { DATE_ORDERS } from "../files/date.js";
import type { TimeFlags } from "../files/time-rules.js";
import { InputError } from "./input-error.js";
import type { Terminal } from "./terminal.js";

export interface InputFlags extends TimeFlags {
  readonly input?: string;
  readonly keepColumns?: boolean;
}

export const KEEP_COLUMNS = [
  "--keep-columns",
  "with --input, add the input's other columns to the output",
] as const;

/** The flags of every command that reads a table of times. */
export function addTimeFlags(command: Command): Command {
  return command
    .option("--time-zone <zone>", "for times without an offset, as in Europe/Madrid")
    .option("--time-column <name>", "the column of times, by name or number; or several: Date,Time")
    .addOption(
      new Option(
        "--date-order <order>",
        "whether 03/04/2027 has the day or the month first",
      ).choices(DATE_ORDERS),
    );
}

/** Notes go to standard error, so that the output stays a clean table. */
export function tableInput(
  { stdin, stderr }: Terminal,
  { timeZone, timeColumn, dateOrder }: TimeFlags,
): TableInput {
  return {
    stdin,
    timeZone,
    timeColumn,
    dateOrder,
    onNote: (note) => stderr.write(`note: ${note}\n`),
  };
}

export function refuseColumnFlagsAlone({ input, keepColumns, timeColumn }: InputFlags): void {
  if (input !== undefined || (!keepColumns && timeColumn === undefined)) return;
  const flag = keepColumns ? "--keep-columns" : "--time-column";
  throw new InputError(`${flag} is for a table. Give --input FILE, or drop it.`);
}
