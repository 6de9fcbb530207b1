/* The daemon's settings, as lcdmuxd.conf(5) describes them. */
#pragma once

#include <limits.h>

#include "common/ini.h"
#include "daemon/display/settings.h"
#include "daemon/scene/settings.h"
#include "protocol/limits.h"

enum { TOKEN_NAME_SIZE = 64, TOKEN_SECRET_SIZE = 256, MAX_NETWORKS = 32 };

struct token {
	char name[TOKEN_NAME_SIZE];
	char secret[TOKEN_SECRET_SIZE]; /* padded with zeros */
	enum priority ceiling;
	bool admin;
};

struct network {
	uint8_t address[16]; /* IPv4 in its IPv6 form, ::ffff:a.b.c.d */
	int bits;
};

struct networks {
	struct network list[MAX_NETWORKS];
	int count;
};

/* What a listener speaks. */
enum listen_kind { LISTEN_UNIX, LISTEN_TCP, LISTEN_LCDPROC, LISTEN_HTTP, LISTEN_KINDS };

/* The keys of [listen] in that order, ending in NULL. */
extern const char *const listen_kind_names[];

struct listen_settings {
	char addresses[LISTEN_KINDS][512]; /* a path, or a list of HOST:PORT; empty is off */
	char group[64];
	int mode;
	int connections;
	size_t memory; /* bytes that the whole daemon may take */
	int64_t keepalive;
	struct networks lcdproc_allow;
	char http_hosts[512];
	char tls_certificate[512], tls_key[512];
	/*
	 * An earlier configuration of this run had tokens, or `lcdproc_allow`. Deleting the last of
	 * them then closes the public listeners, where otherwise the file would be refused.
	 */
	bool was_guarded[LISTEN_KINDS];
};

struct config {
	struct panel_settings panel;
	struct keypad_settings keypad;
	struct scene_settings scene;
	struct listen_settings listen;
	char state[512]; /* empty is off */
	char farewell[512];
	struct token *tokens;
	size_t token_count;
};

/* For settings, which start as zeros, padding too, and are only ever filled in. */
#define SAME_BYTES(a, b) (!memcmp((const char *)&(a), (const char *)&(b), sizeof(a)))

#define CONFIG_PATH SYSCONFDIR "/lcdmux/lcdmuxd.conf"

/* A NULL path is CONFIG_PATH, which need not exist. `running` is NULL but for a reload. */
struct config *config_load(const char *path, const struct config *running, struct reason *why);
struct config *config_read(const struct ini *ini, struct reason *why);
void config_free(struct config *config);

/* Copies the next item of a list separated by commas or blanks, and moves on. False at its end. */
bool config_next_item(const char **list, char *item, size_t size);
