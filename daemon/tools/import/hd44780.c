/* LCDd's hd44780 driver, and its connection types. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/names.h"
#include "daemon/tools/import/steps.h"
#include "protocol/key.h"

/* LCDd numbers the lines of all GPIO chips in a row. Since Linux 6.2 that row starts here. */
enum { FIRST_GLOBAL_LINE = 512, USUAL_CHIP_LINES = 32 };

enum light_control { LIGHT_UNCONTROLLED, LIGHT_BY_PIN, LIGHT_BY_COMMAND };

/* Each pin by LCDd's name and ours, with LCDd's defaults. */
static const struct pin {
	const char *lcdd_name, *name;
	int port_mask; /* on a backpack */
	int pi_line;
} pins[] = {
	{ "RS", "rs", 0x10, 7 }, { "RW", "rw", 0x20, -1 }, { "EN", "e", 0x40, 8 },
	{ "D4", "d4", 0x01, 25 }, { "D5", "d5", 0x02, 24 }, { "D6", "d6", 0x04, 23 }, { "D7", "d7", 0x08, 18 },
}, light_pin = { "BL", "backlight", 0x80, 17 }, second_enable_pin = { "EN2", "e2", 0, 22 };

/* Newer versions of LCDd take one or more words here, and older ones a flag. */
static enum light_control read_light_control(const struct lcdd_section *driver)
{
	enum light_control control = LIGHT_UNCONTROLLED;

	if (lcdd_take_flag(driver, "Backlight", false))
		return LIGHT_BY_PIN;
	for (int i = 0; lcdd_find(driver, "Backlight", i); i++) {
		const char *word = lcdd_take_at(driver, "Backlight", i, "");

		if (!strcasecmp(word, "external"))
			control = LIGHT_BY_PIN;
		if (strncasecmp(word, "internal", strlen("internal")) != 0)
			continue;
		lcdd_warn(driver->conf, lcdd_find(driver, "Backlight", i),
		          "lcdmux does not dim a display by commands");
		if (control == LIGHT_UNCONTROLLED)
			control = LIGHT_BY_COMMAND;
	}
	return control;
}

static void import_i2c_address(struct import *import, const char *default_device)
{
	const struct lcdd_section *driver = &import->driver;
	long port = lcdd_take_number(driver, "Port", 0x20);

	result_set(import->result, RESULT_DISPLAY, "device", "%s",
	           lcdd_take(driver, "Device", default_device));
	if (port >= 0x03 && port <= 0x77)
		result_set(import->result, RESULT_DISPLAY, "address", "0x%02lx",
		           (unsigned long)port);
	else if (port >= 0x80 && port <= 0xff)
		lcdd_warn_of(driver, "Port", "this means a PCA9554, which lcdmux cannot drive");
	else
		lcdd_warn_of(driver, "Port", "this is no I2C address, so the usual one is taken");
}

/* `used` collects the port bits that have a pin. */
static void import_port_bit(struct import *import, const struct pin *pin, long *used)
{
	char key[32];

	snprintf(key, sizeof key, "i2c_line_%s", pin->lcdd_name);

	long mask = lcdd_take_number(&import->driver, key, pin->port_mask);

	if (mask > 0 && mask <= 0x80 && powerof2(mask) && !(mask & *used)) {
		result_set(import->result, RESULT_PINS, pin->name, "%d", ffs((int)mask) - 1);
		*used |= mask;
		return;
	}
	result_set(import->result, RESULT_PINS, pin->name, "none");
	if (mask)
		lcdd_warn_of(&import->driver, key, "this is not one port bit of its own");
}

static void import_backpack(struct import *import)
{
	enum light_control control = read_light_control(&import->driver);
	bool inverted = lcdd_take_flag(&import->driver, "BacklightInvert", false);
	long used = 0;

	result_set(import->result, RESULT_DISPLAY, "bus", "pcf8574");
	import_i2c_address(import, "/dev/i2c-0");
	for (size_t i = 0; i < COUNT(pins); i++)
		import_port_bit(import, &pins[i], &used);
	import_port_bit(import, &light_pin, &used);

	/* Without a light to control, LCDd holds the bit high. With one by commands, low. */
	bool active_high = control == LIGHT_BY_PIN ? inverted : control == LIGHT_UNCONTROLLED;

	result_set(import->result, RESULT_PINS, "backlight_active", active_high ? "high" : "low");
	import->light_is_fixed = control != LIGHT_BY_PIN;
}

