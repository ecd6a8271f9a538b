import type { StatusView, Topics } from "../../sim/page/protocol.js";
import { InputError } from "../cli/input-error.js";
import type { Terminal } from "../cli/terminal.js";
import type { RigSession, RigStatus } from "../rig/session.js";
import { notesOn } from "../rig/status-notes.js";
import { servePage, type Handlers, type PageServer } from "./page-server.js";
import { RigDesk } from "./rig-desk.js";
import { commandIn, readAddress, serveUntilStopped, type ServeFlags } from "./serving.js";

const POLL_MS = 500;
/** Shots are fetched this seldom: a sun sensor may take some, a few times a day. */
const POLLS_PER_FETCH = 20;

function viewOf(session: RigSession, status: RigStatus): StatusView {
  const timeMs = status.time === null ? null : Date.parse(status.time);
  const isJogged = session.isJogged(status);
  return { timeSource: null, ...status, timeMs, warnings: notesOn(status), isJogged };
}

function handlersFor(desk: RigDesk): Handlers {
  const { session } = desk;
  return {
    command(body) {
      const line = commandIn(body);
      return line === "stop" ? session.stop() : session.command(line);
    },
    jog: (body) => desk.jog(body),
    "clear-jogs": () => desk.clearJogs(),
    shot: () => session.record(),
    "clear-shots": () => session.clearShots(),
    fit: () => desk.fit(),
    apply: () => desk.apply(),
  };
}

/** The page for a real device. `flags.port` is the page's. The session is left open. */
export async function startRigServer(session: RigSession, flags: ServeFlags): Promise<PageServer> {
  const address = readAddress(flags, "--http-port");
  const { site, mount, aim } = await session.settings();
  const desk = new RigDesk(session);
  let status = viewOf(session, await session.status());
  const topics = (): Partial<Topics> => ({
    machine: { site, mount, aim, isSimulated: false },
    status,
    rig: desk.view,
  });
  const server = await servePage({ handlers: handlersFor(desk), topics }, address);
  let isOpen = true;

  async function poll(count: number): Promise<void> {
    if (!isOpen) return;
    try {
      const fresh = await session.status();
      status = viewOf(session, fresh);
      const isAtRest = !fresh.moving;
      if (count % POLLS_PER_FETCH === 0 && isAtRest) await session.fetchShots();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const lost = { state: "no reply", reason: error.message } as const;
      status = { ...status, ...lost, timeTrusted: false, positionTrusted: false };
    }
    setTimeout(() => void poll(count + 1), POLL_MS).unref();
  }

  void poll(0);
  return {
    urls: server.urls,
    close(): Promise<void> {
      isOpen = false;
      return server.close();
    },
  };
}

/** `sunward rig --serve` */
export async function serveRig(
  session: RigSession,
  flags: ServeFlags,
  terminal: Terminal,
): Promise<void> {
  await serveUntilStopped(await startRigServer(session, flags), flags, terminal);
}
