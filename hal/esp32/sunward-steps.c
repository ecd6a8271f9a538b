// Joins logic/step-generator.c to a hardware timer, the GPIO registers and JavaScript.
#include "xsmc.h"
#include "mc.xs.h"

#include <string.h>

#include "driver/gpio.h"
#include "driver/gptimer.h"
#include "esp_attr.h"
#include "esp_intr_alloc.h"
#include "esp_private/gptimer.h"
#include "freertos/FreeRTOS.h"
#include "hal/gpio_ll.h"
#include "soc/interrupts.h"
#include "soc/timer_group_reg.h"

#include "logic/step-generator.h"

// ESP-IDF's driver sets the timer up. Its calls would double the cost of each interrupt, so from
// then on the registers are used directly: those of the first timer in this group.
#define GROUP 1
// The timer counts eighths of a microsecond. A read waits for its clock, so that must not be slow.
#define TICK_SHIFT 3

static const char *const input_names[STEP_INPUTS] = { "home", "end", "stop" };

static StepGenerator generator;
static intr_handle_t interrupt;
// A function that holds it runs from RAM, since a wait for flash there would make a step late.
static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;

bool IRAM_ATTR steps_read_pin(int pin)
{
	return gpio_ll_get_level(&GPIO, pin);
}

void IRAM_ATTR steps_write_pin(int pin, bool level)
{
	gpio_ll_set_level(&GPIO, pin, level);
}

static uint64_t IRAM_ATTR read_ticks(void)
{
	REG_WRITE(TIMG_T0UPDATE_REG(GROUP), TIMG_T0_UPDATE);
	while (REG_READ(TIMG_T0UPDATE_REG(GROUP)) != 0) continue;
	return (uint64_t)REG_READ(TIMG_T0HI_REG(GROUP)) << 32 | REG_READ(TIMG_T0LO_REG(GROUP));
}

uint32_t IRAM_ATTR steps_now_us(void)
{
	return (uint32_t)(read_ticks() >> TICK_SHIFT);
}

// An alarm that is already past fires at once.
static void IRAM_ATTR run(void)
{
	uint64_t now_us = read_ticks() >> TICK_SHIFT;
	uint32_t wake_us;
	if (!steps_run(&generator, (uint32_t)now_us, &wake_us)) return;
	uint64_t alarm = (now_us + (int32_t)(wake_us - (uint32_t)now_us)) << TICK_SHIFT;
	REG_WRITE(TIMG_T0ALARMHI_REG(GROUP), alarm >> 32);
	REG_WRITE(TIMG_T0ALARMLO_REG(GROUP), (uint32_t)alarm);
	REG_SET_BIT(TIMG_T0CONFIG_REG(GROUP), TIMG_T0_ALARM_EN);
}

static void IRAM_ATTR on_alarm(void *context)
{
	REG_WRITE(TIMG_INT_CLR_TIMERS_REG(GROUP), TIMG_T0_INT_CLR);
	portENTER_CRITICAL_ISR(&lock);
	run();
	portEXIT_CRITICAL_ISR(&lock);
}

// The driver hands its timers out in order, so this takes each one until it has ours.
static gptimer_handle_t take_timer(void)
{
	gptimer_config_t config = {
		.clk_src = GPTIMER_CLK_SRC_DEFAULT,
		.direction = GPTIMER_COUNT_UP,
		.resolution_hz = 1000000 << TICK_SHIFT,
	};
	gptimer_handle_t timer;
	int group;
	if (gptimer_new_timer(&config, &timer) != ESP_OK) return NULL;
	gptimer_get_group_id(timer, &group);
	if (group == GROUP) return timer;
	gptimer_handle_t later = take_timer();
	gptimer_del_timer(timer);
	return later;
}

