/* What the I2C port expanders have in common. */
#pragma once

#include "daemon/drivers/hd44780/bus/parallel.h"
#include "daemon/io/i2c.h"

struct expander {
	struct parallel parallel;
	struct i2c i2c;
};

/* Opens the address, and sets the idle levels by way of the wiring's `reinit`. */
enum device_result expander_connect(struct bus *bus, const struct port *port,
                                    struct backlight light, struct reason *why);

void expander_release(struct bus *bus);
bool expander_finish(struct parallel *parallel, struct reason *why);

/* From the module's pins to the expander's port bits, and back. */
unsigned expander_bits(const struct bus *bus, unsigned levels);
unsigned expander_levels(const struct bus *bus, unsigned bits);
