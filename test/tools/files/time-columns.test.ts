import { expect, test } from "vitest";
import { IN_UTC, refusalOf, SITE, sunOf } from "../../support/table.js";

const RIGHT = "2027-06-21T13:30Z";

test.each([
  "Date,Time / 2027-06-21,13:30",
  "Time,Date / 13:30:00,21.06.2027",
  "Datum;Uhrzeit;P / 21.06.2027;13:30;1,5",
  "Date\tTime\tGHI / 2027-06-21\t13:30\t5",
  "Date\tTime / 2027-06-21\t13:30",
  "when|GHI / 2027-06-21 13:30|5",
  "Fecha,Hora / 21/06/2027,1:30 p. m.",
  "date,time,half / 2027-06-21,1:30,PM",
  "date,time / 2027-06-21 00:00:00,13:30",
  "date,time / 20270621,1330",
  "date,time / 20270621,133000",
  "Date,Time,sunrise / 2027-06-21,13:30,05:30",
  "Date,Hour / 2027-06-21,1330",
  "year,month,day,hour,minute / 2027.0,6.0,21.0,13.0,30.0",
  "min,hour,day,month,year / 30,13,21,6,2027",
  "#YY,MM,DD,hh,mm / 2027,06,21,13,30",
  "Y,M,D,H,M / 2027,6,21,13,30",
  "year,month,day,time / 2027,Jun,21,13:30",
  "year,month,day,hour,min,max / 2027,6,21,13.5,4,9",
  "year,month,day,hour,mm / 2027,6,21,13.5,4",
  "year,doy,hour / 2027,172,13.5",
  "Year,Day,Time / 2027,172,1330",
  ",ghi / 2027-06-21 15:30:00+02:00,1",
  "Time series of the roof / ,ghi / 2027-06-21 13:30,1",
  "Spectra / when,305,311 / 2027-06-21 13:30,1,2",
  ",when / 0,2027-06-21 13:30",
  "id,measured_on,meter / 5,2027-06-21 13:30,1700000000",
  "time,stamp / 0.5,2027-06-21 13:30",
  "time / 1813584600",
  "ts,ghi / 1813584600000,1",
  "dt,dt_iso / 1813584600,2027-06-21 13:30:00 +0000 UTC",
  "time / 2027-06-21T15:30+02:00[Europe/Madrid]",
  "time / 202706211330",
  "STATIONS_ID;MESS_DATUM;GS_10 / 44;202706211330;1.0",
  "Location,Golden / Data periods,1 / time,ghi / 2027-06-21 13:30,1",
  "date,start,duration / 2027-06-21,13:30,00:45",
  "year,month,day,hours,minutes / 2027,6,21,13,30",
  "Year,Month,Day,Hour,Minute,Sunrise / 2027,6,21,13,30,05:30",
  "Datum;Uhrzeit;Stunde / 21.06.2027;13:30;14",
  "Date,Time,Hour / 2027-06-21,13:30,2",
  "Date,HHMM,Hour / 2027-06-21,1330,13",
  "date,hour,measured_on / 2027-06-21,13,2027-06-21 13:30",
])("%s", async (text) => {
  expect((await sunOf(text, IN_UTC)).times).toEqual([RIGHT]);
});

test("times in the site data are not the table's", async () => {
  const text = `Station,Export time\nRoof,2027-07-01 09:00\n\n,P${"\n2027-06-21 13:30,1".repeat(12)}`;
  expect((await sunOf(text, IN_UTC)).times).toEqual(Array(12).fill(RIGHT));
});

test("twin columns agree whichever way the local dates are written", async () => {
  const text = "local,utc / 28/02/2027 13:00,2027-02-28 12:00 / 01/03/2027 13:00,2027-03-01 12:00";
  expect((await sunOf(text, SITE)).times).toEqual(["2027-02-28T12:00Z", "2027-03-01T12:00Z"]);
});

test("a zone in hours west is not taken as hours east", async () => {
  const text = "Time zone (hours west): 7 / time / 2027-06-21 12:00";
  expect((await sunOf(text, SITE)).times).toEqual(["2027-06-21T19:00Z"]);
});

test("hours that count up through a day are its clock", async () => {
  const { times } = await sunOf("Date,Hours / 2027-06-21,12 / 2027-06-21,13", IN_UTC);
  expect(times).toEqual(["2027-06-21T12:00Z", "2027-06-21T13:00Z"]);
});

test("clock times may have lost their leading zeros", async () => {
  const { times } = await sunOf("date,time / 20270621,5 / 20270621,930 / 20270621,2400", IN_UTC);
  expect(times).toEqual(["2027-06-21T00:05Z", "2027-06-21T09:30Z", "2027-06-22T00:00Z"]);
});

test.each([
  ["start,end / 2027-06-21 13:00,2027-06-21 13:30", "end"],
  ["start,end / 2027-06-21 13:00,2027-06-21 13:30", "2"],
  ["time,sent / 2027-06-21 13:00,2027-06-21 13:30", "Sent"],
  ["date,start,end / 2027-06-21,13:00,13:30", "date,end"],
  ["a,b,c,d,e / 2027,6,21,13,30", "a,b,c,d,e"],
  ["a,b,c,d,e / 2027,6,21,13,30", "1,2,3,4,5"],
  ["Year,DOY,Clock / 2027,172,1330", "Year,DOY,Clock"],
  ["date,hours / 2027-06-21,13.5", "date,hours"],
  ["date,duration / 2027-06-21,13:30", "date,duration"],
])("in %s, --time-column %s chooses", async (text, name) => {
  expect((await sunOf(text, `${IN_UTC} --time-column ${name}`)).times).toEqual([RIGHT]);
});

