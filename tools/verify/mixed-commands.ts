import { Refusal } from "../../src/control/refusal.js";
import type { Memory } from "./diagnostics.js";
import { CheckFailed, counted, judged, type Finding } from "./finding.js";
import { writeMarker } from "./marker.js";
import { nameOf, type TestLink } from "./test-link.js";

/** Each with a key that its reply must hold. */
const QUESTIONS = [
  ["status", "state"],
  ["time", "timeSource"],
  ["get", "value"],
  ["get mount.kind", "value"],
  ["get --set", "keys"],
  ["calibration", "value"],
  ["shots list", "shots"],
  ["shots export", "text"],
  ["log", "events"],
  ["help", "text"],
];
/** They run the parsers and the orders' own checks, and no machine can obey them. */
const MISTAKES = [
  "jog 99999.5 -0.25",
  "jog 0.1 north",
  "move -99999 1e-3",
  "time 2027-02-30T09:30:00+02:00",
  "time noon",
  "set site.latitudeDeg 91",
  "set site.lattitude°é 1",
  `set ${'{"a":'.repeat(7)}1${"}".repeat(7)}`,
  `calibration load ${"[".repeat(200)}`,
  "no-such-command",
];
/** A round also writes a setting, reads it back and asks for `diagnostics`. */
const ROUND_COMMANDS = QUESTIONS.length + MISTAKES.length + 3;
/** Growth from each third of the run to the next that is put down to chance. */
const SLACK_BYTES = 256;

async function runRound(link: TestLink): Promise<void> {
  for (const [at, [question, key]] of QUESTIONS.entries()) {
    if (!(key in (await link.ask(question)))) {
      throw new CheckFailed(`the reply to "${question}" lacks "${key}"`);
    }
    const reply = await link.send(MISTAKES[at]);
    if (!(reply instanceof Refusal))
      throw new CheckFailed(`a bad ${nameOf(MISTAKES[at])} was obeyed`);
    if (/garbled/.test(reply.message)) throw new CheckFailed(`a line was garbled on its way`);
  }
  await writeMarker(link);
}

/**
 * How far the least use rose from each third of the samples to the next. The least is free of
 * passing buffers, and a leak raises it twice, where something set up once raises it once.
 */
function growthOf(usedBytes: readonly number[]): { bytes: number; isLeak: boolean } {
  const third = usedBytes.length / 3;
  const [first, second, last] = [0, 1, 2].map((part) =>
    Math.min(...usedBytes.slice(Math.round(part * third), Math.round((part + 1) * third))),
  );
  return { bytes: last - first, isLeak: Math.min(second - first, last - second) > SLACK_BYTES };
}

/** Runs whole rounds, so `commands` is rounded up. It must make three rounds or more. */
export async function checkMixedCommands(
  link: TestLink,
  commands: number,
  onProgress: (part: number) => void,
): Promise<Finding> {
  const rounds = Math.ceil(commands / ROUND_COMMANDS);
  const { starts } = link;
  const samples: Memory[] = [];
  for (let round = 1; round <= rounds; round++) {
    await runRound(link);
    const { memory } = await link.diagnostics();
    if (link.starts > starts) throw new CheckFailed(`in round ${round} of ${rounds}`);
    if (memory) samples.push(memory);
    onProgress(round / rounds);
  }
  const sent = { commands: rounds * ROUND_COMMANDS };
  const answered = `${counted(sent.commands)} answered, no reset`;
  if (samples.length < rounds) return judged(true, `${answered}; leaks not measured`, sent);
  const heap = growthOf(samples.map((each) => each.heapUsedBytes));
  const system = growthOf(samples.map((each) => -each.systemFreeBytes));
  const isTight = !heap.isLeak && !system.isLeak;
  return judged(
    isTight,
    `${answered}, ${isTight ? "no leak" : "but memory leaks"}: use changed by ${counted(heap.bytes)} bytes in the JavaScript heap and ${counted(system.bytes)} in the system's`,
    { ...sent, heapGrowthBytes: heap.bytes, systemGrowthBytes: system.bytes },
  );
}
