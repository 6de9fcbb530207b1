#include "daemon/config/hardware.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/duration.h"
#include "daemon/config/key_map.h"
#include "daemon/config/presets.h"
#include "daemon/drivers/table.h"
#include "daemon/drivers/virtual.h"
#include "daemon/log.h"

enum { MAX_SLOW = 100, CHIP_CELLS = 80, USUAL_MAX_CONTRAST = 63 };

/* Times MAX_SLOW, it still fits an op's 32 bits. */
#define MAX_TIME (20 * MILLISECOND)

static const char *const bias_names[] = { "pull-up", "pull-down", "none", NULL };
static const char *const pixels_names[] = { "128x64", "128x32", NULL };
static const char *const pin_orders[] = { "alternate", "sequential", NULL };

static bool parse_bus(const struct config_option *option UNUSED, const char *value, void *field,
                      struct reason *why)
{
	const char *names[BUS_KINDS + 1] = { 0 };

	for (int i = 0; i < BUS_KINDS; i++)
		names[i] = bus_types[i].name;
	return option_choice(&(struct config_option){ .names = names }, value, field, why);
}

static bool parse_controller(const struct config_option *option UNUSED, const char *value,
                             void *field, struct reason *why)
{
	const char *names[CONTROLLERS + 1] = { 0 };

	for (int i = 0; i < CONTROLLERS; i++)
		names[i] = controller_types[i].name;
	return option_choice(&(struct config_option){ .names = names }, value, field, why);
}

/* These three only check: hardware_finish() acts on them once it has all the other keys. */
static bool check_module(const struct config_option *option UNUSED, const char *value,
                         void *field UNUSED, struct reason *why)
{
	return preset_find(module_presets, value, why);
}

static bool check_board(const struct config_option *option UNUSED, const char *value,
                        void *field UNUSED, struct reason *why)
{
	return preset_find(board_presets, value, why);
}

static bool check_slow(const struct config_option *option UNUSED, const char *value,
                       void *field UNUSED, struct reason *why)
{
	char *end;
	double factor = strtod(value, &end);

	if (!*end && factor >= 1 && factor <= MAX_SLOW)
		return true;
	return reason_set(why, "expected a factor from 1 to %d, such as 1.5, not \"%s\"", MAX_SLOW,
	                  value);
}

static bool parse_size(const struct config_option *option UNUSED, const char *value, void *field,
                       struct reason *why)
{
	struct panel_settings *panel = field;
	char *end;
	long cols = strtol(value, &end, 10);
	size_t cross = strspn(end, " xX×");
	long rows = cross ? strtol(end + cross, &end, 10) : 0;

	if (cols == 128)
		return reason_set(why, "this counts characters; did you mean pixels = %s?", value);
	if (*end || cols < MIN_COLS || cols > MAX_COLS || rows < 1 || rows > MAX_ROWS)
		return reason_set(
			why, "expected 8 to %d columns and 1 to %d rows, as in 16x2, not \"%s\"",
			MAX_COLS, MAX_ROWS, value);
	panel->cols = (int)cols;
	panel->rows = (int)rows;
	return true;
}

/* i2cdetect prints addresses in hexadecimal without the 0x, and people copy them as they are. */
static bool parse_address(const struct config_option *option UNUSED, const char *value, void *field,
                          struct reason *why)
{
	char *end;
	long as_hex = strtol(value, &end, 16);
	bool two_digits = !*end && strlen(value) == 2;
	bool likely_as_hex = as_hex >= 0x20 && as_hex < 0x40;
	bool likely_as_decimal = strtol(value, NULL, 10) >= 0x20;

	if (two_digits && likely_as_hex && !likely_as_decimal)
		return reason_set(why, "did you mean 0x%s?", value);
	if (option_number(&(struct config_option){ .min = 0x03, .max = 0x77 }, value, field, why))
		return true;
	return reason_set(why, "expected a 7-bit address from 0x03 to 0x77, not \"%s\"", value);
}

static bool parse_read(const struct config_option *option, const char *value, void *field,
                       struct reason *why)
{
	enum reading *reading = field;
	bool yes;

