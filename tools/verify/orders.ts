import { Refusal } from "../../src/control/refusal.js";
import type { ConsoleLink } from "../rig/console-link.js";
import { isSettled, type RigStatus } from "../rig/session.js";

const POLL_MS = 500;
/** For the RTC to be read after a start. */
const CLOCK_MS = 4000;
/** For a GPS receiver or a time server to answer. */
const FIX_MS = 120_000;
/** Long enough for homing and a slew from end to end. */
const SETTLE_MS = 900_000;

/** What the board held in RAM, or may have, at `hostMs` by `performance.now`. */
export interface Orders {
  readonly status: RigStatus & { readonly timeSource: string };
  readonly hostMs: number;
}

export async function readOrders(link: ConsoleLink): Promise<Orders> {
  const status = (await link.request("status")) as unknown as Orders["status"];
  return { status, hostMs: performance.now() };
}

export async function awaitStatus(
  link: ConsoleLink,
  isReady: (status: RigStatus) => boolean,
  forMs = SETTLE_MS,
): Promise<RigStatus> {
  for (let waitedMs = 0; ; waitedMs += POLL_MS) {
    const { status } = await readOrders(link);
    if (isReady(status) || waitedMs >= forMs) return status;
    await link.pause(POLL_MS);
  }
}

/** A time that was set by hand is lost with no RTC. GPS and NTP come back by themselves. */
async function restoreTime(link: ConsoleLink, { status, hostMs }: Orders): Promise<void> {
  if (status.time === null) return;
  const now = await awaitStatus(link, ({ time }) => time !== null, CLOCK_MS);
  if (now.time !== null || !["manual", "holdover"].includes(status.timeSource)) return;
  const unixMs = Date.parse(status.time) + performance.now() - hostMs;
  await link.request(`time ${new Date(unixMs).toISOString()}`);
}

/** The first release has no codes, and its words will not change. */
function isHeld({ reasonCode, reason }: RigStatus): boolean {
  return reasonCode ? reasonCode === "stop-ordered" : reason === "stop was asked for";
}

/** Flash keeps these, but its writes are rationed. */
async function restoreMode(link: ConsoleLink, before: RigStatus): Promise<void> {
  const { status: now } = await readOrders(link);
  if ([before, now].some(({ state }) => state === "unconfigured" || state === "fault")) return;
  if (isHeld(before)) {
    if (!isHeld(now)) await link.request("stop");
  } else if (before.mode !== "manual" && before.mode !== now.mode && now.state !== "stopped") {
    await link.request(before.mode);
  }
}

/** A pose set by hand, which `stop`, the emergency stop, wind or a fault now outranks. */
export function isPoseOverruled({ mode, state }: RigStatus): boolean {
  return mode === "manual" && state !== "manual";
}

/** Gives again what a restart has dropped. False if that leaves out a pose set by hand. */
export async function restoreOrders(
  link: ConsoleLink,
  orders: Orders,
  say: (message: string) => void,
): Promise<boolean> {
  const before = orders.status;
  await restoreMode(link, before);
  await restoreTime(link, orders);
  if (before.mode !== "manual") return true;
  if (isPoseOverruled(before)) return false;
  const move = `move ${before.axis1Deg.toFixed(6)} ${before.axis2Deg.toFixed(6)}`;
  say(`Waiting for the mount to home, to send "${move}" again.`);
  // Until it has the time, a mirror does not begin to home.
  if (before.timeTrusted) await awaitStatus(link, ({ timeTrusted }) => timeTrusted, FIX_MS);
  // A move would lift a stop that somebody has asked for meanwhile.
  if ((await awaitStatus(link, isSettled)).state === "stopped") return false;
  try {
    await link.request(move);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
