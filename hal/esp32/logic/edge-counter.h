// Counts a contact's closings, each once, from rest up to 2 kHz, though its edges bounce or chatter.
// No fixed debounce can: a slow reed switch bounces for 2 ms, which is four closings at 2 kHz.
//
// A level that lasts under 40 us is ignored. The changes that remain are grouped into bursts, each
// of which ends with a quiet time, and a burst that holds a closing counts once. The quiet time is a
// quarter of the last period, and 3 ms at most. So the count is exact while each edge settles within
// 2 ms and within an eighth of the period. sim/board/edge-counter.ts is the same in TypeScript.
#ifndef SUNWARD_EDGE_COUNTER_H
#define SUNWARD_EDGE_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

// The bits of a set of levels, as in hal/ports.ts.
enum { LEVEL_CLOSED = 1, LEVEL_OPEN = 2 };

typedef struct {
	// The pin, as last seen.
	bool isPinClosed;
	int64_t pinChangedUs;
	// When a level that was long enough last ended.
	int64_t pausedUs;
	// The contact, without the levels that were too short.
	bool isClosed;
	int64_t changedUs;
	bool isInBurst;
	bool wasClosedBeforeBurst;
	int64_t burstStartUs;
	// Closings in this burst that were taken for bounce.
	uint32_t bounces;
	uint32_t quietUs;
	int64_t countedUs;
	uint32_t count;
	// Since the last reading: the edges, and the time spent in levels that were too short.
	uint32_t edges;
	uint32_t unsettledUs;
	// Since the last reading: the levels that have ended after 20 ms or more.
	uint32_t heldLevels;
} EdgeCounter;

void edgeCounterStart(EdgeCounter *counter, bool isClosed, int64_t nowUs);
// Call after each edge with the pin's level. An unchanged level means a pulse too short to be seen.
// False after 100,000 edges without a reading, or 0.2 s of them without a pause: the input
// oscillates, and its interrupt should be off until the next reading, or it would starve the rest.
bool edgeCounterSee(EdgeCounter *counter, bool isClosed, int64_t nowUs);
// Returns the closings since the last call. Call it once a second. An input that oscillates, or is
// unsettled for over 0.3 s, could hide any rate, so it gives 2,000 at least and is not read as calm.
uint32_t edgeCounterTake(EdgeCounter *counter, int64_t nowUs);
// The other way to read it, for a button: the levels that have ended since the last call, having
// lasted for 20 ms. A finger presses for longer than that, and noise or a shaken contact does not.
uint32_t edgeCounterTakeHeld(EdgeCounter *counter, int64_t nowUs);

#endif
