// How much of each heap and stack is in use. The SDK measures this only in instrumented builds.
#include "xsAll.h"
#include "xs.h"
#include "xsHosts.h"
#include "mc.xs.h"

#include <stdbool.h>

#include "esp_heap_caps.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

enum { PAINT = 0xA5 };
// A frame may reserve a few slots and leave them unwritten. This many in a row were never reached.
enum { UNREACHED_SLOTS = 16 };

// Fills the free part of JavaScript's stack, which grows down, so that its peak can be read later.
void xs_sunward_paint_stack(xsMachine *the)
{
	c_memset(the->stackBottom, PAINT, (the->stack - the->stackBottom) * sizeof(txSlot));
}

static bool isPainted(const txSlot *slot)
{
	const uint8_t *bytes = (const uint8_t *)slot;
	for (size_t i = 0; i < sizeof(txSlot); i++) {
		if (bytes[i] != PAINT) return false;
	}
	return true;
}

// A RegExp borrows the stack's far end for its states, which begin with the machine's address. They
// go to ESP-IDF's heap when there is no room, so they are not a use that can overflow.
static bool holdsRegExpState(xsMachine *the, const txSlot *slot)
{
	void *words[sizeof(txSlot) / sizeof(void *)];
	c_memcpy(words, slot, sizeof(words));
	for (size_t i = 0; i < sizeof(words) / sizeof(void *); i++) {
		if (words[i] == the) return true;
	}
	return false;
}

static size_t stackPeakBytes(xsMachine *the)
{
	// Kept, because a RegExp on a long text can write over the traces of an earlier peak.
	static const txSlot *deepest;
	if (!deepest || the->stack < deepest) deepest = the->stack;
	for (const txSlot *slot = deepest - 1; slot >= the->stackBottom; slot--) {
		if (deepest - slot > UNREACHED_SLOTS || holdsRegExpState(the, slot)) break;
		if (!isPainted(slot)) deepest = slot;
	}
	return (the->stackTop - deepest) * sizeof(txSlot);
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
