import { isRecord } from "../../src/settings/read-field.js";
import { printable } from "../rig/link.js";
import type { Finding } from "./finding.js";

const HIDDEN = "(hidden)";
const MAX_DETAIL_LENGTH = 400;
/** Shorter text would be found inside ordinary words. */
const MIN_PRIVATE_LENGTH = 4;

export interface Report {
  readonly result: "pass" | "fail" | "interrupted";
  /** As it was found. */
  readonly firmware: {
    readonly built: string;
    readonly resetReason: string;
    readonly state: string;
  };
  readonly checks: readonly (Finding & { readonly name: string })[];
}

/** The computer's side of a report. It leaves out the port's name, which may be a host's. */
export interface Run {
  readonly version: string;
  readonly node: string;
  readonly platform: string;
  readonly connection: "serial" | "tcp";
  readonly tookS: number;
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return value.length < MIN_PRIVATE_LENGTH ? [] : [value];
  return isRecord(value) || Array.isArray(value) ? Object.values(value).flatMap(textsIn) : [];
}

/**
 * A refusal or a crash may quote a setting. The firmware shows no password, so what is left to hide
 * is the names under `links`, and any number with enough decimals to be a place.
 */
export function withoutPrivateText(text: string, settings: Record<string, unknown>): string {
  return textsIn(settings.links)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, name) => rest.replaceAll(name, HIDDEN), text)
    .replace(/-?\d+\.\d+(?![\d.]* µs)/g, HIDDEN)
    .slice(0, MAX_DETAIL_LENGTH);
}

export function reportLines({ result, firmware, checks }: Report, run: Run): string[] {
  const count = (verdict: Finding["verdict"]): number =>
    checks.filter((check) => check.verdict === verdict).length;
  const width = Math.max(...checks.map(({ name }) => name.length));
  return [
    `sunward verify ${run.version}, Node ${run.node} on ${run.platform}, over ${run.connection}, ${run.tookS} s`,
    `Firmware built ${firmware.built}, last reset ${firmware.resetReason}, state ${firmware.state}`,
    "",
    ...checks.map(
      ({ verdict, name, detail }) =>
        `${verdict === "fail" ? "FAIL" : verdict}  ${name.padEnd(width)}  ${detail}`,
    ),
    "",
    `${result.toUpperCase()}: ${count("pass")} passed, ${count("fail")} failed, ${count("skip")} not checked.`,
  ].map(printable);
}
