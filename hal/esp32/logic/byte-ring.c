#include "byte-ring.h"
#include "platform.h"

static SUNWARD_ISR void put(ByteRing *ring, uint8_t byte)
{
	ring->bytes[ring->written & (ring->size - 1)] = byte;
	ring->written++;
}

SUNWARD_ISR uint32_t ringCount(const ByteRing *ring)
{
	return ring->written - ring->read;
}

uint32_t ringWrite(ByteRing *ring, const uint8_t *bytes, uint32_t count)
{
	uint32_t room = ring->size - ringCount(ring);
	if (count > room) count = room;
	for (uint32_t i = 0; i < count; i++) put(ring, bytes[i]);
	return count;
}

SUNWARD_ISR void ringReceive(ByteRing *ring, uint8_t byte)
{
	// The last free place is kept for the mark.
	if (ringCount(ring) >= ring->size - 1) {
		ringMarkLoss(ring);
		return;
	}
	put(ring, byte);
	ring->isMarked = false;
}

SUNWARD_ISR void ringMarkLoss(ByteRing *ring)
{
	if (!ring->isMarked) put(ring, 0);
	ring->isMarked = true;
}

SUNWARD_ISR uint32_t ringRead(ByteRing *ring, uint8_t *bytes, uint32_t count)
{
	uint32_t waiting = ringCount(ring);
	uint32_t first = ring->read;
	if (count > waiting) count = waiting;
	for (uint32_t i = 0; i < count; i++) bytes[i] = ring->bytes[(first + i) & (ring->size - 1)];
	ring->read = first + count;
	return count;
}

void ringDiscard(ByteRing *ring)
{
	ring->read = ring->written;
}
