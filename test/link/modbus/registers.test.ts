import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { angle, readOf, Site, tcpFrame, writeMany } from "../../support/modbus.js";

const [GLOBAL, EL_TARGET, EL, AZ, EL_CTL, AZ_CTL, CTL, ALM] = [
  40090, 40106, 40110, 40112, 40114, 40116, 40118, 40119,
];
const [STOW, TARGET, STATE, FLAGS, WIND] = [40122, 40123, 40124, 40125, 40126];
const NONE = [0x8000, 0];
const SLEW_MS = 120_000;
const near = (...degs: number[]) => degs.map((deg) => expect.closeTo(deg, 1));
const MIRROR = {
  kind: "heliostat",
  targetEnuM: [0, -20, 3],
  targets: [{ name: "bread oven", enuM: [8, -18, 2] }],
};

test("names itself, and gives the local time", () => {
  const site = new Site({ modbus: { name: "Row 7", utcOffsetH: -9.5 } });
  expect(site.text(40000, 2)).toBe("SunS");
  expect(site.text(40044, 8)).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  expect(site.text(40052, 16)).toBe(site.lan.host("tracker").id);
  expect(site.text(40098, 8)).toBe("Row 7");
  expect([site.text(40081, 5), site.text(40086, 3), site.word(40089)]).toEqual([
    "20270620",
    expect.stringMatching(/^23(4000|3959)$/),
    171,
  ]);
  expect([site.word(STATE), site.word(FLAGS) & ~8, site.word(ALM)]).toEqual([10, 0b100011, 0]);
  expect(site.text(40148, 32)).toBe("on the Sun");
  expect(["none", "rtc", "gps"][site.word(40127)]).toBe(site.machine.firmware.clock.source);
});

test.each(["azimuth-elevation", "tilt-roll", "polar"])("%s speaks of the face", (kind) => {
  const site = new Site({ mount: { kind } });
  expect(site.word(40080)).toBe(5);
  expect([site.deg(EL), site.deg(AZ)]).toEqual(near(...site.faceDeg));
  expect([site.deg(EL_TARGET), site.deg(EL_TARGET + 2)]).toEqual(near(...site.faceDeg));
  expect(site.write(EL_CTL, ...angle(40), ...angle(-110), 1)).toBe(0);
  expect([site.deg(EL_TARGET), site.deg(EL_TARGET + 2)]).toEqual(near(40, 250));
  site.wait(SLEW_MS);
  expect(site.faceDeg).toEqual(near(40, 250));
  expect([site.deg(40128), site.deg(40130)]).toEqual(near(...site.plantDeg));
  expect([site.deg(EL_CTL), site.deg(AZ_CTL), site.word(CTL)]).toEqual([40, -110, 1]);
});

test("a calibrated mount is sent to the true direction", () => {
  const site = new Site({ calibration: { axis1: { zeroDeg: 2 } } });
  site.write(EL_CTL, ...angle(40), ...angle(150), 1);
  site.wait(SLEW_MS);
  expect([site.deg(AZ), Math.abs(site.plantDeg[0] - 150)]).toEqual(near(150, 2));
});

test.each([
  [0, 2],
  [20, 3],
])("a row tilted %i° has a signed elevation and no azimuth", (axisTiltDeg, type) => {
  const axis1 = { minDeg: -55, maxDeg: 55 };
  const site = new Site({ mount: { kind: "single-axis", axisTiltDeg, axis1 } });
  expect(site.word(40080)).toBe(type);
  expect(site.deg(EL)).toBeLessThan(-30);
  for (const address of [GLOBAL + 2, EL_TARGET + 2, AZ, AZ_CTL, 40130]) {
    expect(site.bytes(address, 2).toString("hex")).toBe("80000000");
  }
  expect(site.write(AZ_CTL, ...angle(10))).toBe(2);
  expect(site.write(EL_CTL, ...angle(56), ...NONE, 1)).toBe(3);
  expect(site.write(EL_CTL, ...angle(55), 0, 0, 1)).toBe(0);
  site.wait(SLEW_MS);
  expect(site.plantDeg).toEqual(near(55));
  expect(site.machine.normal[0]).toBeLessThan(-0.8);
});

test.each([GLOBAL, EL_CTL])("the position may come before or after the mode, at %i", (base) => {
  const site = new Site();
  site.write(base, ...angle(30));
  expect([site.machine.status.state, site.deg(EL_CTL), site.deg(GLOBAL)]).toEqual([
    "tracking",
    30,
    30,
  ]);
  const [, azimuth] = site.faceDeg;
  site.write(base + 4, 1);
  site.wait(SLEW_MS);
  expect(site.faceDeg).toEqual(near(30, azimuth));
  site.write(base + 2, ...angle(200));
  site.write(base, ...angle(35));
  site.wait(SLEW_MS);
  expect(site.faceDeg).toEqual(near(35, 200));
  expect([site.word(CTL), site.word(GLOBAL + 4)]).toEqual([1, 1]);
  site.write(base + 4, 0);
  site.wait(SLEW_MS);
  expect([site.machine.status.state, site.word(CTL)]).toEqual(["tracking", 0]);
});

