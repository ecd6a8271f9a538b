import type { VirtualBoard } from "../board/virtual-board.js";
import type { SiteLan } from "../net/site-lan.js";
import type { PlantAxis } from "../plant/plant-axis.js";
import type { PlantSwitch } from "../plant/switch.js";
import { BREEZE_MPS, type Wind } from "../plant/wind.js";
import type { Processor } from "../processor.js";
import type { EventKind, FaultEvent } from "./events.js";
import { gusts } from "./gusts.js";

/** ESP-IDF's `ESP_RST_BROWNOUT`. */
const BROWN_OUT = 9;
/** A weak supply carries a moving motor for this long. */
const SAG_MS = 20;

/** What events act on. */
export interface Hardware {
  readonly board: VirtualBoard;
  readonly processor: Processor;
  readonly axes: readonly PlantAxis[];
  readonly wind: Wind;
  readonly stopSwitch: PlantSwitch | undefined;
  readonly lan: SiteLan | undefined;
}

/** Applies events and ends them on time. Where two of a kind overlap, the later one holds. */
export class Faults {
  /** How many events have begun. Each blink and each brown-out counts as one. */
  count = 0;
  /** Called when an event begins, and when it ends. */
  onEvent: ((kind: EventKind, isOver: boolean) => void) | undefined;
  /** Called after an event has changed the plant or the board. */
  onChange: (() => void) | undefined;
  readonly #hardware: Hardware;
  #active: FaultEvent[] = [];
  readonly #changedMs = new Map<EventKind, number>();
  /** The speed that each `gusts` event has now. */
  readonly #gustMps = new WeakMap<FaultEvent, number>();
  #isSagging = false;

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  /** The lasting events that have begun and not ended, oldest first. A blink is a `power-cut`. */
  get active(): readonly FaultEvent[] {
    return this.#active;
  }

  /** The latest moment at which an event of these kinds was under way; −Infinity for never. */
  lastMs(...kinds: EventKind[]): number {
    if (this.#active.some(({ kind }) => kinds.includes(kind))) {
      return this.#hardware.board.time.nowMs;
    }
    return Math.max(...kinds.map((kind) => this.#changedMs.get(kind) ?? -Infinity));
  }

  inject(event: FaultEvent): void {
    const { board, processor, lan } = this.#hardware;
    if (event.tornPart === undefined) this.#note(event);
    if (event.kind === "crash") processor.crash();
    else if (event.kind === "hang") processor.hang();
    else if (event.kind === "console") board.console.type(event.line ?? "");
    else if (event.kind === "mqtt") lan?.publish(event.line ?? "");
    else if (event.kind === "modbus") lan?.write(event.register ?? 0, event.values ?? []);
    else if (event.kind === "rtc-jump") board.rtc.offsetMs += 1000 * (event.offsetS ?? 0);
    else if (event.kind === "rtc-battery") board.rtc.killBattery();
    else if (event.tornPart === undefined) this.#begin({ ...event });
    else {
      const cut = (): void => this.inject({ ...event, tornPart: undefined });
      board.flash.tear = { part: event.tornPart, cut };
    }
    this.onChange?.();
  }

  #note({ kind }: FaultEvent): void {
    this.count++;
    this.#changedMs.set(kind, this.#hardware.board.time.nowMs);
    this.onEvent?.(kind, false);
  }

  #begin(event: FaultEvent): void {
    this.#active.push(event);
    if (event.kind === "gusts") this.#gust(event);
    this.#apply(event);
    if (event.forS !== undefined) this.#after(event.forS, () => this.#end(event));
    if (event.kind === "power-blinks") this.#blink(event, event.count ?? 1);
    if (event.kind === "brown-outs" && event.everyS) this.#brownOutEvery(event, event.everyS);
  }

