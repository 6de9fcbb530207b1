/* The PCF8574, MCP23008 and MCP23017, as their datasheets describe them. */
#include <string.h>

#include "tests/standin/standin.h"

enum { IODIR = 0, IPOL = 1, IOCON = 5, GPPU = 6, GPIO = 9, OLAT = 10, REGISTERS };
enum { SEQOP = 0x20, BANK = 0x80 };

struct place {
	int port, reg;
};

void expander_power_on(struct module *module)
{
	memset(module->registers, 0, sizeof module->registers);
	module->registers[0][IODIR] = module->registers[1][IODIR] = 0xff;
	module->latch = 0xff;
	module->pointer = 0;
}

static int both_ports(const struct module *module, int reg)
{
	return module->registers[0][reg] | module->registers[1][reg] << 8;
}

/* The register under the pointer, which then moves on. */
static struct place next_place(struct module *module)
{
	int pointer = (int)module->pointer, mode = module->registers[0][IOCON];
	bool paired = module->wiring == BUS_MCP23017 && !(mode & BANK);
	struct place place = { 0, pointer };

	if (paired)
		place = (struct place){ pointer & 1, pointer >> 1 };
	else if (module->wiring == BUS_MCP23017)
		place = (struct place){ pointer >> 4 & 1, pointer & ~0x10 };
	if (mode & SEQOP)
		module->pointer ^= paired;
	else if (place.reg >= OLAT && (place.port || !paired))
		module->pointer = module->wiring == BUS_MCP23017 && !place.port ? 0x10 : 0;
	else
		module->pointer++;
	if (place.reg == IOCON)
		place.port = 0;
	return place;
}

void expander_write(struct module *module, size_t index, uint8_t byte, int64_t now)
{
	if (module->wiring == BUS_PCF8574) {
		module->latch = byte;
		module_drive(module, 0xff, byte, now);
	} else if (!index) {
		module->pointer = byte;
	} else {
		struct place place = next_place(module);

		if (place.reg < REGISTERS)
			module->registers[place.port][place.reg == GPIO ? OLAT : place.reg] = byte;
		module_drive(module, ~both_ports(module, IODIR), both_ports(module, OLAT), now);
	}
}

/* An input without its pull-up reads low, so that a forgotten one shows. */
static int64_t mcp_pins(const struct module *module)
{
	int64_t inputs = both_ports(module, IODIR);
	int64_t sensed = both_ports(module, GPPU) & ~module_pulls_low(module) & ~module->keys;

	return (both_ports(module, OLAT) & ~inputs) |
	       ((sensed ^ both_ports(module, IPOL)) & inputs);
}

uint8_t expander_read(struct module *module)
{
	if (module->wiring == BUS_PCF8574)
		return (uint8_t)(module->latch & ~module_pulls_low(module));
	struct place place = next_place(module);
	if (place.reg == GPIO)
		return (uint8_t)(mcp_pins(module) >> 8 * place.port);
	return place.reg < REGISTERS ? module->registers[place.port][place.reg] : 0;
}
