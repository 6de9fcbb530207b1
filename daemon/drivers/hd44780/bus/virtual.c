/* Controller models on four data lines. The clock is simulated, so nothing ever sleeps. */
#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/drivers/hd44780/model.h"
#include "daemon/log.h"

struct virtual_bus {
	struct bus bus;
	struct model models[2];
	int64_t now;
	bool violation_logged;
};

static struct model *virtual_model(struct bus *bus, int chip)
{
	struct virtual_bus *self = (struct virtual_bus *)bus;

	/* Switched on at first use, which may come before the first connection. */
	if (!self->now) {
		for (size_t i = 0; i < COUNT(self->models); i++)
			model_init(&self->models[i], bus->settings.controller,
			           &bus->settings.timing, 0);
		self->now = POWER_ON_TIME;
	}
	return &self->models[chip];
}

static enum device_result virtual_connect(struct bus *bus, UNUSED struct backlight light,
                                          UNUSED struct reason *why)
{
	virtual_model(bus, 0);
	((struct virtual_bus *)bus)->now += START_DELAY;
	bus->traits = (struct bus_traits){
		.costs = costs_with(&bus->settings.timing, 0),
		.width = 4,
		.can_read = bus->settings.read == READ_YES,
	};
	return DEVICE_READY;
}

static void deliver(struct virtual_bus *self, struct model *model, struct op op)
{
	uint64_t violations = model->violations;

	model_strobe(model, op.kind == OP_DATA, op.value & 0xf0, self->now);
	if (op.kind != OP_STROBE)
		model_strobe(model, op.kind == OP_DATA, (uint8_t)(op.value << 4), self->now);
	if (model->violations != violations && !self->violation_logged) {
		log_error(
			"timing violation: 0x%02x reached the virtual controller while it was busy",
			op.value);
		self->violation_logged = true;
	}
}

static bool virtual_send(struct bus *bus, const struct op *ops, size_t count,
                         UNUSED struct reason *why)
{
	struct virtual_bus *self = (struct virtual_bus *)bus;

	for (const struct op *op = ops; op < ops + count; op++) {
		for (size_t i = 0; i < COUNT(self->models); i++)
			if (op->chips >> i & 1)
				deliver(self, &self->models[i], *op);
		self->now += op->busy_ns;
	}
	return true;
}

static bool virtual_read_status(struct bus *bus, int chip, uint8_t *status,
                                UNUSED struct reason *why)
{
	struct virtual_bus *self = (struct virtual_bus *)bus;

	*status = model_read(&self->models[chip], false, self->now) & 0xf0;
	*status |= model_read(&self->models[chip], false, self->now) >> 4;
	return true;
}

const struct wiring virtual_wiring = {
	.size = sizeof(struct virtual_bus),
	.connect = virtual_connect,
	.send = virtual_send,
	.read_status = virtual_read_status,
	.model = virtual_model,
};