	if (!strcasecmp(value, "auto"))
		*reading = READ_AUTO;
	else if (option_flag(option, value, &yes, why))
		*reading = yes ? READ_YES : READ_NO;
	else
		return reason_set(why, "expected yes, no or auto, not \"%s\"", value);
	return true;
}

static bool parse_time(const struct config_option *option UNUSED, const char *value, void *field,
                       struct reason *why)
{
	int64_t *time = field;

	if (duration_parse(value, time) && *time > 0 && *time <= MAX_TIME)
		return true;
	return reason_set(why, "expected a time of up to 20ms, such as 450ns or 53us, not \"%s\"",
	                  value);
}

static bool parse_debounce(const struct config_option *option, const char *value, void *field,
                           struct reason *why)
{
	if (!option_duration(option, value, field, why))
		return false;
	if (*(int64_t *)field >= SECOND)
		return reason_set(why, "expected less than a second, such as 20ms");
	return true;
}

static bool parse_is_low(const struct config_option *option UNUSED, const char *value, void *field,
                         struct reason *why)
{
	static const char *const levels[] = { "high", "low", NULL };
	int level = 0;
	bool ok = option_choice(&(struct config_option){ .names = levels }, value, &level, why);

	*(bool *)field = level == 1;
	return ok;
}

static bool parse_is_no(const struct config_option *option, const char *value, void *field,
                        struct reason *why)
{
	bool yes = true;
	bool ok = option_flag(option, value, &yes, why);

	*(bool *)field = !yes;
	return ok;
}

#define FIELD(member) OPTION_FIELD(struct hardware_settings, member)
#define TIME(key, member, value)                                                                   \
	{                                                                                          \
		"display", key, parse_time, FIELD(panel.bus.timing.member), .fallback = (value)    \
	}
#define PIN(key, pin)                                                                              \
	{                                                                                          \
		"pins", key, option_wire, FIELD(panel.bus.pins[pin]), .fallback = NULL             \
	}
#define BUTTON(key)                                                                                \
	{                                                                                          \
		"buttons", key, option_button, FIELD(keypad.buttons), .fallback = NULL             \
	}

