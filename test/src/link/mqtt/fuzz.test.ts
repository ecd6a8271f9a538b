import fc from "fast-check";
import { expect, test } from "vitest";
import { PacketReader } from "../../../../src/link/mqtt/packet-reader.js";
import { BASE, message, tracking, WIND } from "./rig.js";

const SEED = 9;
const COMMAND = `${BASE}/command`;

/** In stow, so that any step is an unintended move. */
function stowed() {
  const made = tracking({ wind: { role: "follow", whenSilent: "ignore" } });
  made.ask("stow");
  const { stepsMoved } = made.wait(200);
  const expectUnharmed = () => {
    expect(made.wait(130).stepsMoved).toEqual(stepsMoved);
    expect(made.lan.host("tracker").openSockets).toBe(1);
    expect(made.ask("status").result).toMatchObject({ state: "stowed", mode: "stow" });
  };
  return { ...made, expectUnharmed };
}

test("the reader finds every packet that fits, however the stream is cut", () => {
  const payloads = fc.array(fc.uint8Array({ maxLength: 900, size: "max" }), { maxLength: 8 });
  const property = fc.property(payloads, fc.integer({ min: 1, max: 400 }), (all, most) => {
    const packets = all.map((payload) => message("t", Buffer.from(payload)));
    let rest = Buffer.concat(packets);
    const read = (buffer) => {
      const count = rest.copy(buffer, 0, 0, most);
      rest = rest.subarray(count);
      return count;
    };
    const reader = new PacketReader();
    const found: Buffer[] = [];
    for (let progress; (progress = reader.next({ read, write: () => 0 })) !== "idle";) {
      if (progress === "packet") found.push(Buffer.from(reader.bytes.subarray(0, reader.end)));
    }
    expect(found).toEqual(packets.filter(({ length }) => length <= 320));
  });
  fc.assert(property, { seed: SEED, numRuns: 200, endOnFailure: true });
});

test("random and damaged packets cause no crash, hang, leak or move", () => {
  const { broker, wait, expectUnharmed } = stowed();
  const sound = fc.constantFrom(
    message(COMMAND, '{"id":1,"command":"status"}'),
    message(WIND, "calm"),
  );
  const damaged = fc
    .tuple(sound, fc.nat(), fc.nat(255), fc.boolean())
    .map(([packet, at, byte, cut]) => {
      const bytes = Buffer.from(packet);
      bytes[at % bytes.length] = byte;
      return cut ? bytes.subarray(0, 1 + (byte % bytes.length)) : bytes;
    });
  const endless = Buffer.from([0x30, 255, 255, 255, 127]);
  const noise = fc.oneof(fc.uint8Array({ maxLength: 400 }), damaged, damaged, fc.constant(endless));
  let delivered = 0;
  for (const [i, bytes] of fc.sample(noise, { seed: SEED, numRuns: 600 }).entries()) {
    for (let s = 0; s < 70 && broker.socket.state === "closed"; s++) wait(1);
    delivered += broker.write(bytes);
    wait(0.2);
    // Or one false length would swallow all the cases after it.
    if (i % 2 === 0) broker.socket.close();
  }
  expect(delivered).toBeGreaterThan(5000);
  expect(broker.connectsMs.length).toBeGreaterThan(300);
  expectUnharmed();
}, 60_000);

test("random requests are each answered, and move nothing", () => {
  const { broker, wait, sent, expectUnharmed } = stowed();
  const word = fc.constantFrom(
    "track x",
    "move",
    "move 1e9",
    "move NaN 0",
    "stow now",
    "__proto__",
    "set",
  );
  const line = fc.oneof(fc.string({ unit: "binary", maxLength: 20 }), word);
  const request = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 250 }).map(Buffer.from),
    fc.json({ maxDepth: 2 }),
    fc
      .record({ id: fc.jsonValue({ maxDepth: 1 }), command: fc.oneof(line, fc.jsonValue()) })
      .map((each) => JSON.stringify(each)),
    fc.nat(250).map((depth) => `{"id":${"[".repeat(depth)}`),
    word,
  );
  const packets = fc
    .sample(request, { seed: SEED, numRuns: 2000 })
    .map((each) => message(COMMAND, each));
  broker.packets.length = 0;
  for (const packet of packets) {
    broker.write(packet);
    wait(0.125);
  }
  const replies = sent(`${BASE}/reply`).map((reply) => JSON.parse(reply));
  expect(replies).toHaveLength(packets.filter(({ length }) => length <= 320).length);
  expect(replies.filter(({ ok }) => ok !== false)).toEqual([]);
  expectUnharmed();
});

test("an order on another's topic, or inside an oversized message, is not taken", () => {
  const { broker, expectUnharmed } = stowed();
  broker.publish("sunward/south/command", "track");
  broker.publish(COMMAND, Buffer.concat(Array(100).fill(message(COMMAND, "track"))));
  expectUnharmed();
  expect(broker.connectsMs).toHaveLength(1);
});

test("a flood is answered ten times a second, on one connection, while the mount tracks", () => {
  const { machine, broker, wait, sent } = tracking();
  const [axis] = machine.axes;
  const startSteps = axis.stepsMoved;
  const burst = Buffer.concat(
    ["status", "{", "x".repeat(400), "home"].map((each) => message(COMMAND, each)),
  );
  broker.packets.length = 0;
  let flooded = 0;
  for (let i = 0; i < 3750; i++) {
    if (broker.write(burst) === burst.length) flooded += 4;
    wait(0.016);
  }
  expect(flooded / 60).toBeGreaterThan(200);
  expect(sent(`${BASE}/reply`).length / 60).toBeCloseTo(10, 0);
  expect(broker.connectsMs).toHaveLength(1);
  expect(axis.stepsMoved).toBeGreaterThan(startSteps);
});
