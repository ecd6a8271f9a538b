import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { readLayout } from "../../../tools/field/layout.js";
import { onBroker } from "../../../tools/field/on-broker.js";
import { Roster } from "../../../tools/field/roster.js";
import { listLines } from "../../../tools/field/text.js";

const TOWER = JSON.parse(readFileSync("examples/field/tower.json", "utf8"));
const HEADER = "name,east_m,north_m\n";

function read(csv: string, config = TOWER): Promise<any[]> {
  return readLayout("-", onBroker(config, "mqtt://127.0.0.1"), Readable.from([Buffer.from(csv)]));
}

test("each tracker sees the same targets and zones from its own place", async () => {
  const keepOut = [{ name: "hut", enuM: [-200, 100, 1], radiusM: 2 }];
  const config = { ...TOWER, aim: { ...TOWER.aim, keepOut } };
  const [member] = await read("Name;East_m;North_m;up_m;group\nh1;30;111,0;1,5;a\n", config);
  expect(member.aim.targetEnuM).toEqual([-30, -111, 18.5]);
  expect(member.aim.targets).toEqual([{ name: "standby", enuM: [-24, -111, 22.5] }]);
  expect(member.aim.keepOut[0].enuM).toEqual([-230, -11, -0.5]);
  // At 37° a degree of latitude is 110.98 km, and one of longitude 88.9 km.
  expect(member.site.latitudeDeg).toBeCloseTo(37.1 + 111 / 110_980, 6);
  expect(member.site.longitudeDeg).toBeCloseTo(-2.36 + 30 / 88_900, 6);
  expect(member.links.mqtt).toMatchObject({ name: "h1", group: "a" });
});

test.each([
  [HEADER, "there is no tracker"],
  ["name,east_m\nh1,0\n", "lacks north_m"],
  [`${HEADER}h1,0,20\nh1,5,20\n`, "line 3, name: is taken by line 2"],
  [`${HEADER}h1,0,20\nTotal,0,20\n`, "line 3, name: marks a row of totals"],
  [`${HEADER}h/#,0,20\n`, "line 2, name: must be"],
  [
    "name,east_m,north_m,wind_feed\nh1,0,20,maybe\n",
    "line 2: for this tracker, links.mqtt.wind.role",
  ],
  [HEADER + Array.from({ length: 1001 }, (_, i) => `h${i},0,20\n`).join(""), "up to 1000"],
])("layout %# is refused", async (csv, message) => {
  await expect(read(csv)).rejects.toThrow(message);
});

test("a config's own login is not sent to another broker", () => {
  const links = { mqtt: { host: "plant", user: "me", password: "secret", name: "h9" } };
  const { mqtt } = onBroker({ ...TOWER, links }, "127.0.0.1:1884/site/a").links;
  const expected = { host: "127.0.0.1", port: 1884, prefix: "site/a", name: "h9" };
  expect(mqtt).toEqual({ ...expected, user: "", password: "" });
});

test("the list shows a jog's offset, and takes a tracker that does not report one", () => {
  const roster = new Roster();
  const statuses = [{ jog1Deg: -0.25, jog2Deg: 10 }, { jog1Deg: 0, jog2Deg: 0 }, {}];
  statuses.forEach((jogs, i) => {
    roster.take(["a", `h${i}`, "status"], Buffer.from(JSON.stringify({ reason: "up", ...jogs })));
  });
  expect(
    listLines(roster.trackers)
      .slice(1, 4)
      .map((line) => line.replace(/.* {2}/, "")),
  ).toEqual(["up (off its track by -0.25° on axis 1 and +10° on axis 2)", "up", "up"]);
  expect(roster.trackers.map(({ jog2Deg }) => jog2Deg)).toEqual([10, 0, null]);
});

test("a stranger's status cannot break the list or steer the terminal", () => {
  const roster = new Roster();
  roster.take(["a", "h10", "status"], Buffer.from('{"fault":"\\u001b[2J","axis1Deg":"x"}'));
  roster.take(["a", "h2", "status"], Buffer.from("[not json"));
  const lines = listLines(roster.trackers);
  expect(lines[1]).toMatch(/^a\/h2 +offline$/);
  expect(lines[2]).toMatch(/^a\/h10 +offline +FAULT: \ufffd\[2J$/);
});
