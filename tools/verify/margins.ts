import { counted, judged, skipped, type Finding } from "./finding.js";
import type { TestLink } from "./test-link.js";

/** Room for a few network buffers, or for a record on its way to flash. */
const LEAST_FREE_BYTES = 16_384;
const NO_FIGURES = "the firmware gives no figures, as on the simulator";

const hasThirdSpare = (used: number, size: number): boolean => size > 0 && 3 * used <= 2 * size;
const share = (used: number, size: number): string => `${counted(used)} of ${counted(size)} bytes`;

export async function checkHeaps(link: TestLink): Promise<Finding> {
  const { memory } = await link.diagnostics();
  if (!memory) return skipped(NO_FIGURES);
  const { heapUsedBytes, heapSizeBytes, systemLeastFreeBytes } = memory;
  return judged(
    hasThirdSpare(heapUsedBytes, heapSizeBytes) && systemLeastFreeBytes >= LEAST_FREE_BYTES,
    `JavaScript ${share(heapUsedBytes, heapSizeBytes)} (limit two thirds); system never under ${counted(systemLeastFreeBytes)} free (limit ${counted(LEAST_FREE_BYTES)})`,
    { heapUsedBytes, heapSizeBytes, systemLeastFreeBytes },
  );
}

export async function checkStacks(link: TestLink): Promise<Finding> {
  const { memory } = await link.diagnostics();
  if (!memory) return skipped(NO_FIGURES);
  const { stackPeakBytes, stackSizeBytes, nativeStackPeakBytes, nativeStackSizeBytes } = memory;
  return judged(
    hasThirdSpare(stackPeakBytes, stackSizeBytes) &&
      hasThirdSpare(nativeStackPeakBytes, nativeStackSizeBytes),
    `JavaScript ${share(stackPeakBytes, stackSizeBytes)}, C ${share(nativeStackPeakBytes, nativeStackSizeBytes)} (limit two thirds)`,
    { stackPeakBytes, stackSizeBytes, nativeStackPeakBytes, nativeStackSizeBytes },
  );
}
