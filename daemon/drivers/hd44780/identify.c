/* Chips and pin maps are told apart by the idea in duinoWitchery's hd44780 library. */
#include "daemon/drivers/hd44780/identify.h"

/* An AiP31068 that is read can hang until its power is cut, so its address never is. */
enum { AIP31068_ADDRESS = 0x3e, USUAL_PCF8574A_ADDRESS = 0x3f };

/* An MCP23008's registers. */
enum { IODIR = 0x00, IOCON = 0x05, GPPU = 0x06, GPIO = 0x09, OLAT = 0x0a };

static const char map_answers[] = "The display answers with this pin map.";

static const struct {
	uint8_t enable, data;
	const char *board;
} other_backpacks[] = {
	{ 0x10, 0x0f, "mjkdz" },
	{ 0x40, 0x0f, "lcdxio" },
};

bool identify_may_be_display(int address)
{
	return (address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f);
}

bool identify_may_be_native(int address)
{
	return address >= 0x3c && address <= 0x3f;
}

enum bus_kind identify_guess(int address)
{
	if (identify_may_be_native(address) && address != USUAL_PCF8574A_ADDRESS)
		return BUS_I2C;
	return BUS_PCF8574;
}

static uint8_t write_and_read(struct i2c *i2c, uint8_t byte)
{
	i2c_put(i2c, byte, NO_PREFIX, 0);
	return i2c_get(i2c, NO_PREFIX, 0);
}

static void set_register(struct i2c *i2c, uint8_t reg, uint8_t value)
{
	i2c_put(i2c, value, reg, 0);
	i2c_flush(i2c);
}

/* In a read the display drives the data pins, and lets go of them when its enable falls. */
static bool is_driven(uint8_t data, uint8_t enabled, uint8_t disabled)
{
	return (enabled & data) != data && (disabled & data) == data;
}

/*
 * The commonest backpack is tried first, with a status read that keeps to the timing rules and
 * writes nothing to the display. To an MCP these bytes only choose registers that it does not have.
 */
static bool is_common_backpack(struct i2c *i2c)
{
	enum { ENABLE = 0x04, DATA = 0xf0, READING = 0xfa };
	bool driven = false;

	i2c_put(i2c, i2c_get(i2c, NO_PREFIX, 0) & (uint8_t)~ENABLE, NO_PREFIX, 0);
	i2c_flush(i2c);
	write_and_read(i2c, READING);
	for (int nibble = 0; nibble < 2; nibble++) {
		uint8_t enabled = write_and_read(i2c, READING | ENABLE);

		if (is_driven(DATA, enabled, write_and_read(i2c, READING)))
			driven = true;
	}
	return driven;
}

static struct identified identify_backpack(struct i2c *i2c)
{
	for (int attempt = 0; attempt < 2; attempt++) { /* it may be driving them all high */
		for (size_t i = 0; i < COUNT(other_backpacks); i++) {
			uint8_t enabled = write_and_read(i2c, 0xff);
			uint8_t disabled = write_and_read(i2c, (uint8_t)~other_backpacks[i].enable);

			if (is_driven(other_backpacks[i].data, enabled, disabled))
				return (struct identified){ BUS_PCF8574, other_backpacks[i].board,
					                    map_answers };
		}
	}
	return (struct identified){ BUS_PCF8574, NULL,
		                    "The display does not answer, perhaps because RW is grounded: "
		                    "the pin map is a guess." };
}

/* Of the MCP23008 boards only this one can be read, and so be harmed by another's pin map. */
static bool is_wide_hk(struct i2c *i2c)
{
	enum { DATA = 0x0f, RW = 0x20, LIGHT = 0x40, ENABLE = 0x80 };
	bool driven = false;

	set_register(i2c, GPPU, DATA);
	set_register(i2c, OLAT, RW);
	set_register(i2c, IODIR, DATA | LIGHT);
	for (int nibble = 0; nibble < 2; nibble++) {
		set_register(i2c, OLAT, RW | ENABLE);
		uint8_t enabled = i2c_get(i2c, GPIO, 0);
		set_register(i2c, OLAT, RW);
		if (is_driven(DATA, enabled, i2c_get(i2c, GPIO, 0)))
			driven = true;
	}
	set_register(i2c, IODIR, 0xff);
	set_register(i2c, OLAT, 0x00);
	set_register(i2c, GPPU, 0x00);
	return driven;
}

/* Only the MCP23017 has one register at both 0x0a and 0x0b. Bit 1 moves no pin of the display. */
static struct identified identify_mcp(struct i2c *i2c)
{
	set_register(i2c, 0x0a, 0x02);
	bool aliased = i2c_get(i2c, 0x0b, 0) == 0x02;
	set_register(i2c, 0x0a, 0x00);
	if (aliased)
		return (struct identified){
			BUS_MCP23017, NULL,
			"Adafruit's plate is assumed. For other wiring, add [pins]."
		};
	if (is_wide_hk(i2c))
		return (struct identified){ BUS_MCP23008, "wide-hk", map_answers };
	return (struct identified){
		BUS_MCP23008, NULL,
		"Adafruit's backpack is assumed. For another, add board or [pins]."
	};
}

static struct identified identify_expander(struct i2c *i2c)
{
	if (is_common_backpack(i2c))
		return (struct identified){ BUS_PCF8574, "common",
			                    "If the light is inverted, the board is lcm1602." };
	/* To an MCP this is all pins as inputs, read back. To a PCF8574 it is just port bytes. */
	set_register(i2c, IOCON, 0x00);
	set_register(i2c, IODIR, 0xff);
	if (write_and_read(i2c, IODIR) == 0xff)
		return identify_mcp(i2c);
	return identify_backpack(i2c);
}

/* A PCF8574A reads back what it is sent. To a controller each is a control byte, and no more. */
static bool is_native(struct i2c *i2c)
{
	if (!identify_may_be_native(i2c->address))
		return false;
	if (i2c->address == AIP31068_ADDRESS || !i2c_answers_read(i2c))
		return true;
	return write_and_read(i2c, 0x03) != 0x03 || write_and_read(i2c, 0x00) != 0x00;
}

bool identify(const char *device, int address, struct identified *identified, struct reason *why)
{
	struct i2c i2c = { .count = 0 };

	if (i2c_open(&i2c, device, address, 0, why) != DEVICE_READY)
		return false;
	if (is_native(&i2c))
		*identified = (struct identified){
			BUS_I2C, NULL,
			"It is taken for a controller's own port. lcdmuxd --setup finds out which."
		};
	else
		*identified = identify_expander(&i2c);

	bool ok = i2c_finish(&i2c, why);

	i2c_close(&i2c);
	return ok;
}
