/* The module wired straight to GPIO lines. */
#include "common/clock.h"
#include "daemon/drivers/hd44780/bus/parallel.h"
#include "daemon/drivers/pin_group.h"
#include "daemon/io/device.h"
#include "daemon/io/pause.h"

/* Claimed in this order, so that no enable is high while the others move. */
enum { ENABLES, CONTROLS, DATA, GROUPS };

struct gpio {
	struct parallel parallel;
	struct device lock;
	struct pin_group groups[GROUPS];
};

static int64_t gpio_drive(struct parallel *parallel, unsigned levels, int64_t earliest)
{
	struct pin_group *groups = ((struct gpio *)parallel)->groups;

	if (levels & RW_PIN)
		pin_group_float(&groups[DATA]);
	pin_group_set(&groups[CONTROLS], levels);
	if (!(levels & RW_PIN))
		pin_group_set(&groups[DATA], levels);
	pause_until(earliest);
	pin_group_set(&groups[ENABLES], levels);
	return clock_now();
}

static unsigned gpio_sense(struct parallel *parallel, int64_t earliest)
{
	pause_until(earliest);
	return pin_group_get(&((struct gpio *)parallel)->groups[DATA]);
}

static bool gpio_finish(struct parallel *parallel, struct reason *why)
{
	for (int i = 0; i < GROUPS; i++)
		if (!pin_group_check(&((struct gpio *)parallel)->groups[i], why))
			return false;
	return true;
}

/* The kernel also refuses a line that is in use, but cannot say that another lcdmuxd has it. */
static enum device_result lock_panel(struct gpio *self, struct reason *why)
{
	const struct bus_settings *settings = &self->parallel.bus.settings;
	struct gpiochip chip;

	if (!gpiochip_find(&chip, settings->gpio_chip, why))
		return DEVICE_ABSENT;

	int enable = gpiochip_offset(&chip, &settings->pins[PIN_E], why);

	if (enable < 0)
		return DEVICE_ABSENT;
	return device_claim(&self->lock, DEVICE_GPIO, chip.path, enable, why);
}

/* A busy flag that stuck, as it can after a lost nibble, gets another chance. */
static bool gpio_reinit(struct bus *bus, UNUSED struct reason *why)
{
	((struct parallel *)bus)->polls = bus->traits.can_read;
	return true;
}

static enum device_result gpio_connect(struct bus *bus, struct backlight light, struct reason *why)
{
	static const struct port port = { gpio_drive, gpio_sense, gpio_finish };
	static const unsigned pins[GROUPS] = { ENABLE_PINS, RS_PIN | RW_PIN | LIGHT_PINS,
		                               DATA_PINS };
	struct gpio *self = (struct gpio *)bus;
	const struct bus_settings *settings = &bus->settings;
	enum device_result result = lock_panel(self, why);

	self->parallel.port = &port;
	self->parallel.levels = light_levels(bus, light);
	for (int i = 0; i < GROUPS && result == DEVICE_READY; i++)
		result = pin_group_claim(&self->groups[i], settings, pins[i], self->parallel.levels,
		                         why);
	if (result != DEVICE_READY)
		return result;
	bus->traits.costs = costs_with(&settings->timing,
	                               settings->timing.cycle * 8 / parallel_width(settings));
	self->parallel.enable_at = clock_now();
	result = parallel_start(&self->parallel, settings->read == READ_YES, why);
	gpio_reinit(bus, why);
	return result;
}

/* The enables go last, so that they are low for as long as the others move. */
static void gpio_release(struct bus *bus)
{
	struct gpio *self = (struct gpio *)bus;

	for (int i = GROUPS - 1; i >= 0; i--)
		pin_group_release(&self->groups[i]);
	device_close(&self->lock);
}

const struct wiring gpio_wiring = {
	.size = sizeof(struct gpio),
	.connect = gpio_connect,
	.release = gpio_release,
	.send = parallel_send,
	.light = parallel_light,
	.reinit = gpio_reinit,
	.read_status = parallel_read_status,
	.peek = parallel_peek,
};
