#include "daemon/config/lcdproc.h"

#define FIELD(member) OPTION_FIELD(struct lcdproc_settings, member)

static const char *const heartbeat_rules[] = { "opt-in", "opt-out", "always", "never", NULL };

const struct config_option lcdproc_options[] = {
	{ "lcdproc", "encoding", option_text, FIELD(encoding_name), .fallback = "auto" },
	{ "lcdproc", "heartbeat", option_choice, FIELD(heartbeat), "opt-in",
	  .names = heartbeat_rules },
	{ 0 },
};

static bool make_encoding(struct lcdproc_settings *settings, enum rom rom, struct reason *why)
{
	const char *name = *settings->encoding_name ? settings->encoding_name : "auto";

	return encoding_init(&settings->encoding, name, rom, why);
}

void lcdproc_settings_set_rom(struct lcdproc_settings *settings, enum rom rom)
{
	struct reason unused;

	make_encoding(settings, rom, &unused);
}

bool lcdproc_settings_finish(struct lcdproc_settings *settings, enum rom rom, const struct ini *ini,
                             struct reason *why)
{
	struct reason cause;

	if (make_encoding(settings, rom, &cause))
		return true;
	return ini_error_at(ini, ini_find(ini, "lcdproc", "encoding"), why, "%s", cause.text);
}
