#include "edge-counter.h"
#include "platform.h"

enum {
	SHORTEST_LEVEL_US = 40,
	LONGEST_BOUNCE_US = 2000,
	LONGEST_QUIET_US = 3000,
	// A pulse shorter than the quiet time makes one burst with the bounce of both its edges.
	LONGEST_BURST_US = LONGEST_QUIET_US + 2 * LONGEST_BOUNCE_US,
	HELD_US = 20000,
	TOP_HZ = 2000,
	// A second at the top rate, with 25 edges for each true one.
	MOST_EDGES = 25 * 2 * TOP_HZ,
	// Edges that each settle within an eighth of the period take a quarter of a second at most.
	MOST_UNSETTLED_US = 300000,
	// Edges with no pause can keep FreeRTOS's tick out, and after 300 ms of that the chip restarts.
	LONGEST_UNBROKEN_US = 200000,
};

static SUNWARD_ISR void countClosing(EdgeCounter *counter, int64_t atUs)
{
	int64_t periodUs = atUs - counter->countedUs;
	uint32_t quietUs = periodUs < 4 * LONGEST_QUIET_US ? (uint32_t)periodUs / 4 : LONGEST_QUIET_US;
	// It falls by half at most, so that one false closing does not let the next bounce through.
	counter->quietUs = quietUs > counter->quietUs / 2 ? quietUs : counter->quietUs / 2;
	counter->countedUs = atUs;
	counter->count++;
}

static SUNWARD_ISR void endBurstIfQuiet(EdgeCounter *counter, int64_t untilUs)
{
	if (!counter->isInBurst || untilUs - counter->changedUs < counter->quietUs) return;
	counter->isInBurst = false;
	// Only now does a short opening differ from the bounce of a long one.
	if (counter->wasClosedBeforeBurst && counter->isClosed) countClosing(counter, counter->changedUs);
}

static SUNWARD_ISR void change(EdgeCounter *counter, int64_t atUs)
{
	if (atUs - counter->changedUs >= HELD_US)
		counter->heldLevels |= counter->isClosed ? LEVEL_CLOSED : LEVEL_OPEN;
	counter->isClosed = !counter->isClosed;
	counter->changedUs = atUs;
	if (!counter->isInBurst) {
		counter->isInBurst = true;
		counter->wasClosedBeforeBurst = !counter->isClosed;
		counter->burstStartUs = atUs;
		counter->bounces = 0;
		if (counter->isClosed) countClosing(counter, atUs);
	} else if (counter->isClosed) {
		counter->bounces++;
		if (atUs - counter->burstStartUs <= LONGEST_BURST_US) return;
		// Too long for bounce: the rate has jumped, and these closings were real.
		counter->count += counter->bounces;
		counter->countedUs = atUs;
		counter->quietUs = 0;
		counter->isInBurst = false;
	}
}

static SUNWARD_ISR void catchUp(EdgeCounter *counter, int64_t nowUs)
{
	if (counter->isPinClosed != counter->isClosed) {
		if (nowUs - counter->pinChangedUs < SHORTEST_LEVEL_US) return;
		endBurstIfQuiet(counter, counter->pinChangedUs);
		change(counter, counter->pinChangedUs);
	}
	endBurstIfQuiet(counter, nowUs);
}

void edgeCounterStart(EdgeCounter *counter, bool isClosed, int64_t nowUs)
{
	*counter = (EdgeCounter){
		.isPinClosed = isClosed,
		.pinChangedUs = nowUs - SHORTEST_LEVEL_US,
		.isClosed = isClosed,
		.changedUs = nowUs - HELD_US,
		.quietUs = LONGEST_QUIET_US,
		.countedUs = nowUs - 4 * LONGEST_QUIET_US,
	};
}

SUNWARD_ISR bool edgeCounterSee(EdgeCounter *counter, bool isClosed, int64_t nowUs)
{
	int64_t levelUs = nowUs - counter->pinChangedUs;
	if (levelUs < SHORTEST_LEVEL_US) counter->unsettledUs += (uint32_t)levelUs;
	else counter->pausedUs = nowUs;
	catchUp(counter, nowUs);
	counter->isPinClosed = isClosed;
	counter->pinChangedUs = nowUs;
	counter->edges = nowUs - counter->pausedUs > LONGEST_UNBROKEN_US ? MOST_EDGES : counter->edges + 1;
	return counter->edges < MOST_EDGES;
}

SUNWARD_ISR uint32_t edgeCounterTake(EdgeCounter *counter, int64_t nowUs)
{
	catchUp(counter, nowUs);
	uint32_t count = counter->count;
	bool oscillates = counter->edges >= MOST_EDGES || counter->unsettledUs > MOST_UNSETTLED_US;
	if (oscillates && count < TOP_HZ) count = TOP_HZ;
	counter->count = counter->edges = counter->unsettledUs = 0;
	return count;
}

SUNWARD_ISR uint32_t edgeCounterTakeHeld(EdgeCounter *counter, int64_t nowUs)
{
	edgeCounterTake(counter, nowUs);
	uint32_t levels = counter->heldLevels;
	counter->heldLevels = 0;
	return levels;
}
