import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { scratchFile, scratchFolder, sunward } from "../support/cli.js";

// Each case is a config, a scenario, and what the plant's true face must do on every log row
// between two of the scenario's times. The geometry here uses nothing from the code under test.

type Vector = number[];
type Demand = "level" | "still" | "on-sun" | "clear-of-zones";

interface Case {
  about: string;
  config: any;
  scenario: any;
  must: { be: Demand; from: string; until: string }[];
}

interface Row {
  time: string;
  state: string;
  /** Since the scenario's first midnight. */
  elapsedS: number;
  face: Vector;
  sun: Vector;
}

const FOLDER = join(import.meta.dirname, "cases");
const NAMES = readdirSync(FOLDER);
const ROW_S = 10;
const RADIAN = 180 / Math.PI;
const UP = [0, 0, 1];

const dot = (a: Vector, b: Vector) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const add = (a: Vector, b: Vector, times: number) => a.map((x, i) => x + times * b[i]);
const distance = (a: Vector, b: Vector) => Math.hypot(...add(a, b, -1));
const degreesApart = (a: Vector, b: Vector) => 2 * Math.asin(distance(a, b) / 2) * RADIAN;

function direction(azimuthDeg: string, elevationDeg: string): Vector {
  const [azimuth, elevation] = [Number(azimuthDeg) / RADIAN, Number(elevationDeg) / RADIAN];
  const level = Math.cos(elevation);
  return [level * Math.sin(azimuth), level * Math.cos(azimuth), Math.sin(elevation)];
}

function secondsOf(clock: string): number {
  const [hours, minutes, seconds = 0] = clock.split(":").map(Number);
  return 3600 * hours + 60 * minutes + seconds;
}

async function logOf(config: object, scenario: any): Promise<Row[]> {
  const log = join(scratchFolder(), "log.csv");
  const files = [scratchFile("config.json", config), scratchFile("scenario.json", scenario)];
  const result = await sunward(["sim", files[0], "--scenario", files[1], "--log", log, "--json"]);
  expect(result.code, result.stderr).toBe(0);
  const lines = parse<Record<string, string>>(readFileSync(log), { columns: true });
  return lines.map((line) => ({
    time: line.time,
    state: line.state,
    elapsedS: secondsOf(scenario.from) + (Date.parse(line.time) - Date.parse(lines[0].time)) / 1000,
    face: direction(line.true_azimuth_deg, line.true_elevation_deg),
    sun: direction(line.sun_azimuth_deg, line.sun_elevation_deg),
  }));
}

/** The zone that the ray from the mirror's centre enters, if any. */
function zoneHit({ face, sun }: Row, aim: any): string | undefined {
  if (sun[2] <= 0 || dot(sun, face) <= 0) return undefined;
  const ray = face.map((x, i) => 2 * dot(sun, face) * x - sun[i]);
  return aim.keepOut.find(({ enuM, toEnuM, radiusM }: any) => {
    if (toEnuM) throw new Error("This test knows round zones only.");
    const centre = add(enuM, face, -(aim.mirrorOffsetM ?? 0));
    return Math.hypot(...add(centre, ray, -Math.max(0, dot(centre, ray)))) < radiusM;
  })?.name;
}

/** Gives what is wrong with a row, or undefined. */
async function checkFor(be: Demand, { config, scenario }: Case, first: Row) {
  const within = (limitDeg: number, row: Row, wanted: Vector) => {
    const offDeg = degreesApart(row.face, wanted);
    return offDeg <= limitDeg ? undefined : `${offDeg.toFixed(4)}° off`;
  };
  if (be === "level") return (row: Row) => within(1, row, UP);
  if (be === "still") return (row: Row) => within(0, row, first.face);
  if (be === "clear-of-zones") return (row: Row) => zoneHit(row, config.aim);
  const calm = await logOf(config, { ...scenario, events: [] });
  const faces = new Map(calm.map((row) => [row.time, row.face]));
  return (row: Row) => within(0.3, row, faces.get(row.time)!);
}

describe("with nobody watching", () => {
  it("has its cases", () => expect(NAMES.length).toBeGreaterThanOrEqual(13));

  it.each(NAMES)("%s holds", async (name) => {
    const item: Case = JSON.parse(readFileSync(join(FOLDER, name), "utf8"));
    const log = await logOf(item.config, item.scenario);
    for (const { be, from, until } of item.must) {
      const [fromS, untilS] = [secondsOf(from), secondsOf(until)];
      const rows = log.filter(({ elapsedS }) => elapsedS >= fromS && elapsedS <= untilS);
      expect(rows.length).toBeGreaterThanOrEqual((untilS - fromS) / ROW_S);
      const check = await checkFor(be, item, rows[0]);
      const faults = rows.flatMap((row) => {
        const fault = check(row);
        return fault === undefined ? [] : [`${row.time} (${row.state}): ${fault}`];
      });
      const claim = `${be} from ${from}, but not on ${faults.length} of ${rows.length} rows`;
      expect(faults.slice(0, 3), `${item.about}\nMust be ${claim}`).toEqual([]);
    }
  });
});
