import { offsetText } from "../rig/status-notes.js";
import type { Outcome } from "./field-client.js";
import { pathOf, type Tracker } from "./roster.js";

/** Text from the broker must not steer the terminal. */
function tame(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, "\ufffd");
}

function columns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, at) =>
    rows.reduce((most, row) => Math.max(most, row[at].length), 0),
  );
  return rows.map((row) =>
    tame(row.map((cell, at) => cell.padEnd(widths[at])).join("  ")).trimEnd(),
  );
}

function lastWord(tracker: Tracker): string {
  const word = tracker.fault === null ? (tracker.reason ?? "") : `FAULT: ${tracker.fault}`;
  const offset = offsetText(tracker);
  return offset === undefined ? word : `${word} (${offset})`;
}

export function listLines(trackers: readonly Tracker[]): string[] {
  const rows = trackers.map((tracker) => [
    pathOf(tracker),
    tracker.online ? (tracker.state ?? "unknown") : "offline",
    tracker.axis1Deg?.toFixed(2) ?? "",
    tracker.axis2Deg?.toFixed(2) ?? "",
    tracker.target ?? "",
    lastWord(tracker),
  ]);
  const online = trackers.filter((tracker) => tracker.online).length;
  const faulty = trackers.filter((tracker) => tracker.fault !== null).length;
  return [
    ...columns([["Tracker", "State", "Axis 1 (°)", "Axis 2 (°)", "Target", "Last word"], ...rows]),
    `${online} of ${trackers.length} online, ${faulty} with a fault.`,
  ];
}

export function outcomeLines({ confirmed, refused, silent, elapsedMs }: Outcome): string[] {
  const total = confirmed.length + refused.length + silent.length;
  const counts = new Map<string, number>();
  for (const { state, reason } of confirmed) {
    const doing = `${state}: ${reason}`;
    counts.set(doing, (counts.get(doing) ?? 0) + 1);
  }
  return [
    `${confirmed.length} of ${total} confirmed${elapsedMs === null ? "" : `, in ${elapsedMs} ms`}.`,
    ...[...counts].map(([doing, count]) => `  ${count} ${doing}`),
    ...refused.map((each) => `Refused by ${pathOf(each)}: ${each.error}`),
    ...silent.map((each) => `No answer from ${pathOf(each)}${each.online ? "" : " (offline)"}`),
  ].map(tame);
}
