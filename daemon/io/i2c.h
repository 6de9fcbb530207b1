/*
 * One address on an I2C adapter. Bytes are queued, and go out in as few messages as it allows.
 *
 * Times here are on the adapter's own clock, which counts the bytes on the wire and the pauses
 * between messages. It never runs faster than real time, so a gap on it is a gap on the wire.
 *
 * After a failure nothing more is sent, and adapter_finish() reports it.
 */
#pragma once

#include "daemon/io/device.h"

enum { NO_LEAD = -1, ADAPTER_QUEUE = 2048 };

struct adapter {
	struct device device;
	const char *path;
	int address;
	unsigned long functions; /* I2C_FUNC_* */
	size_t limit;            /* bytes in one message */
	int64_t byte_time;
	int64_t clock; /* when the last byte queued takes effect */
	int64_t lag;   /* of that clock behind the monotonic one, while the queue is empty */
	int error;
	size_t count;
	struct {
		uint8_t byte;
		int16_t lead;
	} queue[ADAPTER_QUEUE];
};

/* With `khz` 0, the speed is the device tree's, or else 400 kHz. `path` must outlive it. */
enum bus_result adapter_open(struct adapter *adapter, const char *path, int address, int khz,
                             struct reason *why);

void adapter_close(struct adapter *adapter);

/*
 * Queues a byte that takes effect no sooner than `earliest`, and returns when it does. Should a
 * message begin with it, `lead` goes first: a register's number, a control byte, or NO_LEAD.
 */
int64_t adapter_put(struct adapter *adapter, uint8_t byte, int lead, int64_t earliest);

/* The same, for a device that ignores a repeated byte: a short wait is filled with repeats. */
int64_t adapter_put_padded(struct adapter *adapter, uint8_t byte, int lead, int64_t earliest);

/* Sends the queue, so that the next byte begins a message. */
void adapter_flush(struct adapter *adapter);

/* Reads a byte, from the register `lead` if there is one, no sooner than `earliest`. */
uint8_t adapter_get(struct adapter *adapter, int lead, int64_t earliest);

/* Whether the address is acknowledged. The device is sent no data. */
bool adapter_answers(const struct adapter *adapter);

/* Sends the queue, and tells whether all has gone well since the adapter was opened. */
bool adapter_finish(struct adapter *adapter, struct reason *why);
