import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFile, sunward } from "../../support/cli.js";

// The first release stored this flash, and gave these answers. They are never to be made again.
const FOLDER = join(import.meta.dirname, "fixtures", "released-0.1.0");
const ANSWERS = JSON.parse(readFileSync(join(FOLDER, "answers.json"), "utf8"));
const COMMANDS = Object.keys(ANSWERS);

/** Powers the device at `hour`, local mean time, and asks from five minutes on. */
async function answersAt(hour: number, flash: string) {
  const events = COMMANDS.map((command, id) => ({
    at: `${hour}:05:${10 + 5 * id}`,
    kind: "console",
    line: JSON.stringify({ id, command }),
  }));
  const scenario = { date: "2027-05-04", from: `${hour}:00`, until: `${hour}:07`, events };
  const files = ["--scenario", scratchFile("scenario.json", scenario), "--flash", flash];
  const run = JSON.parse(
    (await sunward(["sim", join(FOLDER, "config.json"), ...files, "--json"])).stdout,
  );
  expect(run.events.filter(({ isFault }) => isFault)).toEqual([]);
  const replies = run.events
    .filter(({ message }) => message.startsWith('console: {"id"'))
    .map(({ message }) => JSON.parse(message.slice("console: ".length)));
  return Object.fromEntries(replies.map(({ id, result }) => [COMMANDS[id], result]));
}

it("reads all that the first release stored, and again from the file that it saves", async () => {
  const flash = scratchFile("flash.json", readFileSync(join(FOLDER, "flash.json")));
  // 4.8° east is 19 minutes 12 seconds ahead of UTC.
  for (const [hour, minute] of [
    [14, "2027-05-04T13:46:"],
    [15, "2027-05-04T14:46:"],
  ] as const) {
    const status = { ...ANSWERS.status, time: expect.stringContaining(minute) };
    // This allows added keys, but no other value and no longer list.
    expect(await answersAt(hour, flash)).toMatchObject({ ...ANSWERS, status });
  }
});
