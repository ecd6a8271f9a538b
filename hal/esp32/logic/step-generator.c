#include "step-generator.h"

#include <stddef.h>

#include "platform.h"

// Lets a driver wake and the coils pull in before the first step.
#define WAKE_US 5000
// An input must still be at its level after this long, so that a spike on its wire is ignored.
#define CONFIRM_US 30
// A step may come this much early, to share an interrupt with another motor's edge.
#define EARLY_US 6
// A step later than this is not made up for: a burst of quick steps could stall the motor.
#define MAX_CATCH_UP_US 50
// A motor whose steps are closer than this, in 1/256 µs, ends a test: over 2,000 a second.
#define FAST_INTERVAL (500 * 256)
// The eight half steps, four bits each from the lowest up. A bit is a powered coil.
#define HALF_STEPS 0x98c46231u

typedef enum { NOTHING, ENDED_PULSE, STEPPED, TURNED } Action;

static SUNWARD_ISR bool has_come(uint32_t time_us, uint32_t now_us)
{
	return (int32_t)(now_us - time_us) >= 0;
}

// From the count to `place`, the way that the motor faces.
static SUNWARD_ISR int64_t steps_ahead(const StepChannel *channel, int32_t place)
{
	int64_t steps = (int64_t)place - channel->count;
	return channel->direction > 0 ? steps : -steps;
}

// Rounded down.
static SUNWARD_ISR uint32_t square_root(uint32_t value)
{
	uint32_t root = 0;
	for (uint32_t bit = 1u << 15; bit != 0; bit >>= 1) {
		if ((root | bit) * (root | bit) <= value) root |= bit;
	}
	return root;
}

static SUNWARD_ISR void write_if_wired(int pin, bool level)
{
	if (pin != STEP_NO_PIN) steps_write_pin(pin, level);
}

static SUNWARD_ISR bool is_for_test(const StepChannel *channel)
{
	return channel->wiring.step == STEP_NO_PIN && channel->wiring.coils[0] == STEP_NO_PIN;
}

static SUNWARD_ISR bool is_forward(const StepChannel *channel)
{
	return (channel->direction > 0) != channel->is_reversed;
}

static SUNWARD_ISR void write_coils(const StepChannel *channel)
{
	if (channel->wiring.coils[0] == STEP_NO_PIN) return;
	uint32_t pattern = channel->is_powered ? HALF_STEPS >> (4 * channel->half_step) : 0;
	for (int i = 0; i < 4; i++) steps_write_pin(channel->wiring.coils[i], (pattern >> i) & 1);
}

// An enable line is low while any motor on it needs power.
static SUNWARD_ISR void set_powered(StepGenerator *generator, StepChannel *channel, bool is_powered)
{
	bool is_needed = false;
	channel->is_powered = is_powered;
	for (int i = 0; i < generator->open_count; i++) {
		const StepChannel *other = &generator->channels[i];
		if (other->wiring.enable == channel->wiring.enable && other->is_powered) is_needed = true;
	}
	write_if_wired(channel->wiring.enable, !is_needed);
	write_coils(channel);
}

static SUNWARD_ISR void face(StepChannel *channel, int direction)
{
	channel->direction = direction > 0 ? 1 : -1;
	write_if_wired(channel->wiring.direction, is_forward(channel));
}

StepChannel *steps_open(StepGenerator *generator, const StepWiring *wiring)
{
	if (generator->open_count == STEP_CHANNELS) return NULL;
	StepChannel *channel = &generator->channels[generator->open_count++];
	channel->wiring = *wiring;
	channel->tripped = STEP_NO_INPUT;
	set_powered(generator, channel, false);
	write_if_wired(wiring->step, false);
	face(channel, 1);
	return channel;
}

SUNWARD_ISR void steps_configure(StepGenerator *generator, StepChannel *channel,
	uint32_t acceleration, int32_t backlash, bool is_reversed, bool holds_at_rest)
{
	steps_halt(generator, channel);
	channel->acceleration = acceleration;
	channel->backlash = backlash;
	channel->is_reversed = is_reversed;
	channel->holds_at_rest = holds_at_rest;
	channel->worst_late_us = 0;
	steps_set_position(channel, 0, 1, 0, channel->half_step);
	set_powered(generator, channel, holds_at_rest);
}

SUNWARD_ISR void steps_set_position(StepChannel *channel, int32_t count, int direction, int32_t slack,
	int half_step)
{
	if (channel->is_moving) return;
	channel->count = count;
	channel->slack = slack;
	channel->half_step = half_step & 7;
	face(channel, direction);
}

