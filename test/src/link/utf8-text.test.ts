import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { utf8Text } from "../../../src/link/utf8-text.js";

function strictly(bytes: Uint8Array) {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

test("agrees with Node on long text, whole or with one byte changed", () => {
  const unit = fc.constantFrom("a", "%", "é", "日", "🌞");
  const text = fc.string({ unit, maxLength: 400, size: "max" });
  const property = fc.property(text, fc.nat(), fc.nat(255), (text, place, byte) => {
    const bytes = new TextEncoder().encode(text);
    expect(utf8Text(bytes)).toBe(text);
    bytes[place % bytes.length] = byte;
    expect(utf8Text(bytes)).toBe(bytes.includes(0) ? undefined : strictly(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a whole line is never held in its escaped form, which is three times as long", () => {
  const decode = vi.spyOn(globalThis, "decodeURIComponent");
  onTestFinished(() => decode.mockRestore());
  const line = "日".repeat(680);
  expect(utf8Text(new TextEncoder().encode(line))).toBe(line);
  expect(Math.max(...decode.mock.calls.map(([text]) => text.length))).toBeLessThan(400);
});
