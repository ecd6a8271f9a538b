/** In the order of ESP-IDF's `esp_reset_reason_t`. The first ten are the Moddable SDK's words. */
const RESET_REASONS = Object.freeze([
  "Unknown",
  "Power-On",
  "External Pin",
  "Software",
  "Panic",
  "Interrupt WDT",
  "Task WDT",
  "Other WDT",
  "Deep Sleep",
  "Brownout",
  "SDIO",
  "USB",
  "JTAG",
  "eFuse Error",
  "Power Glitch",
  "CPU Lock-Up",
]);

/** The name of a code from `esp_reset_reason()`. */
export function resetReasonOf(code: number): string {
  return RESET_REASONS[code] ?? `Code ${code}`;
}
