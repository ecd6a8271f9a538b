import { sunward } from "./cli.js";

export const SITE = "--lat 40 --lon -105";
export const IN_UTC = `${SITE} --time-zone UTC`;

/** What `sunward sun` makes of a file's text. A slash between spaces ends a line. */
export async function sunOf(text: string, flags = "") {
  const args = ["sun", "--input", "-", "--json", ...flags.split(" ").filter(Boolean)];
  const { code, stdout, stderr } = await sunward(args, text.replaceAll(" / ", "\n"));
  const rows = code === 0 ? JSON.parse(stdout).rows : [];
  return {
    code,
    stdout,
    stderr,
    rows,
    /** To the minute, where that is exact. */
    times: rows.map(({ time }) => time.replace(/(?<=T..:..):00Z/, "Z")),
    sites: rows.map((row) => [row.latitude_deg, row.longitude_deg].map((deg) => +deg.toFixed(9))),
  };
}

/** The error for a file that must be refused with nothing printed, or else what happened. */
export async function refusalOf(text: string, flags = "") {
  const { code, stdout, stderr } = await sunOf(text, flags);
  return code === 2 && stdout === "" ? stderr : `not refused: exit code ${code}`;
}