const struct config_option hardware_options[] = {
	{ "display", "module", check_module, .fallback = NULL },
	{ "display", "board", check_board, .fallback = NULL },
	{ "display", "bus", parse_bus, FIELD(panel.bus.kind), .fallback = NULL },
	{ "display", "controller", parse_controller, FIELD(panel.bus.controller),
	  .fallback = NULL },
	{ "display", "device", option_text, FIELD(panel.bus.device), .fallback = NULL },
	{ "display", "address", parse_address, FIELD(panel.bus.address), .fallback = NULL },
	{ "display", "bus_khz", option_number, FIELD(panel.bus.khz), .min = 1, .max = 10000 },
	{ "display", "max_message", option_number, FIELD(panel.bus.max_message), .min = 2,
	  .max = 8192 },
	{ "display", "baud", option_number, FIELD(panel.bus.baud), .min = 1200, .max = 115200 },
	{ "display", "key_names", option_key_map, FIELD(panel.bus.keys), .fallback = NULL },
	{ "display", "read", parse_read, FIELD(panel.bus.read), .fallback = "auto" },
	{ "display", "size", parse_size, FIELD(panel), .fallback = "20x4" },
	{ "display", "controllers", option_number, FIELD(panel.bus.chips), "1", .min = 1,
	  .max = 2 },
	{ "display", "linear", option_flag, FIELD(panel.linear), .fallback = "no" },
	{ "display", "tall_font", option_flag, FIELD(panel.tall), .fallback = "no" },
	{ "display", "shift", parse_is_no, FIELD(panel.no_shift), .fallback = "yes" },
	{ "display", "rom", option_choice, FIELD(panel.rom), .names = rom_names },
	{ "display", "contrast", option_number, FIELD(panel.bus.contrast), "40", .max = 255 },
	{ "display", "booster", option_flag, FIELD(panel.bus.booster), .fallback = "yes" },
	{ "display", "pixels", option_choice, FIELD(panel.bus.oled.pixels), .names = pixels_names },
	{ "display", "pin_order", option_choice, FIELD(panel.bus.oled.pin_order),
	  .names = pin_orders },
	{ "display", "flip", option_flag, FIELD(panel.bus.oled.flip), .fallback = "no" },
	{ "display", "heal", option_duration, FIELD(panel.heal), .fallback = "10s" },
	{ "display", "full_reset", option_flag, FIELD(panel.bus.full_reset), .fallback = "no" },
	{ "display", "max_fps", option_number, FIELD(panel.max_fps), "20", .min = 1, .max = 1000 },

	/* Safe for every module, even at 3 V and with its oscillator at the slow end, 190 kHz. */
	TIME("command_time", command, "62us"),
	TIME("data_time", data, "62us"),
	TIME("clear_time", clear, "2.2ms"),
	TIME("cycle_time", cycle, "1000ns"),
	TIME("pulse_time", pulse, "450ns"),
	TIME("setup_time", setup, "100ns"),
	{ "display", "slow", check_slow, .fallback = NULL },

	{ "pins", "chip", option_text, FIELD(panel.bus.gpio_chip), .fallback = NULL },
	PIN("rs", PIN_RS),
	PIN("rw", PIN_RW),
	PIN("e", PIN_E),
	PIN("e2", PIN_E2),
	PIN("d0", 0),
	PIN("d1", 1),
	PIN("d2", 2),
	PIN("d3", 3),
	PIN("d4", 4),
	PIN("d5", 5),
	PIN("d6", 6),
	PIN("d7", 7),
	PIN("backlight", PIN_LIGHT),
	PIN("backlight2", PIN_LIGHT + 1),
	PIN("backlight3", PIN_LIGHT + 2),
	PIN("reset", PIN_RESET),
	{ "pins", "backlight_active", parse_is_low, FIELD(panel.bus.light_active_low),
	  .fallback = "high" },

	{ "buttons", "chip", option_text, FIELD(keypad.chip), .fallback = NULL },
	{ "buttons", "bias", option_choice, FIELD(keypad.bias), .names = bias_names },
	{ "buttons", "active", parse_is_low, FIELD(keypad.active_low), .fallback = NULL },
	{ "buttons", "debounce", parse_debounce, FIELD(keypad.debounce), .fallback = "20ms" },
	BUTTON("Up"),
	BUTTON("Down"),
	BUTTON("Left"),
	BUTTON("Right"),
	BUTTON("Enter"),
	BUTTON("Escape"),
	{ "buttons", "others", option_buttons, FIELD(keypad.buttons), .fallback = NULL },
	{ 0 },
};

/* The file comes first, and then each preset for the keys that are still open. */
struct layers {
	struct hardware_settings *hardware;
	const struct ini *ini;
	bool settled[COUNT(hardware_options)];
};

static void layers_add(struct layers *layers, const char *values)
{
	struct reason unused;
	char key[64];

	while (values && config_next_item(&values, key, sizeof key)) {
		const struct config_option *option = hardware_options;
		char *value = strchr(key, '=');

		*value++ = '\0';
		while (strcmp(option->key, key) != 0)
			option++;
		if (!layers->settled[option - hardware_options] &&
		    !ini_find(layers->ini, option->section, key))
			option->parse(option, value, (char *)layers->hardware + option->offset,
			              &unused);
		layers->settled[option - hardware_options] = true;
	}
}

static const char *values_of(const struct preset *presets, const char *name)
{
	struct reason unused;

	return name ? preset_find(presets, name, &unused) : NULL;
}

static const char *given(const struct ini *ini, const char *key)
{
	const struct ini_entry *entry = ini_find(ini, "display", key);

	return entry ? entry->value : NULL;
}

