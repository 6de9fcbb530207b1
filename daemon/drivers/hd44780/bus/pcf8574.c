/* The PCF8574 has no registers: each byte goes to its pins, and a pin left high is an input. */
#include "daemon/drivers/hd44780/bus/expander.h"

static int64_t pcf_drive(struct parallel *parallel, unsigned levels, int64_t earliest)
{
	struct expander *self = (struct expander *)parallel;

	return i2c_put_padded(&self->i2c, (uint8_t)expander_bits(&parallel->bus, levels), NO_PREFIX,
	                      earliest);
}

static unsigned pcf_sense(struct parallel *parallel, int64_t earliest)
{
	struct expander *self = (struct expander *)parallel;

	return expander_levels(&parallel->bus, i2c_get(&self->i2c, NO_PREFIX, earliest));
}

static enum device_result pcf_connect(struct bus *bus, struct backlight light, struct reason *why)
{
	static const struct port port = { pcf_drive, pcf_sense, expander_finish };

	return expander_connect(bus, &port, light, why);
}

static bool pcf_reinit(struct bus *bus, struct reason *why)
{
	struct parallel *parallel = (struct parallel *)bus;

	parallel_settle(parallel, pcf_sense(parallel, 0));
	return expander_finish(parallel, why);
}

const struct wiring pcf8574_wiring = {
	.size = sizeof(struct expander),
	.connect = pcf_connect,
	.release = expander_release,
	.send = parallel_send,
	.light = parallel_light,
	.reinit = pcf_reinit,
	.read_status = parallel_read_status,
	.peek = parallel_peek,
};
