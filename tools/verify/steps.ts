import { MAX_LINE_BYTES } from "../../src/link/line-editor.js";
import type { StepTest } from "./diagnostics.js";
import { CheckFailed, counted, judged, skipped, type Finding } from "./finding.js";
import { longWrite, MARKER_KEY, newMarker } from "./marker.js";
import type { TestLink } from "./test-link.js";

const STEPS_PER_SECOND = 40_000;
const MAX_LATE_US = 20;
/** A real move may begin while the RTC is being read, and ESP-IDF holds interrupts off for that. */
const MAX_MOTOR_LATE_US = 100;
/** A test lasts two seconds, and its figures are those of the worse channel. */
const TEST_STEPS = 2 * STEPS_PER_SECOND;
/** For the rounding of the chip's own figure. */
const RATE_TOLERANCE = 0.001;
/** More writes make it likelier that one erases a page, which is the longest stall. */
const LOADED_RUNS = 5;
const POLL_MS = 500;
const MAX_POLLS = 200;

type Meanwhile = (earlierCalls: number) => Promise<unknown>;

/** Calls `meanwhile` for as long as a step test runs, and counts the calls that ended in that time. */
async function awaitEnd(
  link: TestLink,
  meanwhile: Meanwhile,
): Promise<{ test: StepTest | null; calls: number }> {
  for (let calls = 0; calls < MAX_POLLS; calls++) {
    await meanwhile(calls);
    const { stepTest: test } = await link.diagnostics();
    if (!test?.running) return { test, calls };
  }
  throw new CheckFailed("the step test did not end");
}

async function runTest(
  link: TestLink,
  meanwhile: Meanwhile,
): Promise<StepTest & { calls: number }> {
  // One may be left from a run that was cut short.
  if (link.latest?.stepTest?.running) await awaitEnd(link, () => link.pause(POLL_MS));
  await link.ask(`steptest ${STEPS_PER_SECOND}`);
  const { test, calls } = await awaitEnd(link, meanwhile);
  if (test === null) throw new CheckFailed("the step test gave no result");
  return { ...test, calls };
}

function findingFor(tests: readonly StepTest[], load = ""): Finding {
  const worstOf = (key: "steps" | "stepsPerSecond", wanted: number): number =>
    tests.map((test) => test[key]).sort((a, b) => Math.abs(b - wanted) - Math.abs(a - wanted))[0];
  const steps = worstOf("steps", TEST_STEPS);
  const stepsPerSecond = worstOf("stepsPerSecond", STEPS_PER_SECOND);
  const worstLateUs = Math.max(...tests.map((test) => test.worstLateUs));
  const isOnRate = Math.abs(stepsPerSecond / STEPS_PER_SECOND - 1) <= RATE_TOLERANCE;
  const parts = [
    `${counted(stepsPerSecond)} a second on two channels${isOnRate ? "" : `, not ${counted(STEPS_PER_SECOND)}`}`,
    `at worst ${worstLateUs} µs late (limit ${MAX_LATE_US})`,
    ...(steps === TEST_STEPS ? [] : [`${counted(steps)} steps of ${counted(TEST_STEPS)}`]),
  ];
  const isGood = isOnRate && steps === TEST_STEPS && worstLateUs <= MAX_LATE_US;
  return judged(isGood, parts.join(", ") + load, { steps, stepsPerSecond, worstLateUs });
}

export async function checkSteps(link: TestLink): Promise<Finding> {
  return findingFor([await runTest(link, () => link.pause(POLL_MS))]);
}

export async function checkStepsUnderLoad(link: TestLink): Promise<Finding> {
  const load: Meanwhile = async (earlierCalls) => {
    const shortWrite = `set ${MARKER_KEY} ${newMarker()}`;
    // The steps leave the console little time. This much is done within a test, even so.
    if (earlierCalls === 0) return link.ask(shortWrite);
    // The long line then arrives while the short one writes flash.
    await link.console.post(shortWrite);
    return link.ask(longWrite(MAX_LINE_BYTES, (line) => link.console.requestBytes(line)).line);
  };
  const tests = [];
  for (let run = 0; run < LOADED_RUNS; run++) tests.push(await runTest(link, load));
  const writes = tests.reduce((sum, { calls }) => sum + Math.max(0, 2 * calls - 1), 0);
  if (writes === 0) throw new CheckFailed("the console was too slow to write flash during a test");
  const finding = findingFor(tests, `, during a flood of lines and ${writes} stored settings`);
  return { ...finding, figures: { ...finding.figures, writes } };
}

/** The real motors, which take no step on a bare board. */
export async function checkMotorSteps(link: TestLink): Promise<Finding> {
  const { worstStepLateUs: worstLateUs } = await link.diagnostics();
  // On a chip, even a step on time shows the interrupt's few microseconds.
  if (worstLateUs === 0) return skipped("no motor has taken a timed step since the start");
  const detail = `steps on the real pins were at worst ${worstLateUs} µs late (limit ${MAX_MOTOR_LATE_US})`;
  return judged(worstLateUs <= MAX_MOTOR_LATE_US, detail, { worstLateUs });
}
