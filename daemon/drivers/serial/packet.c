#include "daemon/drivers/serial/packet.h"

#include <string.h>

/* CRC-16/X-25. */
static unsigned crc(const uint8_t *bytes, size_t size)
{
	unsigned sum = 0xffff;

	for (size_t i = 0; i < size; i++) {
		sum ^= bytes[i];
		for (int bit = 0; bit < 8; bit++)
			sum = sum & 1 ? sum >> 1 ^ 0x8408 : sum >> 1;
	}
	return sum ^ 0xffff;
}

size_t packet_encode(const struct packet *packet, uint8_t bytes[PACKET_SIZE])
{
	size_t end = 2 + (size_t)packet->size;

	bytes[0] = packet->type;
	bytes[1] = packet->size;
	memcpy(bytes + 2, packet->data, packet->size);

	unsigned sum = crc(bytes, end);

	bytes[end] = (uint8_t)sum;
	bytes[end + 1] = (uint8_t)(sum >> 8);
	return end + 2;
}

static bool begins_with_packet(const uint8_t *bytes, size_t size)
{
	size_t end = 2 + (size_t)bytes[1];

	if (bytes[1] > PACKET_DATA || end + 2 > size)
		return false;
	return crc(bytes, end) == (unsigned)(bytes[end] | bytes[end + 1] << 8);
}

static void drop(struct packet_buffer *buffer, size_t count)
{
	buffer->size -= count;
	memmove(buffer->bytes, buffer->bytes + count, buffer->size);
}

/* Every offset is tried, so that noise which looks like a long packet's start holds nothing up. */
bool packet_take(struct packet_buffer *buffer, struct packet *packet)
{
	for (size_t at = 0; at + PACKET_OVERHEAD <= buffer->size; at++) {
		const uint8_t *bytes = buffer->bytes + at;

		if (!begins_with_packet(bytes, buffer->size - at))
			continue;
		*packet = (struct packet){ .type = bytes[0], .size = bytes[1] };
		memcpy(packet->data, bytes + 2, packet->size);
		drop(buffer, at + packet->size + PACKET_OVERHEAD);
		return true;
	}
	if (buffer->size > PACKET_SIZE)
		drop(buffer, buffer->size - PACKET_SIZE);
	return false;
}
