import type { Ports, Timers } from "../../hal/ports.js";
import type { Journal } from "../control/journal.js";
import type { Settings } from "../settings/schema.js";
import type { CommandTable } from "./commands.js";
import type { Device } from "./device.js";

export interface LinkContext {
  /** Keep only the part that the link needs: RAM is short. */
  readonly settings: Settings;
  readonly ports: Omit<Ports, "timers"> & { readonly timers: Timers };
  readonly device: Device;
  readonly commands: CommandTable;
  readonly journal: Journal;
}

/** An optional part of the firmware, in the image only if the config turns it on. */
export interface Link {
  /** Once a second. */
  tick(): void;
}

/** Called once, at boot. Returns undefined if the settings leave the link off. */
export type LinkFactory = (context: LinkContext) => Link | undefined;
