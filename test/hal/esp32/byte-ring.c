// Runs the UART's two rings. Each input line is a letter and a number.
#include <stdio.h>
#include <stdlib.h>
#include "byte-ring.h"

static ByteRing ringOf(uint32_t size)
{
	// The counts begin just short of where they wrap.
	return (ByteRing){ .bytes = malloc(size), .size = size, .written = -5000u, .read = -5000u };
}

static void print(ByteRing *ring, uint32_t most)
{
	uint8_t *bytes = malloc(most);
	uint32_t count = ringRead(ring, bytes, most);
	for (uint32_t i = 0; i < count; i++) printf("%02x", bytes[i]);
	putchar('\n');
	free(bytes);
}

// Counts from 1 to 251 and round, so that no byte looks like the mark of a loss.
static uint8_t nth(uint32_t index)
{
	return 1 + index % 251;
}

static uint32_t send(ByteRing *ring, uint32_t first, uint32_t count)
{
	uint8_t *bytes = malloc(count);
	for (uint32_t i = 0; i < count; i++) bytes[i] = nth(first + i);
	count = ringWrite(ring, bytes, count);
	free(bytes);
	printf("%u\n", count);
	return count;
}

int main(void)
{
	ByteRing received = ringOf(UART_RECEIVE_BYTES), unsent = ringOf(UART_TRANSMIT_BYTES);
	uint32_t arrived = 0, written = 0, count;
	char action;
	while (scanf(" %c %u", &action, &count) == 2) {
		if (action == 'a') while (count--) ringReceive(&received, nth(arrived++));
		if (action == 'l') ringMarkLoss(&received);
		if (action == 'r') print(&received, count);
		if (action == 'd') ringDiscard(&received);
		if (action == 'w') written += send(&unsent, written, count);
		if (action == 's') print(&unsent, count);
	}
	free((void *)received.bytes);
	free((void *)unsent.bytes);
}