SUNWARD_ISR bool steps_move_to(StepGenerator *generator, StepChannel *channel, int32_t target,
	uint32_t speed)
{
	if (channel->tripped != STEP_NO_INPUT || channel->acceleration == 0 || speed == 0) return false;
	channel->target = target;
	channel->top_speed = speed;
	channel->top_ramp = (int32_t)((speed * speed - 1) / (2 * channel->acceleration));
	channel->interval_ramp = -1;
	if (channel->is_moving || target == channel->count) return false;
	set_powered(generator, channel, true);
	channel->due_us = steps_now_us() + WAKE_US;
	// A pulse that a halt left high still ends at its own time.
	if (!channel->is_pulse_high) channel->ready_us = channel->due_us;
	channel->carry = 0;
	channel->has_stepped = false;
	channel->is_moving = true;
	if (is_for_test(channel)) generator->may_be_testing = true;
	return true;
}

SUNWARD_ISR void steps_brake(StepChannel *channel)
{
	int32_t steps = channel->ramp > channel->slack ? channel->ramp - channel->slack : 0;
	channel->target = channel->count + steps * channel->direction;
}

SUNWARD_ISR void steps_halt(StepGenerator *generator, StepChannel *channel)
{
	if (!channel->is_moving) return;
	channel->ramp = 0;
	channel->is_confirming = false;
	channel->is_moving = false;
	set_powered(generator, channel, channel->holds_at_rest);
}

SUNWARD_ISR void steps_set_holding(StepGenerator *generator, StepChannel *channel, bool holds_at_rest)
{
	channel->holds_at_rest = holds_at_rest;
	if (!channel->is_moving) set_powered(generator, channel, holds_at_rest);
}

void steps_power_off(StepGenerator *generator, StepChannel *channel)
{
	channel->holds_at_rest = false;
	steps_halt(generator, channel);
	set_powered(generator, channel, false);
}

SUNWARD_ISR int steps_take_trip(StepChannel *channel)
{
	if (channel->is_moving) return STEP_NO_INPUT;
	int tripped = channel->tripped;
	channel->tripped = STEP_NO_INPUT;
	return tripped;
}

// The input that forbids the next step, if it outranks any that has already tripped.
static SUNWARD_ISR int find_trip(const StepChannel *channel)
{
	for (int input = STEP_INPUTS - 1; input > channel->tripped; input--) {
		const StepTrigger *trigger = &channel->triggers[input];
		int pin = channel->wiring.inputs[input];
		if (!trigger->is_armed || pin == STEP_NO_PIN || steps_read_pin(pin) != trigger->level) continue;
		if (trigger->direction == 0) return input;
		if (trigger->direction == channel->direction && steps_ahead(channel, trigger->until) > 0) {
			return input;
		}
	}
	return STEP_NO_INPUT;
}

static SUNWARD_ISR void trip(StepGenerator *generator, StepChannel *channel, int input)
{
	channel->tripped = (int8_t)input;
	channel->trip_count = channel->count;
	if (channel->ramp > 0 && channel->ramp <= channel->triggers[input].overrun) steps_brake(channel);
	else steps_halt(generator, channel);
}

// One motor's sight of the stop holds them all, however brief the press was.
static SUNWARD_ISR void trip_stop(StepGenerator *generator)
{
	for (int i = 0; i < generator->open_count; i++) {
		StepChannel *channel = &generator->channels[i];
		if (channel->triggers[STEP_STOP].is_armed) trip(generator, channel, STEP_STOP);
	}
}

static SUNWARD_ISR bool may_step(StepGenerator *generator, StepChannel *channel, uint32_t now_us)
{
	int input = find_trip(channel);
	bool is_confirmed = channel->is_confirming;
	channel->is_confirming = input != STEP_NO_INPUT && !is_confirmed;
	if (input == STEP_NO_INPUT) return true;
	if (!is_confirmed) channel->due_us = channel->ready_us = now_us + CONFIRM_US;
	else if (input == STEP_STOP) trip_stop(generator);
	else trip(generator, channel, input);
	return false;
}

static SUNWARD_ISR Action turn_or_rest(StepGenerator *generator, StepChannel *channel)
{
	if (channel->target == channel->count) {
		steps_halt(generator, channel);
		return NOTHING;
	}
	face(channel, -channel->direction);
	channel->is_confirming = false;
	channel->slack = channel->backlash - channel->slack;
	return TURNED;
}

