/** What the tools add to a status for people. Any key may be absent: the firmware may be older. */

interface Jogs {
  readonly jog1Deg?: number | null;
  readonly jog2Deg?: number | null;
}

interface Doing {
  readonly state: string;
  readonly reasonCode?: string;
  readonly timeTrusted: boolean;
}

/** As in "off its track by +0.5° on axis 1". Undefined if no jog shows. */
export function offsetText({ jog1Deg, jog2Deg }: Jogs): string | undefined {
  const parts = [jog1Deg, jog2Deg].flatMap((deg, i) => {
    const shown = Number(deg?.toFixed(4));
    return shown ? `${shown > 0 ? "+" : ""}${shown}° on axis ${i + 1}` : [];
  });
  return parts.length > 0 ? `off its track by ${parts.join(" and ")}` : undefined;
}

/** What to do about a mount that may otherwise wait for hours. */
export function adviceFor({ state, reasonCode, timeTrusted }: Doing): string | undefined {
  if (reasonCode === "homing-waits-for-dusk") {
    return 'To home now, cover the mirror or clear the ground, and send "home".';
  }
  if (state !== "waiting" || timeTrusted || reasonCode === "reading-rtc") return undefined;
  return 'It needs the time. Wait for GPS or NTP, or set it, as in "time 2027-06-21T14:30Z".';
}

/** The offset, the firmware's own warnings, and any advice. */
export function notesOn(
  status: Jogs & Doing & { timeWarning?: string | null; settingsWarning?: string | null },
): string[] {
  const offset = offsetText(status);
  const { timeWarning, settingsWarning } = status;
  return [offset && `Jogged ${offset}.`, timeWarning, settingsWarning, adviceFor(status)].filter(
    (note) => typeof note === "string",
  );
}
