// A UART with buffers that hold a whole line. The SDK's has only the chip's 128 bytes, which fill
// in 11 ms at 115,200 baud. This interrupt empties them even while flash is written.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"
#include "builtinCommon.h"

#include "driver/gpio.h"
#include "driver/uart.h"
#include "esp_heap_caps.h"
#include "freertos/timers.h"
#include "hal/uart_ll.h"
#include "hal/uart_periph.h"

#include "logic/byte-ring.h"
#include "logic/platform.h"

// It interrupts when this many bytes have come, or after this many byte times of silence.
enum { WAKE_BYTES = 32, SILENT_BYTES = 4, BITS_PER_BYTE = 10 };
// It interrupts for more to send when the chip has this few left.
enum { REFILL_BYTES = 32 };

#define RECEIVE_INTERRUPTS (UART_INTR_RXFIFO_FULL | UART_INTR_RXFIFO_TOUT | UART_INTR_RXFIFO_OVF)

typedef struct {
	uart_port_t port;
	uart_dev_t *registers;
	// Guards the chip's mask of enabled interrupts.
	portMUX_TYPE lock;
	xsMachine *the;
	xsSlot object;
	volatile bool isWaking;
	ByteRing received;
	ByteRing unsent;
	uint8_t receivedBytes[UART_RECEIVE_BYTES];
	uint8_t unsentBytes[UART_TRANSMIT_BYTES];
} Uart;

static void callBack(void *machine, void *context, uint8_t *message, uint16_t length)
{
	Uart *uart = context;
	uart->isWaking = false;
	xsBeginHost(machine);
	xsmcGet(xsResult, uart->object, xsID_onReadable);
	if (xsmcTest(xsResult)) xsCallFunction0(xsResult, uart->object);
	xsEndHost(machine);
}

// The SDK's queue is served by code in flash, so FreeRTOS's timer task posts for the interrupt.
// If either queue refuses, the next byte tries again.
static void post(void *context, uint32_t unused)
{
	Uart *uart = context;
	if (modMessagePostToMachine(uart->the, NULL, 0, callBack, uart) != 0) uart->isWaking = false;
}

static SUNWARD_ISR void wake(Uart *uart)
{
	BaseType_t shouldYield = pdFALSE;
	if (uart->isWaking) return;
	uart->isWaking = true;
	if (!xTimerPendFunctionCallFromISR(post, uart, 0, &shouldYield)) uart->isWaking = false;
	if (shouldYield) portYIELD_FROM_ISR();
}

// An ESP32's bus hangs if another interrupt cuts into this read: Espressif's erratum CPU-3.21.
static SUNWARD_ISR uint8_t takeByte(Uart *uart)
{
	uint8_t byte;
	UBaseType_t mask = portSET_INTERRUPT_MASK_FROM_ISR();
	uart_ll_read_rxfifo(uart->registers, &byte, 1);
	portCLEAR_INTERRUPT_MASK_FROM_ISR(mask);
	return byte;
}

static SUNWARD_ISR void receive(Uart *uart, bool hasOverrun)
{
	uint32_t count = uart_ll_get_rxfifo_len(uart->registers);
	if (count == 0 && !hasOverrun) return;
	for (uint32_t i = 0; i < count; i++) {
		uint8_t byte = takeByte(uart);
		// After an overrun, nothing says where among these bytes the gap is.
		if (!hasOverrun) ringReceive(&uart->received, byte);
	}
	if (hasOverrun) ringMarkLoss(&uart->received);
	wake(uart);
}

static SUNWARD_ISR void transmit(Uart *uart)
{
	uint8_t bytes[UART_LL_FIFO_DEF_LEN - REFILL_BYTES];
	uint32_t room = uart_ll_get_txfifo_len(uart->registers);
	uint32_t count = ringRead(&uart->unsent, bytes, room < sizeof(bytes) ? room : sizeof(bytes));
	uart_ll_write_txfifo(uart->registers, bytes, count);
	portENTER_CRITICAL_ISR(&uart->lock);
	if (ringCount(&uart->unsent) == 0) {
		uart_ll_disable_intr_mask(uart->registers, UART_INTR_TXFIFO_EMPTY);
	}
	portEXIT_CRITICAL_ISR(&uart->lock);
}

static SUNWARD_ISR void onInterrupt(void *context)
{
	Uart *uart = context;
	uint32_t causes = uart_ll_get_intsts_mask(uart->registers);
	// Cleared first, so that a byte which comes meanwhile interrupts again.
	uart_ll_clr_intsts_mask(uart->registers, causes & RECEIVE_INTERRUPTS);
	if (causes & RECEIVE_INTERRUPTS) receive(uart, causes & UART_INTR_RXFIFO_OVF);
	if (causes & UART_INTR_TXFIFO_EMPTY) {
		transmit(uart);
		uart_ll_clr_intsts_mask(uart->registers, UART_INTR_TXFIFO_EMPTY);
	}
}

