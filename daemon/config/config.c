#include "daemon/config/config.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/alloc.h"
#include "daemon/config/hardware.h"
#include "daemon/config/listen.h"
#include "daemon/config/tokens.h"
#include "protocol/names.h"

static const char *const saver_modes[] = { "sweep", "dark", NULL };

static const struct option display_options[] = {
	{ "display", "state", option_place, FIELD(state), .fallback = NULL },
	{ "display", "farewell", option_text, FIELD(farewell), .fallback = "lcdmux|stopped" },
	{ "display", "saver", option_duration, FIELD(scene.saver), .fallback = "30m" },
	{ "display", "saver_mode", option_choice, FIELD(scene.saver_mode), .names = saver_modes },
	{ "display", "backlight_timeout", option_duration, FIELD(scene.light_timeout),
	  .fallback = "off" },
	{ "display", "alert_blink", option_duration, FIELD(scene.alert_blink), .fallback = "3s" },
	{ 0 },
};

static const struct option *const tables[] = { hardware_options, display_options, listen_options };

/* A loop over the rows of all three, as `option`. */
#define EACH_OPTION()                                                                              \
	for (size_t table = 0; table < COUNT(tables); table++)                                     \
		for (const struct option *option = tables[table]; option->key; option++)

/* A NULL section stands for any. */
static const struct option *option_find(const char *section, const char *key)
{
	EACH_OPTION()
		if (!strcasecmp(option->key, key) &&
		    (!section || !strcasecmp(option->section, section)))
			return option;
	return NULL;
}

static bool blame_unknown(const struct document *document, const struct entry *entry,
                          struct reason *why)
{
	const char *keys[128] = { 0 }, *sections[128] = { TOKENS_SECTION };
	const struct option *elsewhere = option_find(NULL, entry->key);
	size_t key_count = 0, section_count = 1;

	EACH_OPTION() {
		if (names_find(sections, option->section) < 0)
			sections[section_count++] = option->section;
		if (key_count + 1 < COUNT(keys) &&
		    (!*entry->section || !strcasecmp(option->section, entry->section)))
			keys[key_count++] = option->key;
	}
	if (!key_count)
		return document_blame(document, entry, why,
		                      "unknown section [%s]; did you mean [%s]?", entry->section,
		                      names_nearest(sections, entry->section));
	if (elsewhere)
		return document_blame(document, entry, why, "this key belongs under [%s]",
		                      elsewhere->section);
	return document_blame(document, entry, why, "unknown key; did you mean \"%s\"?",
	                      names_nearest(keys, entry->key));
}

static bool config_apply(struct config *config, const struct document *document,
                         const struct entry *entry, struct reason *why)
{
	const struct option *option = option_find(entry->section, entry->key);
	const struct entry *last = document_find(document, entry->section, entry->key);
	struct reason cause;

	if (!option)
		return blame_unknown(document, entry, why);
	if (last != entry)
		log_warning("%s:%d: %s: overridden by line %d", document->path, entry->line,
		            entry->key, last->line);
	return option->parse(option, entry->value, (char *)config + option->offset, &cause) ||
	       document_blame(document, entry, why, "%s", cause.text);
}

struct config *config_read(const struct document *document, struct reason *why)
{
	struct config *config = ALLOC(struct config);
	bool ok = true;

	EACH_OPTION()
		if (ok && option->fallback)
			ok = option->parse(option, option->fallback,
			                   (char *)config + option->offset, why);
	for (size_t i = 0; ok && i < document->count; i++)
		if (strcasecmp(document->entries[i].section, TOKENS_SECTION) != 0)
			ok = config_apply(config, document, &document->entries[i], why);
	if (!ok || !hardware_finish(config, document, why) || !tokens_read(config, document, why) ||
	    !listen_finish(config, document, why)) {
		config_free(config);
		return NULL;
	}
	gethostname(config->scene.host, sizeof config->scene.host - 1);
	config->scene.cols = config->panel.cols;
	config->scene.rows = config->panel.rows;
	config->scene.split_kana = config->panel.rom == ROM_A00;
	return config;
}

struct config *config_load(const char *path, struct reason *why)
{
	bool none = !path && access(CONFIG_PATH, F_OK) && errno == ENOENT;
	struct config *config = NULL;
	struct document document;

	if (none ? document_parse(&document, CONFIG_PATH, "", why)
	         : document_load(&document, path ? path : CONFIG_PATH, why))
		config = config_read(&document, why);
	document_free(&document);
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
