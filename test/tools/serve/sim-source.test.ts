import { expect, it } from "vitest";
import { firstPush, post, served } from "../../support/served.js";

const PANEL = {
  site: { latitudeDeg: 37.1, longitudeDeg: -2.36 },
  mount: { kind: "azimuth-elevation" },
  aim: { kind: "sun" },
};
const MINUTE_MS = 60_000;

it("keeps secrets from the page, and through an edit", async () => {
  const wifi = { ssid: "shed", password: "hunter2-hunter2" };
  const { url, live } = await served({ ...PANEL, links: { wifi } });
  const topics = await firstPush(url);
  expect(JSON.stringify(topics)).not.toContain("hunter2");
  expect(topics.world.config.links).toEqual({ wifi: { ssid: "shed" } });
  const config = { ...topics.world.config, site: { latitudeDeg: 10, longitudeDeg: 0 } };
  expect(await post(url, "run-config", { config })).toEqual({});
  expect(live.machine.settings).toMatchObject({ site: { latitudeDeg: 10 }, links: { wifi } });
});

it.each([
  ["run-config", { config: { ...PANEL, aim: { kind: "heliostat" } } }, "aim.targetEnuM"],
  ["run-config", { config: [] }, ""],
  ["place", { date: "2027-02-30", time: "10:00", latitudeDeg: 0, longitudeDeg: 0 }, "date"],
  ["place", { date: "2027-02-03", time: "25:00", latitudeDeg: 0, longitudeDeg: 0 }, "time"],
  ["place", { date: "2027-02-03", time: "10:00", latitudeDeg: 91, longitudeDeg: 0 }, "latitudeDeg"],
  ["example", { name: "../package.json" }, "name"],
  ["playback", { isPaused: false, speed: 0 }, "speed"],
  ["fault", { name: "flood" }, "name"],
  ["jog", { axis1Deg: "1", axis2Deg: 0 }, "axis1Deg"],
])("refuses %s %j, and changes nothing", async (action, body, path) => {
  const { url } = await served(PANEL);
  const before = await firstPush(url);
  expect(await post(url, action, body)).toMatchObject({ path });
  expect(await firstPush(url)).toEqual(before);
});

it("starts at another place at its local mean time", async () => {
  const { url, live } = await served(PANEL);
  const place = { date: "2028-01-05", time: "12:00", latitudeDeg: -30, longitudeDeg: 150 };
  expect(await post(url, "place", place)).toEqual({});
  expect(new Date(live.nowMs).toISOString()).toBe("2028-01-05T02:00:00.000Z");
});

it.each([
  [undefined, "lent", "stowed"],
  ["normally-closed", "own", "stowed"],
  ["none", "none", "tracking"],
])("with wind sensor %s, says %s, and a gust leaves it %s", async (sensor, said, state) => {
  const config = { ...PANEL, safety: { wind: { sensor } } };
  const { url, live } = await served(config);
  await post(url, "fault", { name: "gust" });
  await live.skip(4 * MINUTE_MS);
  const { world, status } = await firstPush(url);
  expect([world.windSensor, status.state]).toEqual([said, state]);
  expect(world.config).toEqual(config);
});

it.each([
  ["power-cut", { state: "off", positionTrusted: false }],
  ["gps-loss", { state: "tracking", timeSource: "rtc" }],
  ["crash", { state: "homing" }],
])("shows the firmware's answer to %s", async (name, status) => {
  const { url, live } = await served(PANEL);
  await post(url, "fault", { name });
  await live.skip(name === "gps-loss" ? 30 * MINUTE_MS : 10_000);
  expect((await firstPush(url)).status).toMatchObject(status);
});

it("shows a jam's error until the mount is homed", async () => {
  const { url, live } = await served(PANEL);
  await post(url, "fault", { name: "jam" });
  await live.skip(10 * MINUTE_MS);
  expect(live.row.faceErrorMrad).toBeGreaterThan(5);
  await post(url, "command", { line: "home" });
  await live.skip(20 * MINUTE_MS);
  expect(live.row.faceErrorMrad).toBeLessThan(0.2);
});

it("puts the spot high by twice a jog in elevation", async () => {
  const { url, live } = await served("heliostat");
  // At noon the Sun, the mirror and this target lie in one upright plane.
  await live.skip(159 * MINUTE_MS);
  await post(url, "jog", { axis1Deg: 0, axis2Deg: 0.2 });
  const { spot } = (await firstPush(url)).plant;
  expect(spot.upMrad).toBeCloseTo(6.98, 0);
  expect(spot.rightMrad).toBeCloseTo(0, 0);
  expect(spot.rangeM).toBeCloseTo(20.2, 1);
});

it.each(["heliostat", "tilt-roll", "polar", "single-axis", "panel-sydney"])(
  "calibrates a crooked %s",
  async (example) => {
    const { url, live } = await served(example);
    // An example with a zone does not home by day unless it is told to.
    if (example === "tilt-roll") await post(url, "command", { line: "home" });
    await post(url, "fault", { name: "crooked-base" });
    const shot = ["centre", "shot"];
    for (const action of [...shot, "skip", ...shot, "skip", ...shot, "fit"]) {
      expect([action, await post(url, action)]).toEqual([action, {}]);
    }
    const before = (await firstPush(url)).plant;
    expect(await post(url, "apply")).toEqual({});
    const { plant, world } = await firstPush(url);
    // No turn of a single axis takes out the error along it.
    const errorOf = ({ faceErrorMrad, spot }) =>
      example === "single-axis" ? Math.abs(spot.upMrad) : faceErrorMrad;
    expect(errorOf(before)).toBeGreaterThan(5);
    expect(errorOf(plant)).toBeLessThan(1);
    expect(world.config.calibration).toEqual(live.command("calibration").value);
  },
);

it("will not apply a fit of other shots", async () => {
  const { url } = await served(PANEL);
  for (const action of ["shot", "fit", "shot"]) expect(await post(url, action)).toEqual({});
  expect((await post(url, "apply")).error).toMatch(/Fit first/);
});
