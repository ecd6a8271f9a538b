import { expect, test } from "vitest";
import { scratchFile, sunward } from "../../support/cli.js";
import { IN_UTC, refusalOf, SITE, sunOf } from "../../support/table.js";

// Invented sites and values, in each format's layout.
const TMY3 = `1,"SALT, FLAT",NV,-8.0,39.5,-117.25,1500
Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2)
03/04/1991,13:00,700
12/31/1985,24:00,0`;
const NSRDB = `Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone
NSRDB,1,28.5,77.25,0,200,5.5
Year,Month,Day,Hour,Minute,GHI,,
2020,3,4,6,30,700,,`;
const epw = (...rows) => `LOCATION,Hill,-,AUS,Test,000000,-34.5,138.5,9.5,50
DESIGN CONDITIONS,0
COMMENTS 1,"Invented, for a test"
DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31
${rows.map((row) => `${row},?9?9,21.5,9.0`).join("\n")}`;
const SURFRAD = ` Dry Lake
   36.50  116.25 1000 m version 1
 2021  63  3  4 19  5 19.083  43.21   700.0 0`;
const PVGIS_TMY = `Latitude (decimal degrees): -1.250
Longitude (decimal degrees): 36.750
Elevation (m): 1700.0
month,year
1,2012
2,2009
time(UTC),T2m,G(h)
20120101:0900,24.0,900.0

T2m: 2-m air temperature (degree Celsius)

PVGIS (c) European Union, 2001-2025`;
const PVGIS_JSON = JSON.stringify({
  inputs: { location: { latitude: -1.25, longitude: 36.75, elevation: 1700 } },
  outputs: { hourly: [{ time: "20120101:0910", P: -0.5 }] },
});
const METEO_NAMES = "latitude,longitude,elevation,utc_offset_seconds,timezone";
const METEO = `${METEO_NAMES}\n48.25,16.5,170.0,7200,Europe/Vienna\n\n`;
const HOURLY = "time,ghi (W/m²)\n2027-05-01T12:00,610\n2027-05-01T13:00,620\n";
const HOURLY_UTC = ["2027-05-01T10:00Z", "2027-05-01T11:00Z"];
const DAILY = "\ntime,sunrise\n2027-05-01,2027-05-01T05:35\n";
const TOA5 = `"TOA5","Roof","CR1000","1","OS","CPU:sun.CR1","2","Minutes"
"TIMESTAMP","RECORD","GHI"
"TS","RN","W/m^2"
"","","Avg"
"2027-06-21 12:00:00",0,"NAN"`;
const POWER = `-BEGIN HEADER-
Dates (month/day/year): 06/21/2020 through 06/21/2020 in UTC
Location: Latitude  40.0   Longitude -105.0
-END HEADER-
YEAR,MO,DY,HR,GHI
2020,6,21,12,1`;
const KEYS = "Latitude: 33.45\nN/S: S\nLong (deg W): 70.66\nTime zone: America/Santiago\n";

test.each([
  ["TMY3", TMY3, [39.5, -117.25], ["1991-03-04T21:00Z", "1986-01-01T08:00Z"]],
  [
    "TMY3 with tabs",
    TMY3.replace(/,(?! )/g, "\t"),
    [39.5, -117.25],
    ["1991-03-04T21:00Z", "1986-01-01T08:00Z"],
  ],
  ["NSRDB", NSRDB, [28.5, 77.25], ["2020-03-04T06:30Z"]],
  [
    "EPW",
    epw("1999,3,4,1,0", "1999,3,4,24,60", "1999,3,4,13,30"),
    [-34.5, 138.5],
    ["1999-03-03T15:30Z", "1999-03-04T14:30Z", "1999-03-04T03:30Z"],
  ],
  [
    "EPW in half hours",
    epw("1999,3,4,13,30", "1999,3,4,13,60"),
    [-34.5, 138.5],
    ["1999-03-04T03:00Z", "1999-03-04T03:30Z"],
  ],
  [
    "EPW in half hours that count from 0",
    epw("1999,3,4,13,0", "1999,3,4,13,30").replace("1,1,Data", "1,2,Data"),
    [-34.5, 138.5],
    ["1999-03-04T03:00Z", "1999-03-04T03:30Z"],
  ],
  [
    "EPW with a comma in its place's name",
    epw("1999,3,4,1,0").replace("Hill", "Hill, North"),
    [-34.5, 138.5],
    ["1999-03-03T15:30Z"],
  ],
  [
    "TMY3 saved by a spreadsheet that writes dates with dots",
    "1;FLAT;32;-8;39,5;-117,25;1500\nDate (MM/DD/YYYY);Time (HH:MM)\n03.04.1991;13:00\n12/31/1985;24:00:00",
    [39.5, -117.25],
    ["1991-03-04T21:00Z", "1986-01-01T08:00Z"],
  ],
  ["SURFRAD", SURFRAD, [36.5, -116.25], ["2021-03-04T19:05Z"]],
  ["PVGIS's typical year", PVGIS_TMY, [-1.25, 36.75], ["2012-01-01T09:00Z"]],
  ["PVGIS's JSON", PVGIS_JSON, [-1.25, 36.75], ["2012-01-01T09:10Z"]],
  ["Open-Meteo", METEO + HOURLY, [48.25, 16.5], HOURLY_UTC],
  [
    "Open-Meteo with current and daily tables",
    `${METEO}time,t\n2027-05-01T11:45,9\n\n${HOURLY}${DAILY}`,
    [48.25, 16.5],
    HOURLY_UTC,
  ],
  ["NASA POWER", POWER, [40, -105], ["2020-06-21T12:00Z"]],
  ["a list of facts", `${KEYS}time\n2027-06-21 12:00`, [-33.45, -70.66], ["2027-06-21T16:00Z"]],
])("%s needs no flags, and what was taken is told", async (_, text, site, right) => {
  for (const saved of [text, `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`]) {
    const { times, sites, stderr } = await sunOf(saved);
    expect(times).toEqual(right);
    expect(sites[0]).toEqual(site);
    expect(stderr).toContain(`the site is latitude ${site[0]}°, longitude ${site[1]}°`);
    expect(stderr).toMatch(/times are in .*, as the file states/);
  }
});

