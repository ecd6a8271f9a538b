// How much of each heap and stack is in use. The SDK measures this only in instrumented builds.
#include "xsAll.h"
#include "xs.h"
#include "xsHosts.h"
#include "mc.xs.h"

#include "esp_heap_caps.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

enum { PAINT = 0xA5 };

// Fills the free part of JavaScript's stack, which grows down, so that its peak can be read later.
void xs_sunward_paint_stack(xsMachine *the)
{
	c_memset(the->stackBottom, PAINT, (the->stack - the->stackBottom) * sizeof(txSlot));
}

static size_t stackPeakBytes(xsMachine *the)
{
	const uint8_t *byte = (const uint8_t *)the->stackBottom;
	while (byte < (const uint8_t *)the->stack && *byte == PAINT) byte++;
	size_t untouched = (byte - (const uint8_t *)the->stackBottom) / sizeof(txSlot);
	return (the->stackTop - the->stackBottom - untouched) * sizeof(txSlot);
}

static void report(xsMachine *the, xsIdentifier name, size_t bytes)
{
	xsDefine(xsResult, name, xsInteger(bytes), xsDefault);
}

// Returns a `MemoryUse` of hal/ports.ts.
void xs_sunward_memory_use(xsMachine *the)
{
	xsCreation *creation;
	xsPreparationAndCreation(&creation);
	// As the SDK's main.c sizes the task.
	size_t nativeStackBytes = creation->nativeStackSize + XT_STACK_EXTRA_CLIB;
	xsCollectGarbage();
	size_t usedBytes = the->currentHeapCount * sizeof(txSlot) + the->currentChunksSize;
	size_t heldBytes = the->maximumHeapCount * sizeof(txSlot) + the->maximumChunksSize;
	xsResult = xsNewObject();
	report(the, xsID_systemFreeBytes, heap_caps_get_free_size(MALLOC_CAP_DEFAULT));
	report(the, xsID_systemLeastFreeBytes, heap_caps_get_minimum_free_size(MALLOC_CAP_DEFAULT));
	report(the, xsID_heapUsedBytes, usedBytes);
	// A C3's heap grows within one block, and what is left of that counts too.
	report(the, xsID_heapSizeBytes, heldBytes + (the->heap_pend - the->heap_ptr));
	report(the, xsID_stackPeakBytes, stackPeakBytes(the));
	report(the, xsID_stackSizeBytes, (the->stackTop - the->stackBottom) * sizeof(txSlot));
	report(the, xsID_nativeStackPeakBytes, nativeStackBytes - uxTaskGetStackHighWaterMark(NULL));
	report(the, xsID_nativeStackSizeBytes, nativeStackBytes);
}