static void apply_presets(struct hardware_settings *hardware, const struct ini *ini)
{
	struct layers layers = { .hardware = hardware, .ini = ini };
	const struct bus_settings *bus = &hardware->panel.bus;

	layers_add(&layers, values_of(board_presets, given(ini, "board")));
	layers_add(&layers, values_of(module_presets, given(ini, "module")));
	layers_add(&layers, bus_types[bus->kind].defaults);
	if (bus->oled.pixels == PIXELS_128X32)
		layers_add(&layers, "size=21x4 pin_order=sequential");
	layers_add(&layers, controller_types[bus->controller].defaults);
	if (!given(ini, "board") && !wiring_is_complete(ini))
		layers_add(&layers, values_of(board_presets, bus_types[bus->kind].board));
	if (wiring_buttons_on_expander(hardware) && !hardware->keypad.buttons.count)
		layers_add(&layers, bus_types[bus->kind].buttons);
	layers_add(&layers, hardware->keypad.bias == BIAS_PULL_DOWN ? "active=high" : "active=low");
}

static void stretch(struct timing *timing, double factor)
{
	int64_t *times[] = { &timing->command, &timing->data,  &timing->clear,
		             &timing->cycle,   &timing->pulse, &timing->setup };

	for (size_t i = 0; i < COUNT(times); i++)
		*times[i] = (int64_t)((double)*times[i] * factor);
}

static bool board_fits_bus(const struct ini *ini, enum bus_kind kind)
{
	const char *board = values_of(board_presets, given(ini, "board"));

	return !board || kind == BUS_VIRTUAL || strstr(board, bus_types[kind].name);
}

/* The line to blame for a key: its own, or else one that brought in its default. */
static const struct ini_entry *entry_for(const struct ini *ini, const char *key)
{
	const char *keys[] = { key, "controller", "bus", "module", "board" };
	const struct ini_entry *entry = NULL;

	for (size_t i = 0; i < COUNT(keys) && !entry; i++)
		entry = ini_find(ini, "display", keys[i]);
	return entry;
}

static bool refuse_bus(const struct controller_type *controller, const struct ini *ini,
                       struct reason *why)
{
	char choices[256] = "";
	int length = 0;

	for (int kind = 0; kind < BUS_KINDS; kind++)
		if (controller->buses >> kind & 1)
			length += snprintf(choices + length, sizeof choices - (size_t)length,
			                   "%s%s", length ? " or " : "", bus_types[kind].name);
	return ini_error_at(ini, entry_for(ini, "controller"), why,
	                    "%s cannot be on this bus; use bus = %s", controller->name, choices);
}

static bool check_controller(const struct panel_settings *panel, const struct ini *ini,
                             struct reason *why)
{
	const struct bus_settings *bus = &panel->bus;
	const struct controller_type *controller = &controller_types[bus->controller];
	int max_contrast = controller->max_contrast ? controller->max_contrast : USUAL_MAX_CONTRAST;
	struct reason cause;

	if (!controller->driver)
		return ini_error_at(ini, entry_for(ini, "controller"), why,
		                    "this lcdmuxd was built without the driver for %s",
		                    controller->name);
	if (bus->kind == BUS_SERIAL && !given(ini, "controller"))
		return ini_error_at(
			ini, entry_for(ini, "bus"), why,
			"this needs a controller, such as matrix-orbital or crystalfontz");
	if (bus->kind == BUS_LCD2USB && !bus_types[bus->kind].wiring)
		return ini_error_at(ini, entry_for(ini, "bus"), why,
		                    "this lcdmuxd was built without the driver for lcd2usb");
	if (bus->kind != BUS_VIRTUAL && !(controller->buses >> bus->kind & 1))
		return refuse_bus(controller, ini, why);
	max_contrast = MAX(max_contrast, bus_types[bus->kind].max_contrast);
	if (bus->contrast > max_contrast)
		return ini_error_at(ini, entry_for(ini, "contrast"), why,
		                    "expected a whole number from 0 to %d", max_contrast);
	if (!controller->any_size && (panel->rows == 3 || panel->rows > 4))
		return ini_error_at(ini, entry_for(ini, "size"), why, "%s has 1, 2 or 4 rows",
		                    controller->name);
	if (!controller->driver->check)
		return true;

	const char *key = controller->driver->check(panel, &cause);