static bool start_timer(void)
{
	// Setting one alarm has the driver choose a level interrupt, which the first ESP32 needs.
	gptimer_alarm_config_t alarm = { .alarm_count = 1 };
	gptimer_handle_t timer = take_timer();
	if (timer == NULL || gptimer_set_alarm_action(timer, &alarm) != ESP_OK) return false;
	if (gptimer_enable(timer) != ESP_OK || gptimer_start(timer) != ESP_OK) return false;
	REG_SET_BIT(TIMG_INT_ENA_TIMERS_REG(GROUP), TIMG_T0_INT_ENA);
	// Level 3 is the highest at which an interrupt may be written in C.
	int flags = ESP_INTR_FLAG_LEVEL3 | ESP_INTR_FLAG_IRAM;
	return esp_intr_alloc(ETS_TG1_T0_LEVEL_INTR_SOURCE, flags, on_alarm, NULL, &interrupt) == ESP_OK;
}

static void make_output(xsMachine *the, int pin)
{
	if (pin == STEP_NO_PIN) return;
	gpio_config_t config = { .pin_bit_mask = 1ULL << pin, .mode = GPIO_MODE_OUTPUT };
	if (gpio_config(&config) != ESP_OK) xsRangeError("GPIO %d cannot drive a motor", pin);
}

static int32_t integer_in(xsMachine *the, xsSlot *object, xsIdentifier key)
{
	xsSlot value;
	xsmcGet(value, *object, key);
	return xsmcToInteger(value);
}

static void read_pins(xsMachine *the, xsIdentifier key, int8_t *pins, int count)
{
	xsSlot list, value;
	xsmcGet(list, xsArg(0), key);
	for (int i = 0; i < count; i++) {
		xsmcGetIndex(value, list, i);
		pins[i] = xsmcToInteger(value);
	}
}

static void set_integer(xsMachine *the, xsSlot *object, xsIdentifier key, int32_t integer)
{
	xsSlot value;
	xsmcSetInteger(value, integer);
	xsmcSet(*object, key, value);
}

static StepChannel *channel_of(xsMachine *the)
{
	return xsmcGetHostData(xsThis);
}

// A channel lasts until the chip resets.
void xs_sunward_steps_destructor(void *data)
{
}

void xs_sunward_steps_open(xsMachine *the)
{
	StepWiring wiring = {
		.step = integer_in(the, &xsArg(0), xsID_step),
		.direction = integer_in(the, &xsArg(0), xsID_direction),
		.enable = integer_in(the, &xsArg(0), xsID_enable),
		.pulse_us = integer_in(the, &xsArg(0), xsID_pulseUs),
		.direction_setup_us = integer_in(the, &xsArg(0), xsID_directionSetupUs),
	};
	read_pins(the, xsID_coils, wiring.coils, 4);
	read_pins(the, xsID_inputs, wiring.inputs, STEP_INPUTS);
	if (interrupt == NULL && !start_timer()) xsUnknownError("no timer for the steps");
	portENTER_CRITICAL(&lock);
	StepChannel *channel = steps_open(&generator, &wiring);
	portEXIT_CRITICAL(&lock);
	if (channel == NULL) xsRangeError("too many motors");
	xsmcSetHostData(xsThis, channel);
	int32_t max_speed = integer_in(the, &xsArg(0), xsID_maxStepsPerSecond);
	set_integer(the, &xsThis, xsID_maxStepsPerSecond, max_speed);
	// Their levels are set by now, so that no motor is powered even for a moment.
	make_output(the, wiring.enable);
	make_output(the, wiring.step);
	make_output(the, wiring.direction);
	for (int i = 0; i < 4; i++) make_output(the, wiring.coils[i]);
}

void xs_sunward_steps_count(xsMachine *the)
{
	xsmcSetInteger(xsResult, channel_of(the)->count);
}

void xs_sunward_steps_direction(xsMachine *the)
{
	xsmcSetInteger(xsResult, channel_of(the)->direction);
}

void xs_sunward_steps_slack(xsMachine *the)
{
	xsmcSetInteger(xsResult, channel_of(the)->slack);
}

void xs_sunward_steps_phase(xsMachine *the)
{
	xsmcSetInteger(xsResult, channel_of(the)->half_step);
}

void xs_sunward_steps_is_moving(xsMachine *the)
{
	xsmcSetBoolean(xsResult, channel_of(the)->is_moving);
}

