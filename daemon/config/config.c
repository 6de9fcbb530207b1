#include "daemon/config/config.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/address.h"
#include "common/alloc.h"
#include "common/names.h"
#include "daemon/config/input.h"
#include "daemon/config/key_options.h"
#include "daemon/config/light.h"
#include "daemon/log.h"

#define FIELD(member) OPTION_FIELD(struct config, member)

static const char *const saver_modes[] = { "sweep", "dark", NULL };
static const char *const light_modes[] = { "auto", "on", "off", NULL };
static const char *const rotations[] = { "auto", "manual", NULL };
static const char *const idle_modes[] = { "clock", "blank", NULL };
static const char *const farewell_aligns[] = { "center", "left", NULL };

static bool parse_turn(const struct config_option *option, const char *value, void *field,
                       struct reason *why)
{
	if (!option_duration(option, value, field, why))
		return false;
	if (*(int64_t *)field < SECOND / 4 || *(int64_t *)field > 86400 * SECOND)
		return reason_set(why, "expected a time from 250ms to 1d; to stop the turns, set "
		                       "rotation = manual");
	return true;
}

static const struct config_option display_options[] = {
	{ "display", "state", option_place, FIELD(state), .fallback = NULL },
	{ "display", "farewell", option_text, FIELD(farewell), .fallback = "lcdmux|stopped" },
	{ "display", "farewell_align", option_choice, FIELD(scene.farewell_align), "center",
	  .names = farewell_aligns },
	{ "display", "turn", parse_turn, FIELD(scene.turn), .fallback = "4s" },
	{ "display", "rotation", option_choice, FIELD(scene.rotation), "auto", .names = rotations },
	{ "display", "idle", option_choice, FIELD(scene.idle), "clock", .names = idle_modes },
	{ "display", "saver", option_duration, FIELD(scene.saver), .fallback = "30m" },
	{ "display", "saver_mode", option_choice, FIELD(scene.saver_mode), .names = saver_modes },
	{ "display", "backlight_mode", option_choice, FIELD(scene.light_mode), "auto",
	  .names = light_modes },
	{ "display", "backlight_timeout", option_duration, FIELD(scene.light_timeout),
	  .fallback = "off" },
	{ "display", "alert_blink", option_duration, FIELD(scene.alert_blink), .fallback = "3s" },
	{ 0 },
};

static const struct {
	const struct config_option *options;
	size_t offset; /* of the struct that they fill */
} tables[] = {
	{ hardware_options, offsetof(struct config, hardware) },
	{ display_options, 0 },
	{ light_options, offsetof(struct config, scene) },
	{ light_device_options, offsetof(struct config, hardware.panel.light) },
	{ input_options, offsetof(struct config, hardware.keypad) },
	{ key_role_options, offsetof(struct config, keys) },
	{ listen_options, offsetof(struct config, listen) },
	{ lcdproc_options, offsetof(struct config, lcdproc) },
};

/* A row of one of the tables, and where its field is in `struct config`. */
struct row {
	const struct config_option *option; /* NULL if there is no such row */
	size_t offset;
};

static struct row row_at(size_t index)
{
	for (size_t i = 0; i < COUNT(tables); i++)
		for (const struct config_option *option = tables[i].options; option->key; option++)
			if (index-- == 0)
				return (struct row){ option, tables[i].offset + option->offset };
	return (struct row){ 0 };
}

/* A NULL section stands for any. */
static struct row row_find(const char *section, const char *key)
{
	for (size_t i = 0;; i++) {
		struct row row = row_at(i);

		if (!row.option)
			return row;
		if (section && strcasecmp(row.option->section, section) != 0)
			continue;
		if (!strcasecmp(row.option->key, key))
			return row;
	}
}

static bool row_parse(struct row row, const char *value, struct config *config, struct reason *why)
{
	return row.option->parse(row.option, value, (char *)config + row.offset, why);
}

const struct config_option *config_option_at(size_t index)
{
	return row_at(index).option;
}

static bool refuse_unknown_key(const struct ini *ini, const struct ini_entry *entry,
                               struct reason *why)
{
	const char *keys[256] = { 0 }, *sections[32] = { TOKENS_SECTION };
	const struct config_option *elsewhere = row_find(NULL, entry->key).option;
	size_t key_count = 0, section_count = 1;

	for (size_t i = 0; config_option_at(i); i++) {
		const struct config_option *option = config_option_at(i);

		if (names_find(sections, option->section) < 0)
			sections[section_count++] = option->section;
		if (!*entry->section || !strcasecmp(option->section, entry->section))
			keys[key_count++] = option->key;
	}
	if (!key_count) {
		const char *meant = names_suggest(sections, entry->section);

		if (!meant)
			return ini_error_at(ini, entry, why, "unknown section [%s]",
			                    entry->section);
		return ini_error_at(ini, entry, why, "unknown section [%s]; did you mean [%s]?",
		                    entry->section, meant);
	}
	if (elsewhere)
		return ini_error_at(ini, entry, why, "this key belongs under [%s]",
		                    elsewhere->section);
	return ini_error_at(ini, entry, why, "unknown key%s", names_hint(keys, entry->key).text);
}

