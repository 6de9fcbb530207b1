#include "daemon/tools/setup/kinds.h"

#include <stddef.h>

#include "daemon/config/presets.h"

enum { ASK_GLASS = ASK_SIZE | ASK_ROM };

/* An expander board goes by the name of its preset, as identify() gives it. */
#define BOARD(bus, board, more)                                                                    \
	{                                                                                          \
		board, more " board=" board, ASK_LIGHT | ASK_GLASS,                                \
			.found_as = (bus), .first_address = 0x20, .last_address = 0x3f             \
	}
#define AT(first, last) .found_as = BUS_I2C, .first_address = (first), .last_address = (last)

/* clang-format off */
#define ON_GPIO \
	.question = "Tie its R/W pin to ground. Which GPIO numbers (not header pins) are\n" \
	            "RS, E, D4, D5, D6 and D7 on? They will be written to.", \
	.wanted = "pins.rs pins.e pins.d4 pins.d5 pins.d6 pins.d7", .usual = "25 24 23 17 18 22"
#define OLED_ON_SPI \
	.question = "Which SPI port is it on, and which GPIO numbers are DC and RES (or none) on?\n" \
	            "They will be written to.", \
	.wanted = "device pins.rs pins.reset", .usual = "/dev/spidev0.0 24 25", .note = MAY_FLIP
#define MAY_FLIP "If the picture is upside down, set flip = yes."
#define BY_ID "It will be written to.\nFor a USB port, the name under /dev/serial/by-id is best."
#define ON_SERIAL(port) \
	.question = "Which serial port is it on? " BY_ID, .wanted = "device", .usual = (port)
/* These wrap a row that is too long, so a ruler cannot measure them. */
#define WITH_SIZE(answer) \
	.question = "Give its serial port, and then its columns and rows. " BY_ID, \
	.wanted = "device size", .usual = (answer)
#define PORT_NOTE "The service may need a udev rule for this port: see Permissions in serial.md."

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

	{ "AiP31068", "bus=i2c controller=aip31068", ASK_GLASS, AT(0x3e, 0x3e),
	  .note = "An RGB light is a chip of its own. For a Grove display's, add device = grove under\n"
	          "[light]; light.md, in the documentation, has the others." },
	{ "ST7032", "bus=i2c controller=st7032", ASK_GLASS, AT(0x3e, 0x3e),
	  .note = "If the text is faint or dark, set contrast (0 to 63); at 5 V, also booster = no." },
#ifdef HAVE_OLED
	/* The SSD1306's commands also suit an SSD1309, and nearly suit an SH1106. */
	{ "SSD1306", "bus=i2c controller=ssd1306", 0, AT(0x3c, 0x3d),
	  .note = MAY_FLIP "\nIf its left edge is cut off, set controller = sh1106." },
	{ "SSD1306, 128x32", "bus=i2c controller=ssd1306 pixels=128x32", 0, AT(0x3c, 0x3d),
	  .note = MAY_FLIP },
	{ "SH1106", "bus=i2c controller=sh1106", 0, AT(0x3c, 0x3d), .note = MAY_FLIP },
	{ "US2066", "bus=i2c controller=us2066", ASK_SIZE, AT(0x3c, 0x3d), .proviso = "if OLED" },
#endif
	{ "RW1063", "bus=i2c controller=rw1063 " RW1063_AT_190_KHZ, ASK_GLASS, AT(0x3c, 0x3f) },

	{ "An LCD wired straight to GPIO pins", "bus=gpio", ASK_GLASS, ON_GPIO },
	{ "An RW1063 LCD on SPI", "bus=spi controller=rw1063 " RW1063_AT_190_KHZ, ASK_GLASS,
	  .question = "Which SPI port is it on, and which GPIO number is RS on? They will be written to.",
	  .wanted = "device pins.rs", .usual = "/dev/spidev0.0 25" },
#ifdef HAVE_OLED
	{ "An SSD1306 OLED on SPI, 128x64", "bus=spi controller=ssd1306", OLED_ON_SPI },
	{ "An SSD1306 OLED on SPI, 128x32", "bus=spi controller=ssd1306 pixels=128x32", OLED_ON_SPI },
	{ "An SSD1309 OLED on SPI", "bus=spi controller=ssd1309", OLED_ON_SPI },
	{ "An SH1106 OLED on SPI", "bus=spi controller=sh1106", OLED_ON_SPI },
	{ "A WS0010 (Winstar) OLED wired straight to GPIO", "bus=gpio controller=ws0010", ASK_SIZE,
	  ON_GPIO },
	{ "A WS0010 (Winstar) OLED on an I2C backpack", "bus=pcf8574 controller=ws0010", ASK_SIZE,
	  .question = "Which I2C bus and address is it on? They will be written to.",
	  .wanted = "device address", .usual = "/dev/i2c-1 0x27" },
#endif
#ifdef HAVE_SERIAL
	{ "A Matrix Orbital serial or USB module", "bus=serial controller=matrix-orbital", ASK_ROM,
	  WITH_SIZE("/dev/ttyUSB0 20x4"), .note = PORT_NOTE },
	{ "Adafruit's USB and serial backpack", "bus=serial controller=adafruit-serial", ASK_ROM,
	  WITH_SIZE("/dev/ttyACM0 16x2"), .note = PORT_NOTE },
	{ "A Crystalfontz CFA533, 631, 633, 635 or 735", "bus=serial controller=crystalfontz", 0,
	  ON_SERIAL("/dev/ttyUSB0"), .note = PORT_NOTE },
	{ "An EZIO, as on the front of a Sophos or Portwell firewall", "bus=serial controller=ezio", 0,
	  ON_SERIAL("/dev/ttyS1"), .note = PORT_NOTE },
	{ "An LCD Serializer", "bus=serial controller=lcdserializer", ASK_GLASS,
	  ON_SERIAL("/dev/ttyS0"), .note = PORT_NOTE },
#endif
#ifdef HAVE_LCD2USB
	{ "An LCD2USB", "bus=lcd2usb", ASK_GLASS,
	  .question = "Its contrast, from 0 to 255, is set by software. Which should it start with?",
	  .wanted = "contrast", .usual = "204" },
#endif
#ifdef HAVE_LCDD
	{ "Any display that a running LCDd drives", "bus=lcdd", 0,
	  .question = "Where does LCDd listen?", .wanted = "device", .usual = "127.0.0.1:13666",
	  .note = "Keep LCDd running: lcdmuxd draws through it." },
#endif
	{ 0 },
};
/* clang-format on */
