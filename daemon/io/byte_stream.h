/* Bytes to and from a serial port or a socket that does not block. No wait is without an end. */
#pragma once

#include <stddef.h>

#include "daemon/io/device.h"

struct byte_stream {
	struct device device;
	const char *name; /* for messages */
};

/* Fails if the other end has not taken all of it by the deadline. */
bool byte_stream_write(const struct byte_stream *stream, const void *bytes, size_t size,
                       int64_t deadline, struct reason *why);

/* Returns how many bytes have come, 0 if none did by the deadline, or -1 if the other end is gone.
 */
int byte_stream_read(const struct byte_stream *stream, void *bytes, size_t room, int64_t deadline,
                     struct reason *why);

/* Connects to HOST:PORT, which must outlive the stream. */
bool byte_stream_connect(struct byte_stream *stream, const char *address, int64_t deadline,
                         struct reason *why);

void byte_stream_close(struct byte_stream *stream);
