#include "daemon/drivers/hd44780/bus/bus.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/drivers/table.h"

struct bus *bus_new(const struct bus_settings *settings)
{
	const struct wiring *wiring = bus_types[settings->kind].wiring;
	struct bus *bus = alloc_zeroed(1, wiring->size);

	bus->wiring = wiring;
	bus->settings = *settings;
	return bus;
}

static void release(struct bus *bus)
{
	if (bus->wiring->release)
		bus->wiring->release(bus);
}

void bus_free(struct bus *bus)
{
	if (bus)
		release(bus);
	free(bus);
}

enum device_result bus_connect(struct bus *bus, struct backlight light, struct reason *why)
{
	release(bus);
	return bus->wiring->connect(bus, light, why);
}

struct bus_traits bus_traits(const struct bus *bus)
{
	return bus->traits;
}

bool bus_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	if (!count)
		return true;
	bus->traits.after_data = ops[count - 1].kind == OP_DATA;
	return bus->wiring->send(bus, ops, count, why);
}

bool bus_light(struct bus *bus, struct backlight light, struct reason *why)
{
	if (!bus->wiring->light)
		return true;
	return bus->wiring->light(bus, light, why);
}

bool bus_dim(struct bus *bus, int level, int64_t *again, struct reason *why)
{
	if (!bus->wiring->dim)
		return true;
	return bus->wiring->dim(bus, level, again, why);
}

bool bus_reinit(struct bus *bus, struct reason *why)
{
	if (!bus->wiring->reinit)
		return true;
	return bus->wiring->reinit(bus, why);
}

bool bus_read_status(struct bus *bus, int chip, uint8_t *status, struct reason *why)
{
	return bus->wiring->read_status(bus, chip, status, why);
}

bool bus_peek(struct bus *bus, int chip, bool data, uint8_t *value, struct reason *why)
{
	return bus->wiring->peek(bus, chip, data, value, why);
}

int bus_read_keys(struct bus *bus, struct key_name *keys, int room, struct reason *why)
{
	return bus->wiring->read_keys ? bus->wiring->read_keys(bus, keys, room, why) : 0;
}

struct model *bus_model(struct bus *bus, int chip)
{
	return bus->wiring->model ? bus->wiring->model(bus, chip) : NULL;
}
