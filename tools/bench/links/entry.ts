/** What the links benchmark runs on RV32. */
import { startLinked } from "../../../hal/drivers/net/start-linked.js";
import type { NetworkAdapter } from "../../../hal/ports.js";
import { defaultWiring } from "../../../sim/board/wiring.js";
import { Lan, type LanHost } from "../../../sim/net/lan.js";
import { LanSocket } from "../../../sim/net/lan-socket.js";
import { startModbus } from "../../../src/link/modbus/modbus-link.js";
import { startMqtt } from "../../../src/link/mqtt/mqtt-link.js";
import { startNtp } from "../../../src/link/net/ntp-link.js";
import { startWifi } from "../../../src/link/net/wifi-link.js";
import { host } from "../../xs/rv32/host.js";
import type { Configuration } from "../firmware/configurations.js";
import { type HeapUse, liveHeap, Rig } from "../firmware/rig.js";
import { Peers } from "./peers.js";

const START_MS = Date.UTC(2027, 5, 21, 10);
const HOMING_S = 150;
const QUIET_S = 60;
const FLOOD_S = 6;
const FACTORIES = [startWifi, startNtp, startMqtt, startModbus];

const JOURNAL = {
  note(): void {},
  fault(message: string): void {
    if (/^(Crashed|unconfigured|A link|MQTT)/.test(message)) throw new Error(message);
  },
};

export interface LinkCosts {
  readonly heap: HeapUse;
  /** Over a flood of every link. */
  readonly growth: HeapUse;
  /** The mean of a second with no request, the mount held still. */
  readonly quietInstructions: number;
  /** The deepest that any callback of the flood went. */
  readonly stackSlots: number;
}

interface Opened {
  onReadable: unknown;
  readonly state?: string;
}

/** A tracker with its links, and their peers. */
class Site {
  readonly rig: Rig;
  readonly peers: Peers;
  /** Through these sockets and listeners the simulator would keep the firmware alive. */
  #opened: Opened[] = [];
  #words = 0;

  constructor(configuration: Configuration) {
    const { config, motors } = configuration;
    const rig = (this.rig = new Rig(configuration, START_MS));
    // RTU takes this UART, and would hear the receiver.
    rig.machine.board.wired.gps = { receive(): void {} };
    const lan = new Lan(rig.machine.board.time);
    const network = this.#watched(lan.host("tracker"));
    const build = { config, dateMs: START_MS, links: FACTORIES, openNetwork: () => network };
    this.peers = new Peers(lan);
    rig.firmware = startLinked(rig.meter.io, defaultWiring(motors), build, JOURNAL);
    rig.wait(2);
    this.peers.connectMasters();
  }

  /** Good and bad requests on every link, the bad ones in words that XS has never met. */
  flood(seconds: number): void {
    const { console } = this.rig.machine.board;
    for (let tenths = 0; tenths < 10 * seconds; tenths++) {
      const word = `word${this.#words++}`;
      const order = ["track", "stow", "move 200 70", word][tenths % 4];
      this.peers.order(`{"id":1,"m${word}":[],"command":"${order}"}`);
      if (tenths % 5 === 0) this.peers.readRegisters();
      console.type(`c${word}\nset {"s${word}":1}\n{"id":{"i${word}":1},"command":"time"}`);
      // More lines than may wait.
      if (tenths === 5) console.type("help stow\n\n\n\n".repeat(80));
      this.rig.wait(0.1);
    }
  }

  /** Leaves the firmware in the same state each time. */
  settle(): void {
    this.rig.wait(5);
    this.rig.machine.board.console.type("track");
    this.rig.wait(40);
  }

  weigh(): HeapUse {
    for (const each of this.#opened) each.onReadable = undefined;
    return this.rig.weigh();
  }

  #keep<Kept extends Opened | undefined>(opened: Kept): Kept {
    for (const each of this.#opened) if (each.state === "closed") each.onReadable = undefined;
    this.#opened = this.#opened.filter(({ state }) => state !== "closed");
    if (opened) this.#opened.push(opened);
    return opened;
  }

  #watched(tracker: LanHost): NetworkAdapter {
    for (const name of ["connect", "exchange"] as const) {
      const dial = tracker[name].bind(tracker);
      tracker[name] = host.uncounted((to, port) => this.#keep(dial(to, port)));
    }
    const listen = tracker.listen.bind(tracker);
    tracker.listen = (port) => {
      const listener = this.#keep(listen(port));
      const accept = listener.accept.bind(listener);
      listener.accept = host.uncounted(() => this.#keep(accept()));
      return listener;
    };
    return tracker;
  }
}

export function costs(configuration: Configuration): LinkCosts {
  // On the chip, the work of these is done in C.
  const socket = LanSocket.prototype;
  socket.read = host.uncounted(socket.read);
  socket.write = host.uncounted(socket.write);
  const site = new Site(configuration);
  const { rig, peers } = site;
  const { meter } = rig;
  const plainRun = meter.run;
  rig.wait(HOMING_S);

  let stackSlots = 0;
  meter.run = (_, callback) => {
    stackSlots = Math.max(stackSlots, host.peakStackSlots(callback));
  };
  site.flood(1);
  meter.run = plainRun;
  site.settle();
  const warm = liveHeap();
  site.flood(FLOOD_S);
  site.settle();
  const after = liveHeap();
  const growth = {
    slots: after.slots - warm.slots,
    chunkBytes: after.chunkBytes - warm.chunkBytes,
  };

  rig.machine.board.console.type("stop");
  // Until the stop, and the fault about the NTP server, have been written to flash.
  rig.wait(120);
  let instructions = 0;
  meter.run = (_, callback) => void (instructions += host.countInstructions(callback));
  rig.wait(QUIET_S);
  meter.run = plainRun;

  const isServed = peers.mqttPackets > 5 * FLOOD_S && peers.modbusReplies > FLOOD_S;
  if ("links" in configuration.config && !isServed) throw new Error("A link serves nobody.");
  // Outside flash, XS ties each private method to the newest instance. Give them another.
  new Site(configuration).flood(0.1);
  return { heap: site.weigh(), growth, quietInstructions: instructions / QUIET_S, stackSlots };
}
