// Runs the edge counter. Each input line is a letter and a time in microseconds: the pin is seen
// closed or open, the count or the held levels are taken and printed, or the counter starts anew on a
// closed or open pin.
#include <inttypes.h>
#include <stdio.h>
#include "edge-counter.h"

int main(void)
{
	EdgeCounter counter;
	bool isListening = true;
	char action;
	int64_t atUs;
	edgeCounterStart(&counter, false, 0);
	while (scanf(" %c %" SCNd64, &action, &atUs) == 2) {
		if (action == 'C' || action == 'O') edgeCounterStart(&counter, action == 'C', atUs);
		if (action == 't') printf("%" PRIu32 "\n", edgeCounterTake(&counter, atUs));
		if (action == 'h') printf("%" PRIu32 "\n", edgeCounterTakeHeld(&counter, atUs));
		if (action != 'c' && action != 'o') isListening = true;
		else if (isListening) isListening = edgeCounterSee(&counter, action == 'c', atUs);
	}
}
