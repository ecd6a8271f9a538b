import { readdirSync, readFileSync } from "node:fs";
import geodesic from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { randomConfig } from "../../../sim/campaign/random-config.js";
import { designOf } from "../../../sim/plant/design.js";
import { seenFrom } from "../../../sim/plant/globe.js";
import { Random } from "../../../sim/plant/random.js";
import { travelsOf } from "../../../src/mount/travel.js";
import { readSettings } from "../../../src/settings/schema.js";
import { SettingError } from "../../../src/settings/setting-error.js";

/** `value` as JSON has it, with every number to within 1e-5. */
function roughly(value: any): any {
  if (typeof value === "number") return expect.closeTo(value, 5);
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(roughly);
  const stated = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries(stated.map(([key, each]) => [key, roughly(each)]));
}

function expectAgreement(config: unknown): void {
  const { site, mount, aim, safety, links } = readSettings(config);
  const design = designOf(config);
  expect(design).toMatchObject(roughly({ site, mount, aim, safety }));
  const { mqtt, modbus } = links ?? {};
  expect(design.links.mqtt).toEqual(mqtt && { allowOrders: mqtt.allowOrders, wind: mqtt.wind });
  expect(design.links.modbus).toEqual(modbus && { allowWrites: modbus.allowWrites });
  const travels = travelsOf(mount, site.latitudeDeg).map(({ min, max, stow, home, homeSide }) => {
    const [minDeg, maxDeg, stowDeg, homeDeg] = [min, max, stow, home].map(
      (radians) => (radians * 180) / Math.PI,
    );
    return { minDeg, maxDeg, stowDeg, homeDeg, homeSide };
  });
  expect(design.axes).toMatchObject(roughly(travels));
}

/** Drops a fifth of the keys, so that every default is met. */
function thinned(random: Random, value: any): any {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((each) => thinned(random, each));
  const kept = Object.entries(value).filter(([, each]) => each !== undefined && random.chance(0.8));
  return Object.fromEntries(kept.map(([key, each]) => [key, thinned(random, each)]));
}

/** A config that the firmware accepts, with what a campaign's machines may lack. */
function variedConfig(random: Random): unknown {
  for (;;) {
    const config: any = randomConfig(random);
    const { site, mount, aim } = config;
    for (const axis of [mount.axis1, mount.axis2]) {
      if (axis?.minDeg === undefined) continue;
      if (random.chance(0.3)) axis.minDeg = axis.maxDeg - 20;
      if (random.chance(0.3)) axis.stowDeg = random.between(axis.minDeg, axis.maxDeg);
      if (random.chance(0.5)) axis.homeDeg = random.pick([axis.minDeg - 5, axis.maxDeg + 5]);
    }
    const nearby = () => ({
      latitudeDeg: site.latitudeDeg + random.between(-0.002, 0.002),
      longitudeDeg: site.longitudeDeg + random.between(-0.002, 0.002),
      heightM: site.heightM + random.between(0, 50),
    });
    if (aim.kind === "heliostat" && random.chance(0.5)) {
      Object.assign(aim, { targetEnuM: undefined, targetCoordinates: nearby() });
      aim.targets = aim.targets.map(({ name }: any) => ({ name, coordinates: nearby() }));
    }
    config.links = { wifi: { ssid: "yard" }, mqtt: { host: "broker" }, modbus: {} };
    const thin = thinned(random, config);
    try {
      readSettings(thin);
      return thin;
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
    }
  }
}

test("the plant and the firmware read 500 random configs alike", () => {
  const random = new Random(1);
  for (let i = 0; i < 500; i++) expectAgreement(variedConfig(random));
});

test.each(readdirSync("examples").filter((name) => name.endsWith(".json")))(
  "they read the example %s alike",
  (name) => expectAgreement(JSON.parse(readFileSync(`examples/${name}`, "utf8"))),
);

test.each([
  ["azimuth-elevation", 40, [-90, 450, 180, -90], [-90, 90, 90, 90]],
  ["azimuth-elevation", -40, [-270, 270, 0, -270], [-90, 90, 90, 90]],
  ["tilt-roll", 40, [-180, 180, 0, -180], [-90, 90, 0, -90]],
  ["polar", 40, [-270, 270, 0, -270], [-90, 90, 40, 90]],
  ["polar", -40, [-270, 270, 0, -270], [-90, 90, -40, -90]],
  ["single-axis", 40, [-90, 90, 0, -90], undefined],
])("%s at %d° has the manual's travel, stow and home", (kind, latitudeDeg, axis1, axis2) => {
  const site = { latitudeDeg, longitudeDeg: 0 };
  const { axes } = designOf({ site, mount: { kind }, aim: { kind: "sun" } });
  const angles = axes.map((axis) => [axis.minDeg, axis.maxDeg, axis.stowDeg, axis.homeDeg]);
  expect(angles).toEqual(axis2 ? [axis1, axis2] : [axis1]);
});

test.each([
  [37.1, -2.36, 30],
  [-33.9, 151.2, 250],
  [69.6, 179.999, 100],
])("a place 500 m from %d°, %d° lies where GeographicLib puts it", (lat, lon, azimuthDeg) => {
  const { lat2, lon2 } = geodesic.Geodesic.WGS84.Direct(lat, lon, azimuthDeg, 500);
  const seen = seenFrom(
    { latitudeDeg: lat, longitudeDeg: lon, heightM: 0 },
    { latitudeDeg: lat2!, longitudeDeg: lon2!, heightM: 10 },
  );
  const azimuth = (azimuthDeg * Math.PI) / 180;
  // The ground falls away by d² / 2R, which is 2 cm.
  const wanted = [500 * Math.sin(azimuth), 500 * Math.cos(azimuth), 9.98];
  expect(seen).toEqual(wanted.map((metres) => expect.closeTo(metres, 2)));
});
