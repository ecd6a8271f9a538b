// A queue of bytes between an interrupt and a task. With one writer and one reader it needs no
// lock, so it never holds up a step: each side moves only its own count.
#ifndef SUNWARD_BYTE_RING_H
#define SUNWARD_BYTE_RING_H

#include <stdbool.h>
#include <stdint.h>

// `SerialPort` in hal/ports.ts states these. Each is a power of two.
enum { UART_RECEIVE_BYTES = 4096, UART_TRANSMIT_BYTES = 1024 };

typedef struct {
	volatile uint8_t *bytes;
	uint32_t size;
	// Bytes so far. Both wrap.
	volatile uint32_t written;
	volatile uint32_t read;
	// The last byte written marks a loss.
	bool isMarked;
} ByteRing;

// The writer's side. Returns how many of `count` bytes fitted.
uint32_t ringWrite(ByteRing *ring, const uint8_t *bytes, uint32_t count);
// For a writer that cannot wait: one zero byte stands for each run of bytes that did not fit.
void ringReceive(ByteRing *ring, uint8_t byte);
// Marks bytes that were lost before they reached the ring.
void ringMarkLoss(ByteRing *ring);

// The reader's side. Returns how many bytes it moved, `count` at most.
uint32_t ringRead(ByteRing *ring, uint8_t *bytes, uint32_t count);
void ringDiscard(ByteRing *ring);

uint32_t ringCount(const ByteRing *ring);

#endif
