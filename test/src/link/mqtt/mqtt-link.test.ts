import { describe, expect, test } from "vitest";
import { Backoff } from "../../../../src/link/backoff.js";
import { readSettings } from "../../../../src/settings/schema.js";
import { configAt, mirror, SUN } from "../../../support/machine.js";
import { BASE, rig, tracking } from "./rig.js";

const PASSWORD = "hünter2-secret";
const TARGETS = {
  aim: { ...mirror([0, -20, 3]), targets: [{ name: 'Süd "#+"', enuM: [5, -20, 3] }] },
};

describe("the connection", () => {
  test("logs in with a clean session and a retained will, even a byte at a time", () => {
    const { broker, lan, wait, sent } = rig({ user: "me", password: PASSWORD });
    wait(0.002);
    broker.isMute = true;
    lan.bytesPerWrite = 1;
    wait(2);
    expect(broker.packets[0]).toMatchObject({
      protocolId: "MQTT",
      protocolVersion: 4,
      clean: true,
      username: "me",
      password: Buffer.from(PASSWORD),
      will: { topic: `${BASE}/availability`, payload: Buffer.from("offline"), retain: true },
    });
    expect(broker.packets[0].clientId).toMatch(/^[0-9a-zA-Z]{1,23}$/);
    expect(sent(`${BASE}/availability`)).toEqual([]);
  });

  test("sends a retained status on time and on change", () => {
    const { broker, wait, sent, last, machine } = tracking();
    expect(sent(`${BASE}/availability`)).toEqual(["online"]);
    broker.packets.length = 0;
    wait(300);
    expect(sent(`${BASE}/status`)).toHaveLength(10);
    expect(last("status")).toMatchObject({ state: "tracking", mode: "track", fault: null });
    expect(Math.abs(last("status").axis1Deg - machine.axes[0].angleDeg)).toBeLessThan(0.2);
    expect(broker.packets.find(({ cmd }) => cmd === "publish").retain).toBe(true);
    machine.board.console.type("stow");
    wait(2);
    expect(last("status")).toMatchObject({ state: "stowing", mode: "stow" });
    expect(broker.connectsMs).toHaveLength(1);
  });

  test("backs off from a refused login, logs it once, and never shows the password", () => {
    const { broker, wait, events, machine } = rig({ user: "me", password: PASSWORD });
    broker.returnCode = 5;
    wait(600);
    const gapsS = broker.connectsMs.slice(1).map((ms, i) => (ms - broker.connectsMs[i]) / 1000);
    gapsS.forEach((gapS, i) => {
      const ceilingS = Math.min(4 * 2 ** i, 64);
      expect(gapS).toBeGreaterThanOrEqual(ceilingS / 2);
      expect(gapS).toBeLessThanOrEqual(ceilingS);
    });
    expect(gapsS.length).toBeGreaterThan(10);
    expect(events.filter(({ message }) => message.includes("refuses the login"))).toHaveLength(1);
    machine.firmware.commands.run("stop");
    broker.returnCode = 0;
    wait(70);
    broker.publish(`${BASE}/command`, `set links.mqtt.password ${PASSWORD}`);
    wait(1);
    const replies = ["get", "log", "status"].map((line) => machine.firmware.commands.run(line));
    const published = broker.packets.map(({ payload }) => `${payload}`);
    expect(published.join()).toContain("Only status");
    expect(JSON.stringify([events, replies, published])).not.toContain("nter2");
  });

  test("spreads boards with neighbouring ids over the whole wait", () => {
    const counts = new Map();
    for (let board = 0; board < 3300; board++) {
      const backoff = new Backoff(3, 48, board.toString(16).padStart(12, "0"));
      const [waitS] = Array.from({ length: 5 }, () => backoff.next()).slice(-1);
      counts.set(waitS, (counts.get(waitS) ?? 0) + 1);
    }
    expect(counts.size).toBe(25);
    // An even spread over 36 to 60 s puts 137 in each second.
    expect(Math.max(...counts.values())).toBeLessThan(1.25 * 137);
  });

  test("gives up a broker that has gone mute, and tells of a refused subscription", () => {
    const { broker, wait, events, lan } = tracking();
    broker.isMute = true;
    wait(50);
    expect(broker.connectsMs).toHaveLength(2);
    Object.assign(broker, { isMute: false, granted: 0x80 });
    wait(60);
    expect(events.at(-1).message).toContain("refuses a subscription");
    expect(lan.host("tracker").openSockets).toBe(0);
  });

  test("network lost: the mount moves exactly as one that keeps it, and comes back", () => {
    const [cut, kept] = [tracking(), tracking()];
    cut.lan.host("tracker").isUp = false;
    const before = cut.machine.axes[0].angleDeg;
    expect(cut.wait(3600).plantDeg).toEqual(kept.wait(3600).plantDeg);
    expect(cut.machine.axes[0].angleDeg - before).toBeGreaterThan(10);
    cut.lan.host("tracker").isUp = true;
    cut.wait(2);
    expect(cut.ask("stow").ok).toBe(true);
  });
});

