/* Which of LCDd's drivers has the display, and what they all have: a size and a character map. */
#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"
#include "daemon/tools/import/steps.h"

/* A driver that is not listed has a 20x4 display, which lcdmux drives only through LCDd. */
static const struct lcdd_driver {
	const char *name;
	const char *size;                      /* its default; NULL if the driver has only keys */
	void (*import)(struct import *import); /* NULL if lcdmux has no driver of its own for it */
} drivers[] = {
	{ "hd44780", "20x4", import_hd44780 },
	{ "MtxOrb", "20x4", import_matrix_orbital },
	{ "CFontzPacket", "16x2", import_crystalfontz },
	{ "CFontz633", "16x2", import_crystalfontz },
	{ "curses", "20x4", NULL },
	{ "icp_a106", "20x2", NULL },
	{ "imon", "16x2", NULL },
	{ "irman", NULL, NULL },
	{ "irtrans", "16x2", NULL },
	{ "joy", NULL, NULL },
	{ "lcterm", "16x2", NULL },
	{ "linux_input", NULL, NULL },
	{ "lirc", NULL, NULL },
	{ "MD8800", "16x2", NULL },
	{ "rawserial", "40x4", NULL },
	{ "serialPOS", "16x2", NULL },
	{ "serialVFD", "20x2", NULL },
	{ "SureElec", "16x2", NULL },
	{ "tyan", "16x2", NULL },
}, other_driver = { "", "20x4", NULL };

/* The first is LCDd's default. */
static const struct character_map {
	const char *name;
	enum rom rom;
	const char *encoding;
} character_maps[] = {
	{ "hd44780_default", ROM_A00, "lcdd" },
	{ "hd44780_euro", ROM_A02, "lcdd" },
	{ "sed1278f_0b", ROM_0B, "lcdd" },
	{ "hd44780_koi8_r", ROM_A02, "koi8-r" },
	{ "hd44780_cp1251", ROM_A02, "cp1251" },
	{ "hd44780_8859_5", ROM_A02, "iso-8859-5" },
	{ "none", ROM_A00, "rom" },
};

/* A section may have any name, if its `File` names the driver's module. */
static const struct lcdd_driver *driver_find(const struct lcdd_section *section)
{
	const char *module = basename(lcdd_take(section, "File", section->name));
	size_t length = strcspn(module, ".");

	for (size_t i = 0; i < COUNT(drivers); i++)
		if (strlen(drivers[i].name) == length &&
		    !strncasecmp(drivers[i].name, module, length))
			return &drivers[i];
	return &other_driver;
}

static const struct lcdd_driver *driver_of(struct lcdd_conf *conf, const struct ini_entry *entry)
{
	return driver_find(&(struct lcdd_section){ conf, entry->value });
}

enum route { ROUTE_NONE, ROUTE_VIRTUAL, ROUTE_THROUGH_LCDD, ROUTE_DIRECT };

static enum route route_of(struct lcdd_conf *conf, const struct ini_entry *entry)
{
	const struct lcdd_driver *driver = driver_of(conf, entry);

	if (!driver->size)
		return ROUTE_NONE;
	/* That one draws in a terminal, as a virtual panel does. */
	if (!strcmp(driver->name, "curses"))
		return ROUTE_VIRTUAL;
	if (driver->import == import_hd44780 &&
	    !import_knows_connection(&(struct lcdd_section){ conf, entry->value }))
		return ROUTE_THROUGH_LCDD;
	return driver->import ? ROUTE_DIRECT : ROUTE_THROUGH_LCDD;
}

/* The first of the Driver lines that lcdmux reaches most directly, or NULL if none has a display.
 */
static const struct ini_entry *choose_driver(const struct lcdd_section *server)
{
	const struct ini_entry *chosen = NULL;
	enum route best = ROUTE_NONE;

	for (int i = 0; lcdd_take_at(server, "Driver", i, NULL); i++) {
		const struct ini_entry *entry = lcdd_find(server, "Driver", i);
		enum route route = route_of(server->conf, entry);

		if (route > best) {
			best = route;
			chosen = entry;
		}
	}
	return chosen;
}

static void import_input_device(struct import *import, const struct lcdd_section *driver)
{
	const char *device = lcdd_take(driver, "Device", "/dev/input/event0");

	if (*device == '/')
		result_set(import->result, RESULT_BUTTONS, "device", "%s", device);
	else
		lcdd_warn_of(driver, "Device", "give its path as `device` under [buttons]");
	lcdd_warn_of(driver, "key", "lcdmux names the keys as the kernel does");
}

static void import_other_drivers(struct import *import, const struct ini_entry *chosen)
{
	const struct lcdd_section *server = &import->server;

	for (int i = 0; lcdd_find(server, "Driver", i); i++) {
		const struct ini_entry *entry = lcdd_find(server, "Driver", i);
		const struct lcdd_driver *driver = driver_of(server->conf, entry);

		if (entry == chosen)
			continue;
		if (!strcmp(driver->name, "linux_input"))
			import_input_device(import,
			                    &(struct lcdd_section){ server->conf, entry->value });
		else if (driver->size)
			lcdd_warn(server->conf, entry,
			          "one lcdmuxd drives one display, so this one stays dark");
		else
			lcdd_warn(server->conf, entry, "this driver's keys are not imported");
	}
}