void IRAM_ATTR xs_sunward_steps_configure(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	int32_t acceleration = integer_in(the, &xsArg(0), xsID_acceleration);
	int32_t backlash = integer_in(the, &xsArg(0), xsID_backlashSteps);
	bool is_reversed = integer_in(the, &xsArg(0), xsID_isReversed);
	bool holds_at_rest = integer_in(the, &xsArg(0), xsID_holdsAtRest);
	portENTER_CRITICAL(&lock);
	steps_configure(&generator, channel, acceleration, backlash, is_reversed, holds_at_rest);
	portEXIT_CRITICAL(&lock);
}

// It acts only at rest, when the interrupt leaves these fields alone.
void xs_sunward_steps_set_position(xsMachine *the)
{
	steps_set_position(channel_of(the), xsmcToInteger(xsArg(0)), xsmcToInteger(xsArg(1)),
		xsmcToInteger(xsArg(2)), xsmcToInteger(xsArg(3)));
}

void IRAM_ATTR xs_sunward_steps_move_to(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	int32_t target = xsmcToInteger(xsArg(0));
	int32_t speed = xsmcToInteger(xsArg(1));
	portENTER_CRITICAL(&lock);
	if (steps_move_to(&generator, channel, target, speed)) run();
	portEXIT_CRITICAL(&lock);
}

void IRAM_ATTR xs_sunward_steps_brake(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	portENTER_CRITICAL(&lock);
	steps_brake(channel);
	portEXIT_CRITICAL(&lock);
}

void IRAM_ATTR xs_sunward_steps_halt(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	portENTER_CRITICAL(&lock);
	steps_halt(&generator, channel);
	portEXIT_CRITICAL(&lock);
}

void IRAM_ATTR xs_sunward_steps_set_holding(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	bool holds_at_rest = xsmcTest(xsArg(0));
	portENTER_CRITICAL(&lock);
	steps_set_holding(&generator, channel, holds_at_rest);
	portEXIT_CRITICAL(&lock);
}

void xs_sunward_steps_power_off(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	portENTER_CRITICAL(&lock);
	steps_power_off(&generator, channel);
	portEXIT_CRITICAL(&lock);
}

void IRAM_ATTR xs_sunward_steps_stop_on(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	StepTrigger trigger = { .is_armed = xsmcTest(xsArg(1)) };
	int input = STEP_STOP;
	while (input > STEP_HOME && strcmp(xsmcToString(xsArg(0)), input_names[input]) != 0) input--;
	if (trigger.is_armed) {
		// A closed contact pulls its pin low.
		trigger.level = !integer_in(the, &xsArg(1), xsID_whenClosed);
		trigger.direction = integer_in(the, &xsArg(1), xsID_direction);
		trigger.until = integer_in(the, &xsArg(1), xsID_until);
		trigger.overrun = integer_in(the, &xsArg(1), xsID_overrun);
	}
	portENTER_CRITICAL(&lock);
	channel->triggers[input] = trigger;
	portEXIT_CRITICAL(&lock);
}

void IRAM_ATTR xs_sunward_steps_take_trip(xsMachine *the)
{
	StepChannel *channel = channel_of(the);
	portENTER_CRITICAL(&lock);
	int input = steps_take_trip(channel);
	int32_t count = channel->trip_count;
	portEXIT_CRITICAL(&lock);
	if (input == STEP_NO_INPUT) return;
	xsmcVars(1);
	xsmcSetNewObject(xsResult);
	xsmcSetStringX(xsVar(0), (char *)input_names[input]);
	xsmcSet(xsResult, xsID_input, xsVar(0));
	set_integer(the, &xsResult, xsID_count, count);
}

void xs_sunward_steps_timing(xsMachine *the)
{
	const StepChannel *channel = channel_of(the);
	xsmcSetNewObject(xsResult);
	set_integer(the, &xsResult, xsID_worstLateUs, channel->worst_late_us);
	set_integer(the, &xsResult, xsID_moveUs, channel->last_step_us - channel->first_step_us);
}
