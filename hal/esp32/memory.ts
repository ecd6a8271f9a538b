import type { MemoryUse } from "../ports.js";

/** Call once at boot: `memoryUse` gives the stack's peak since then. */
export function paintStack(this: unknown): unknown {
  return native("xs_sunward_paint_stack").call(this);
}

export function memoryUse(this: unknown): MemoryUse {
  return native("xs_sunward_memory_use").call(this) as MemoryUse;
}
