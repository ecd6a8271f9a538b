// Feeds a pin's edges to logic/edge-counter.c, even while flash is written. The SDK's Digital merges
// the edges that come while JavaScript is busy, and its PulseCount needs two pins and is not on a C3.
#include "xsmc.h"
#include "xsHost.h"

#include "driver/gpio.h"
#include "esp_heap_caps.h"
#include "esp_timer.h"
#include "freertos/FreeRTOS.h"
#include "hal/gpio_ll.h"

#include "logic/edge-counter.h"
#include "logic/platform.h"

typedef struct {
	gpio_num_t pin;
	portMUX_TYPE lock;
	bool isMuted;
	EdgeCounter counter;
} Input;

static SUNWARD_ISR bool isClosed(const Input *input)
{
	return gpio_ll_get_level(&GPIO, input->pin) == 0;
}

static SUNWARD_ISR void onEdge(void *context)
{
	Input *input = context;
	portENTER_CRITICAL_ISR(&input->lock);
	input->isMuted = !edgeCounterSee(&input->counter, isClosed(input), esp_timer_get_time());
	if (input->isMuted) gpio_ll_intr_disable(&GPIO, input->pin);
	portEXIT_CRITICAL_ISR(&input->lock);
}

typedef uint32_t Reader(EdgeCounter *counter, int64_t nowUs);

// In RAM, so that no wait for flash lengthens the time for which it holds up steps.
static SUNWARD_ISR NOINLINE_ATTR uint32_t readLocked(Input *input, Reader *reader, bool *wasMuted)
{
	portENTER_CRITICAL(&input->lock);
	uint32_t result = reader(&input->counter, esp_timer_get_time());
	*wasMuted = input->isMuted;
	input->isMuted = false;
	portEXIT_CRITICAL(&input->lock);
	return result;
}

static uint32_t take(Input *input, Reader *reader)
{
	bool wasMuted;
	uint32_t result = readLocked(input, reader, &wasMuted);
	if (wasMuted) gpio_intr_enable(input->pin);
	return result;
}

static esp_err_t start(Input *input)
{
	// The lowest level, so that steps go first. All pins share it, so it may be there already.
	esp_err_t error = gpio_install_isr_service(ESP_INTR_FLAG_IRAM | ESP_INTR_FLAG_LEVEL1);
	if (error && error != ESP_ERR_INVALID_STATE) return error;
	error = gpio_set_intr_type(input->pin, GPIO_INTR_ANYEDGE);
	if (error) return error;
	edgeCounterStart(&input->counter, isClosed(input), esp_timer_get_time());
	return gpio_isr_handler_add(input->pin, onEdge, input);
}

// Takes a pin that is already open as an input.
void xs_sunward_edges_open(xsMachine *the)
{
	int pin = xsmcToInteger(xsArg(0));
	Input *input = heap_caps_calloc(1, sizeof(Input), MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT);
	if (!input) xsUnknownError("no memory to count on GPIO %d", pin);
	input->pin = pin;
	portMUX_INITIALIZE(&input->lock);
	esp_err_t error = start(input);
	if (error) {
		heap_caps_free(input);
		xsUnknownError("cannot count on GPIO %d: ESP-IDF error %d", pin, error);
	}
	xsmcSetHostData(xsThis, input);
}

// The interrupt keeps its data until the chip restarts.
void xs_sunward_edges_destructor(void *data)
{
}

void xs_sunward_edges_take(xsMachine *the)
{
	xsmcSetInteger(xsResult, take(xsmcGetHostData(xsThis), edgeCounterTake));
}

// The present level comes from the pin, so it is right even while the interrupt is muted.
void xs_sunward_edges_take_levels(xsMachine *the)
{
	Input *input = xsmcGetHostData(xsThis);
	uint32_t held = take(input, edgeCounterTakeHeld);
	xsmcSetInteger(xsResult, held | (isClosed(input) ? LEVEL_CLOSED : LEVEL_OPEN));
}
