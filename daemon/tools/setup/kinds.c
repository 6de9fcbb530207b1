#include "daemon/tools/setup/kinds.h"

#include <stddef.h>

enum { ASK_GLASS = ASK_SIZE | ASK_ROM };

/* An expander board goes by the name of its preset, as identify() gives it. */
#define BOARD(bus, board, more)                                                                    \
	{                                                                                          \
		board, more " board=" board, ASK_LIGHT | ASK_GLASS,                                \
			.found_as = (bus), .first_address = 0x20, .last_address = 0x3f             \
	}
#define AT(first, last) .found_as = BUS_I2C, .first_address = (first), .last_address = (last)

/* clang-format off */
const struct kind kinds[] = {
	BOARD(BUS_PCF8574, "common", "bus=pcf8574"),
	BOARD(BUS_PCF8574, "lcm1602", "bus=pcf8574"),
	BOARD(BUS_PCF8574, "mjkdz", "bus=pcf8574"),
	BOARD(BUS_PCF8574, "lcdxio", "bus=pcf8574"),
	BOARD(BUS_MCP23008, "adafruit-292", "bus=mcp23008"),
	BOARD(BUS_MCP23008, "jeelabs", "bus=mcp23008"),
	BOARD(BUS_MCP23008, "elecfreaks", "bus=mcp23008"),
	BOARD(BUS_MCP23008, "mlt-blue", "bus=mcp23008"),
	BOARD(BUS_MCP23008, "wide-hk", "bus=mcp23008"),
	BOARD(BUS_MCP23017, "adafruit-plate", "bus=mcp23017 buttons.chip=expander"),

	{ "AiP31068", "bus=i2c controller=aip31068", ASK_GLASS, AT(0x3e, 0x3e) },
	{ "ST7032", "bus=i2c controller=st7032", ASK_GLASS, AT(0x3e, 0x3e),
	  .note = "If the text is faint or dark, set contrast (0 to 63); at 5 V, also booster = no." },
	{ "RW1063", "bus=i2c controller=rw1063", ASK_GLASS, AT(0x3c, 0x3f) },

	{ "An LCD wired straight to GPIO pins", "bus=gpio", ASK_GLASS,
	  .question = "Tie its R/W pin to ground. Which GPIO numbers (not header pins) are\n"
	              "RS, E, D4, D5, D6 and D7 on? They will be written to.",
	  .wanted = "pins.rs pins.e pins.d4 pins.d5 pins.d6 pins.d7", .usual = "25 24 23 17 18 22" },
	{ "An RW1063 LCD on SPI", "bus=spi controller=rw1063", ASK_GLASS,
	  .question = "Which SPI port is it on, and which GPIO number is RS on? They will be written to.",
	  .wanted = "device pins.rs", .usual = "/dev/spidev0.0 25" },
	{ NULL },
};
/* clang-format on */