describe("orders", () => {
  test.each(["sunward/command", "sunward/north/command", `${BASE}/command`])(
    "come on %s",
    (topic) => {
      const { ask, wait, machine } = tracking();
      const result = { state: "stowing", reasonCode: "stow-ordered", reason: "stow was asked for" };
      expect(ask("stow", topic)).toEqual({ id: "a1", ok: true, result });
      wait(200);
      expect(machine.status.state).toBe("stowed");
    },
  );

  test("may be bare text, and a target's name stays text", () => {
    const { broker, wait, last } = tracking({}, TARGETS);
    broker.publish(`${BASE}/command`, 'track Süd "#+"\r\n');
    wait(1);
    expect(last("reply")).toMatchObject({ id: null, ok: true });
    expect(last("status").target).toBe('Süd "#+"');
  });

  test("that are retained are not obeyed, after a reconnect or a reboot", () => {
    const { broker, wait, machine, sent } = tracking();
    broker.onSubscribe = () => broker.publish(`${BASE}/command`, "stow", true);
    broker.socket.close();
    wait(10);
    machine.processor.powerOff();
    machine.processor.powerOn();
    wait(400);
    expect(broker.connectsMs).toHaveLength(3);
    expect(machine.status.state).toBe("tracking");
    expect(sent(`${BASE}/reply`)).toEqual([]);
  });

  test("beyond the short list are refused", () => {
    const { ask, machine } = tracking();
    const others = ["set site.latitudeDeg 1", "unset *", "calibration clear", "restart", "get"];
    others.push("time 2030-01-01T00:00Z", "selftest", "resume", "home", "stop", "stow\nrestart");
    for (const line of others) expect(ask(line).error).toMatch(/^Only status/);
    expect(ask("status").result.state).toBe("tracking");
    expect(machine.status.mode).toBe("track");
    expect(tracking({ allowOrders: false }).ask("stow").error).toContain("allowOrders");
  });

  test("lift no wind stow, latched emergency stop or console stop", () => {
    const safety = {
      wind: { sensor: "anemometer" },
      stopSwitch: "normally-closed",
      stopLatches: true,
    };
    const { ask, wait, machine, last } = tracking({}, { safety });
    machine.inject({ kind: "wind", mps: 25 });
    const stowed = wait(200).plantDeg;
    expect(ask("move 100 20").error).toContain("high wind");
    expect(ask("track").result).toMatchObject({ state: "stowed", reason: "high wind" });
    machine.firmware.commands.run("stop");
    expect(ask("track").error).toContain("stopped at the console");
    machine.firmware.commands.run("track");
    machine.inject({ kind: "wind", mps: 2 });
    machine.inject({ kind: "stop", forS: 5 });
    wait(700);
    expect(ask("resume").ok).toBe(false);
    expect(ask("track").result.state).toBe("stopped");
    expect(wait(100).plantDeg).toEqual(stowed);
    expect(last("status").fault).toContain("emergency stop");
  });
});

test.each([
  [{ name: "a/#" }, "name"],
  [{ name: "" }, "name"],
  [{ group: "+" }, "group"],
  [{ prefix: "$SYS" }, "prefix"],
  [{ discoveryPrefix: "a//b" }, "discoveryPrefix"],
  [{ password: PASSWORD }, "user"],
  [{ host: `mqtt://me:${PASSWORD}@broker` }, "host"],
])("the settings refuse %o", (mqtt, key) => {
  const read = () =>
    readSettings({ ...configAt(0, 0, SUN), links: { mqtt: { host: "b", ...mqtt } } });
  expect(read).toThrow(`links.mqtt.${key}`);
  expect(read).not.toThrow(PASSWORD);
});

test("a jog shows in the status at once, and the next day, until `track`", () => {
  const { machine, wait, last } = tracking();
  machine.firmware.commands.run("jog 0 10");
  wait(15);
  expect(last("status")).toMatchObject({ jog1Deg: 0, jog2Deg: 10, reasonCode: "jogged" });
  expect(wait(86400).status).toMatchObject({ jog2Deg: 10, reason: expect.stringMatching(/jog/) });
  machine.firmware.commands.run("track");
  wait(15);
  expect(last("status")).toMatchObject({ jog2Deg: 0, reason: "on the Sun" });
});
