/* Chips and pin maps are told apart by the idea in duinoWitchery's hd44780 library. */
#include "daemon/drivers/hd44780/identify.h"

static const struct {
	uint8_t enable, data;
	struct identity identity;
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
	return address == 0x3c || address == 0x3d ? "bus = i2c\ncontroller = rw1063"
	                                          : "bus = pcf8574";
}

static uint8_t write_and_read(struct adapter *adapter, uint8_t byte)
{
	adapter_put(adapter, byte, NO_LEAD, 0);
	return adapter_get(adapter, NO_LEAD, 0);
}

static void set_register(struct adapter *adapter, uint8_t reg, uint8_t value)
{
	adapter_put(adapter, value, reg, 0);
	adapter_flush(adapter);
}

/* With every pin high the display drives the data pins. It lets go when its enable falls. */
static struct identity identify_backpack(struct adapter *adapter)
{
	for (int attempt = 0; attempt < 2; attempt++) { /* it may be driving them all high */
		for (size_t i = 0; i < COUNT(backpacks); i++) {
			uint8_t data = backpacks[i].data;
			bool driven = (write_and_read(adapter, 0xff) & data) != data;

			if ((write_and_read(adapter, (uint8_t)~backpacks[i].enable) & data) ==
			            data &&
			    driven)
				return backpacks[i].identity;
		}
	}
	return (struct identity){ "bus = pcf8574", "The display does not answer, perhaps because "
		                                   "RW is grounded: the pin map is a guess." };
}

/* Only the MCP23017 has one register at both 0x0a and 0x0b. Bit 1 moves no pin of the display. */
static struct identity identify_mcp(struct adapter *adapter)
{
	set_register(adapter, 0x0a, 0x02);
	bool mirrored = adapter_get(adapter, 0x0b, 0) == 0x02;
	set_register(adapter, 0x0a, 0x00);
	if (mirrored)
		return (struct identity){
			"bus = mcp23017",
			"Adafruit's plate is assumed. For other wiring, add [pins]."
		};
	return (struct identity){
		"bus = mcp23008",
		"Adafruit's backpack is assumed. For another, add board or [pins]."
	};
}

static struct identity identify_expander(struct adapter *adapter)
{
	/* To an MCP this is all pins as inputs, read back. To a PCF8574 it is just port bytes. */
	set_register(adapter, 0x05, 0x00);
	set_register(adapter, 0x00, 0xff);
	return write_and_read(adapter, 0x00) == 0xff ? identify_mcp(adapter)
	                                             : identify_backpack(adapter);
}

bool identify(const char *device, int address, struct identity *identity, struct reason *why)
{
	struct adapter adapter = { .count = 0 };
	bool ok = true;

	if (adapter_open(&adapter, device, address, 0, why) != BUS_READY)
		return false;
	adapter_get(&adapter, NO_LEAD, 0);
	if (adapter_finish(&adapter, why)) {
		*identity = identify_expander(&adapter);
		ok = adapter_finish(&adapter, why);
	} else {
		identity->keys = identify_guess(address == 0x3e ? address : 0x3c);
		identity->note = "It cannot be read, so it is a controller's own port: rw1063, "
				 "aip31068 or st7032.";
	}
	adapter_close(&adapter);
	return ok;
}
