#include "daemon/drivers/table.h"

#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/drivers/hd44780/hd44780.h"
#include "daemon/drivers/hd44780/init.h"
#include "daemon/drivers/hd44780/oled.h"
#include "daemon/drivers/lcdd/lcdd.h"
#include "daemon/drivers/serial/serial.h"
#include "daemon/drivers/ssd1306/ssd1306.h"

#ifdef HAVE_OLED
#define IF_OLED(pointer) (pointer)
#else
#define IF_OLED(pointer) NULL
#endif

#ifdef HAVE_SERIAL
#define IF_SERIAL(pointer) (pointer)
#else
#define IF_SERIAL(pointer) NULL
#endif

#ifdef HAVE_LCD2USB
#define IF_LCD2USB(pointer) (pointer)
#else
#define IF_LCD2USB(pointer) NULL
#endif

#ifdef HAVE_LCDD
#define IF_LCDD(pointer) (pointer)
#else
#define IF_LCDD(pointer) NULL
#endif

#define PIXEL_OLED(name)                                                                           \
	{                                                                                          \
		name, IF_OLED(&ssd1306_driver), "address=0x3c size=21x8", GLASS_PIXEL_OLED,        \
			NATIVE, .any_size = true                                                   \
	}

#define SERIAL(command_set, more_defaults)                                                         \
	IF_SERIAL(&serial_driver), "bus=serial " more_defaults,                                    \
		.buses = 1 << BUS_SERIAL, .commands = IF_SERIAL(&(command_set))

enum {
	PARALLEL = 1 << BUS_PCF8574 | 1 << BUS_MCP23008 | 1 << BUS_MCP23017 | 1 << BUS_GPIO,
	USB = 1 << BUS_LCD2USB,
	NATIVE = 1 << BUS_I2C | 1 << BUS_SPI,
};

/* clang-format off */
const struct bus_type bus_types[BUS_KINDS] = {
	[BUS_VIRTUAL] = { "virtual", .wiring = &virtual_wiring },
	[BUS_PCF8574] = {
		"pcf8574", "device=/dev/i2c-1 address=0x27", .board = "common",
		.needed_pins = ESSENTIAL_PINS, .usable_pins = ALL_PINS, .port_bits = 8,
		.wiring = &pcf8574_wiring },
	[BUS_MCP23008] = {
		"mcp23008", "device=/dev/i2c-1 address=0x20", .board = "adafruit-292", .buttons = "",
		.needed_pins = ESSENTIAL_PINS, .usable_pins = ALL_PINS, .port_bits = 8,
		.wiring = &mcp230xx_wiring },
	[BUS_MCP23017] = {
		"mcp23017", "device=/dev/i2c-1 address=0x20", .board = "adafruit-plate",
		.buttons = "Enter=A0 Right=A1 Down=A2 Up=A3 Left=A4",
		.needed_pins = ESSENTIAL_PINS, .usable_pins = ALL_PINS, .port_bits = 16,
		.wiring = &mcp230xx_wiring },
	[BUS_GPIO] = {
		"gpio", .needed_pins = ESSENTIAL_PINS, .usable_pins = ALL_PINS,
		.wiring = &gpio_wiring },
	[BUS_I2C] = {
		"i2c", "device=/dev/i2c-1 controller=rw1063", .native = true,
		.usable_pins = LIGHT_PINS | RESET_PIN, .wiring = &native_i2c_wiring },
	[BUS_SPI] = {
		"spi", "device=/dev/spidev0.0 controller=rw1063", .native = true,
		.needed_pins = RS_PIN, .usable_pins = RS_PIN | LIGHT_PINS | RESET_PIN,
		.wiring = &spi_wiring },
	[BUS_SERIAL] = { .name = "serial" },
	[BUS_LCD2USB] = { "lcd2usb", .max_contrast = 255, .wiring = IF_LCD2USB(&lcd2usb_wiring) },
	[BUS_LCDD] = { "lcdd", .defaults = "controller=lcdd" },
};

const struct controller_type controller_types[CONTROLLERS] = {
	[CONTROLLER_HD44780] = { "hd44780", &hd44780_driver, .buses = PARALLEL | USB },
	[CONTROLLER_KS0066] = { "ks0066", &hd44780_driver, .buses = PARALLEL | USB },
	[CONTROLLER_S6A0069] = { "s6a0069", &hd44780_driver, .buses = PARALLEL | USB },
	/* The RW1063's own times and a fifth, which still lets bytes stream at 400 kHz. */
	[CONTROLLER_RW1063] = {
		"rw1063", &hd44780_driver,
		"address=0x3c command_time=22.2us data_time=22.2us clear_time=912us",
		.buses = PARALLEL | NATIVE },
	[CONTROLLER_AIP31068] = {
		"aip31068", &hd44780_driver, "address=0x3e", .buses = PARALLEL | NATIVE },
	[CONTROLLER_ST7032] = {
		"st7032", &hd44780_driver, "address=0x3e rom=st7032", .buses = PARALLEL | NATIVE,
		.extension = &st7032_extension },
	[CONTROLLER_US2066] = {
		"us2066", IF_OLED(&hd44780_driver), "address=0x3c rom=us2066-a shift=no read=no",
		GLASS_OLED, .buses = 1 << BUS_I2C, .oled = IF_OLED(&us2066_oled) },
	[CONTROLLER_WS0010] = {
		"ws0010", IF_OLED(&hd44780_driver), "size=16x2 clear_time=6.2ms shift=no read=no",
		GLASS_OLED, .buses = PARALLEL, .oled = IF_OLED(&ws0010_oled) },
	[CONTROLLER_SSD1306] = PIXEL_OLED("ssd1306"),
	[CONTROLLER_SSD1309] = PIXEL_OLED("ssd1309"),
	[CONTROLLER_SH1106] = PIXEL_OLED("sh1106"),
	[CONTROLLER_MATRIX_ORBITAL] = {
		"matrix-orbital", SERIAL(matrix_orbital_commands, ""), .any_size = true,
		.max_contrast = 255 },
	[CONTROLLER_ADAFRUIT] = {
		"adafruit-serial", SERIAL(adafruit_commands, "size=16x2"), .max_contrast = 255 },
	[CONTROLLER_CRYSTALFONTZ] = {
		"crystalfontz", SERIAL(crystalfontz_commands, "rom=us2066-a"), .max_contrast = 255 },
	[CONTROLLER_EZIO] = { "ezio", SERIAL(ezio_commands, "size=16x2") },
	[CONTROLLER_LCDSERIALIZER] = { "lcdserializer", SERIAL(lcdserializer_commands, "") },
	[CONTROLLER_LCDD] = {
		"lcdd", IF_LCDD(&lcdd_driver), "bus=lcdd device=127.0.0.1:13666 rom=latin1",
		.buses = 1 << BUS_LCDD, .any_size = true },
};
/* clang-format on */
