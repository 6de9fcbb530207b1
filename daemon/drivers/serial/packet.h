/* Crystalfontz's packets: a type, a length, the data and a CRC. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PACKET_DATA = 22, PACKET_OVERHEAD = 4, PACKET_SIZE = PACKET_DATA + PACKET_OVERHEAD };

struct packet {
	uint8_t type, size;
	uint8_t data[PACKET_DATA];
};

/* Bytes that have been received. All zeros is empty. */
struct packet_buffer {
	uint8_t bytes[8 * PACKET_SIZE];
	size_t size;
};

/* Returns the number of bytes. */
size_t packet_encode(const struct packet *packet, uint8_t bytes[PACKET_SIZE]);

/* Takes out the first whole packet, with any noise before it. After false, there is room for more.
 */
bool packet_take(struct packet_buffer *buffer, struct packet *packet);