static void import_plate_keys(struct import *import)
{
	static const char *const wires[] = { "A0", "A3", "A2", "A4", "A1" };
	static const char *const default_names[] = { "A", "B", "C", "D", "E" };
	const char *names[COUNT(wires) + 1] = { 0 };
	char others[512] = "";
	int count = 0;

	for (size_t i = 0; i < COUNT(wires); i++) {
		char key[32];

		snprintf(key, sizeof key, "KeyDirect_%zu", i + 1);

		const char *name = lcdd_take(&import->driver, key, default_names[i]);
		size_t size = strlen(others);

		if (!*name || strlen(name) > 31 || strpbrk(name, " \t,:") ||
		    names_find(names, name) >= 0) {
			lcdd_warn_of(&import->driver, key,
			             "this button is left out, as its name must be one short word "
			             "of its own");
			continue;
		}
		names[count++] = name;
		if (names_find(key_names, name) >= 0)
			result_set(import->result, RESULT_BUTTONS, name, "%s", wires[i]);
		else
			snprintf(others + size, sizeof others - size, "%s%s:%s", size ? "," : "",
			         name, wires[i]);
	}
	if (*others)
		result_set(import->result, RESULT_BUTTONS, "others", "%s", others);
	if (count)
		result_set(import->result, RESULT_BUTTONS, "chip", "expander");
}

static void import_plate(struct import *import)
{
	result_set(import->result, RESULT_DISPLAY, "board", "adafruit-plate");
	import_i2c_address(import, "/dev/i2c-1");
	import->light_is_fixed = read_light_control(&import->driver) == LIGHT_UNCONTROLLED;
	if (lcdd_take_flag(&import->driver, "Keypad", false))
		import_plate_keys(import);
}

/* How a connection type numbers its GPIO lines. */
enum numbering { LINES_OF_PI, LINES_OF_CHIP, LINES_GLOBAL };

/* A negative `fallback` leaves out a pin that the file does not give. */
static void import_line(struct import *import, const struct pin *pin, long fallback,
                        enum numbering numbering)
{
	char key[32];

	snprintf(key, sizeof key, "pin_%s", pin->lcdd_name);

	long line = lcdd_take_number(&import->driver, key, fallback);

	if (line < 0)
		return;
	if (numbering == LINES_GLOBAL && line >= FIRST_GLOBAL_LINE)
		line -= FIRST_GLOBAL_LINE;
	if (numbering == LINES_GLOBAL && line >= USUAL_CHIP_LINES)
		lcdd_warn_of(&import->driver, key,
		             "this line may be on another chip; set the chip, and the line's "
		             "offset on it");
	result_set(import->result, RESULT_PINS, pin->name, "%ld", line);
}

static void import_gpio(struct import *import, const char *chip, enum numbering numbering)
{
	result_set(import->result, RESULT_DISPLAY, "bus", "gpio");
	result_comment(import->result, RESULT_PINS,
	               "Offsets on one chip; \"lcdmuxd --probe\" lists the chips.");
	if (!strncmp(chip, "gpiochip", strlen("gpiochip")))
		result_set(import->result, RESULT_PINS, "chip", "/dev/%s", chip);
	else if (isdigit((unsigned char)*chip) && !chip[strspn(chip, "0123456789")])
		result_set(import->result, RESULT_PINS, "chip", "/dev/gpiochip%s", chip);
	else
		result_set(import->result, RESULT_PINS, "chip", "%s", chip);
	for (size_t i = 0; i < COUNT(pins); i++)
		import_line(import, &pins[i], pins[i].pi_line, numbering);
	if (import->controllers > 1)
		import_line(import, &second_enable_pin, second_enable_pin.pi_line, numbering);
	if (read_light_control(&import->driver) == LIGHT_BY_PIN)
		import_line(import, &light_pin, numbering == LINES_OF_PI ? light_pin.pi_line : -1,
		            numbering);
}

static void import_raspberry_pi(struct import *import)
{
	import_gpio(import, "gpiochip0", LINES_OF_PI);
}

static void import_gpiod(struct import *import)
{
	import_gpio(import, lcdd_take(&import->driver, "gpiochip", "gpiochip0"), LINES_OF_CHIP);
}

static void import_sysfs_gpio(struct import *import)
{
	import_gpio(import, "gpiochip0", LINES_GLOBAL);
}

