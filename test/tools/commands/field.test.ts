import { execFile } from "node:child_process";
import { Readable } from "node:stream";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { Mosquitto, mosquittoObstacle } from "../../../tools/bench/field/mosquitto.js";
import { SimulatedField } from "../../../tools/field/sim-field.js";
import { startSimServer } from "../../../tools/serve/serve-sim.js";
import { PageOnBroker } from "../../../tools/field/on-broker.js";
import { planRun } from "../../../tools/sim/run-plan.js";
import { sunward } from "../../support/cli.js";

const PASSWORD = "sésame ouvre-toi";
const SLOW = { timeout: 60_000, interval: 100 };
const obstacle = mosquittoObstacle();
const isSkipped = obstacle !== undefined && ["", "0", "false"].includes(process.env.CI ?? "");
if (isSkipped) process.stderr.write(`Skipped "on Mosquitto": ${obstacle}\n`);

test.each([
  [["field", "--mqtt", "mqtt://me:hunter2@127.0.0.1"], "SUNWARD_MQTT_PASSWORD"],
  [["field", "--mqtt", "mqtt://me:hunter2/x@127.0.0.1"], "write the broker as in"],
  [["field", "--mqtt", "http://127.0.0.1"], "write the broker as in"],
  [["field", "--mqtt", "mqtt://127.0.0.1/+"], "topic prefix"],
  [["field", "stow", "--group", "#", "--mqtt", "127.0.0.1"], "--group: must be"],
  [["field", "stow", "north", "--mqtt", "127.0.0.1"], "give --group"],
  [["field", "target", "--mqtt", "127.0.0.1"], "give its name"],
  [["sim", "--field", "examples/field/layout.csv"], "needs a broker"],
  [["sim", "--mqtt", "mqtts://127.0.0.1"], "no TLS"],
])("%j is refused before any connection", async (args, message) => {
  const { code, stderr } = await sunward(args);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain("hunter2");
});

describe.skipIf(isSkipped)("on Mosquitto", { timeout: 120_000 }, () => {
  const plan = planRun("examples/field/tower.json", { date: "2027-06-21" });
  let broker: Mosquitto;
  let field: SimulatedField;
  const machine = (path) => field.members.get(path)!.machine;
  const ask = (...args) => sunward(["field", ...args, "--mqtt", broker.url]);
  const listed = async (...args) => JSON.parse((await ask("--json", ...args)).stdout).trackers;
  const allOnline = () =>
    vi.waitUntil(async () => (await listed()).filter(({ online }) => online).length === 8, SLOW);
  async function stock(program, ...args) {
    const login = ["-h", "127.0.0.1", "-p", `${broker.port}`, "-u", "me", "-P", PASSWORD];
    return (await promisify(execFile)(program, [...login, ...args])).stdout;
  }
  const retained = (topic) => stock("mosquitto_sub", "-t", topic, "-C", "1", "-W", "20");

  beforeAll(async () => {
    if (obstacle) throw new Error(`CI may not skip this: ${obstacle}`);
    vi.stubEnv("SUNWARD_MQTT_PASSWORD", PASSWORD);
    broker = await Mosquitto.open(["me", PASSWORD]);
    await stock("mosquitto_pub", "-t", "sunward/command", "-m", "stow", "-r");
    const flags = { mqtt: broker.url, field: "examples/field/layout.csv" };
    field = await SimulatedField.start(plan, flags, Readable.from([]));
    await allOnline();
  }, 120_000);

  afterAll(async () => {
    field?.close();
    await broker?.close();
    vi.unstubAllEnvs();
  });

  test("a jog made at a tracker shows in the list, until it is cleared", async () => {
    const live = field.members.get("east/e1")!;
    await live.skip(600_000);
    const list = () => expect.poll(async () => (await ask()).stdout, SLOW);
    live.command("jog 0 1.5");
    await list().toMatch(/^east\/e1 .*off its track by \+1.5° on axis 2/m);
    live.command("track");
    await list().not.toContain("off its track");
    await allOnline();
  });

  test("stock clients read the status and give an order, and a retained order is not obeyed", async () => {
    const mode = async () => JSON.parse(await retained("sunward/east/e2/status")).mode;
    expect(await mode()).toBe("track");
    await stock("mosquitto_pub", "-t", "sunward/east/e2/command", "-m", "stow");
    await expect.poll(mode, SLOW).toBe("stow");
    expect(machine("east/e3").status.mode).toBe("track");
    expect(JSON.parse(await retained("homeassistant/button/+/stow/config")).payload_press).toBe(
      "stow",
    );
  });

  test("an order reaches its group alone, and refusals are named", async () => {
    expect(await ask("target", "standby", "--timeout", "60")).toMatchObject({ code: 0 });
    const { code, stdout } = await ask("stow", "--group", "west", "--timeout", "60");
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^4 of 4 confirmed/)]);
    expect(machine("west/w3").status.mode).toBe("stow");
    await expect
      .poll(() => machine("east/e2").status, SLOW)
      .toMatchObject({ mode: "track", target: "standby" });
    const refusal = await ask(
      "target",
      "moon",
      "--group",
      "east",
      "--name",
      "e1",
      "--timeout",
      "60",
    );
    expect(refusal).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("Refused by east/e1"),
    });
    expect((await ask("stow", "--group", "nowhere", "--timeout", "0.1")).code).toBe(1);
    expect((await ask()).stdout).toContain("8 of 8 online");
  });

  test("all return after the broker is killed", async () => {
    await broker.kill();
    expect(await ask()).toMatchObject({ code: 2, stderr: expect.stringContaining("ECONNREFUSED") });
    await broker.start();
    await allOnline();
  });

  test("one anemometer stows its group", async () => {
    machine("west/w1").inject({ kind: "wind", mps: 40 });
    const stowed = () => [...field.members.keys()].filter((path) => machine(path).status.windStow);
    await expect.poll(stowed, SLOW).toEqual(["west/w1", "west/w2", "west/w3", "west/w4"]);
  });

  test("a tracker that dies leaves its will, and is reported as silent", async () => {
    machine("east/e4").processor.powerOff();
    await expect.poll(() => retained("sunward/east/e4/availability"), SLOW).toBe("offline\n");
    const { code, stdout } = await ask("stow", "--group", "east", "--timeout", "1.5");
    expect([code, stdout]).toEqual([
      1,
      expect.stringContaining("No answer from east/e4 (offline)"),
    ]);
  });

  test("the page's machine joins, under the URL's prefix", async () => {
    const url = `${broker.url}/page`;
    const mqtt = new PageOnBroker(plan.config, url);
    const server = await startSimServer(plan, { port: "0" }, (options) => mqtt.equip(options));
    try {
      expect(await retained("page/default/simulated/availability")).toBe("online\n");
      expect((await sunward(["field", "stow", "--timeout", "60", "--mqtt", url])).code).toBe(0);
      expect(server.live.machine.status.mode).toBe("stow");
    } finally {
      await server.close();
      mqtt.close();
    }
  });

  test("a wrong password is named as the cause, and not shown", async () => {
    vi.stubEnv("SUNWARD_MQTT_PASSWORD", "hunter2");
    const { code, stderr } = await ask();
    expect([code, stderr]).toEqual([2, expect.stringContaining("refuses the login")]);
    expect(stderr).not.toContain("hunter2");
  });
});
