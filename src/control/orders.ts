import { pose, setPose } from "../mount/mount.js";
import type { Mode } from "./status.js";

/** Every way to tell the mount what to do. Angles are in degrees. */
export type Order =
  | { readonly kind: "stow" | "home" | "stop" | "resume" | "self-test" }
  /** No target means the schedule. */
  | { readonly kind: "track"; readonly target?: string }
  /** A "jog" adds to the track, or off the track to the pose. A "probe" is the sun sensor's offset. */
  | {
      readonly kind: "move" | "jog" | "probe";
      readonly axis1Deg: number;
      readonly axis2Deg: number;
    }
  /** Stops the mount and turns one axis a little, homed or not. `axis` counts from 1. */
  | { readonly kind: "test-move"; readonly axis: number; readonly direction: number };

/** Whoever is at the console is taken to see the machine. Whoever is on a link is not. */
export type Origin = "console" | "link" | "sensor";

/** What the owner has asked for. */
export class Orders {
  mode: Mode = "track";
  /** Holds the mount still until the next order. */
  isStopped = false;
  /** A target chosen over the schedule. */
  targetName: string | undefined;
  /** In manual mode, the pose to hold; in track mode, the jogs added to the track. Radians. */
  readonly pose = pose();

  get isJogged(): boolean {
    return this.mode === "track" && (this.pose.axis1 !== 0 || this.pose.axis2 !== 0);
  }

  give(mode: Mode, axis1 = 0, axis2 = 0): void {
    this.mode = mode;
    this.isStopped = false;
    setPose(this.pose, axis1, axis2);
  }
}
