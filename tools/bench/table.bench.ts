import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { PACKAGE_ROOT } from "../cli/package-root.js";
import { atMost } from "./limit.js";

const BATCH = 1000;
/** Less than a million rows take as text, so that a run which kept them would fail. */
const HEAP_MB = 48;
const TELL_PEAK =
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

/** Each row has its own site, and its own time in 2020-2100. */
function* table(rows: number): Generator<string> {
  yield "time,latitude_deg,longitude_deg,height_m\n";
  for (let first = 0; first < rows; first += BATCH) {
    let text = "";
    for (let row = first; row < first + BATCH; row++) {
      const spread = (prime: number, min: number, max: number): number =>
        min + ((row * Math.sqrt(prime)) % 1) * (max - min);
      const time = new Date(spread(2, Date.UTC(2020, 0), Date.UTC(2100, 0))).toISOString();
      const site = [spread(3, -90, 90), spread(5, -180, 180), spread(7, 0, 3000)];
      text += `${time},${site.map((value) => value.toFixed(5)).join(",")}\n`;
    }
    yield text;
  }
}

/** Only the last row shows that the day comes first, so all the others must wait for it. */
function* log(rows: number): Generator<string> {
  yield "Date,Time (UTC),lat,lon\n";
  for (let first = 0; first < rows; first += BATCH) {
    let text = "";
    for (let row = first; row < first + BATCH; row++) {
      const clock = new Date(row * 50).toISOString().slice(11, 23);
      text += `${row === rows - 1 ? 13 : 12}/06/2027,${clock},37.1,-2.36\n`;
    }
    yield text;
  }
}

/** Runs `sunward sun --input` in a process of its own. */
async function peakMegabytes(make: typeof table, rows: number): Promise<number> {
  const before = performance.now();
  const node = [`--max-old-space-size=${HEAP_MB}`, "--import", TELL_PEAK];
  const program = join(PACKAGE_ROOT, "dist", "tools", "sunward.js");
  const child = spawn(process.execPath, [...node, program, "sun", "--input", "-"]);
  let [lines, errors] = [0, ""];
  child.stdout.on("data", (chunk: Buffer) => (lines += chunk.toString().split("\n").length - 1));
  child.stderr.on("data", (chunk: Buffer) => (errors += chunk.toString()));
  await Promise.all([once(child, "close"), pipeline(Readable.from(make(rows)), child.stdin)]);
  if (child.exitCode !== 0 || lines !== rows + 1) throw new Error(`${lines} lines: ${errors}`);
  const megabytes = Number(errors.trim().split("\n").at(-1)) / 1024;
  const seconds = ((performance.now() - before) / 1000).toFixed(1);
  console.log(`${rows.toLocaleString("en")} rows: ${seconds} s, peak ${megabytes.toFixed(0)} MB`);
  return megabytes;
}

export async function measure(): Promise<boolean> {
  let isMet = true;
  for (const [name, make] of Object.entries({ table, log })) {
    const few = await peakMegabytes(make, 200000);
    const many = await peakMegabytes(make, 1000000);
    const label = `Peak memory for a ${name} of five times the rows`;
    isMet = atMost(label, many / few, 1.25, "times") && isMet;
  }
  return isMet;
}
