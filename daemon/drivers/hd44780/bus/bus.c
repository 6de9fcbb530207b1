#include "daemon/drivers/hd44780/bus/bus.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/drivers/hd44780/bus/wiring.h"

static const struct driver *const drivers[] = {
	[BUS_VIRTUAL] = &virtual_driver,   [BUS_PCF8574] = &pcf8574_driver,
	[BUS_MCP23008] = &mcp230xx_driver, [BUS_MCP23017] = &mcp230xx_driver,
	[BUS_GPIO] = &gpio_driver,         [BUS_I2C] = &i2c_driver,
	[BUS_SPI] = &spi_driver,
};

struct bus *bus_new(const struct bus_settings *settings)
{
	const struct driver *driver = drivers[settings->kind];
	struct bus *bus = alloc_zeroed(1, driver->size);

	bus->driver = driver;
	bus->settings = *settings;
	return bus;
}

static void release(struct bus *bus)
{
	if (bus->driver->release)
		bus->driver->release(bus);
}

void bus_free(struct bus *bus)
{
	if (bus)
		release(bus);
	free(bus);
}

enum bus_result bus_connect(struct bus *bus, bool light, struct reason *why)
{
	release(bus);
	return bus->driver->connect(bus, light, why);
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
	return bus->driver->send(bus, ops, count, why);
}

bool bus_light(struct bus *bus, bool on, struct reason *why)
{
	return !bus->driver->light || bus->driver->light(bus, on, why);
}

bool bus_mend(struct bus *bus, struct reason *why)
{
	return !bus->driver->mend || bus->driver->mend(bus, why);
}

bool bus_read_status(struct bus *bus, int chip, uint8_t *status, struct reason *why)
{
	return bus->driver->read_status(bus, chip, status, why);
}

int bus_read_keys(struct bus *bus, struct key_name *keys, int room, struct reason *why)
{
	return bus->driver->read_keys ? bus->driver->read_keys(bus, keys, room, why) : 0;
}

struct model *bus_model(struct bus *bus, int chip)
{
	return bus->driver->model ? bus->driver->model(bus, chip) : NULL;
}