static const struct connection_type {
	const char *name;
	void (*import)(struct import *import);
	const char *size;  /* by default */
	bool has_firmware; /* which starts the controller, rather than lcdmux */
} connection_types[] = {
	{ "i2c", import_backpack, "20x4", false },
	{ "piplate", import_plate, "20x4", false },
	{ "raspberrypi", import_raspberry_pi, "20x4", false },
	{ "gpiod", import_gpiod, "20x4", false },
	{ "ugpio", import_sysfs_gpio, "20x4", false },
	{ "gpio", import_sysfs_gpio, "20x4", false },
	{ "lcd2usb", import_lcd2usb, "20x4", true },
	{ "lcdserializer", import_lcdserializer, "20x4", true },
	{ "ezio", import_ezio, "16x2", true },
};

static const struct connection_type *connection_type_of(const struct lcdd_section *driver)
{
	const char *name = lcdd_take(driver, "ConnectionType", "4bit");

	for (size_t i = 0; i < COUNT(connection_types); i++)
		if (!strcasecmp(connection_types[i].name, name))
			return &connection_types[i];
	return NULL;
}

/* `vspan` lists the rows of each controller. More than 80 cells take two in any case. */
static void import_controllers(struct import *import)
{
	const char *span = lcdd_take(&import->driver, "vspan", "");
	bool large = import->cols * import->rows > 80;
	char rows[32] = "";

	for (size_t size = 0; *span && size + 1 < sizeof rows; span++)
		if (isdigit((unsigned char)*span))
			rows[size++] = *span;
	import->controllers = large ? 2 : 1;
	if (!strcmp(rows, "22") && import->rows == 4) {
		import->controllers = 2;
		if (!large)
			result_set(import->result, RESULT_DISPLAY, "controllers", "2");
	} else if (strlen(rows) > 1) {
		lcdd_warn_of(&import->driver, "vspan",
		             "lcdmux drives one controller, or two of two rows each");
	}
}

#define NEEDS_EXTENDED_MODE "lcdmux has no extended mode, so rows may be missing or out of place"

static const struct model {
	const char *name, *warning;
} unknown_models[] = {
	{ "extended", NEEDS_EXTENDED_MODE },
	{ "ks0073", NEEDS_EXTENDED_MODE },
	{ "hd66710", NEEDS_EXTENDED_MODE },
	{ "pt6314_vfd", "lcdmux leaves this display at full brightness" },
};

/* The ROM that each of the font banks resembles. No ROM is like the second. */
static void import_ws0010(struct import *import)
{
	static const enum rom banks[] = { ROM_A00, ROM_A00, ROM_CYRILLIC, ROM_0B };
	long bank = lcdd_take_number(&import->driver, "FontBank", 0);

	if (bank != 0 && bank != 2 && bank != 3) {
		lcdd_warn_of(&import->driver, "FontBank", "lcdmux uses the first font bank");
		bank = 0;
	}
	result_set(import->result, RESULT_DISPLAY, "controller", "ws0010");
	import_rom(import, banks[bank], import_take_encoding(import));
}

static void import_model(struct import *import, const struct connection_type *type)
{
	const struct lcdd_section *driver = &import->driver;
	const char *name = lcdd_take(driver, "Model", "");
	bool is_oled = !strcasecmp(name, "winstar_oled") || !strcasecmp(name, "weh00xxyya");

	if (is_oled && !type->has_firmware) {
		import_ws0010(import);
		return;
	}
	if (is_oled)
		lcdd_warn_of(driver, "Model",
		             "on this connection it is driven as an LCD, and may start up garbled");
	for (size_t i = 0; i < COUNT(unknown_models); i++)
		if (!strcasecmp(unknown_models[i].name, name))
			lcdd_warn_of(driver, "Model", unknown_models[i].warning);
	if (lcdd_take_number(driver, "FontBank", 0) != 0)
		lcdd_warn_of(driver, "FontBank", "lcdmux uses the first font bank");
	import_character_map(import);
}

static void import_modes(struct import *import)
{
	const struct lcdd_section *driver = &import->driver;
	long delay = lcdd_take_number(driver, "DelayMult", 1);

	if (delay > 1)
		result_set(import->result, RESULT_DISPLAY, "slow", "%ld", MIN(delay, 100));
	if (lcdd_take_flag(driver, "ExtendedMode", false))
		lcdd_warn_of(driver, "ExtendedMode", NEEDS_EXTENDED_MODE);
	if (!lcdd_take_flag(driver, "LastLine", true))
		lcdd_warn_of(driver, "LastLine",
		             "bars and glyphs use each cell's last row of dots");
}

bool import_knows_connection(const struct lcdd_section *driver)
{
	return connection_type_of(driver) != NULL;
}

void import_hd44780(struct import *import)
{
	const struct connection_type *type = connection_type_of(&import->driver);

	import_size(import, type->size);
	import_model(import, type);
	import_controllers(import);
	type->import(import);
	import_modes(import);
}
