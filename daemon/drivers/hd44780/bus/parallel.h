/* The controller's 4-bit and 8-bit interface, whether its pins are on GPIO lines or an expander. */
#pragma once

#include "daemon/drivers/hd44780/bus/wiring.h"

struct parallel;

/* Access to the pins. Times are on the port's own clock. `finish` reports any failure. */
struct port {
	/*
	 * Sets every pin, an enable no sooner than `earliest`, and returns the time at which it
	 * did. While RW is high the data pins are inputs.
	 */
	int64_t (*drive)(struct parallel *self, unsigned levels, int64_t earliest);
	unsigned (*sense)(struct parallel *self, int64_t earliest);
	bool (*finish)(struct parallel *self, struct reason *why);
};

struct parallel {
	struct bus bus;
	const struct port *port;
	unsigned levels;   /* as last driven */
	int64_t enable_at; /* when set-up and cycle times let an enable rise */
	int64_t ready_at;  /* when the last op has had its time */
	int64_t read_at;   /* when the busy flag was last read */
	bool polls;        /* reads the busy flag rather than wait for `ready_at` */
	bool warned;       /* that the busy flag does not work */
	struct op last;
};

/* Brings the pins from the levels that were `found` to their idle ones, keeping the light. */
void parallel_settle(struct parallel *self, unsigned found);

/* Completes a connection: waits out the power-on time and, if asked to, tries reading. */
enum device_result parallel_start(struct parallel *self, bool try_reading, struct reason *why);

int parallel_width(const struct bus_settings *settings);

/* For a `struct wiring` whose state begins with a `struct parallel`. */
bool parallel_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why);
bool parallel_light(struct bus *bus, struct backlight light, struct reason *why);
bool parallel_read_status(struct bus *bus, int chip, uint8_t *status, struct reason *why);
bool parallel_peek(struct bus *bus, int chip, bool data, uint8_t *value, struct reason *why);
