import { Readable } from "node:stream";
import fc from "fast-check";
import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { Table } from "../../../tools/files/csv.js";
import { IN_UTC, refusalOf, SITE, sunOf } from "../../support/table.js";

const dated = (...dates) => `time${dates.map((date) => `\n${date} 12:00`).join("")}`;
const night = (clocks) => `time${clocks.replace(/\S+ ?/g, "\n2027-10-31 $&")}`;
const IN_ZURICH = `${SITE} --time-zone Europe/Zurich`;

test.each([
  [dated("01/02/2027", "13/02/2027"), "", "2027-02-01"],
  [dated("01/02/2027", "01/13/2027"), "", "2027-01-02"],
  [dated("13-01-2027", "01-02-2027"), "", "2027-02-01"],
  [dated("01/02/2027"), "--date-order dmy", "2027-02-01"],
  [dated("01/02/2027"), "--date-order mdy", "2027-01-02"],
  [dated("01.02.2027"), "--date-order mdy", "2027-01-02"],
  ["Date (DD/MM/YYYY),Time / 01/02/2027,12:00", "", "2027-02-01"],
  ["Date,Time / mm/dd/yyyy,hh:mm / 01/02/2027,12:00", "", "2027-01-02"],
])("%j %s has %s", async (text, flags, date) => {
  expect((await sunOf(text, `${IN_UTC} ${flags}`)).times).toContain(`${date}T12:00Z`);
});

test("a row far down a pipe settles the order, and no row is lost or moved", async () => {
  function* pieces() {
    yield Buffer.from("time,n\n");
    for (let n = 0; n < 200; n++) yield Buffer.from(`01/02/2027 12:00,${n},${" ".repeat(999)}\n`);
    yield Buffer.from("13/02/2027 12:00,200\n");
  }
  const options = { columns: ["time", "n"], timeZone: "UTC", stdin: Readable.from(pieces()) };
  const rows = [];
  for await (const row of await Table.open("-", options)) {
    rows.push([row.line, +row.text("n"), row.time("time")]);
  }
  expect(rows).toEqual(
    Array.from({ length: 201 }, (_, n) => [n + 2, n, Date.UTC(2027, 1, n < 200 ? 1 : 13, 12)]),
  );
});

test.each([
  [dated("01/02/2027", "01/03/2027"), "", /line 2, .* no row settles it. Give --date-order/],
  [dated("01/02/2027", "13/02/2027", "02/14/2027"), "", /line 4, .* but line 3 has the day first/],
  [dated("13/02/2027", "02/14/2027", "01/02/2027"), "", /line 4, .* line 2 has the day first/],
  [dated("13/02/2027"), "--date-order mdy", /has the day first, but the order given/],
])("%j %s is refused", async (text, flags, message) => {
  expect(await refusalOf(text, `${IN_UTC} ${flags}`)).toMatch(message);
});

test("a log in local time gives back its instants, in either direction", async () => {
  const changes = fc.constantFrom(
    ["Europe/Zurich", "2027-10-31T01:00Z"],
    ["America/Denver", "2027-11-07T08:00Z"],
    ["America/Santiago", "2027-04-04T03:00Z"],
    ["Australia/Lord_Howe", "2027-04-03T15:00Z"],
  );
  const logs = fc.tuple(changes, fc.constantFrom(10, 15, 30), fc.nat(29), fc.boolean());
  await fc.assert(
    fc.asyncProperty(logs, async ([[zone, change], stepMin, phaseMin, isReversed]) => {
      const start = DateTime.fromISO(change, { zone }).plus({ minutes: phaseMin - 150 });
      const instants = Array.from({ length: 300 / stepMin }, (_, at) =>
        start.plus({ minutes: at * stepMin }),
      );
      if (isReversed) instants.reverse();
      const text = ["time", ...instants.map((each) => each.toFormat("yyyy-MM-dd HH:mm"))];
      const { times } = await sunOf(text.join("\n"), `${SITE} --time-zone ${zone}`);
      expect(times.map(Date.parse)).toEqual(instants.map(Number));
    }),
    { seed: 18, numRuns: 20 },
  );
});

test.each([
  ["02:00 02:30 02:00 02:30", "00:00 00:30 01:00 01:30"],
  ["01:00 02:00 02:00 03:00", "23:00 00:00 01:00 02:00"],
  ["01:00 01:00 02:00 02:00 02:00 02:00 03:00", "23:00 23:00 00:00 00:00 01:00 01:00 02:00"],
  ["01:30 01:30 02:30 02:30 02:00 02:00", "23:30 23:30 00:30 00:30 01:00 01:00"],
])("Zurich's %s is %s in UTC", async (local, utc) => {
  const { times, stderr } = await sunOf(night(local), IN_ZURICH);
  expect(times.map((time) => time.slice(11, 16)).join(" ")).toBe(utc);
  expect(stderr).toContain("The order of the rows settles it");
});

test.each([
  "02:30",
  "01:30 02:30 03:30",
  "02:10 02:40",
  "01:45 02:00 02:15 02:15 02:30 02:45 03:00",
  "01:00 02:00 02:00 02:00 03:00",
  "01:00 01:00 02:00 02:00 03:00 03:00",
  "01:45 02:00 02:00 02:30 02:30 03:00",
])("Zurich's %s is refused", async (local) => {
  expect(await refusalOf(night(local), IN_ZURICH)).toMatch(/happens twice .* does not tell/);
});
