import type { Journal } from "../../../src/control/journal.js";
import { Firmware, type Build } from "../../../src/firmware.js";
import type { LinkContext, LinkFactory } from "../../../src/link/link.js";
import type { NetworkAdapter } from "../../ports.js";
import type { Board } from "../board.js";
import type { Io } from "../io.js";
import { openPorts } from "../start.js";
import { Guard } from "./guard.js";
import { LendableUart } from "./lendable-uart.js";

export interface LinkedBuild extends Build {
  /** Only in an image with network links. */
  readonly openNetwork?: (guard: Guard) => NetworkAdapter;
}

/** `startFirmware` for an image with links, which get the network, a UART to take, and a guard. */
export function startLinked(io: Io, board: Board, build: LinkedBuild, journal: Journal): Firmware {
  const opened = openPorts(io, board);
  const uarts = {
    console: opened.console && new LendableUart(opened.console),
    gps: opened.gps && new LendableUart(opened.gps),
  };
  const startAll: LinkFactory = (context) => {
    const guard = new Guard(context.ports.timers, context.journal);
    const network = build.openNetwork?.(guard);
    const ports: LinkContext["ports"] = {
      ...context.ports,
      timers: guard,
      network,
      adapter: network,
      takeUart: (owner, baud) => uarts[owner]?.lend(baud, guard),
    };
    for (const factory of build.links ?? []) guard.start(factory, { ...context, ports });
    return guard;
  };
  return new Firmware({ ...opened, ...uarts }, { ...build, links: [startAll] }, journal);
}
