import { expect, test } from "vitest";
import { sunOf } from "../../support/table.js";

// Each file comes with its right answer: a time, and the airless azimuth and elevation.
test.each([
  [
    "hemisphere letters in columns of their own",
    "DATETIME,LATITUDE,N/S,LONGITUDE,E/W / 2027-06-21T18:00Z,33.45,S,70.66,W",
    "",
    [["2027-06-21T18:00Z", 339.875, 30.335]],
  ],
  [
    "a date that another row settles",
    "Timestamp,POA / 1/31/2027 12:00,640 / 2/1/2027 12:00,655",
    "--lat 40 --lon -105 --time-zone UTC-7",
    [
      ["2027-01-31T19:00Z", 176.198, 32.628],
      ["2027-02-01T19:00Z", 176.14, 32.909],
    ],
  ],
  [
    "date and time in two columns",
    '999999,"EXAMPLE FIELD",XX,-5.0,36.000,-80.000,250 / ' +
      "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2) / 06/21/1990,12:00,900 / 06/21/1990,24:00,0",
    "--lat 36 --lon -80 --time-zone UTC-5",
    [
      ["1990-06-21T17:00Z", 158.002, 76.591],
      ["1990-06-22T05:00Z", 354.195, -30.337],
    ],
  ],
  [
    "PVGIS's times and footer",
    "Latitude (decimal degrees):\t46.000\nLongitude (decimal degrees):\t9.000\n\ntime,G(i),T2m\n" +
      "20200621:1010,850.0,24.0\n20200621:1110,900.0,25.0\n\n" +
      "G(i): irradiance (W/m2)\nT2m: air temperature\n",
    "--lat 46 --lon 9 --time-zone UTC",
    [
      ["2020-06-21T10:10Z", 139.386, 62.725],
      ["2020-06-21T11:10Z", 170.55, 67.207],
    ],
  ],
  [
    "site data above the header",
    "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n" +
      "48.2,16.4,170.0,0,GMT,GMT\n\ntime,direct_radiation (W/m²)\n2027-05-01T10:00,610.0\n",
    "--lat 48.2 --lon 16.4 --time-zone UTC",
    [["2027-05-01T10:00Z", 157.831, 55.207]],
  ],
  [
    "a time column with no name",
    ",ghi / 2027-01-20 10:00:00-07:00,410 / 2027-01-20 14:00:00-07:00,430",
    "--lat 39.7 --lon -105.2",
    [
      ["2027-01-20T17:00Z", 146.348, 22.786],
      ["2027-01-20T21:00Z", 208.155, 25.156],
    ],
  ],
  [
    "a log through the night that the clocks go back",
    `time${["01:30", "02:30", "02:30", "03:30", "12:00"].map((at) => `\n2027-10-31 ${at}`).join("")}`,
    "--lat 47.4 --lon 8.5 --time-zone Europe/Zurich",
    [["2027-10-31T11:00Z", 177.347, 28.452]],
  ],
] as const)("%s", async (_, text, flags, right) => {
  const { rows, times } = await sunOf(text, `--airless ${flags}`);
  for (const [time, azimuth, elevation] of right) {
    expect(rows[times.indexOf(time)]).toMatchObject({
      azimuth_deg: expect.closeTo(azimuth, 2),
      elevation_deg: expect.closeTo(elevation, 2),
    });
  }
});
