/** What one check found. */
export interface Finding {
  readonly verdict: "pass" | "fail" | "skip";
  readonly detail: string;
  readonly figures?: Readonly<Record<string, number>>;
}

/** Ends a check, which has then failed. */
export class CheckFailed extends Error {}

export function judged(isGood: boolean, detail: string, figures?: Finding["figures"]): Finding {
  return { verdict: isGood ? "pass" : "fail", detail, figures };
}

export function skipped(detail: string): Finding {
  return { verdict: "skip", detail };
}

/** A whole number with commas, the same in every locale. */
export function counted(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}
