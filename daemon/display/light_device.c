#include "daemon/display/light_device.h"

#include "daemon/display/frame.h"

#define RETRY_INTERVAL SECOND

void light_device_init(struct light_device *device, const struct light_settings *settings,
                       int64_t heal)
{
	*device = (struct light_device){ .driver = { .settings = settings },
		                         .heal = heal,
		                         .due = NEVER,
		                         .outages = { .subject = "the light" } };
}

void light_device_show(struct light_device *device, struct backlight light, int64_t now)
{
	if (device->driver.started && backlight_equal(light, device->wanted))
		return;
	device->wanted = light;
	if (!*device->fault.text)
		light_device_send(device, now);
}

void light_device_send(struct light_device *device, int64_t now)
{
	struct light_driver *driver = &device->driver;
	bool was_failing = *device->fault.text;

	if (!driver->settings->set)
		return;
	driver->started = driver->settings->set(driver, device->wanted, &device->fault);
	if (!driver->started) {
		if (!was_failing)
			outage_begin(&device->outages, &device->fault, now);
		device->due = now + RETRY_INTERVAL;
		return;
	}
	if (was_failing)
		outage_end(&device->outages, now);
	*device->fault.text = '\0';
	device->due = device->heal ? now + device->heal : NEVER;
}
