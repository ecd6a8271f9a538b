import type { RigStatus } from "./session.js";

/** The offset that jogs have added to the track, in degrees. Older firmware does not tell. */
export function jogsIn(status: RigStatus): [number, number] | undefined {
  const { jog1Deg = 0, jog2Deg = 0 } = status as { jog1Deg?: number; jog2Deg?: number };
  return jog1Deg === 0 && jog2Deg === 0 ? undefined : [jog1Deg, jog2Deg];
}
