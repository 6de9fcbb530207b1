/*
 * One address on an I2C adapter. Bytes are queued, and go out in as few messages as it allows.
 *
 * Times here are on a clock of its own, which counts the bytes on the wire and the pauses
 * between messages. It never runs faster than real time, so a gap on it is a gap on the wire.
 *
 * After a failure nothing more is sent, and i2c_finish() reports it.
 */
#pragma once

#include "daemon/io/device.h"

enum { NO_PREFIX = -1, I2C_QUEUE = 2048 };

struct i2c {
	struct device device;
	const char *path;
	int address;
	unsigned long functions; /* I2C_FUNC_* */
	size_t limit;            /* bytes in one message */
	int64_t byte_time;
	int64_t clock; /* when the last byte queued takes effect */
	int64_t lag;   /* of that clock behind the monotonic one, while the queue is empty */
	int error;
	bool try_again; /* the error may be a message's length, so it is worth starting over at once
	                 */

	/* Lengths that are remembered from one opening to the next; 0 is none. */
	size_t cap;     /* given, or found by trial */
	size_t longest; /* that has gone out */
	size_t doubted; /* that has failed, and is longer than any that has gone out */

	size_t count;
	struct {
		uint8_t byte;
		int16_t prefix;
	} queue[I2C_QUEUE];
};

/* With `khz` 0, the speed is the device tree's, or else 400 kHz. `path` must outlive it. */
enum device_result i2c_open(struct i2c *i2c, const char *path, int address, int khz,
                            struct reason *why);

void i2c_close(struct i2c *i2c);

/* Keeps messages to that many bytes, or 0 for as many as work. Call it after i2c_open(). */
void i2c_cap(struct i2c *i2c, int bytes);

/*
 * Queues a byte that takes effect no sooner than `earliest`, and returns when it does. If a
 * message begins with this byte, `prefix` is sent first: a register's number or a control byte.
 */
int64_t i2c_put(struct i2c *i2c, uint8_t byte, int prefix, int64_t earliest);

/* The same, for a device that ignores a repeated byte: a short wait is filled with repeats. */
int64_t i2c_put_padded(struct i2c *i2c, uint8_t byte, int prefix, int64_t earliest);

/* Sends the queue, so that the next byte begins a message. */
void i2c_flush(struct i2c *i2c);

/* Reads a byte, from the register `prefix` if there is one, no sooner than `earliest`. */
uint8_t i2c_get(struct i2c *i2c, int prefix, int64_t earliest);

/* Whether a read of one byte is acknowledged. */
bool i2c_answers_read(const struct i2c *i2c);

/* Whether a write is. It has no data where the adapter can do that, and otherwise one 0xff. */
bool i2c_answers_write(const struct i2c *i2c);

/* Sends the queue, and tells whether all has gone well since the adapter was opened. */
bool i2c_finish(struct i2c *i2c, struct reason *why);
