#include "daemon/drivers/hd44780/bus/expander.h"

/* A pulse is two bytes, but the first byte of an op overlaps the wait for the op before. */
static struct bus_costs expander_costs(const struct expander *self)
{
	const struct bus_settings *settings = &self->parallel.bus.settings;
	int64_t byte = self->i2c.byte_time, pulses = 8 / parallel_width(settings);
	struct timing waits = timing_in_steps(&settings->timing, byte);
	struct bus_costs costs = costs_with(&waits, (2 * pulses - 1) * byte);

	/* The byte that changes RS is free where it takes the place of padding. */
	costs.to_command = waits.data > byte ? 0 : (int32_t)byte;
	costs.to_data = waits.command > byte ? 0 : (int32_t)byte;
	return costs;
}

enum device_result expander_connect(struct bus *bus, const struct port *port,
                                    struct backlight light, struct reason *why)
{
	struct expander *self = (struct expander *)bus;
	const struct bus_settings *settings = &bus->settings;
	enum device_result result =
		i2c_open(&self->i2c, settings->device, settings->address, settings->khz, why);

	if (result != DEVICE_READY)
		return result;
	i2c_cap(&self->i2c, settings->max_message);
	self->parallel.port = port;
	self->parallel.levels = light_levels(bus, light);
	bus->traits.costs = expander_costs(self);
	if (!bus_reinit(bus, why))
		return DEVICE_ABSENT;
	return parallel_start(&self->parallel, settings->read != READ_NO, why);
}

void expander_release(struct bus *bus)
{
	i2c_close(&((struct expander *)bus)->i2c);
}

bool expander_finish(struct parallel *parallel, struct reason *why)
{
	struct i2c *i2c = &((struct expander *)parallel)->i2c;
	bool ok = i2c_finish(i2c, why);

	parallel->bus.traits.try_again = i2c->try_again;
	return ok;
}

unsigned expander_bits(const struct bus *bus, unsigned levels)
{
	unsigned bits = 0;

	for (int pin = 0; pin < PINS; pin++)
		if (bus->settings.pins[pin].wired)
			bits |= (levels >> pin & 1) << bus->settings.pins[pin].number;
	return bits;
}

unsigned expander_levels(const struct bus *bus, unsigned bits)
{
	unsigned levels = 0;

	for (int pin = 0; pin < PINS; pin++)
		if (bus->settings.pins[pin].wired)
			levels |= (bits >> bus->settings.pins[pin].number & 1) << pin;
	return levels;
}
