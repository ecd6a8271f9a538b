import { expect, test } from "vitest";
import { configAt, SUN } from "../../support/machine.js";
import { startAt } from "../../support/run.js";

/** Every member of `esp_reset_reason_t` in ESP-IDF 6.0.2's esp_system.h, and one from the future. */
test.each([
  [0, "Unplanned reset: Unknown"],
  [1, "Started: Power-On"],
  [2, "Started: External Pin"],
  [3, "Unplanned reset: Software"],
  [4, "Unplanned reset: Panic"],
  [5, "Unplanned reset: Interrupt WDT"],
  [6, "Unplanned reset: Task WDT"],
  [7, "Unplanned reset: Other WDT"],
  [8, "Started: Deep Sleep"],
  [9, "Unplanned reset: Brownout"],
  [10, "Started: SDIO"],
  [11, "Started: USB"],
  [12, "Started: JTAG"],
  [13, "Unplanned reset: eFuse Error"],
  [14, "Unplanned reset: Power Glitch"],
  [15, "Unplanned reset: CPU Lock-Up"],
  [16, "Unplanned reset: Code 16"],
])("three resets with code %i are logged as %j, and only unplanned ones hold", (code, entry) => {
  const { machine, wait } = startAt("2027-03-20T00:00Z", configAt(40, -3, SUN));
  for (let resets = 0; resets < 3; resets++) {
    machine.processor.resetWith(code);
    wait(2);
  }
  const { firmware } = machine;
  expect(firmware.log.entries().map(([, , message]) => message)).toContain(entry);
  expect(firmware.status().state === "fault").toBe(entry.startsWith("Unplanned"));
});