static bool config_apply(struct config *config, const struct ini *ini,
                         const struct ini_entry *entry, struct reason *why)
{
	struct row row = row_find(entry->section, entry->key);
	const struct ini_entry *last = ini_find(ini, entry->section, entry->key);
	struct reason cause;

	if (!row.option)
		return refuse_unknown_key(ini, entry, why);
	if (last != entry)
		log_warning("%s:%d: %s: overridden by line %d", ini->path, entry->line, entry->key,
		            last->line);
	if (!row_parse(row, entry->value, config, &cause))
		return ini_error_at(ini, entry, why, "%s", cause.text);
	return true;
}

/* Sets every default, and then the file's own values. */
static bool config_apply_all(struct config *config, const struct ini *ini, struct reason *why)
{
	for (size_t i = 0; config_option_at(i); i++) {
		struct row row = row_at(i);

		if (row.option->fallback && !row_parse(row, row.option->fallback, config, why))
			return false;
	}
	for (size_t i = 0; i < ini->count; i++) {
		if (!strcasecmp(ini->entries[i].section, TOKENS_SECTION))
			continue;
		if (!config_apply(config, ini, &ini->entries[i], why))
			return false;
	}
	return true;
}

/* A second daemon must have a socket of its own, and so gets a state file of its own. */
static void config_choose_state_file(struct config *config)
{
	const char *socket = config->listen.addresses[LISTEN_UNIX];
	char usual_socket[sizeof config->state];

	listen_runtime_path(usual_socket, sizeof usual_socket, SOCKET_NAME);
	if (*socket && strcmp(socket, usual_socket) != 0)
		snprintf(config->state, sizeof config->state, "%.500s.state", socket);
	else
		listen_runtime_path(config->state, sizeof config->state, "state.json");
}

void config_set_shape(struct config *config, struct shape shape)
{
	config->scene.cols = shape.cols;
	config->scene.rows = shape.rows;
	config->scene.split_kana = rom_find(shape.rom, L'ｶ') >= 0;
	lcdproc_settings_set_rom(&config->lcdproc, shape.rom);
}

/* With LCDd stopped, lcdmuxd would connect to itself and show its own picture for ever. */
static bool config_check_lcdd(const struct config *config, const struct ini *ini,
                              struct reason *why)
{
	const struct bus_settings *bus = &config->hardware.panel.bus;

	if (bus->kind != BUS_LCDD || !listen_is_own(&config->listen, LISTEN_LCDPROC, bus->device))
		return true;
	return ini_error_at(ini, ini_find(ini, "listen", "lcdproc"), why,
	                    "LCDd is at %s, and each of the two needs its own port", bus->device);
}

static bool config_fill(struct config *config, const struct ini *ini, struct reason *why)
{
	const struct panel_settings *panel = &config->hardware.panel;

	if (!config_apply_all(config, ini, why))
		return false;
	if (!hardware_finish(&config->hardware, ini, why))
		return false;
	light_finish(&config->hardware.panel);
	input_finish(&config->hardware.keypad, &config->keys, ini);
	if (!tokens_read(&config->tokens, ini, why))
		return false;
	if (!listen_finish(&config->listen, &config->tokens, ini, why))
		return false;
	if (!config_check_lcdd(config, ini, why))
		return false;
	if (!lcdproc_settings_finish(&config->lcdproc, panel->rom, ini, why))
		return false;
	if (!ini_find(ini, "display", "state"))
		config_choose_state_file(config);
	if (panel->glass != GLASS_LCD && !ini_find(ini, "display", "saver_mode"))
		config->scene.saver_mode = SAVER_DARK;
	gethostname(config->scene.host, sizeof config->scene.host - 1);
	config_set_shape(config, shape_of(panel));
	config->scene.one_way_keys = key_roles_go_one_way(&config->keys);
	return true;
}

static struct config *config_build(const struct ini *ini, const struct config *running,
                                   struct reason *why)
{
	struct config *config = ALLOC(struct config);

	if (running)
		listen_note_guards(&config->listen, &running->listen, &running->tokens);
	if (config_fill(config, ini, why))
		return config;
	config_free(config);
	return NULL;
}

struct config *config_read(const struct ini *ini, struct reason *why)
{
	return config_build(ini, NULL, why);
}

struct config *config_load(const char *path, const struct config *running, struct reason *why)
{
	bool absent = !path && access(CONFIG_PATH, F_OK) && errno == ENOENT;
	struct config *config = NULL;
	struct ini ini;
	bool parsed;

	if (absent)
		parsed = ini_parse(&ini, CONFIG_PATH, "", why);
	else
		parsed = ini_load(&ini, path ? path : CONFIG_PATH, why);
	if (parsed)
		config = config_build(&ini, running, why);
	ini_free(&ini);
	return config;
}

void config_free(struct config *config)
{
	if (config)
		free(config->tokens.list);
	free(config);
}
