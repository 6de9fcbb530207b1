#include "daemon/tools/import.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/sanitize.h"
#include "daemon/config/config.h"
#include "daemon/log.h"

#define DRIVER "hd44780"

struct import {
	const struct ini *ini;
	FILE *out;
	const char **dropped; /* for each entry: why it is not carried over, or NULL if it is */
};

static bool is_same(const char *value, const char *wanted)
{
	return value && !strcasecmp(value, wanted);
}

/* Of a key that is given twice, LCDd takes the first. A NULL key is any. */
static const struct ini_entry *entry_of(const struct import *import, const char *section,
                                        const char *key)
{
	for (size_t i = 0; i < import->ini->count; i++) {
		const struct ini_entry *entry = &import->ini->entries[i];

		if (is_same(entry->section, section) && (!key || is_same(entry->key, key)))
			return entry;
	}
	return NULL;
}

static const char *value_of(const struct import *import, const char *section, const char *key)
{
	const struct ini_entry *entry = entry_of(import, section, key);

	return entry ? entry->value : NULL;
}

/* `because` is NULL for a setting that is carried over. */
static void settle(struct import *import, const char *section, const char *key, const char *because)
{
	const struct ini_entry *entry = entry_of(import, section, key);

	if (entry)
		import->dropped[entry - import->ini->entries] = because;
}

/* The value of a setting that is carried over, or LCDd's default for it. */
static const char *take(struct import *import, const char *section, const char *key,
                        const char *usual)
{
	const char *value = value_of(import, section, key);

	settle(import, section, key, NULL);
	return value ? value : usual;
}

static bool is_yes(const char *value)
{
	return strchr("yYtT1", *value ? *value : '-') || !strcasecmp(value, "on");
}

static void import_backpack(struct import *import)
{
	static const char *const lines[][3] = {
		{ "i2c_line_RS", "rs", "0x10" }, { "i2c_line_RW", "rw", "0x20" },
		{ "i2c_line_EN", "e", "0x40" },  { "i2c_line_D4", "d4", "0x01" },
		{ "i2c_line_D5", "d5", "0x02" }, { "i2c_line_D6", "d6", "0x04" },
		{ "i2c_line_D7", "d7", "0x08" }, { "i2c_line_BL", "backlight", "0x80" },
	};
	unsigned long used = 0;

	fprintf(import->out, "\n[pins]\n");
	for (size_t i = 0; i < COUNT(lines); i++) {
		unsigned long mask =
			strtoul(take(import, DRIVER, lines[i][0], lines[i][2]), NULL, 0);
		bool fits = mask && mask <= 0x80 && !(mask & (mask - 1)) && !(mask & used);

		if (fits)
			fprintf(import->out, "%s = %d\n", lines[i][1], ffs((int)mask) - 1);
		else
			fprintf(import->out, "%s = none\n", lines[i][1]);
		if (mask && !fits)
			settle(import, DRIVER, lines[i][0], "not a port bit of its own");
		used |= fits ? mask : 0;
	}
	take(import, DRIVER, "Backlight", NULL);
	fprintf(import->out, "backlight_active = %s\n",
	        is_yes(take(import, DRIVER, "BacklightInvert", "no")) ? "high" : "low");
}

static void import_gpio(struct import *import)
{
	static const char *const lines[][3] = {
		{ "pin_RS", "rs", "7" },  { "pin_RW", "rw", NULL }, { "pin_EN", "e", "8" },
		{ "pin_D4", "d4", "25" }, { "pin_D5", "d5", "24" }, { "pin_D6", "d6", "23" },
		{ "pin_D7", "d7", "18" },
	};
	const char *size = value_of(import, DRIVER, "Size");

	fprintf(import->out, "\n[pins]\n# Offsets on one chip; \"lcdmuxd --probe\" lists the "
	                     "chips.\nchip = /dev/gpiochip0\n");
	for (size_t i = 0; i < COUNT(lines); i++) {
		const char *line = take(import, DRIVER, lines[i][0], lines[i][2]);

		if (line)
			fprintf(import->out, "%s = %ld\n", lines[i][1], strtol(line, NULL, 0));
	}
	if (is_same(size, "40x4"))
		fprintf(import->out, "e2 = %ld\n",
		        strtol(take(import, DRIVER, "pin_EN2", "22"), NULL, 0));
	if (is_yes(take(import, DRIVER, "Backlight", "no")))
		fprintf(import->out, "backlight = %ld\n",
		        strtol(take(import, DRIVER, "pin_BL", "17"), NULL, 0));
}