	if (key)
		return ini_error_at(ini, entry_for(ini, key), why, "%s", cause.text);
	return true;
}

static bool check_panel(const struct panel_settings *panel, const struct ini *ini,
                        struct reason *why)
{
	const struct bus_settings *bus = &panel->bus;
	bool serial = bus_types[bus->kind].native;
	bool one_line = panel->rows == 1 && (panel->cols != 16 || panel->linear);
	const struct {
		bool broken;
		const char *key, *cause;
	} rules[] = {
		{ !board_fits_bus(ini, bus->kind), "bus",
		  "the board has another bus; leave this key out" },
		{ serial && bus->read == READ_YES, "read",
		  "a controller's own serial port cannot be read" },
		{ serial && bus->chips > 1, "size",
		  "this takes two controllers, and so gpio or an expander" },
		{ bus->chips > 1 && panel->rows != 4, "controllers",
		  "two controllers need a panel of four rows" },
		{ given(ini, "pixels") && panel->glass != GLASS_PIXEL_OLED, "pixels",
		  "this is for a pixel OLED; name its controller, such as ssd1306" },
		{ bus->oled.flip && panel->glass == GLASS_LCD, "flip", "this is for an OLED" },
		{ panel->linear && panel->rows > 1, "linear", "this is for a panel of one row" },
		{ panel->tall && !one_line, "tall_font",
		  "this needs a panel of one row and, on a 16x1, linear = yes" },
	};

	for (size_t i = 0; i < COUNT(rules); i++)
		if (rules[i].broken)
			return ini_error_at(ini, ini_find(ini, "display", rules[i].key), why, "%s",
			                    rules[i].cause);
	return true;
}

/* Without a bus the panel is virtual, which is not what someone who describes wiring expects. */
static void warn_of_forgotten_bus(const struct hardware_settings *hardware, const struct ini *ini)
{
	if (hardware->panel.bus.kind == BUS_VIRTUAL && !given(ini, "bus") &&
	    (given(ini, "device") || given(ini, "address") || ini_find(ini, "pins", "rs")))
		log_warning(
			"%s: there is wiring but no bus under [display], so the panel is virtual",
			ini->path);
}

/* 0x3f is the usual PCF8574A, and an RW1063 only if the file says so. */
static void warn_of_backpack(const struct bus_settings *bus, const struct ini *ini)
{
	bool is_named = given(ini, "controller") || given(ini, "module");
	bool backpacks_only = (bus->address >= 0x20 && bus->address <= 0x27) ||
	                      (bus->address >= 0x38 && bus->address <= 0x3b);

	if (bus->kind == BUS_I2C && (backpacks_only || (bus->address == 0x3f && !is_named)))
		log_warning(
			"%s:%d: address: 0x%02x is usually a backpack, which needs bus = pcf8574; "
			"bus = i2c is for a controller's own port",
			ini->path, ini_find(ini, "display", "address")->line, bus->address);
}

bool hardware_finish(struct hardware_settings *hardware, const struct ini *ini, struct reason *why)
{
	struct panel_settings *panel = &hardware->panel;
	const char *slow = given(ini, "slow");

	apply_presets(hardware, ini);
	stretch(&panel->bus.timing, slow ? strtod(slow, NULL) : 1);
	panel->bus.has_contrast = given(ini, "contrast") != NULL;
	warn_of_forgotten_bus(hardware, ini);
	warn_of_backpack(&panel->bus, ini);
	if (!check_controller(panel, ini, why))
		return false;

	const struct controller_type *controller = &controller_types[panel->bus.controller];

	panel->glass = controller->glass;
	panel->driver = controller->driver;
	/* The only simulation is that of an HD44780 itself. */
	if (panel->bus.kind == BUS_VIRTUAL && (!panel->driver->read_back || controller->oled))
		panel->driver = &virtual_driver;
	if (!controller->any_size && panel->cols * panel->rows > CHIP_CELLS)
		panel->bus.chips = 2;
	if (!check_panel(panel, ini, why))
		return false;
	return wiring_finish(hardware, ini, why);
}
