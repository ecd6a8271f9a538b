import { AIM } from "../../src/settings/aim.js";
import type { Field, Triple } from "../../src/settings/field.js";
import { MOUNT } from "../../src/settings/mount.js";
import { nearestWord } from "../../src/settings/nearest-word.js";
import { SAFETY } from "../../src/settings/safety.js";
import { SITE } from "../../src/settings/site.js";
import { fieldAt } from "../../src/store/setting-paths.js";
import { InputError } from "../cli/input-error.js";
import { notAPlaceError } from "../files/coordinate.js";
import { readPlace } from "../files/map-link.js";
import { parseNumber, rangeOf } from "../files/number.js";
import { plainText } from "../files/plain-text.js";
import { quote } from "../files/quote.js";

// Each parser takes what was typed, and the label that begins any error.

function choicesOf(field: Field<unknown>): readonly string[] {
  return field.type === "choice" ? field.choices : [];
}

export const MOUNT_KINDS = choicesOf(fieldAt(MOUNT, "kind"));
export const AIM_KINDS = choicesOf(fieldAt(AIM, "kind"));
export const STOP_SWITCHES = choicesOf(fieldAt(SAFETY, "stopSwitch"));
const ZONES = fieldAt(AIM, "keepOut");
export const MAX_ZONES = ZONES.type === "list" ? ZONES.maxItems : 0;

export function parseSite(text: string, label: string): readonly [number, number] {
  const pair = readPlace(text, label);
  if (pair) return pair;
  throw notAPlaceError(
    text,
    label,
    `Write them like 37.1, -2.36 or 37°06'N 2°21'36"W, or paste a map link that holds them.`,
  );
}

export function parseHeight(text: string, label: string): number {
  return parseNumber(text.replace(/ ?m$/, ""), label, rangeOf(SITE, "heightM"));
}

export function parseChoice(choices: readonly string[]): (text: string, label: string) => string {
  return (text, label) => {
    const word = text.trim().toLowerCase();
    if (choices.includes(word)) return word;
    const nearest = nearestWord(word, choices);
    // The nearest may be far: it would offer "none" for a stop switch that is "closed".
    const guess = nearest.startsWith(word.slice(0, 3)) ? ` Did you mean "${nearest}"?` : "";
    throw new InputError(`${label}: ${quote(text)} is not one of ${choices.join(", ")}.${guess}`);
  };
}

/** Undefined unless the text splits into `count` parts. */
function parseMetres(text: string, label: string, count: number): number[] | undefined {
  const plain = plainText(text).replace(/^[[(] *| *[\])]$/g, "");
  return [/ *; */, /, +/, / *, */, / +/]
    .map((separator) => plain.split(separator))
    .find((each) => each.length === count && !each.some((part) => part.includes(" ")))
    ?.map((part) => parseNumber(part, label, { min: -1e5, max: 1e5 }));
}

export function parseTarget(text: string, label: string): Triple {
  const metres = parseMetres(text, label, 3);
  if (metres) return [metres[0], metres[1], metres[2]];
  const fix = "Write metres east, north and up from the pivot, like 0, -20, 3.";
  throw new InputError(`${label}: ${quote(text)} is not three numbers. ${fix}`);
}

/** A round keep-out zone, or undefined for "none". */
export function parseZone(text: string, label: string): object | undefined {
  if (/^(none|no)$/i.test(text)) return undefined;
  const metres = parseMetres(text, label, 4);
  if (metres) return { enuM: metres.slice(0, 3), radiusM: metres[3] };
  const fix = "Write metres east, north and up from the pivot, and a radius, like 6, -20, 3, 1.5.";
  throw new InputError(`${label}: ${quote(text)} is not four numbers. ${fix}`);
}

/** Full steps a turn, from a count such as 200 or a step angle such as 1.8°. */
export function parseMotor(text: string, label: string): number {
  const digits = text.replace(/ ?(°|º|deg)$/i, "");
  const value = parseNumber(digits, label, { min: 0.01, max: 1000 });
  // No motor has fewer than 20 steps, or a step of 20° or more.
  if (digits !== text || value < 20) return 360 / value;
  return parseNumber(digits, label, { min: 20, max: 1000, whole: true });
}

export function parseMicrosteps(text: string, label: string): number {
  return parseNumber(text.replace(/^1\//, ""), label, { min: 1, max: 256, whole: true });
}

/** Motor turns for one of the axis: 30, 30:1, or stages such as 60:20 x 50. */
export function parseGearing(text: string, label: string): number {
  return text.split(/[x×*]/i).reduce((product, stage) => {
    const [driven, driving = 1, extra] = stage
      .split(/[:/]/)
      .map((part) => parseNumber(part.trim(), label, { min: 0.001, max: 1e6 }));
    if (extra === undefined && driven >= driving) return (product * driven) / driving;
    throw new InputError(
      `${label}: ${quote(stage.trim())} is not a reduction. Put the motor's turns first, ` +
        "as in 30:1. For a stage that really speeds up, multiply the stages out yourself.",
    );
  }, 1);
}
