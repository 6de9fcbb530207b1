/*
 * The controller's own I2C port: RW1063, AiP31068 and ST7032. A control byte gives RS for the rest
 * of the message or, with ONE_ONLY, for just the next byte. The light, if any, is on a GPIO line.
 */
#include "daemon/drivers/hd44780/bus/pin_group.h"
#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/io/i2c.h"

enum { COMMANDS = 0x00, DATA = 0x40, ONE_ONLY = 0x80 };

struct i2c {
	struct bus bus;
	struct adapter adapter;
	struct pin_group light;
	int64_t ready_at;
};

static struct bus_costs i2c_costs(const struct i2c *self)
{
	int64_t byte = self->adapter.byte_time;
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

static enum bus_result i2c_connect(struct bus *bus, bool light, struct reason *why)
{
	struct i2c *self = (struct i2c *)bus;
	const struct bus_settings *settings = &bus->settings;
	enum bus_result result = adapter_open(&self->adapter, settings->device, settings->address,
	                                      settings->khz, why);

	if (result != BUS_READY)
		return result;
	/* These ports cannot be read. A control byte alone shows whether anyone is there. */
	self->ready_at = adapter_put(&self->adapter, COMMANDS, NO_LEAD, 0) + START_DELAY;
	if (!adapter_finish(&self->adapter, why))
		return BUS_ABSENT;
	bus->traits = (struct bus_traits){ .costs = i2c_costs(self), .width = 8, .serial = true };
	return pin_group_claim(&self->light, settings, LIGHT_PINS, light_levels(bus, light), why);
}

static void i2c_release(struct bus *bus)
{
	struct i2c *self = (struct i2c *)bus;

	pin_group_release(&self->light);
	adapter_close(&self->adapter);
}

static bool i2c_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	struct i2c *self = (struct i2c *)bus;
	struct adapter *adapter = &self->adapter;

	for (size_t run; count; ops += run, count -= run) {
		uint8_t control = ops->kind == OP_DATA ? DATA : COMMANDS;

		run = ops_run(ops, count, adapter->byte_time);
		if (run == 1 && count > 1 && ops->busy_ns <= 2 * adapter->byte_time)
			control |= ONE_ONLY;
		adapter_put(adapter, control, NO_LEAD, self->ready_at - adapter->byte_time);
		for (size_t i = 0; i < run; i++)
			self->ready_at =
				adapter_put(adapter, ops[i].value, control, 0) + ops[i].busy_ns;
		if (!(control & ONE_ONLY))
			adapter_flush(adapter);
	}
	return adapter_finish(adapter, why);
}

static bool i2c_light(struct bus *bus, bool on, struct reason *why)
{
	struct i2c *self = (struct i2c *)bus;

	pin_group_set(&self->light, light_levels(bus, on));
	return pin_group_check(&self->light, why);
}

const struct driver i2c_driver = {
	.size = sizeof(struct i2c),
	.connect = i2c_connect,
	.release = i2c_release,
	.send = i2c_send,
	.light = i2c_light,
};