static const struct connection_type {
	const char *name, *settings;
	bool i2c;
	void (*pins)(struct import *import);
} connection_types[] = {
	{ "i2c", "bus = pcf8574", true, import_backpack },
	{ "piplate", "board = adafruit-plate", true, NULL },
	{ "raspberrypi", "bus = gpio", false, import_gpio },
	{ "gpio", "bus = gpio", false, import_gpio },
};

static void import_i2c(struct import *import)
{
	long port = strtol(take(import, DRIVER, "Port", "0x20"), NULL, 0);

	fprintf(import->out, "device = %s\n", take(import, DRIVER, "Device", "/dev/i2c-0"));
	if (port >= 0x03 && port <= 0x77)
		fprintf(import->out, "address = 0x%02lx\n", (unsigned long)port);
	else
		settle(import, DRIVER, "Port",
		       port >> 7 == 1 ? "the PCA9554 is not supported" : "not an I2C address");
}

static void import_glass(struct import *import)
{
	static const char *const maps[][2] = {
		{ "hd44780_default", "a00" },     { "hd44780_euro", "a02" },
		{ "sed1278f_0b", "0b" },          { "hd44780_koi8_r", "cyrillic" },
		{ "hd44780_cp1251", "cyrillic" }, { "hd44780_8859_5", "cyrillic" },
	};
	const char *map = take(import, DRIVER, "CharMap", maps[0][0]);
	const char *size = take(import, DRIVER, "Size", "20x4");
	long slow = strtol(take(import, DRIVER, "DelayMult", "1"), NULL, 10);
	size_t i = 0;

	fprintf(import->out, "size = %s\n", size);
	while (i < COUNT(maps) && !is_same(map, maps[i][0]))
		i++;
	if (i < COUNT(maps))
		fprintf(import->out, "rom = %s\n", maps[i][1]);
	else
		settle(import, DRIVER, "CharMap",
		       "no such ROM; \"lcdmuxd --test-pattern\" shows the nearest");
	if (i < COUNT(maps) && is_same(maps[i][1], "cyrillic"))
		settle(import, DRIVER, "CharMap",
		       "the ROM is set, but clients must now send UTF-8");
	if (slow > 1)
		fprintf(import->out, "slow = %ld\n", MIN(slow, 100));
}

static bool uses_driver(struct import *import)
{
	bool found = false;

	for (size_t i = 0; i < import->ini->count; i++) {
		const struct ini_entry *entry = &import->ini->entries[i];

		if (is_same(entry->section, "server") && is_same(entry->key, "Driver")) {
			import->dropped[i] = is_same(entry->value, DRIVER) ? NULL
			                                                   : "only " DRIVER
			                                                     " is supported";
			found |= !import->dropped[i];
		}
	}
	return found;
}

static void import_display(struct import *import)
{
	const char *name = value_of(import, DRIVER, "ConnectionType");
	const struct connection_type *type = NULL;
	bool driven = uses_driver(import);

	settle(import, DRIVER, "ConnectionType",
	       driven ? "only i2c, piplate, raspberrypi and gpio are supported"
	              : "the driver is not in use");
	for (size_t i = 0; driven && i < COUNT(connection_types); i++)
		if (is_same(name, connection_types[i].name))
			type = &connection_types[i];
	if (type) {
		take(import, DRIVER, "ConnectionType", NULL);
		fprintf(import->out, "[display]\n%s\n", type->settings);
	} else {
		log_warning("%s drives no " DRIVER " over I2C or GPIO, so this panel is virtual",
		            import->ini->path);
		fprintf(import->out,
		        "[display]\n# LCDd drove no " DRIVER
		        " over I2C or GPIO: describe your wiring here.\nbus = virtual\n");
	}
	if (type && type->i2c)
		import_i2c(import);
	import_glass(import);
	if (type && type->pins)
		type->pins(import);
}