test.each([
  ["DATE (MM/DD/YYYY),MST,Global [W/m^2] / 03/04/2021,12:05,700", SITE, "2021-03-04T19:05Z"],
  ["DATE (MM/DD/YYYY),HOUR-MST,Avg Global / 03/04/2021,24,0", SITE, "2021-03-05T07:00Z"],
  ["Station,Year,DOY,CST,Global / 0,2021,63,5,0,1,2", SITE, "2021-03-04T06:05Z"],
  ['[{"time(UTC)": "20120101:0900", "T2m": 2}]', SITE, "2012-01-01T09:00Z"],
  [TOA5, IN_UTC, "2027-06-21T12:00Z"],
  [
    "time,ghi / Date & time,W/m² / statistic,mean / 2027-06-21 12:00,1",
    IN_UTC,
    "2027-06-21T12:00Z",
  ],
  ["time,kWh / 2027-06-21 12:00,1 / Total,1", IN_UTC, "2027-06-21T12:00Z"],
  ["time,kWh\n2027-06-21 12:00,1\n\nExported by the portal", IN_UTC, "2027-06-21T12:00Z"],
])("%j is one row", async (text, flags, time) => {
  expect((await sunOf(text, flags)).times).toEqual([time]);
});

test.each([TMY3, epw("1999,3,4,1,0"), SURFRAD])(
  "stamps that end a period are told",
  async (text) => {
    expect((await sunOf(text)).stderr).toMatch(/at the end of .* for the stamp, not the middle/);
  },
);

test("flags go before the file, and the difference is told", async () => {
  const { times, sites, stderr } = await sunOf(TMY3, IN_UTC);
  expect([times[0], sites[0]]).toEqual(["1991-03-04T13:00Z", [40, -105]]);
  expect(stderr).toContain("although the file states UTC-08:00");
  expect(stderr).toContain("the file states latitude 39.5°, longitude -117.25°, but the flags'");
});

test("the file's height thins the air, as --height does", async () => {
  const flags = "--lat 39.5 --lon -117.25";
  expect((await sunOf(TMY3)).rows).toEqual((await sunOf(TMY3, `${flags} --height 1500`)).rows);
  expect((await sunOf(TMY3)).rows).not.toEqual((await sunOf(TMY3, flags)).rows);
});

test.each([
  [
    `${NSRDB}\n2020,3,4,7,0,1`.replace("Day", "Other"),
    "",
    /line 3: the header lacks time. It has "Year"/,
  ],
  [`${METEO}time,ghi\n46508.5,1`, "", /line 5, time: .* count of days/],
  [TOA5, SITE, /line 5, time: .* no UTC offset/],
  [POWER.replace("in UTC", "in LST"), "", /no UTC offset/],
  [`${METEO_NAMES}\n1,2,0,0,GMT\n3,4,0,0,GMT\n\n${HOURLY}`, "", /line 3: .* a second site/],
  [TMY3.replace("39.5", "139.5"), "", /line 1, latitude: "139.5" is not a latitude/],
  [`${PVGIS_TMY}\n20120101:1000,24.0,900.0`, "", /line 10: the table ends here, but line 13/],
  [PVGIS_JSON.slice(0, -5), "", /not whole JSON/],
  ["time,ghi / 2027-06-21 12:00,1 / Error: no sensor,5", IN_UTC, /line 3, time/],
  ["time,ghi / noon,5 / 2027-06-21 12:00,1", IN_UTC, /line 2, time: "noon"/],
])("%j is refused", async (text, flags, message) => {
  expect(await refusalOf(text, flags)).toMatch(message);
});

const LOG = 'Time,azimuth_deg,kW,note\n2027-06-21 14:00,181,-0.50,"=1+1, or so"\n';
const KEEP = ["--input", "-", "--time-zone", "+02:00", "--keep-columns"];

test("sun keeps the input's columns as written, under names of their own", async () => {
  const { stdout } = await sunward(["sun", "--lat", "1", "--lon", "2", ...KEEP], LOG);
  const [header, row] = stdout.split("\n");
  expect(header).toMatch(/,elevation_deg,input_Time,input_azimuth_deg,kW,note$/);
  expect(row).toMatch(/^2027-06-21T12:00:00Z,.*,2027-06-21 14:00,181,-0.50,"'=1\+1, or so"$/);
});

test("point keeps them too, and keeps to its config's site", async () => {
  const config = scratchFile("config.json", {
    site: { latitudeDeg: 48, longitudeDeg: 11 },
    mount: { kind: "azimuth-elevation" },
    aim: { kind: "sun" },
  });
  const plain = await sunward(["point", config, "--time", "1991-03-04T11:00Z", "--json"]);
  const { stdout, stderr } = await sunward(["point", config, ...KEEP, "--json"], TMY3);
  expect(JSON.parse(stdout).rows[0]).toEqual({
    ...JSON.parse(plain.stdout),
    "Date (MM/DD/YYYY)": "03/04/1991",
    "Time (HH:MM)": "13:00",
    "GHI (W/m^2)": "700",
  });
  expect(stderr).toContain("but the config's site is used");
});
