// Plays whole moves on stepper motors from one timer interrupt. `StepGenerator` in hal/ports.ts says
// what each call does, and sim/board/step-channel.ts is the same logic in TypeScript.
// Times are in µs and wrap. The caller keeps the interrupt out while it calls anything here.
#ifndef SUNWARD_STEP_GENERATOR_H
#define SUNWARD_STEP_GENERATOR_H

#include <stdbool.h>
#include <stdint.h>

// Two axes, and two without pins for `steptest`.
#define STEP_CHANNELS 4
#define STEP_NO_PIN (-1)

// A later input outranks an earlier one.
enum { STEP_NO_INPUT = -1, STEP_HOME, STEP_END, STEP_STOP, STEP_INPUTS };

typedef struct {
	// A step/dir module has these three, and a four-wire motor the coils. The rest are STEP_NO_PIN.
	int8_t step, direction, enable;
	int8_t coils[4];
	int8_t inputs[STEP_INPUTS];
	uint16_t pulse_us, direction_setup_us;
} StepWiring;

typedef struct {
	bool is_armed;
	bool level;
	// 1 or -1: heeded only while moving that way, before the count gets to `until`. 0: always.
	int8_t direction;
	int32_t until;
	// The steps that may follow a trip. If the ramp needs more, the motor stops dead.
	int32_t overrun;
} StepTrigger;

typedef struct {
	StepWiring wiring;
	StepTrigger triggers[STEP_INPUTS];
	// In steps a second squared.
	uint32_t acceleration;
	int32_t backlash;
	bool is_reversed, holds_at_rest;

	// Where the load is. Steps that take up backlash, `slack` more of them, do not count.
	volatile int32_t count;
	int32_t target, slack;
	int8_t direction;
	// Steps taken up the ramp, and so the steps needed to stop.
	int32_t ramp, top_ramp;
	uint32_t top_speed;
	// The wait after a step at `interval_ramp`, and the part of it still owed, both in 1/256 µs.
	uint32_t interval, carry;
	int32_t interval_ramp;

	volatile bool is_moving;
	bool is_powered, is_pulse_high;
	// An input was at its trigger's level, and is about to be read again.
	bool is_confirming;
	uint8_t half_step;
	// When the next step falls due, and the earliest that the step pin may change again.
	uint32_t due_us, ready_us;

	// The input that has tripped, and the count at which it did.
	int8_t tripped;
	int32_t trip_count;

	bool has_stepped;
	uint32_t first_step_us, last_step_us;
	int32_t worst_late_us;
} StepChannel;

typedef struct {
	StepChannel channels[STEP_CHANNELS];
	int open_count;
	// A channel without pins has started since a fast motor last halted them.
	bool may_be_testing;
} StepGenerator;

// The platform supplies these three.
bool steps_read_pin(int pin);
void steps_write_pin(int pin, bool level);
uint32_t steps_now_us(void);

// Null if all are taken. Sets the outputs' levels, with the motor off. `generator` starts zeroed.
StepChannel *steps_open(StepGenerator *generator, const StepWiring *wiring);
void steps_configure(StepGenerator *generator, StepChannel *channel, uint32_t acceleration,
	int32_t backlash, bool is_reversed, bool holds_at_rest);
void steps_set_position(StepChannel *channel, int32_t count, int direction, int32_t slack,
	int half_step);
// True if the motor was at rest and has started: call `steps_run` then, to learn the next wake-up.
bool steps_move_to(StepGenerator *generator, StepChannel *channel, int32_t target, uint32_t speed);
void steps_brake(StepChannel *channel);
void steps_halt(StepGenerator *generator, StepChannel *channel);
void steps_set_holding(StepGenerator *generator, StepChannel *channel, bool holds_at_rest);
void steps_power_off(StepGenerator *generator, StepChannel *channel);
// Returns `tripped`, and clears it. STEP_NO_INPUT until the motor rests.
int steps_take_trip(StepChannel *channel);
// Does all that is due at `now_us`. False if nothing is left to do; else call it again at `*wake_us`.
bool steps_run(StepGenerator *generator, uint32_t now_us, uint32_t *wake_us);

#endif
