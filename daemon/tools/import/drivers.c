/* Which of LCDd's drivers has the display, and what they all have: a size and a character map. */
#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"
#include "daemon/tools/import/steps.h"

/* A driver that is not listed has a 20x4 display, which lcdmux cannot drive. */
static const struct lcdd_driver {
	const char *name;
	const char *size;                      /* its default; NULL if the driver has only keys */
	void (*import)(struct import *import); /* NULL if lcdmux cannot drive it */
} drivers[] = {
	{ "hd44780", "20x4", import_hd44780 },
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

/* The first Driver line that lcdmux can drive, or else the first with a display, or NULL. */
static const struct ini_entry *choose_driver(const struct lcdd_section *server)
{
	const struct ini_entry *chosen = NULL;

	for (int i = 0; lcdd_take_at(server, "Driver", i, NULL); i++) {
		const struct ini_entry *entry = lcdd_find(server, "Driver", i);
		const struct lcdd_driver *driver = driver_of(server->conf, entry);

		if (driver->import)
			return entry;
		if (driver->size && !chosen)
			chosen = entry;
	}
	return chosen;
}

static void warn_of_other_drivers(const struct lcdd_section *server, const struct ini_entry *chosen)
{
	for (int i = 0; lcdd_find(server, "Driver", i); i++) {
		const struct ini_entry *entry = lcdd_find(server, "Driver", i);

		if (entry == chosen)
			continue;
		if (driver_of(server->conf, entry)->size)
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

static void import_size(struct import *import, const struct lcdd_driver *driver)
{
	const char *size = lcdd_take(&import->driver, "Size", driver->size);

	read_size(import, driver->size);
	if (!read_size(import, size)) {
		if (driver->import) { /* left for the check of the result to refuse */
			result_set(import->result, RESULT_DISPLAY, "size", "%s", size);
			return;
		}
		lcdd_warn_of(&import->driver, "Size", "the virtual panel cannot have this size");
	}
	result_set(import->result, RESULT_DISPLAY, "size", "%dx%d", import->cols, import->rows);
}

static const struct character_map *character_map_find(const char *name)
{
	for (size_t i = 0; i < COUNT(character_maps); i++)
		if (!strcasecmp(character_maps[i].name, name))
			return &character_maps[i];
	return NULL;
}

static void import_character_map(struct import *import)
{
	const struct character_map *map =
		character_map_find(lcdd_take(&import->driver, "CharMap", character_maps[0].name));

	if (!map) {
		lcdd_warn_of(&import->driver, "CharMap",
		             "lcdmux does not know this ROM, so letters beyond ASCII may be wrong; "
		             "\"lcdmuxd --test-pattern\" helps to find the nearest");
		map = &character_maps[0];
	}
	import->rom = map->rom;
	import->encoding = map->encoding;
	result_set(import->result, RESULT_DISPLAY, "rom", "%s", rom_names[map->rom]);
	result_set(import->result, RESULT_LCDPROC, "encoding", "%s", map->encoding);
}

void import_virtual_panel(struct import *import, const struct ini_entry *entry)
{
	struct lcdd_conf *conf = import->server.conf;

	if (entry)
		lcdd_warn(conf, entry, "lcdmux cannot drive this, so this panel is virtual");
	else
		log_warning("%s names no display that lcdmux can drive, so this panel is virtual",
		            conf->ini.path);
	result_comment(import->result, RESULT_DISPLAY, "Describe your wiring here.");
	result_set(import->result, RESULT_DISPLAY, "bus", "virtual");
}

void import_driver(struct import *import)
{
	struct lcdd_conf *conf = import->server.conf;
	const struct ini_entry *chosen = choose_driver(&import->server);
	const struct lcdd_driver *driver = chosen ? driver_of(conf, chosen) : &other_driver;

	import->driver = (struct lcdd_section){ conf, chosen ? chosen->value : "curses" };
	warn_of_other_drivers(&import->server, chosen);
	import_size(import, driver);
	import_character_map(import);
	if (driver->import) {
		driver->import(import);
		return;
	}
	import_virtual_panel(import, chosen);
	/* People fill in this section and forget the Driver line. */
	lcdd_drop(conf, lcdd_find(&(struct lcdd_section){ conf, "hd44780" }, "ConnectionType", 0),
	          "the driver is not in use");
}
