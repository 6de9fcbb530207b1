/* What each wiring supplies to bus.c. The calls mean what their namesakes in bus.h do. */
#pragma once

#include "daemon/drivers/hd44780/bus/bus.h"

/* The first member of each wiring's own state. */
struct bus {
	const struct wiring *wiring;
	struct bus_settings settings;
	struct bus_traits traits;
};

/* A wiring leaves out what it has no use for; only `connect` and `send` are required. */
struct wiring {
	size_t size; /* of its state, which starts as zeros */
	enum device_result (*connect)(struct bus *bus, struct backlight light, struct reason *why);
	/* Gives up what `connect` claimed. It is also called if that failed or never ran. */
	void (*release)(struct bus *bus);
	bool (*send)(struct bus *bus, const struct op *ops, size_t count, struct reason *why);
	bool (*light)(struct bus *bus, struct backlight light, struct reason *why);
	bool (*dim)(struct bus *bus, int level, int64_t *again, struct reason *why);
	bool (*reinit)(struct bus *bus, struct reason *why);
	bool (*read_status)(struct bus *bus, int chip, uint8_t *status, struct reason *why);
	bool (*peek)(struct bus *bus, int chip, bool data, uint8_t *value, struct reason *why);
	int (*read_keys)(struct bus *bus, struct key_name *keys, int room, struct reason *why);
	struct model *(*model)(struct bus *bus, int chip);
};

extern const struct wiring virtual_wiring, pcf8574_wiring, mcp230xx_wiring, gpio_wiring,
	native_i2c_wiring, spi_wiring, lcd2usb_wiring;

/* How long a controller is left alone after a connection. The datasheets ask for 40 ms. */
#define START_DELAY (100 * MILLISECOND)

/* The levels of the light's pins. Three of them make the nearest of their seven colours. */
unsigned light_levels(const struct bus *bus, struct backlight light);

/* The costs of a wiring that spends `overhead` on each op, besides the controller's own time. */
struct bus_costs costs_with(const struct timing *timing, int64_t overhead);

/* The execution times, each rounded up to a whole number of steps. */
struct timing timing_in_steps(const struct timing *timing, int64_t step);

/*
 * How many of the ops, at least one, a serial port can send back to back: they have the same RS,
 * and each is done within the time of a byte.
 */
size_t ops_run(const struct op *ops, size_t count, int64_t byte_time);
