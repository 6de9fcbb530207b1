/* The seam for a light that is a device of its own. It is used on the writer's thread. */
#pragma once

#include "common/glass.h"
#include "daemon/io/device.h"

struct light_driver {
	const struct light_settings *settings;
	bool started; /* the last call succeeded */
	int chip;     /* the driver's own, for which of several it has found */
};

typedef bool light_setter(struct light_driver *driver, struct backlight light, struct reason *why);

struct light_settings {
	light_setter *set;             /* NULL if there is no such device */
	char folder[DEVICE_NAME_SIZE]; /* in sysfs */
	bool invert;                   /* a PWM output */
	char bus[DEVICE_NAME_SIZE];    /* of I2C */
	int chip, address;             /* the address is 0 for the chip's usual one */
};

/* `part` of `whole`, on a scale up to `max`. What is above 0 stays so. */
static inline int64_t light_scale(int part, int whole, int64_t max)
{
	return part ? MAX((part * max + whole / 2) / whole, 1) : 0;
}