test("manual mode with no position holds the mount where it is", () => {
  const site = new Site();
  const before = site.plantDeg;
  site.write(CTL, 1);
  site.wait(SLEW_MS);
  expect(site.plantDeg).toEqual(near(...before));
});

test("calibrate homes, and then tracks", () => {
  const site = new Site();
  site.write(CTL, 1);
  expect([site.write(CTL, 2), site.write(CTL, 2), site.word(CTL)]).toEqual([0, 0, 2]);
  expect(site.machine.status.state).toBe("homing");
  site.wait(600_000);
  expect([site.machine.status.state, site.word(CTL)]).toEqual(["tracking", 0]);
});

test("with a keep-out zone, nothing unguarded can be ordered", () => {
  const site = new Site({ aim: { ...MIRROR, keepOut: [{ enuM: [30, 30, 1], radiusM: 1 }] } });
  const before = site.plantDeg;
  expect(site.write(CTL, 2)).toBe(4);
  expect([site.machine.status.state, site.plantDeg]).toEqual(["tracking", near(...before)]);
});

test("a refusal has its standard code, and changes nothing", () => {
  const site = new Site({ mount: { axis1: { minDeg: 30, maxDeg: 330 } }, aim: MIRROR });
  site.write(EL_CTL, ...angle(45), ...angle(180), 1);
  site.wait(SLEW_MS);
  const snapshot = () => [site.bytes(GLOBAL, 90), site.word(40068), site.plantDeg];
  const before = snapshot();
  const refusals: [number[], number][] = [
    [[4, 0x9c, 0x40, 0, 1], 1],
    [[43, 14, 1, 0], 1],
    [readOf(39999, 2), 2],
    [readOf(40181, 2), 2],
    [readOf(65535, 125), 2],
    [readOf(40000, 0), 3],
    [readOf(40000, 126), 3],
    [[...readOf(40000, 1), 0], 3],
    [[6, 0x9c], 3],
    [writeMany(CTL, []), 3],
    [writeMany(EL_CTL, angle(10)).slice(0, -1), 3],
    [writeMany(EL_CTL, [0]), 2],
    [writeMany(EL_CTL + 1, [5]), 2],
    [writeMany(EL_CTL + 1, [5, 0]), 2],
    [writeMany(EL_CTL, [0, 5, 0]), 2],
    [writeMany(AZ_CTL + 1, [5, 1]), 2],
    [writeMany(EL_CTL, [...angle(10), ...angle(100), 1, 0]), 2],
    [writeMany(AZ, [...angle(100), ...angle(10)]), 2],
    [writeMany(STOW, [1, 0, 0]), 2],
    [writeMany(40068, [5, 0]), 2],
    [writeMany(EL_CTL, [...angle(10), ...angle(100), 3]), 3],
    [writeMany(EL_CTL, [...angle(10), ...angle(10), 1]), 3],
    [writeMany(EL_CTL, [...angle(91), ...angle(100), 0]), 3],
    [writeMany(STOW, [1, 3]), 3],
    [writeMany(STOW, [2, 1]), 3],
    [writeMany(40068, [248]), 3],
  ];
  for (const [pdu, code] of refusals) expect(site.ask(pdu), `${pdu}`).toEqual([pdu[0] + 128, code]);
  site.wait(5000);
  expect(snapshot()).toEqual(before);
});

test("it is read-only by default", () => {
  const site = new Site({ modbus: { allowWrites: undefined } });
  expect([site.write(STOW, 1), site.write(EL_CTL, ...angle(5)), site.word(FLAGS) & 32]).toEqual([
    1, 1, 0,
  ]);
  expect(site.machine.status.mode).toBe("track");
});

test("stow and the target", () => {
  const site = new Site({ aim: MIRROR });
  expect([site.write(TARGET, 2), site.text(40132, 16)]).toEqual([0, "bread oven"]);
  site.write(STOW, 1);
  site.write(EL_CTL, ...angle(10));
  site.write(TARGET, 1);
  site.wait(SLEW_MS);
  expect([site.word(STATE), site.word(STOW), site.word(ALM)]).toEqual([7, 1, 1]);
  site.write(STOW, 0, 2);
  site.wait(SLEW_MS);
  expect(site.machine.status).toMatchObject({ state: "tracking", target: "bread oven" });
});