static bool read_size(struct import *import, const char *text)
{
	char *end;
	long cols = strtol(text, &end, 10);
	long rows = *end == 'x' || *end == 'X' ? strtol(end + 1, NULL, 10) : 0;

	if (cols < 8 || cols > MAX_COLS || (rows != 1 && rows != 2 && rows != 4))
		return false;
	import->cols = (int)cols;
	import->rows = (int)rows;
	return true;
}

void import_size(struct import *import, const char *fallback)
{
	const char *size = lcdd_take(&import->driver, "Size", fallback);

	read_size(import, fallback);
	if (read_size(import, size)) {
		result_set(import->result, RESULT_DISPLAY, "size", "%dx%d", import->cols,
		           import->rows);
		return;
	}
	/* It is left for the check of the result to refuse. */
	result_set(import->result, RESULT_DISPLAY, "size", "%s", size);
}

/* Where no wiring depends on the size, one that cannot be is no error. A graphic display has dots.
 */
static void import_likely_size(struct import *import, const char *fallback)
{
	read_size(import, fallback);
	read_size(import, lcdd_take(&import->driver, "Size", fallback));
	result_set(import->result, RESULT_DISPLAY, "size", "%dx%d", import->cols, import->rows);
}

void import_rom(struct import *import, enum rom rom, const char *encoding)
{
	import->rom = rom;
	import->encoding = encoding;
	result_set(import->result, RESULT_DISPLAY, "rom", "%s", rom_names[rom]);
	result_set(import->result, RESULT_LCDPROC, "encoding", "%s", encoding);
}

static const struct character_map *character_map_find(const char *name)
{
	for (size_t i = 0; i < COUNT(character_maps); i++)
		if (!strcasecmp(character_maps[i].name, name))
			return &character_maps[i];
	return NULL;
}

static const struct character_map *take_character_map(struct import *import)
{
	const struct character_map *map =
		character_map_find(lcdd_take(&import->driver, "CharMap", character_maps[0].name));

	if (!map) {
		lcdd_warn_of(&import->driver, "CharMap",
		             "lcdmux does not know this ROM, so letters beyond ASCII may be wrong; "
		             "\"lcdmuxd --test-pattern\" helps to find the nearest");
		map = &character_maps[0];
	}
	return map;
}

const char *import_take_encoding(struct import *import)
{
	return take_character_map(import)->encoding;
}

void import_character_map(struct import *import)
{
	const struct character_map *map = take_character_map(import);

	import_rom(import, map->rom, map->encoding);
}

static void import_virtual_panel(struct import *import, const struct ini_entry *entry)
{
	struct lcdd_conf *conf = import->server.conf;

	import_likely_size(import, other_driver.size);
	import_character_map(import);
	if (entry)
		lcdd_warn(conf, entry, "this draws in a terminal, so this panel is virtual");
	else
		log_warning("%s names no display, so this panel is virtual", conf->ini.path);
	result_comment(import->result, RESULT_DISPLAY, "Describe your wiring here.");
	result_set(import->result, RESULT_DISPLAY, "bus", "virtual");
}

static void import_through_lcdd(struct import *import, const struct ini_entry *entry)
{
	const struct lcdd_section *server = &import->server;
	const char *host = lcdd_take(server, "Bind", "127.0.0.1");

	if (!strcmp(host, "0.0.0.0"))
		host = "127.0.0.1";
	import->through_lcdd = true;
	lcdd_warn(server->conf, entry,
	          "lcdmux shows its picture through LCDd, so keep LCDd running with this file");
	result_comment(
		import->result, RESULT_DISPLAY,
		"LCDd goes on driving the display. Once it answers, its size is the one used.");
	result_set(import->result, RESULT_DISPLAY, "bus", "lcdd");
	result_set(import->result, RESULT_DISPLAY, "device", "%s:%ld", host,
	           lcdd_take_number(server, "Port", 13666));
	import_likely_size(import, driver_of(server->conf, entry)->size);
	import_rom(import, ROM_LATIN1, "lcdd");
}

void import_driver(struct import *import)
{
	struct lcdd_conf *conf = import->server.conf;
	const struct ini_entry *chosen = choose_driver(&import->server);
	enum route route = chosen ? route_of(conf, chosen) : ROUTE_VIRTUAL;

	import->driver = (struct lcdd_section){ conf, chosen ? chosen->value : "curses" };
	if (route == ROUTE_THROUGH_LCDD) {
		import_through_lcdd(import, chosen);
		return;
	}
	import_other_drivers(import, chosen);
	if (route == ROUTE_DIRECT) {
		driver_of(conf, chosen)->import(import);
		return;
	}
	import_virtual_panel(import, chosen);
	/* People fill in this section and forget the Driver line. */
	lcdd_drop(conf, lcdd_find(&(struct lcdd_section){ conf, "hd44780" }, "ConnectionType", 0),
	          "the driver is not in use");
}