// In RAM, so that no wait for flash lengthens the time for which it holds up steps.
static SUNWARD_ISR NOINLINE_ATTR void enableInterrupts(Uart *uart, uint32_t causes)
{
	portENTER_CRITICAL(&uart->lock);
	uart_ll_ena_intr_mask(uart->registers, causes);
	portEXIT_CRITICAL(&uart->lock);
}

static esp_err_t start(Uart *uart, int baud, int receivePin, int transmitPin)
{
	const uart_config_t config = {
		.baud_rate = baud,
		.data_bits = UART_DATA_8_BITS,
		.parity = UART_PARITY_DISABLE,
		.stop_bits = UART_STOP_BITS_1,
	};
	// The ESP32's input-only pins have no pull-up.
	if (GPIO_IS_VALID_OUTPUT_GPIO(receivePin)) gpio_set_pull_mode(receivePin, GPIO_PULLUP_ONLY);
	esp_err_t error = uart_param_config(uart->port, &config);
	if (error) return error;
	error = uart_set_pin(uart->port, transmitPin, receivePin, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE);
	if (error) return error;
	uart_ll_disable_intr_mask(uart->registers, UART_LL_INTR_MASK);
	uart_ll_clr_intsts_mask(uart->registers, UART_LL_INTR_MASK);
	uart_ll_set_rxfifo_full_thr(uart->registers, WAKE_BYTES);
	uart_ll_set_rx_tout(uart->registers, SILENT_BYTES * BITS_PER_BYTE);
	uart_ll_set_txfifo_empty_thr(uart->registers, REFILL_BYTES);
	// The lowest level, so that steps go first.
	int flags = ESP_INTR_FLAG_IRAM | ESP_INTR_FLAG_LEVEL1;
	return esp_intr_alloc(uart_periph_signal[uart->port].irq, flags, onInterrupt, uart, NULL);
}

// Takes the port, the baud, and the receive and transmit pins.
void xs_sunward_uart_open(xsMachine *the)
{
	int port = xsmcToInteger(xsArg(0));
	int baud = xsmcToInteger(xsArg(1));
	int receivePin = xsmcToInteger(xsArg(2));
	int transmitPin = xsmcToInteger(xsArg(3));
	if (port < 0 || port >= SOC_UART_HP_NUM) xsRangeError("no UART %d", port);
	// In debug and instrumented builds the SDK has UART0. The object then has no data, reads
	// nothing, and writes to nowhere.
	if (uart_is_driver_installed(port)) return;
	if (!builtinIsPinFree(receivePin) || !builtinIsPinFree(transmitPin)) {
		xsUnknownError("a pin of UART %d is in use", port);
	}
	Uart *uart = heap_caps_calloc(1, sizeof(Uart), MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT);
	if (!uart) xsUnknownError("no memory for UART %d", port);
	uart->port = port;
	uart->registers = UART_LL_GET_HW(port);
	portMUX_INITIALIZE(&uart->lock);
	uart->the = the;
	uart->object = xsThis;
	uart->received = (ByteRing){ .bytes = uart->receivedBytes, .size = UART_RECEIVE_BYTES };
	uart->unsent = (ByteRing){ .bytes = uart->unsentBytes, .size = UART_TRANSMIT_BYTES };
	esp_err_t error = start(uart, baud, receivePin, transmitPin);
	if (error) {
		heap_caps_free(uart);
		xsUnknownError("UART %d does not start: ESP-IDF error %d", port, error);
	}
	builtinUsePin(receivePin);
	builtinUsePin(transmitPin);
	xsmcSetHostData(xsThis, uart);
	xsRemember(uart->object);
	enableInterrupts(uart, RECEIVE_INTERRUPTS);
}

// A UART stays open until the chip restarts.
void xs_sunward_uart_destructor(void *data)
{
}

void xs_sunward_uart_read(xsMachine *the)
{
	Uart *uart = xsmcGetHostData(xsThis);
	void *bytes;
	xsUnsignedValue count;
	xsmcGetBufferWritable(xsArg(0), &bytes, &count);
	xsmcSetInteger(xsResult, uart ? ringRead(&uart->received, bytes, count) : 0);
}

void xs_sunward_uart_write(xsMachine *the)
{
	Uart *uart = xsmcGetHostData(xsThis);
	void *bytes;
	xsUnsignedValue count;
	xsmcGetBufferReadable(xsArg(0), &bytes, &count);
	xsmcSetInteger(xsResult, uart ? ringWrite(&uart->unsent, bytes, count) : count);
	if (uart) enableInterrupts(uart, UART_INTR_TXFIFO_EMPTY);
}

void xs_sunward_uart_set_baud(xsMachine *the)
{
	Uart *uart = xsmcGetHostData(xsThis);
	int baud = xsmcToInteger(xsArg(0));
	if (uart && uart_set_baudrate(uart->port, baud)) xsRangeError("no UART runs at %d baud", baud);
}

void xs_sunward_uart_discard(xsMachine *the)
{
	Uart *uart = xsmcGetHostData(xsThis);
	if (uart) ringDiscard(&uart->received);
}
