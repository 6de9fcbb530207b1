#include "daemon/config/config.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/names.h"
#include "daemon/config/hardware.h"
#include "daemon/config/listen.h"
#include "daemon/config/tokens.h"
#include "daemon/log.h"

static const char *const saver_modes[] = { "sweep", "dark", NULL };

static const struct config_option display_options[] = {
	{ "display", "state", option_place, FIELD(state), .fallback = NULL },
	{ "display", "farewell", option_text, FIELD(farewell), .fallback = "lcdmux|stopped" },
	{ "display", "saver", option_duration, FIELD(scene.saver), .fallback = "30m" },
	{ "display", "saver_mode", option_choice, FIELD(scene.saver_mode), .names = saver_modes },
	{ "display", "backlight_timeout", option_duration, FIELD(scene.light_timeout),
	  .fallback = "off" },
	{ "display", "alert_blink", option_duration, FIELD(scene.alert_blink), .fallback = "3s" },
	{ 0 },
};

static const struct config_option *const tables[] = { hardware_options, display_options,
	                                              listen_options };

/* A loop over the rows of all three, as `option`. */
#define EACH_OPTION()                                                                              \
	for (size_t table = 0; table < COUNT(tables); table++)                                     \
		for (const struct config_option *option = tables[table]; option->key; option++)

/* A NULL section stands for any. */
static const struct config_option *option_find(const char *section, const char *key)
{
	EACH_OPTION()
		if (!strcasecmp(option->key, key) &&
		    (!section || !strcasecmp(option->section, section)))
			return option;
	return NULL;
}

static bool blame_unknown(const struct ini *ini, const struct ini_entry *entry, struct reason *why)
{
	const char *keys[128] = { 0 }, *sections[128] = { TOKENS_SECTION };
	const struct config_option *elsewhere = option_find(NULL, entry->key);
	size_t key_count = 0, section_count = 1;

	EACH_OPTION() {
		if (names_find(sections, option->section) < 0)
			sections[section_count++] = option->section;
		if (key_count + 1 < COUNT(keys) &&
		    (!*entry->section || !strcasecmp(option->section, entry->section)))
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
	const struct config_option *option = option_find(entry->section, entry->key);
	const struct ini_entry *last = ini_find(ini, entry->section, entry->key);
	struct reason cause;

	if (!option)
		return blame_unknown(ini, entry, why);
	if (last != entry)
		log_warning("%s:%d: %s: overridden by line %d", ini->path, entry->line, entry->key,
		            last->line);
	return option->parse(option, entry->value, (char *)config + option->offset, &cause) ||
	       ini_error_at(ini, entry, why, "%s", cause.text);
}

static struct config *config_build(const struct ini *ini, const struct config *running,
                                   struct reason *why)
{
	struct config *config = ALLOC(struct config);
	bool ok = true;

	if (running)
		listen_note_guards(config, running);

	EACH_OPTION()
		if (ok && option->fallback)
			ok = option->parse(option, option->fallback,
			                   (char *)config + option->offset, why);
	for (size_t i = 0; ok && i < ini->count; i++)
		if (strcasecmp(ini->entries[i].section, TOKENS_SECTION) != 0)
			ok = config_apply(config, ini, &ini->entries[i], why);
	if (!ok || !hardware_finish(config, ini, why) || !tokens_read(config, ini, why) ||
	    !listen_finish(config, ini, why)) {
		config_free(config);
		return NULL;
	}
	gethostname(config->scene.host, sizeof config->scene.host - 1);
	config->scene.cols = config->panel.cols;
	config->scene.rows = config->panel.rows;
	config->scene.split_kana = config->panel.rom == ROM_A00;
	return config;
}

struct config *config_read(const struct ini *ini, struct reason *why)
{
	return config_build(ini, NULL, why);
}

struct config *config_load(const char *path, const struct config *running, struct reason *why)
{
	bool none = !path && access(CONFIG_PATH, F_OK) && errno == ENOENT;
	struct config *config = NULL;
	struct ini ini;

	if (none ? ini_parse(&ini, CONFIG_PATH, "", why)
	         : ini_load(&ini, path ? path : CONFIG_PATH, why))
		config = config_build(&ini, running, why);
	ini_free(&ini);
	return config;
}

void config_free(struct config *config)
{
	if (config)
		free(config->tokens);
	free(config);
}

bool config_next_item(const char **list, char *item, size_t size)
{
	const char *start = *list + strspn(*list, ", \t");
	size_t length = strcspn(start, ", \t");

	snprintf(item, size, "%.*s", (int)length, start);
	*list = start + length;
	return length > 0;
}
