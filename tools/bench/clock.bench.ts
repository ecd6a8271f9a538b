import { bundle } from "../xs/bundle.js";
import { runOnRv32 } from "../xs/rv32/run.js";
import type { costPerSecond, Receiver } from "./clock/costs.js";
import { atMost } from "./limit.js";

/** Instructions a second. A receiver adds the reading of one burst a minute. */
const CASES: readonly { label: string; receiver: Receiver; limit: number }[] = [
  { label: "RTC, and no GPS receiver", receiver: { silent: true }, limit: 12_000 },
  { label: "RTC and GPS", receiver: {}, limit: 25_000 },
  {
    label: "RTC and four-constellation GPS",
    receiver: { baud: 38_400, hasLongBursts: true },
    limit: 60_000,
  },
];

/** What keeping the time, the log and the count of resets costs, on average. */
export async function measure(): Promise<boolean> {
  const script = await bundle(new URL("./clock/costs.js", import.meta.url));
  let isMet = true;
  for (const { label, receiver, limit } of CASES) {
    const { instructions, source } = await runOnRv32<ReturnType<typeof costPerSecond>>(
      script,
      "costPerSecond",
      [receiver],
    );
    if (source !== (receiver.silent ? "rtc" : "gps")) throw new Error(`${label}: on ${source}.`);
    isMet = atMost(label, instructions, limit, "instructions a second") && isMet;
  }
  return isMet;
}
