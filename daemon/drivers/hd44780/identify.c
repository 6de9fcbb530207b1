/* Chips and pin maps are told apart by the idea in duinoWitchery's hd44780 library. */
#include "daemon/drivers/hd44780/identify.h"

static const struct {
	uint8_t enable, data;
	struct identified identified;
} backpacks[] = {
	{ 0x04,
	  0xf0,
	  { "bus = pcf8574\nboard = common", "If the light is inverted, the board is lcm1602." } },
	{ 0x10,
	  0x0f,
	  { "bus = pcf8574\nboard = mjkdz", "The display answers with this pin map." } },
	{ 0x40,
	  0x0f,
	  { "bus = pcf8574\nboard = lcdxio", "The display answers with this pin map." } },
};

const char *identify_guess(int address)
{
	if (address == 0x3e)
		return "bus = i2c\ncontroller = aip31068";
	if (address == 0x3c || address == 0x3d)
		return "bus = i2c\ncontroller = rw1063";
	return "bus = pcf8574";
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

/* With every pin high the display drives the data pins. It lets go when its enable falls. */
static struct identified identify_backpack(struct i2c *i2c)
{
	for (int attempt = 0; attempt < 2; attempt++) { /* it may be driving them all high */
		for (size_t i = 0; i < COUNT(backpacks); i++) {
			uint8_t data = backpacks[i].data;
			uint8_t enabled = write_and_read(i2c, 0xff);
			uint8_t disabled = write_and_read(i2c, (uint8_t)~backpacks[i].enable);

			if ((enabled & data) != data && (disabled & data) == data)
				return backpacks[i].identified;
		}
	}
	return (struct identified){ "bus = pcf8574", "The display does not answer, perhaps because "
		                                     "RW is grounded: the pin map is a guess." };
}

/* Only the MCP23017 has one register at both 0x0a and 0x0b. Bit 1 moves no pin of the display. */
static struct identified identify_mcp(struct i2c *i2c)
{
	set_register(i2c, 0x0a, 0x02);
	bool aliased = i2c_get(i2c, 0x0b, 0) == 0x02;
	set_register(i2c, 0x0a, 0x00);
	if (aliased)
		return (struct identified){
			"bus = mcp23017",
			"Adafruit's plate is assumed. For other wiring, add [pins]."
		};
	return (struct identified){
		"bus = mcp23008",
		"Adafruit's backpack is assumed. For another, add board or [pins]."
	};
}

static struct identified identify_expander(struct i2c *i2c)
{
	/* To an MCP this is all pins as inputs, read back. To a PCF8574 it is just port bytes. */
	set_register(i2c, 0x05, 0x00);
	set_register(i2c, 0x00, 0xff);
	if (write_and_read(i2c, 0x00) == 0xff)
		return identify_mcp(i2c);
	return identify_backpack(i2c);
}

bool identify(const char *device, int address, struct identified *identified, struct reason *why)
{
	struct i2c i2c = { .count = 0 };
	bool ok = true;

	if (i2c_open(&i2c, device, address, 0, why) != DEVICE_READY)
		return false;
	i2c_get(&i2c, NO_PREFIX, 0);
	if (i2c_finish(&i2c, why)) {
		*identified = identify_expander(&i2c);
		ok = i2c_finish(&i2c, why);
	} else {
		identified->keys = identify_guess(address == 0x3e ? address : 0x3c);
		identified->note = "It cannot be read, so it is a controller's own port: rw1063, "
				   "aip31068 or st7032.";
	}
	i2c_close(&i2c);
	return ok;
}
