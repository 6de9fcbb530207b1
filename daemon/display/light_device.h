/* When a separate light is set, healed and tried again. Its failures leave the panel online. */
#pragma once

#include "daemon/display/light_driver.h"
#include "daemon/display/outage.h"

struct light_device {
	struct light_driver driver;
	int64_t heal; /* nanoseconds between heals; 0 is off */
	int64_t due;  /* when to call light_device_send(), or NEVER */
	struct backlight wanted;
	struct reason fault; /* empty while it works */
	struct outages outages;
};

/* `settings` must outlive it. */
void light_device_init(struct light_device *device, const struct light_settings *settings,
                       int64_t heal);

/* Sends a new light at once, unless the device is waiting to be tried again. */
void light_device_show(struct light_device *device, struct backlight light, int64_t now);

/* Sends the wanted light, changed or not. */
void light_device_send(struct light_device *device, int64_t now);