  #end(event: FaultEvent): void {
    this.#active = this.#active.filter((other) => other !== event);
    this.onEvent?.(event.kind, true);
    this.#apply(event);
  }

  #after(seconds: number, work: () => void): void {
    this.#hardware.board.time.inWorld(work, 1000 * seconds);
  }

  /** The second at which the gusts begin is their seed. */
  #gust(event: FaultEvent): void {
    const { mps = 0, lullMps = 0, everyS = 1 } = event;
    const spells = gusts(Math.floor(this.#hardware.board.time.nowMs / 1000), mps, lullMps, everyS);
    const next = (): void => {
      if (!this.#active.includes(event)) return;
      const spell = spells.next().value;
      this.#gustMps.set(event, spell.mps);
      this.#apply(event);
      this.#after(spell.forS, next);
    };
    next();
  }

  #blink(event: FaultEvent, left: number): void {
    const { everyS = 0, offS = 0 } = event;
    this.inject({ kind: "power-cut", forS: offS });
    if (left > 1) this.#after(everyS, () => this.#blink(event, left - 1));
    else this.#after(offS, () => this.#end(event));
  }

  #brownOutEvery(event: FaultEvent, everyS: number): void {
    if (!this.#active.includes(event)) return;
    if (this.#latest(event) === event) this.#brownOut();
    this.#after(everyS, () => this.#brownOutEvery(event, everyS));
  }

  /** A motor has stepped on a supply that cannot carry it. */
  #sag(): void {
    if (this.#isSagging) return;
    this.#isSagging = true;
    this.#after(SAG_MS / 1000, () => {
      this.#isSagging = false;
      this.#brownOut();
    });
  }

  #brownOut(): void {
    this.count++;
    this.#changedMs.set("brown-outs", this.#hardware.board.time.nowMs);
    this.#hardware.processor.resetWith(BROWN_OUT);
  }

  /** The latest active event of these kinds on the part that `event` names. */
  #latest(event: FaultEvent, kinds: readonly EventKind[] = [event.kind]): FaultEvent | undefined {
    const isSamePart = (other: FaultEvent): boolean =>
      other.axis === event.axis && (other.switch === "end") === (event.switch === "end");
    return this.#active.filter((other) => kinds.includes(other.kind) && isSamePart(other)).pop();
  }

  /** Brings the part that `event` acts on into line with the active events. */
  #apply(event: FaultEvent): void {
    const { board, processor, axes, wind, stopSwitch, lan } = this.#hardware;
    const latest = this.#latest(event);
    const isOn = latest !== undefined;
    this.#changedMs.set(event.kind, board.time.nowMs);
    const axis = axes[(event.axis ?? 1) - 1];
    switch (event.kind) {
      case "wind":
      case "gusts": {
        const blowing = this.#latest(event, ["wind", "gusts"]);
        wind.mps = (blowing && this.#gustMps.get(blowing)) ?? blowing?.mps ?? BREEZE_MPS;
        break;
      }
      case "dead-anemometer":
        wind.sensorFault = isOn ? (latest.cause ?? "seized") : "none";
        break;
      case "power-cut":
        if (isOn) processor.powerOff();
        else processor.powerOn();
        break;
      case "brown-outs": {
        const isWeak = isOn && latest.everyS === undefined;
        for (const each of axes) each.onLoad = isWeak ? () => this.#sag() : undefined;
        break;
      }
      case "ice": {
        const ice = this.#active.filter(({ kind }) => kind === "ice");
        axes.forEach((each, i) => (each.isIced = ice.some(({ axis = i + 1 }) => axis === i + 1)));
        break;
      }
      case "stop":
        stopSwitch?.press(isOn);
        break;
      case "jam":
        axis.jammedSteps = isOn ? (latest.steps ?? Infinity) : 0;
        break;
      case "stuck-switch":
      case "dead-switch": {
        const kind = this.#latest(event, ["stuck-switch", "dead-switch"])?.kind;
        const contact = event.switch === "end" ? axis.endSwitch : axis.homeSwitch;
        if (contact) contact.fault = !kind ? "none" : kind === "stuck-switch" ? "stuck" : "dead";
        break;
      }
      case "rtc-drift":
        board.rtc.driftPpm = latest?.ppm ?? 0;
        break;
      case "rtc-failure":
        board.rtc.busFault = isOn ? "throws" : "none";
        break;
      case "gps-loss":
        board.gps.noFix = isOn;
        break;
      case "gps-offset":
        board.gps.timeOffsetMs = 1000 * (latest?.offsetS ?? 0);
        break;
      case "gps-garbage":
        board.gps.garbage = isOn;
        break;
      case "network-loss":
        if (lan) lan.isUp = !isOn;
        break;
    }
    this.onChange?.();
  }
}