static void import_listener(struct import *import)
{
	const char *host = take(import, "server", "Bind", "127.0.0.1");
	bool remote = strncmp(host, "127.", 4) != 0 && !is_same(host, "localhost");

	fprintf(import->out, "\n[listen]\nlcdproc = %s:%s\n", host,
	        take(import, "server", "Port", "13666"));
	if (remote)
		fprintf(import->out, "# LCDd let anyone in. Add the networks of your clients, such "
		                     "as 192.168.1.0/24.\n"
		                     "lcdproc_allow = 127.0.0.0/8\n");
}

/* Settings that say what lcdmux does anyway. */
static void import_habits(struct import *import)
{
	static const char *const habits[][3] = {
		{ "server", "ToggleRotateKey", "Enter" },
		{ "server", "PrevScreenKey", "Left" },
		{ "server", "NextScreenKey", "Right" },
		{ "server", "WaitTime", "4" },
		{ "menu", "MenuKey", "Escape" },
		{ "menu", "EnterKey", "Enter" },
		{ "menu", "UpKey", "Up" },
		{ "menu", "DownKey", "Down" },
		{ "menu", "LeftKey", "Left" },
		{ "menu", "RightKey", "Right" },
	};

	for (size_t i = 0; i < COUNT(habits); i++)
		if (is_same(value_of(import, habits[i][0], habits[i][1]), habits[i][2]))
			take(import, habits[i][0], habits[i][1], NULL);
}

/* LCDd itself reads only these sections, and those of the drivers that it loads. */
static bool is_in_use(const struct ini *ini, const char *section)
{
	for (size_t i = 0; i < ini->count; i++)
		if (is_same(ini->entries[i].key, "Driver") &&
		    is_same(ini->entries[i].value, section))
			return true;
	return is_same(section, "server") || is_same(section, "menu") || is_same(section, DRIVER) ||
	       !*section;
}

static void import_remainder(const struct import *import)
{
	const char *heading = "\n# Not carried over:\n";

	for (size_t i = 0; i < import->ini->count; i++) {
		const struct ini_entry *entry = &import->ini->entries[i];

		if (!import->dropped[i] || !is_in_use(import->ini, entry->section))
			continue;
		fprintf(import->out, "%s#   line %d: [%s] %s=%s%s%s\n", heading, entry->line,
		        entry->section, entry->key, entry->value, *import->dropped[i] ? ": " : "",
		        import->dropped[i]);
		heading = "";
	}
}

/* What is printed must load: a size or a port that we cannot use is told now, not at start-up. */
static bool import_check(const char *path, const char *text, struct reason *why)
{
	struct ini ini;
	struct config *config = NULL;
	struct reason cause;

	if (ini_parse(&ini, "line", text, &cause))
		config = config_read(&ini, &cause);
	ini_free(&ini);
	config_free(config);
	return config || reason_set(why, "%s: the result needs mending at %s", path, cause.text);
}

static void print_lines(const char *text, FILE *out)
{
	while (*text) {
		uint32_t ch = utf8_next(&text);

		if (ch == '\n')
			fputc('\n', out);
		else
			sanitize_put(out, ch);
	}
}

bool import_ini(const struct ini *ini, FILE *out, struct reason *why)
{
	struct import import = { .ini = ini };
	char *text = NULL;
	size_t size;

	if (!entry_of(&import, "server", NULL) && !entry_of(&import, DRIVER, NULL))
		return reason_set(why, "%s: there is nothing under [server]; is this an LCDd.conf?",
		                  ini->path);
	import.out = alloc_check(open_memstream(&text, &size));
	import.dropped = alloc_zeroed(ini->count, sizeof *import.dropped);
	for (size_t i = 0; i < ini->count; i++)
		import.dropped[i] = "";
	import_display(&import);
	import_listener(&import);
	import_habits(&import);
	import_remainder(&import);
	fclose(import.out);
	print_lines(text, out);

	bool ok = import_check(ini->path, text, why);
	free(import.dropped);
	free(text);
	return ok;
}

bool import_file(const char *path, FILE *out, struct reason *why)
{
	struct ini ini;
	bool ok = ini_load(&ini, path, why) && import_ini(&ini, out, why);

	ini_free(&ini);
	return ok;
}
