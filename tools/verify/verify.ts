import { Refusal } from "../../src/control/refusal.js";
import { InputError } from "../cli/input-error.js";
import type { ConsoleLink } from "../rig/console-link.js";
import { LinkLost } from "../rig/link.js";
import { isPassing, isSettled } from "../rig/session.js";
import { adviceFor, offsetText } from "../rig/status-notes.js";
import type { Diagnostics } from "./diagnostics.js";
import { CheckFailed, judged, skipped, type Finding } from "./finding.js";
import { checkLongLines } from "./long-lines.js";
import { checkHeaps, checkStacks } from "./margins.js";
import { MARKER_KEY } from "./marker.js";
import { checkMixedCommands } from "./mixed-commands.js";
import { awaitStatus, readOrders, restoreOrders, type Orders } from "./orders.js";
import { withoutPrivateText, type Report } from "./report.js";
import { checkMotorSteps, checkSteps, checkStepsUnderLoad } from "./steps.js";
import { checkStorage } from "./storage.js";
import { changesBetween, readStoredData, removeMarker, type StoredData } from "./stored-data.js";
import { Interrupted, TestLink } from "./test-link.js";

const RESTORE_TRIES = 3;
/** For a restarted board to make up its mind. */
const START_MS = 10_000;

export interface VerifyOptions {
  readonly commands: number;
  /** Calls the checks off. The board is still put back as it was. */
  readonly signal: AbortSignal;
  say(message: string): void;
  onProgress(part: number): void;
}

type Check = readonly [name: string, run: (link: TestLink) => Promise<Finding>];

const isBoardsFault = (error: unknown): error is Error =>
  error instanceof CheckFailed || error instanceof Refusal || error instanceof LinkLost;

/** The margins come after all that could strain them, and before the restart clears their peaks. */
function checksFor({ commands, onProgress }: VerifyOptions): Check[] {
  return [
    ["long lines", checkLongLines],
    ["mixed commands", (link): Promise<Finding> => checkMixedCommands(link, commands, onProgress)],
    ["steps", checkSteps],
    ["steps under load", checkStepsUnderLoad],
    ["motors' steps", checkMotorSteps],
    ["heaps", checkHeaps],
    ["stacks", checkStacks],
    ["storage", checkStorage],
  ];
}

async function greet(link: TestLink): Promise<Diagnostics> {
  try {
    return await link.diagnostics();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof CheckFailed)) throw error;
    const cause = /is not a command/.test(error.message)
      ? 'is too old for this test: it has no "diagnostics" command'
      : `does not match this tool: ${error.message}`;
    throw new InputError(
      `the board's firmware ${cause}. Flash this release with "sunward flash". Nothing was changed.`,
    );
  }
}

/** Runs a check, and looks whether the board came through it. If not, `isFatal` is set. */
async function attempt(link: TestLink, [, run]: Check): Promise<Finding & { isFatal?: true }> {
  const finding = await run(link).catch((error: unknown) => {
    if (isBoardsFault(error)) return judged(false, error.message);
    throw error;
  });
  const fatal = (what: string): Finding & { isFatal: true } => {
    const parts = [what, finding.verdict === "fail" && finding.detail, link.crash];
    return { ...judged(false, parts.filter(Boolean).join("; ")), isFatal: true };
  };
  try {
    const { resetReason } = await link.diagnostics();
    const isReset = link.starts > (run === checkStorage ? 1 : 0);
    return isReset ? fatal(`the board reset (${resetReason})`) : finding;
  } catch (error) {
    if (!isBoardsFault(error)) throw error;
    return fatal(error instanceof LinkLost ? "the board stopped answering" : error.message);
  }
}

/** The owner may give orders over a link meanwhile, and only the latest are to come back. */
async function latestOrders(link: TestLink, earlier: Orders): Promise<Orders> {
  try {
    const orders = await readOrders(link.console);
    await link.diagnostics();
    return link.starts === 0 ? orders : earlier;
  } catch (error) {
    if (isBoardsFault(error)) return earlier;
    throw error;
  }
}

async function sayWhatIsAwaited(link: ConsoleLink, say: VerifyOptions["say"]): Promise<void> {
  const status = await awaitStatus(
    link,
    (now) => now.state !== "booting" && !isPassing(now),
    START_MS,
  );
  const advice = adviceFor(status);
  if (advice !== undefined) say(`The mount waits: ${status.reason}. ${advice}`);
}

async function restore(
  link: TestLink,
  data: StoredData,
  orders: Orders,
  say: VerifyOptions["say"],
): Promise<Finding> {
  for (let tries = 1; ; tries++) {
    try {
      await link.diagnostics();
      // Flash that takes no write must not keep the orders from coming back.
      await removeMarker(link.console, data).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
      });
      const hasOrders = link.starts === 0 || (await restoreOrders(link.console, orders, say));
      await sayWhatIsAwaited(link.console, say);
      const changes = changesBetween(data, await readStoredData(link.console));
      if (!hasOrders) changes.push("the pose that was set by hand");
      if (changes.length > 0) return judged(false, `not as it was: ${changes.join(", ")}`);
      return judged(
        true,
        "settings, calibration, shots and orders are as they were, less any jogs",
      );
    } catch (error) {
      if (!isBoardsFault(error)) throw error;
      if (tries < RESTORE_TRIES) continue;
      const cause = error instanceof LinkLost ? "the board does not answer" : error.message;
      const advice = `Check its status. "unset ${MARKER_KEY}" or the next run removes the harmless test setting`;
      return judged(false, `${cause.replace(/\.$/, "")}. ${advice}`);
    }
  }
}

/** Rejects with InputError if it cannot begin, and has then changed nothing. */
export async function verify(console: ConsoleLink, options: VerifyOptions): Promise<Report> {
  const { signal, say } = options;
  const link = new TestLink(console, signal);
  const { built, resetReason } = await greet(link);
  // The status shows where a move by hand was going only once it has ended.
  const { state } = await awaitStatus(
    console,
    (status) => status.state !== "manual" || isSettled(status) || signal.aborted,
  );
  const data = await readStoredData(console).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    throw new InputError(`the board's settings cannot be read: ${error.message}`);
  });
  let orders = await readOrders(console);
  const offset = offsetText(orders.status);
  if (offset !== undefined) say(`Jogs keep the mount ${offset}. The test clears them.`);
  const findings = new Map(checksFor(options).map(([name]) => [name, skipped("not run")]));
  try {
    for (const check of checksFor(options)) {
      if (signal.aborted) break;
      say(`Checking ${check[0]}.`);
      orders = await latestOrders(link, orders);
      const { isFatal, ...finding } = await attempt(link, check);
      findings.set(check[0], finding);
      // More resets in a row would make a working machine hold still.
      if (isFatal) break;
    }
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  } finally {
    say("Putting the board back as it was.");
    findings.set("left as found", await restore(link, data, orders, say));
  }
  const checks = [...findings].map(([name, finding]) => ({
    name,
    ...finding,
    detail: withoutPrivateText(finding.detail, data.settings),
  }));
  const hasFailed = checks.some(({ verdict }) => verdict === "fail");
  const result = hasFailed ? "fail" : signal.aborted ? "interrupted" : "pass";
  return { result, firmware: { built, resetReason, state }, checks };
}
