import { expect, test } from "vitest";
import { GpsReceiver } from "../../../sim/board/gps-receiver.js";
import { sentence } from "../../src/clock/sentences.js";

const START_MS = Date.parse("2027-06-21T09:00:00Z");

function rig(settings = {}) {
  let nowMs = START_MS;
  const site = { latitudeDeg: 47.99999999999, longitudeDeg: -0.5, heightM: 12 };
  const receiver = Object.assign(new GpsReceiver(() => nowMs, site), settings);
  return (fromMs: number, toMs: number, maxBytes = Infinity) => {
    let text = "";
    nowMs = START_MS + toMs;
    receiver.receive(START_MS + fromMs, maxBytes, (byte) => (text += String.fromCharCode(byte)));
    return text;
  };
}

test("starts cold, and has a fix after 30 s", () => {
  const heard = rig();
  expect(heard(0, 1000)).toContain(sentence("GNRMC,235945.00,V,,,,,,,050180,,,N"));
  expect(heard(30_000, 31_000)).toContain(
    sentence("GNRMC,090030.00,A,4800.00000,N,00030.00000,W,0.012,,210627,,,A"),
  );
});

test("sends 0.96 bytes a millisecond, each once, and the oldest first", () => {
  const heard = rig();
  expect(heard(40_000, 40_161)).toHaveLength(96);
  let pieces = "";
  for (let ms = 40_000; ms < 43_500; ms += 7) pieces += heard(ms, ms + 7);
  expect(pieces).toBe(heard(40_000, 43_500));
  expect(heard(40_000, 1e12, 128)).toBe(pieces.slice(0, 128));
});

test("a long burst ends with the fix, and at 4800 baud comes whole every third second", () => {
  const burst = rig({ baud: 115_200, hasLongBursts: true })(42_000, 43_000);
  expect(burst.indexOf("$GNRMC,090042")).toBeGreaterThan(950);
  const slow = rig({ baud: 4800, hasLongBursts: true });
  expect(slow(42_000, 45_000)).toBe(burst);
  expect(slow(45_000, 48_000)).toContain("$GNRMC,090045");
});
