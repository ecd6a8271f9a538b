import fc from "fast-check";
import { expect, test } from "vitest";
import { Console } from "../../../src/link/console.js";

/** A console whose table records its lines. */
function rig() {
  const [input, output]: number[][] = [[], []];
  const lines: string[] = [];
  let isDue = false;
  let poll = () => {};
  const plain = {
    read(buffer) {
      const bytes = input.splice(0, buffer.length);
      buffer.set(bytes);
      return bytes.length;
    },
    write: (bytes) => (output.push(...bytes.subarray(0, 7)), Math.min(7, bytes.length)),
  };
  const alarm = { start: () => (isDue = true), stop() {} };
  const session = new Console(
    plain,
    { run: (line) => (lines.push(line), { said: line }) },
    { ticks: () => 0, createAlarm: (callback) => ((poll = callback), alarm) },
  );
  function send(bytes) {
    input.push(...Buffer.from(bytes));
    for (let seconds = 0; seconds < 3; seconds++) {
      session.tick();
      while (isDue) {
        isDue = false;
        poll();
      }
    }
    return Buffer.from(output.splice(0)).toString();
  }
  return { send, lines, session };
}

test.each(["\r", "\n", "\r\n"])("echoes, rubs out and ends a line with %j", (end) => {
  const { send } = rig();
  expect(send("5%é") + send(`\x7f\bü${end}`)).toBe("5%é\b \b\b \bü\r\nsaid: 5ü\r\n> ");
});

test("answers a program in JSON, with its id and no echo", () => {
  const { send, session } = rig();
  const replies = send('{"id":7,"command":"Süd"}\r\n{"id":8,"comm\n{"id":"a"}\n');
  expect(
    replies
      .trim()
      .split("\r\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { id: 7, ok: true, result: { said: "Süd" } },
    { id: 8, ok: false },
    { id: "a", ok: false },
  ]);
  session.tell("fault", "jam");
  expect(send("")).toBe('{"event":"fault","message":"jam"}\r\n');
});

test.each([
  ["too long", `stow${" ".repeat(2045)}\n`, /at most 2048/],
  ["holding a control byte", "move 1\x000\n", /garbled/],
  ["not UTF-8", [115, 0xff, 10], /garbled/],
  ["noise with no end", [0, 200], /garbled/],
  ["nested deeply", `{"id":${"[".repeat(900)}\n`, /nested/],
  ["cancelled", "stow\x03", /> $/],
])("a line that is %s runs nothing, and the next one works", (_name, bytes, message) => {
  const { send, lines } = rig();
  expect(send(bytes)).toMatch(message);
  send("status\n");
  expect(lines).toEqual(["status"]);
});

test("lines that come together are each echoed before their own reply", () => {
  expect(rig().send("a\nb\nc")).toBe("a\r\nsaid: a\r\n> b\r\nsaid: b\r\n> c");
});

test.each(['"a\\"]"', "-1.5", "true", '{"run": [1, {"é": "},"}]}'])(
  "gives back the id %s",
  (id) => {
    const reply = rig().send(`{"x": {"id": 0}, "id" : ${id} , "command": "go"}\n`);
    expect(JSON.parse(reply)).toEqual({ id: JSON.parse(id), ok: true, result: { said: "go" } });
  },
);

test("no bytes make it throw or stop listening", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), (bytes) => {
    const { send, lines } = rig();
    send(bytes);
    send("\nstatus\n");
    expect(lines.at(-1)).toBe("status");
  });
  fc.assert(property, { seed: 1 });
});