test.each([
  ["time(UTC) / 2027-06-21 13:30", ""],
  ['"Date Time, GMT-07:00" / 2027-06-21 06:30', ""],
  ["Time (Europe/Madrid) / 2027-06-21 15:30", ""],
  ["time,ghi / UTC+2,W/m² / 2027-06-21 15:30,1", ""],
  ["date,time,tz / 2027-06-21,06:30,-07:00", ""],
  ["time,utc_offset / 2027-06-21 19:00,5.5", ""],
  ["time,timezone / 2027-06-21 07:30,America/Denver", ""],
  ["time,timezone / 2027-06-21 13:30,America/Denver", "--time-zone UTC"],
  ["time(UTC) / 2027-06-21 15:30", "--time-zone +02:00"],
  ["local,time_utc / 2027-06-21 15:30,2027-06-21 13:30", "--time-zone Europe/Madrid"],
])("the zone of %s %s is found, and told", async (text, flags) => {
  const { times, stderr } = await sunOf(text, `${SITE} ${flags}`);
  expect(times).toEqual([RIGHT]);
  expect(stderr).toContain("times are in ");
});

test("a column of times is not looked for when --time gives the instant", async () => {
  const { times, stderr } = await sunOf("lat,lon,built / 1,2,2020-01-01 12:00", `--time ${RIGHT}`);
  expect(times).toEqual([RIGHT]);
  expect(stderr).toContain("every row gets --time, and the file's own times are not used");
});

test.each([
  ["start,end / 2027-06-21 13:00,2027-06-21 13:30", "", /several columns .* --time-column/],
  ["when / 2027-06-21 13:00", "--time-column then", /"then" is not in the header. It has "when"/],
  ["month,day,hour / 6,21,12", "", /no year/],
  ["Report,, / Size,4, / Tilt,20, / Month,Day,Hour / 6,21,12 / 6,21,13", "", /line 4: .* no year/],
  ["date,hours / 2027-06-21,11.5 / 2027-06-22,9", "", /No column holds a date with a time/],
  ["date,run time / 2027-06-21,11:30", "", /No column holds a date with a time/],
  ["time,ghi / n/a,n/a / 2027-06-21 13:00,1", "", /line 2, time: "n\/a"/],
  ["Date,Hour,Interval / 2027-06-21,12,01:00", "", /several .* "Date,Interval", "Date,Hour"/],
  // The date is the local one, and in UTC the second row is a day later.
  ["Date,Time,Time UTC / 2027-06-21,12:00,18:00 / 2027-06-21,20:00,02:00", "", /several/],
  [
    "run_started,measured_on / 2027-06-21 12:00,2027-06-21 12:00 / 2027-06-21 12:00,2027-06-21 12:15",
    "",
    /several .* "run_started", "measured_on"/,
  ],
  ["date,ghi / 2027-06-21,1", "", /No column holds a date with a time of day/],
  ["time,sunrise / 2027-06-21,2027-06-21 05:00", "", /line 2, time: .* no time of day/],
  ["date,hour / 2027-06-21,12.30 / 2027-06-21,13.00", "", /line 2, time: .*12.30" is not a time/],
  ["date,time / 2027-06-21,13", "", /line 2, time: "13"/],
  ["date,time / 2027-06-21,13:00 / ,14:00", "", /line 3, time/],
  ["n,when / 1, / 2,2027-06-21 13:00", "", /line 2, time: is empty/],
  [
    "when,ghi / 2027-06-21 12:00,1 / n/a,n/a / 2027-06-21 13:00,1 / 2027-06-21 14:00,1",
    "",
    /line 3/,
  ],
  ["year,month,day,hour,minute / 2027,6,21,12, / 2027,6,21,12,30", "", /line 2, time/],
  ["year,month,day,hour / 2027,2,29,12", "", /month 2 of 2027 has no day 29/],
  ["2027-06-21T11:00Z,1 / 2027-06-21T12:00Z,2", "", /values, not names/],
])("%s %s is refused", async (text, flags, message) => {
  expect(await refusalOf(text, `${IN_UTC} ${flags}`)).toMatch(message);
});

test.each(["time (UTC−7)", "time (GMT –07:00)", "time_utc_minus_7"])(
  "%s is seven hours behind UTC",
  async (name) => {
    expect((await sunOf(`${name} / 2027-06-21 05:00`, SITE)).times).toEqual(["2027-06-21T12:00Z"]);
  },
);

test.each([
  ["Hour,MM,ghi", "12,0,5", "12,30,6", "12:30"],
  ["Hour,Min,Mean", "12,0,5", "12,30,6", "12:30"],
  ["Hour,Min,Mean", "12,0,5", "13,30,36", "13:00"],
])("%s with %s and %s ends at %s", async (names, first, second, clock) => {
  const text = `Year,Month,Day,${names} / 2027,6,21,${first} / 2027,6,21,${second}`;
  expect((await sunOf(text, IN_UTC)).times).toEqual(["2027-06-21T12:00Z", `2027-06-21T${clock}Z`]);
});
