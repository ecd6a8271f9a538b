import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { azimuthOfRun } from "../../../tools/files/tpoint-azimuth.js";
import { scratchFile, sunward } from "../../support/cli.js";

const CONFIG = {
  site: { latitudeDeg: 35.2, longitudeDeg: -106 },
  mount: { kind: "azimuth-elevation" },
  aim: { kind: "sun" },
};
const NORTH_REMARK = "! Degrees. Azimuths here count from north: N=0, E=90";

/** A mount that reads half a degree short, with azimuths as `written` from those from north. */
function runOf(remark, written = (azimuth) => azimuth) {
  const stars = Array.from({ length: 14 }, (_, at) => {
    const [azimuth, elevation] = [10 + 25 * at, 25 + ((at * 17) % 50)];
    return `${written(azimuth)} ${elevation} ${written(azimuth - 0.5)} ${elevation} 12.5`;
  });
  return ["Test mount", ": ALTAZ", "35 12 00.0", remark, ...stars].join("\n");
}

test.each([
  [runOf(NORTH_REMARK), [], "north through east, as line 4 says"],
  [`${runOf("")}\nEND\nAzimuth from north`, [], "north through east, as line 20 says"],
  [runOf(""), ["--azimuth-from", "north"], "north through east, as --azimuth-from says"],
  [runOf("", (azimuth) => 180 - azimuth), [], "south through east, as is TPOINT's rule"],
  [
    runOf(NORTH_REMARK, (azimuth) => 180 - azimuth),
    ["--azimuth-from", "south"],
    "south through east, as --azimuth-from says",
  ],
  [
    runOf("! Azimuth from south, positive west", (azimuth) => azimuth - 180),
    [],
    "south through west, as line 4 says",
  ],
])(
  "the zero comes out with its own sign, and the convention is printed %#",
  async (run, flags, said) => {
    const config = scratchFile("config.json", CONFIG);
    const { stdout } = await sunward(
      ["calibrate", config, "-", "--out", `${config}2`, ...flags],
      run,
    );
    expect(stdout).toContain(`Azimuths were read as counting from ${said}`);
    expect(JSON.parse(readFileSync(`${config}2`, "utf8")).calibration.axis1.zeroDeg).toBeCloseTo(
      0.5,
      3,
    );
  },
);

test("JSON gives the convention", async () => {
  const args = ["calibrate", scratchFile("config.json", CONFIG), "-", "--json"];
  const { stdout } = await sunward(args, runOf(NORTH_REMARK));
  expect(JSON.parse(stdout).tpointAzimuth).toEqual({ from: "north", statedBy: "remark", line: 4 });
});

const read = (text) =>
  azimuthOfRun(
    text.split("\n").map((remark, at) => ({ line: at + 1, text: `! ${remark}` })),
    "run.dat",
    undefined,
  );

test.each([
  "az measured from north",
  "Azimuth zero is north, increasing eastwards",
  "azimuths clockwise from true north",
  "AZ 0 = N, 90 = E",
  "North = 0, East = 90",
  "Azimuth: south = 180",
  "Azimuth is measured from\nnorth through east",
  "az reckoned N->E",
  "AZ_CONVENTION = NORTH",
  "azimuth not from south but from north",
  "Azimuth: N=0 (TPOINT's default is S=0)",
  "Azimut von Norden über Osten",
  "Azimuth starts at north",
  "Azimuth from geographic north",
  "Azimuth with respect to true north",
  "Azimuth zero point is north",
  "Azimuth = 0 when pointing north",
  "Azimuth convention: NESW",
  "az: N0 E90",
  "Azimuths run north, east, south, west",
  "Zero azimuth is due north",
  "0 deg azimuth points north",
  "Azimuth N(0) E(90)",
  "azimuth=north",
  "Azimuth convention:\nthe mount has it from north",
  "Azimuth in this file runs\nfrom north, like the encoders",
  "Azimuth of each scan counts from north",
  "Azimuth (after the tilt fix) counts from north",
  "0 deg points north, 90 deg east",
  "AltAz, measured from north",
  "Angles are measured from north",
  "Note: unlike TPOINT, azimuth is from north",
  "Not TPOINT's convention - N=0, E=90",
  "Azimuth N=0 E=90, TPOINT uses S=0 E=90",
  "Tiltmeter off and azimuth from north",
  "Azimuth from north, longitude positive west",
  "Azimuth from north\nDome opened from the south side",
])("%j counts from north", (remark) => expect(read(remark).from).toBe("north"));

test.each([
  "azimuth in TPOINT's convention (South = 0, East=90)",
  "Azimuth from the south through east (not north)",
  "Converted from N=0 to S=0 azimuth",
  "Clouds from the north",
  "N=180 stars",
  "Azimuth encoder slipped when pointing north",
  "azimuth axis tilted 10 arcsec from north",
  "Az El RawAz RawEl\nPoor seeing, haze from the north",
  "Az El RawAz RawEl\nN=0 rejected",
  "Az El RawAz RawEl\nN=90",
  "University of North Dakota alt-az telescope",
  "Gemini North az/el measurements",
  "Az/El run, stars from north to south",
  "Strong gusts\nfrom the north",
  "Alt-az data from North Mountain Observatory",
  "Azimuth sweep from east to west",
  "Az/El run at 35.0 N, 90 W",
  "az el; latitude 35 12 0 N",
  "Azimuth encoder zero reset; north pier",
])("%j counts from south", (remark) => expect(read(remark).from).toBe("south"));

test.each([
  "Azimuth from north\nAzimuth from south",
  "azimuth 0 = east",
  "raw az was N=0, E=90; converted with 180-az",
  "Azimuths are NOT in the TPOINT convention",
  "azimuth: compass bearings",
  "Az = 180 - Az(N=0, E=90)",
  "Azimuth from the local north",
  "North azimuth",
  "north is at 0 degrees in this file",
  "The first column counts from north",
  "Bearing from north",
])("%j is refused", (remark) => expect(() => read(remark)).toThrow(/line \d: .* --azimuth-from/));
