/* Which broker, and as whom: from the command line and mqtt.conf. */
#pragma once

#include "common/address.h"
#include "common/ini.h"

/* A text is NULL unless it was given. */
struct settings {
	const char *broker; /* as it was written */
	const char *board;
	const char *user, *password;
	const char *tls_ca_file, *tls_certificate, *tls_key;
	const char *discovery; /* Home Assistant's prefix, or NULL for no discovery */

	struct {
		const char *address, *token_file, *ca_file;
	} daemon; /* from the command line alone */

	struct address address; /* of the broker */
	bool tls;

	struct ini file; /* holds the texts */
	char host_name[256];
};

/* Reads the file, if `path` is not NULL. `broker` and `board` are kept if they are set already. */
bool settings_load(struct settings *settings, const char *path, struct reason *why);
void settings_free(struct settings *settings);
