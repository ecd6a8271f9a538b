// Plays a script on the step generator, and prints each edge. See step-script.ts for the words.
#include "step-generator.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

// The chip's clock wraps soon after the start.
#define ZERO_US (UINT32_MAX - 20000)

static StepGenerator generator;
static bool levels[64];
static int64_t now_us, wake_us = INT64_MAX;
static int read_cost_us;

bool steps_read_pin(int pin)
{
	return levels[pin];
}

void steps_write_pin(int pin, bool level)
{
	if (levels[pin] != level) printf("edge %" PRId64 " %d %d\n", now_us, pin, level);
	levels[pin] = level;
}

uint32_t steps_now_us(void)
{
	now_us += read_cost_us;
	return (uint32_t)(now_us + ZERO_US);
}

static void run(void)
{
	uint32_t wrapped_us;
	if (!steps_run(&generator, steps_now_us(), &wrapped_us)) return;
	wake_us = now_us + (int32_t)(wrapped_us - (uint32_t)(now_us + ZERO_US));
}

static void wait(int duration_us, int latency_us)
{
	int64_t end_us = now_us + duration_us;
	while (wake_us <= end_us) {
		if (now_us < wake_us + latency_us) now_us = wake_us + latency_us;
		wake_us = INT64_MAX;
		run();
	}
	if (now_us < end_us) now_us = end_us;
}

static void report(StepChannel *channel)
{
	int input = steps_take_trip(channel);
	printf("report %d %d %d %d %d %d %d %u\n", channel->count, channel->direction, channel->slack,
		channel->is_moving, input, input == STEP_NO_INPUT ? 0 : channel->trip_count,
		channel->worst_late_us, channel->last_step_us - channel->first_step_us);
}

static void obey(const char *word, const int *n)
{
	StepChannel *channel = &generator.channels[n[0] & 3];
	if (!strcmp(word, "open")) {
		StepWiring wiring = { n[0], n[1], n[2], { n[3], n[4], n[5], n[6] }, { n[7], n[8], n[9] },
			n[10], n[11] };
		steps_open(&generator, &wiring);
	} else if (!strcmp(word, "move")) {
		if (steps_move_to(&generator, channel, n[1], n[2])) run();
	} else if (!strcmp(word, "trigger")) {
		channel->triggers[n[1]] = (StepTrigger){ n[2], !n[3], n[4], n[5], n[6] };
	} else if (!strcmp(word, "configure")) steps_configure(&generator, channel, n[1], n[2], n[3], n[4]);
	else if (!strcmp(word, "position")) steps_set_position(channel, n[1], n[2], n[3], n[4]);
	else if (!strcmp(word, "brake")) steps_brake(channel);
	else if (!strcmp(word, "halt")) steps_halt(&generator, channel);
	else if (!strcmp(word, "hold")) steps_set_holding(&generator, channel, n[1]);
	else if (!strcmp(word, "off")) steps_power_off(&generator, channel);
	else if (!strcmp(word, "report")) report(channel);
	else if (!strcmp(word, "pin")) levels[n[0]] = n[1];
	else if (!strcmp(word, "cost")) read_cost_us = n[0];
	else if (!strcmp(word, "wait")) wait(n[0], n[1]);
}

int main(void)
{
	char word[16];
	while (scanf("%15s", word) == 1) {
		int numbers[12] = { 0 };
		for (int i = 0; i < 12 && scanf("%d", &numbers[i]) == 1; i++) continue;
		obey(word, numbers);
	}
	return 0;
}