test("no write overrides the wind", () => {
  const site = new Site();
  site.machine.inject({ kind: "wind", mps: 30 } as any);
  site.wait(10_000);
  expect([site.write(EL_CTL, ...angle(10), ...angle(100), 1), site.write(CTL, 2)]).toEqual([4, 4]);
  expect([site.write(STOW, 1), site.write(STOW, 0), site.write(CTL, 0)]).toEqual([0, 0, 0]);
  site.wait(SLEW_MS);
  expect([site.plantDeg[1], site.deg(EL_CTL)]).toEqual(near(90, 90));
  expect([site.word(FLAGS) & 4, site.word(ALM)]).toEqual([4, 1]);
  expect(site.word(WIND) / 100).toBeCloseTo(3, 1);
});

test.each(["the switch", "the console"])("no write overrides a stop from %s", (source) => {
  const site = new Site();
  if (source === "the switch") site.machine.inject({ kind: "stop" } as any);
  else site.machine.firmware.commands.run("stop");
  site.wait(2000);
  const before = site.plantDeg;
  expect(site.write(EL_CTL, ...angle(10), ...angle(100), 1)).toBe(4);
  for (const mode of [2, 0]) site.write(CTL, mode);
  for (const stow of [1, 0]) site.write(STOW, stow);
  site.wait(SLEW_MS);
  expect([site.plantDeg, site.word(STATE)]).toEqual([before, 2]);
});

test("no write puts the beam in a keep-out zone", () => {
  const free = new Site({ aim: MIRROR });
  free.write(TARGET, 2);
  free.wait(SLEW_MS);
  const [elevation, azimuth] = free.faceDeg;
  const keepOut = [{ enuM: [8, -18, 2], radiusM: 2 }];
  const site = new Site({ aim: { ...MIRROR, targets: [], keepOut } });
  site.write(EL_CTL, ...angle(elevation), ...angle(azimuth), 1);
  site.wait(SLEW_MS);
  expect(Math.hypot(site.faceDeg[0] - elevation, site.faceDeg[1] - azimuth)).toBeGreaterThan(2);
  expect([site.word(ALM), site.text(40148, 32)]).toEqual([1, "a keep-out zone is in the way"]);
});

test.each([
  [1, 5],
  [2, 3],
])("axis %i that cannot home raises alarms %i", (axis, alarms) => {
  const site = new Site();
  site.machine.inject({ kind: "dead-switch", axis } as any);
  site.write(CTL, 2);
  site.wait(300_000);
  expect([site.word(STATE), site.word(ALM), site.word(GLOBAL + 5)]).toEqual([4, alarms, alarms]);
});

test("a new unit holds at once, and after a power cut", () => {
  const site = new Site();
  site.write(STOW, 1);
  expect(site.machine.firmware.isMoving).toBe(true);
  expect([site.write(40068, 9), site.ask(readOf(40068, 1))]).toEqual([0, [0x83, 11]]);
  site.machine.inject({ kind: "power-cut", forS: 2 } as any);
  site.wait(10_000);
  expect(site.ask(readOf(40068, 1), 9)).toEqual([3, 2, 0, 9]);
});

test("a position that crosses with a stow does not lift it", () => {
  const site = new Site();
  const master = site.connect();
  const codes = new Set<number>();
  for (let lagMs = 0; lagMs < 10; lagMs++) {
    site.write(CTL, 1);
    master.write(tcpFrame(writeMany(EL_CTL, angle(20 + lagMs))));
    site.wait(lagMs);
    site.machine.firmware.commands.run("stow");
    codes.add(site.hear(master)[7]);
    expect(site.machine.status.mode).toBe("stow");
  }
  expect([...codes]).toEqual([16]);
});

test("a jog and the reason's code are in the registers from 40200", () => {
  const site = new Site();
  site.machine.firmware.commands.run("jog -1.5 10");
  site.wait(5000);
  expect([site.deg(40200), site.deg(40202), site.word(40204)]).toEqual([-1.5, 10, 0]);
  expect([site.text(40205, 12), site.word(FLAGS) & 128]).toEqual(["jogged", 128]);
  // Between SunSpec's end and these, and past them, there is nothing.
  for (const address of [40182, 40199, 40217])
    expect(site.ask(readOf(address, 1))).toEqual([131, 2]);
});

test("a failed axis is named by its number and by the alarm's bit", () => {
  const site = new Site();
  site.machine.inject({ kind: "dead-switch", axis: 1 });
  site.machine.firmware.commands.run("home");
  site.wait(SLEW_MS);
  expect([site.word(40204), site.word(ALM)]).toEqual([1, 5]);
});
