/* A serial port: raw, 8N1, without flow control. Read it, and close it, through its stream. */
#pragma once

#include "daemon/io/byte_stream.h"

struct uart {
	struct byte_stream stream;
	int baud;
};

bool uart_has_speed(int baud);

/* `path` must outlive the port. Set a speed before anything else. */
enum device_result uart_open(struct uart *uart, const char *path, struct reason *why);

/* Also drops whatever has been received. */
bool uart_set_speed(struct uart *uart, int baud, struct reason *why);

/* Returns once the bytes have had their time on the line, so that none queue up in the kernel. */
bool uart_send(const struct uart *uart, const uint8_t *bytes, size_t size, struct reason *why);
