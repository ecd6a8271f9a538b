import { Refusal } from "../../src/control/refusal.js";
import { STOP_ASKED } from "../../src/control/status.js";
import { jogsIn } from "../rig/jogs.js";
import type { ConsoleLink } from "../rig/console-link.js";
import { isSettled, type RigStatus } from "../rig/session.js";

const POLL_MS = 500;
/** For the RTC to be read after a start. */
const CLOCK_MS = 4000;
/** Long enough for homing and a slew from end to end. */
const SETTLE_MS = 900_000;

/** What the board held in RAM, or may have, at `hostMs` by `performance.now`. */
export interface Orders {
  readonly status: RigStatus & { readonly timeSource: string };
  readonly jogs: readonly number[] | undefined;
  readonly hostMs: number;
}

/** Storing any setting clears the jogs, so those of an `earlier` reading carry over. */
export async function readOrders(link: ConsoleLink, earlier?: Orders): Promise<Orders> {
  const status = (await link.request("status")) as unknown as Orders["status"];
  const jogs = jogsIn(status) ?? (status.mode === "track" ? earlier?.jogs : undefined);
  return { status, jogs, hostMs: performance.now() };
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

/** Whether something outranks the pose or the jogs, so that they could not be given again. */
export function isOverruled({ status }: Orders): boolean {
  return !["manual", "tracking", "slewing"].includes(status.state);
}

/** The command that brings back a pose or jogs, which no restart keeps. */
function moveFor({ status, jogs }: Orders): string | undefined {
  const angles = (degrees: readonly number[]): string =>
    degrees.map((each) => each.toFixed(6)).join(" ");
  if (status.mode === "manual") return `move ${angles([status.axis1Deg, status.axis2Deg])}`;
  return jogs && `jog ${angles(jogs)}`;
}

/**
 * Gives again the orders that a restart or a changed setting has dropped. Returns what it could
 * not. It never moves a mount that was held: by `stop`, the emergency stop, wind or a fault.
 */
export async function restoreOrders(
  link: ConsoleLink,
  orders: Orders,
  hasRestarted: boolean,
  say: (message: string) => void,
): Promise<string[]> {
  const before = orders.status;
  const { status: now } = await readOrders(link);
  const isRunning = ({ state }: RigStatus): boolean =>
    state !== "unconfigured" && state !== "fault";
  // Flash keeps these, but its writes are rationed.
  if (hasRestarted && isRunning(before) && isRunning(now)) {
    const isModeLost = before.mode !== "manual" && before.mode !== now.mode;
    if (before.reason === STOP_ASKED) {
      if (now.reason !== STOP_ASKED) await link.request("stop");
    } else if (isModeLost && now.state !== "stopped") await link.request(before.mode);
  }
  if (hasRestarted) await restoreTime(link, orders);

  const move = moveFor(orders);
  const isManual = before.mode === "manual";
  if (move === undefined || (isManual ? !hasRestarted : jogsIn(now))) return [];
  const lost = [isManual ? "the pose that was set by hand" : `the jogs ("${move}")`];
  if (isOverruled(orders)) return lost;
  say(`Waiting for the mount, to send "${move}" again.`);
  const { state } = await awaitStatus(link, isSettled);
  // Off the track, a jog would be a move by hand.
  if (isManual ? state === "stopped" : state !== "tracking") return lost;
  try {
    await link.request(move);
    return [];
  } catch (error) {
    if (error instanceof Refusal) return lost;
    throw error;
  }
}
