#include "client/mqtt/settings.h"

#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/decode.h"
#include "common/names.h"
#include "protocol/limits.h"

#define SECTION "mqtt"

enum key { BROKER, BOARD, USER, PASSWORD, TLS_CA_FILE, TLS_CERTIFICATE, TLS_KEY, DISCOVERY, KEYS };

static const char *const key_names[KEYS + 1] = {
	"broker",      "board",           "user",    "password",
	"tls_ca_file", "tls_certificate", "tls_key", "discovery",
};

static const struct {
	const char *name;
	bool tls;
} schemes[] = { { "tls://", true }, { "mqtts://", true }, { "mqtt://", false } };

/* A password may hold '#' and ';'. */
static enum ini_syntax syntax_of(const char *key)
{
	return strcasecmp(key, key_names[PASSWORD]) ? INI_SETTING : INI_COMMAND;
}

static bool read_file(struct ini *file, const char *path, struct reason *why)
{
	char cause[256];
	char *text = decode_file(path, cause, sizeof cause);

	if (!text)
		return reason_set(why, "%s: %s", path, cause);

	bool ok = ini_parse_mixed(file, path, text, syntax_of, why);

	free(text);
	for (size_t i = 0; ok && i < file->count; i++) {
		const struct ini_entry *entry = &file->entries[i];

		if (names_find_any_case(key_names, entry->key) < 0)
			return ini_error_at(file, entry, why, "unknown key%s",
			                    names_hint(key_names, entry->key).text);
		if (strcasecmp(entry->section, SECTION) != 0)
			return ini_error_at(file, entry, why, "it belongs under [" SECTION "]");
	}
	return ok;
}

/* NULL if the file has no such key, or leaves it empty. */
static const struct ini_entry *find_entry(const struct settings *settings, enum key key)
{
	const struct ini_entry *entry = ini_find(&settings->file, SECTION, key_names[key]);

	return entry && *entry->value ? entry : NULL;
}

static void take_value(struct settings *settings, enum key key, const char **value)
{
	if (!*value && find_entry(settings, key))
		*value = find_entry(settings, key)->value;
}

/* Names the line that the value came from, or else its option. */
static bool fail(const struct settings *settings, enum key key, const char *value,
                 const char *cause, struct reason *why)
{
	const struct ini_entry *entry = find_entry(settings, key);

	if (entry && entry->value == value)
		return ini_error_at(&settings->file, entry, why, "%s", cause);
	return reason_set(why, "--%s: %s", key_names[key], cause);
}

/* Returns NULL, or what is wrong. */
static const char *parse_broker(struct settings *settings)
{
	const char *text = settings->broker;
	char with_port[512];

	settings->tls = settings->tls_ca_file || settings->tls_certificate;
	for (size_t i = 0; i < COUNT(schemes); i++) {
		if (!strncasecmp(text, schemes[i].name, strlen(schemes[i].name))) {
			text += strlen(schemes[i].name);
			settings->tls = settings->tls || schemes[i].tls;
		}
	}
	if (!*text || strpbrk(text, "/@ "))
		return "expected HOST[:PORT], or tls://HOST[:PORT]";
	if (strchr(text, ':') && text[strlen(text) - 1] != ']')
		return address_parse(&settings->address, text);
	snprintf(with_port, sizeof with_port, "%s:%d", text, settings->tls ? 8883 : 1883);
	return address_parse(&settings->address, with_port);
}

static bool is_topic(const char *text)
{
	if (!*text || strlen(text) > LIMIT_NAME || strpbrk(text, "+#"))
		return false;
	return mosquitto_validate_utf8(text, (int)strlen(text)) == MOSQ_ERR_SUCCESS;
}

static bool check_topics(struct settings *settings, struct reason *why)
{
	if (!settings->board) {
		gethostname(settings->host_name, sizeof settings->host_name - 1);
		settings->host_name[strcspn(settings->host_name, ".")] = '\0';
		settings->board = settings->host_name;
	}
	if (!is_topic(settings->board) || strchr(settings->board, '/') ||
	    !strcmp(settings->board, "all"))
		return fail(settings, BOARD, settings->board,
		            "a board needs a short name without '/', '+' or '#', and not \"all\"",
		            why);

	if (!settings->discovery)
		settings->discovery = "homeassistant";
	if (!is_topic(settings->discovery))
		return fail(settings, DISCOVERY, settings->discovery, "expected a topic, or off",
		            why);
	if (!strcasecmp(settings->discovery, "off") || !strcasecmp(settings->discovery, "no"))
		settings->discovery = NULL;
	return true;
}

static bool check_credentials(const struct settings *settings, struct reason *why)
{
	static const enum key needs[][2] = { { PASSWORD, USER },
		                             { TLS_CERTIFICATE, TLS_KEY },
		                             { TLS_KEY, TLS_CERTIFICATE } };

	for (size_t i = 0; i < COUNT(needs); i++) {
		const struct ini_entry *entry = find_entry(settings, needs[i][0]);

		if (entry && !find_entry(settings, needs[i][1]))
			return ini_error_at(&settings->file, entry, why, "it needs `%s` too",
			                    key_names[needs[i][1]]);
	}
	for (enum key key = TLS_CA_FILE; key <= TLS_KEY; key++) {
		const struct ini_entry *entry = find_entry(settings, key);

		if (entry && access(entry->value, R_OK))
			return ini_error_at(&settings->file, entry, why, "%s: %m", entry->value);
	}
	return true;
}

bool settings_load(struct settings *settings, const char *path, struct reason *why)
{
	if (path && !read_file(&settings->file, path, why))
		return false;
	take_value(settings, BROKER, &settings->broker);
	take_value(settings, BOARD, &settings->board);
	take_value(settings, USER, &settings->user);
	take_value(settings, PASSWORD, &settings->password);
	take_value(settings, TLS_CA_FILE, &settings->tls_ca_file);
	take_value(settings, TLS_CERTIFICATE, &settings->tls_certificate);
	take_value(settings, TLS_KEY, &settings->tls_key);
	take_value(settings, DISCOVERY, &settings->discovery);
	if (!settings->broker)
		return ini_error_at(&settings->file, NULL, why, "set `broker` under [" SECTION "]");

	const char *wrong = parse_broker(settings);

	if (wrong)
		return fail(settings, BROKER, settings->broker, wrong, why);
	if (!check_topics(settings, why))
		return false;
	return check_credentials(settings, why);
}

void settings_free(struct settings *settings)
{
	ini_free(&settings->file);
}
