/* The keys of [listen], and the rules on who may be let in. */
#pragma once

#include <sys/socket.h>

#include "daemon/config/option.h"
#include "daemon/config/tokens.h"

enum { MAX_NETWORKS = 32 };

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

/* Ends in an empty row. */
extern const struct config_option listen_options[];

/* The path of a file in the runtime folder. */
void listen_runtime_path(char *path, size_t size, const char *name);

/* Chooses the default socket, and checks that the keys fit together. */
bool listen_finish(struct listen_settings *listen, const struct tokens *tokens,
                   const struct ini *ini, struct reason *why);

/* Whether HOST:PORT is, by the look of it, one of our own listeners of that kind. */
bool listen_is_own(const struct listen_settings *listen, enum listen_kind kind, const char *text);

/* Fills in `was_guarded`, for a reload. */
void listen_note_guards(struct listen_settings *listen, const struct listen_settings *running,
                        const struct tokens *running_tokens);

/* Refuses a listener that would let strangers in. */
bool listen_permits(const struct listen_settings *listen, const struct tokens *tokens,
                    enum listen_kind kind, const struct sockaddr *address, struct reason *why);

/* True for a Unix socket too. */
bool network_is_loopback(const struct sockaddr *address);
bool networks_contain(const struct networks *networks, const struct sockaddr *address);
