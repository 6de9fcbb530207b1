/*
 * The controller's own I2C port: RW1063, AiP31068 and ST7032. A control byte gives RS for the rest
 * of the message or, with ONE_ONLY, for just the next byte. The light, if any, is on a GPIO line.
 */
#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/drivers/pin_group.h"
#include "daemon/io/i2c.h"

enum { COMMANDS = 0x00, DATA = 0x40, ONE_ONLY = 0x80 };

struct native_i2c {
	struct bus bus;
	struct i2c i2c;
	struct pin_group light;
	int64_t ready_at;
};

static struct bus_costs native_costs(const struct native_i2c *self)
{
	int64_t byte = self->i2c.byte_time;
	struct timing waits = timing_in_steps(&self->bus.settings.timing, byte);
	struct bus_costs costs = costs_with(&waits, 0);

	/* A run of data ends a message. A slow controller gets a control byte each time anyway. */
	if (waits.data == byte) {
		/* Stop, start, address and control byte. */
		costs.to_command = (int32_t)(byte * 20 / 9);
		costs.to_data = (int32_t)byte;
	}
	return costs;
}

static enum device_result native_connect(struct bus *bus, struct backlight light,
                                         struct reason *why)
{
	struct native_i2c *self = (struct native_i2c *)bus;
	const struct bus_settings *settings = &bus->settings;
	enum device_result result =
		i2c_open(&self->i2c, settings->device, settings->address, settings->khz, why);

	if (result != DEVICE_READY)
		return result;
	i2c_cap(&self->i2c, settings->max_message);
	/* These ports cannot be read. A control byte alone shows whether anyone is there. */
	self->ready_at = i2c_put(&self->i2c, COMMANDS, NO_PREFIX, 0) + START_DELAY;
	if (!i2c_finish(&self->i2c, why))
		return DEVICE_ABSENT;
	bus->traits =
		(struct bus_traits){ .costs = native_costs(self), .width = 8, .serial = true };
	return pin_group_claim(&self->light, settings, LIGHT_PINS, light_levels(bus, light), why);
}

static void native_release(struct bus *bus)
{
	struct native_i2c *self = (struct native_i2c *)bus;

	pin_group_release(&self->light);
	i2c_close(&self->i2c);
}

static bool native_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	struct native_i2c *self = (struct native_i2c *)bus;
	struct i2c *i2c = &self->i2c;

	for (size_t run; count; ops += run, count -= run) {
		uint8_t control = ops->kind == OP_DATA ? DATA : COMMANDS;

		run = ops_run(ops, count, i2c->byte_time);
		if (run == 1 && count > 1 && ops->busy_ns <= 2 * i2c->byte_time)
			control |= ONE_ONLY;
		i2c_put(i2c, control, NO_PREFIX, self->ready_at - i2c->byte_time);
		for (size_t i = 0; i < run; i++)
			self->ready_at = i2c_put(i2c, ops[i].value, control, 0) + ops[i].busy_ns;
		if (!(control & ONE_ONLY))
			i2c_flush(i2c);
	}
	i2c_flush(i2c);
	bus->traits.try_again = i2c->try_again;
	return i2c_finish(i2c, why);
}

static bool native_light(struct bus *bus, struct backlight light, struct reason *why)
{
	struct native_i2c *self = (struct native_i2c *)bus;

	pin_group_set(&self->light, light_levels(bus, light));
	return pin_group_check(&self->light, why);
}

const struct wiring native_i2c_wiring = {
	.size = sizeof(struct native_i2c),
	.connect = native_connect,
	.release = native_release,
	.send = native_send,
	.light = native_light,
};
