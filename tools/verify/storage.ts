import { Refusal } from "../../src/control/refusal.js";
import type { RigStatus } from "../rig/session.js";
import { CheckFailed, judged, skipped, type Finding } from "./finding.js";
import { expectMarker, writeMarker } from "./marker.js";
import { isPoseOverruled, readOrders } from "./orders.js";
import type { TestLink } from "./test-link.js";

const IN_WIND = "no restart in a wind stow";

/** Why a working mount might stand still for hours after a restart, if it might. */
async function stallAfterRestart(link: TestLink, status: RigStatus): Promise<string | undefined> {
  if (!status.positionTrusted || status.state === "stowed") return undefined;
  const setting = async (key: string): Promise<unknown> => (await link.ask(`get ${key}`)).value;
  if ((await setting("safety.homeInSunlight")) === false) {
    return 'homing may wait for dusk. Send "stow" first';
  }
  const lacksTime = !status.timeTrusted && (await setting("aim.kind")) === "heliostat";
  return lacksTime ? 'the mirror would wait for the time. Set it first, with "time"' : undefined;
}

export async function checkStorage(link: TestLink): Promise<Finding> {
  const marker = await writeMarker(link);
  const { status } = await readOrders(link.console);
  // The firmware would allow it if a setting waits for a restart, and might then leave stow to home.
  if (status.windStow) return skipped(IN_WIND);
  if (isPoseOverruled(status)) {
    return skipped("no restart, which would lose the held mount's pose set by hand");
  }
  const stall = await stallAfterRestart(link, status);
  if (stall !== undefined) return skipped(`no restart, after which ${stall}`);
  const reply = await link.send("restart");
  if (reply instanceof Refusal) {
    // That refusal guards the machine, and is no fault of the board.
    if ((await readOrders(link.console)).status.windStow) return skipped(IN_WIND);
    throw new CheckFailed(`"restart" was refused: ${reply.message}`);
  }
  if (!(await link.awaitStart())) throw new CheckFailed("the board was not seen to start again");
  const reason = link.latest?.resetReason;
  if (reason !== "Software")
    throw new CheckFailed(`the restart's reason was ${reason}, not Software`);
  await expectMarker(link, marker, "a setting was lost in a restart");
  return judged(true, "a setting outlived a restart");
}