// Changes the pins, and leaves the arithmetic until every motor has had its edge.
static SUNWARD_ISR Action act(StepGenerator *generator, StepChannel *channel, uint32_t now_us)
{
	if (!has_come(channel->ready_us, now_us)) return NOTHING;
	if (channel->is_pulse_high) {
		channel->is_pulse_high = false;
		write_if_wired(channel->wiring.step, false);
		return ENDED_PULSE;
	}
	if (!channel->is_moving || !has_come(channel->due_us, now_us + EARLY_US)) return NOTHING;
	if (channel->ramp == 0 && steps_ahead(channel, channel->target) <= 0) {
		return turn_or_rest(generator, channel);
	}
	if (!may_step(generator, channel, now_us)) return NOTHING;
	if (channel->wiring.coils[0] == STEP_NO_PIN) {
		channel->is_pulse_high = true;
		write_if_wired(channel->wiring.step, true);
	} else {
		channel->half_step = (channel->half_step + (is_forward(channel) ? 1 : 7)) & 7;
		write_coils(channel);
	}
	return STEPPED;
}

static SUNWARD_ISR void count_step(StepChannel *channel)
{
	int64_t left = steps_ahead(channel, channel->target);
	if (channel->slack == 0) channel->count += channel->direction;
	else {
		if (left > 0) left += channel->slack;
		channel->slack--;
	}
	if (!channel->is_moving) return;
	// Beyond this step and those needed to stop, one to spare holds the speed and two raise it.
	left -= channel->ramp;
	if (left < 2 || channel->ramp > channel->top_ramp) {
		if (channel->ramp > 0) channel->ramp--;
	} else if (left > 2 && channel->ramp < channel->top_ramp) channel->ramp++;
}

// After n steps at a steady acceleration a, the speed is √(2an).
static SUNWARD_ISR void schedule_step(StepChannel *channel, uint32_t stepped_us)
{
	if (channel->interval_ramp != channel->ramp) {
		uint32_t speed = channel->ramp == channel->top_ramp
			? channel->top_speed
			: square_root(2 * channel->acceleration * (uint32_t)(channel->ramp + 1));
		channel->interval = (256000000u + speed - 1) / speed;
		channel->interval_ramp = channel->ramp;
	}
	int32_t late_us = (int32_t)(stepped_us - channel->due_us);
	if (late_us > channel->worst_late_us) channel->worst_late_us = late_us;
	if (late_us > MAX_CATCH_UP_US) channel->due_us = stepped_us;
	channel->carry += channel->interval;
	channel->due_us += channel->carry >> 8;
	channel->carry &= 255;
}

// `after_us` was read after the edge, and rounded down: hence the added microsecond.
static SUNWARD_ISR void follow_up(StepChannel *channel, Action action, uint32_t after_us)
{
	const StepWiring *wiring = &channel->wiring;
	channel->ready_us = after_us + 1 + (action == TURNED ? wiring->direction_setup_us : wiring->pulse_us);
	if (action == TURNED) channel->due_us = channel->ready_us;
	if (action != STEPPED) return;
	if (!channel->has_stepped) channel->first_step_us = after_us;
	channel->has_stepped = true;
	channel->last_step_us = after_us;
	count_step(channel);
	schedule_step(channel, after_us);
}

// Four channels at full speed would leave the processor no time outside this interrupt.
static SUNWARD_ISR void end_test_if_fast(StepGenerator *generator, const StepChannel *stepped)
{
	if (!generator->may_be_testing || is_for_test(stepped) || stepped->interval >= FAST_INTERVAL) return;
	generator->may_be_testing = false;
	for (int i = 0; i < generator->open_count; i++) {
		if (is_for_test(&generator->channels[i])) steps_halt(generator, &generator->channels[i]);
	}
}

static SUNWARD_ISR uint32_t next_wake_us(const StepChannel *channel)
{
	if (channel->is_pulse_high) return channel->ready_us;
	return has_come(channel->ready_us, channel->due_us) ? channel->due_us : channel->ready_us;
}

SUNWARD_ISR bool steps_run(StepGenerator *generator, uint32_t now_us, uint32_t *wake_us)
{
	Action actions[STEP_CHANNELS];
	int open_count = generator->open_count;
	bool has_acted = false;
	for (int i = 0; i < open_count; i++) {
		actions[i] = act(generator, &generator->channels[i], now_us);
		if (actions[i] != NOTHING) has_acted = true;
	}
	uint32_t after_us = has_acted ? steps_now_us() : now_us;
	bool is_busy = false;
	for (int i = 0; i < open_count; i++) {
		StepChannel *channel = &generator->channels[i];
		if (actions[i] != NOTHING) follow_up(channel, actions[i], after_us);
		if (actions[i] == STEPPED) end_test_if_fast(generator, channel);
		if (!channel->is_moving && !channel->is_pulse_high) continue;
		uint32_t own_us = next_wake_us(channel);
		if (!is_busy || has_come(own_us, *wake_us)) *wake_us = own_us;
		is_busy = true;
	}
	return is_busy;
}
