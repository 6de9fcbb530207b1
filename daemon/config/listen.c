#include "daemon/config/listen.h"

#include <arpa/inet.h>
#include <grp.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/address.h"
#include "common/names.h"

#define FIELD(member) OPTION_FIELD(struct listen_settings, member)
#define IPV4_PREFIX [10] = 0xff, [11] = 0xff

const char *const listen_kind_names[] = { "unix", "tcp", "lcdproc", "http", NULL };

bool networks_contain(const struct networks *networks, const struct sockaddr *address)
{
	uint8_t bytes[16] = { IPV4_PREFIX };

	if (address->sa_family == AF_INET)
		memcpy(bytes + 12, &((const struct sockaddr_in *)address)->sin_addr, 4);
	else
		memcpy(bytes, &((const struct sockaddr_in6 *)address)->sin6_addr, 16);
	for (int i = 0; i < networks->count; i++) {
		const struct network *network = &networks->list[i];
		int bit = 0;

		while (bit < network->bits &&
		       !((bytes[bit / 8] ^ network->address[bit / 8]) & 0x80 >> bit % 8))
			bit++;
		if (bit == network->bits)
			return true;
	}
	return false;
}

bool network_is_loopback(const struct sockaddr *address)
{
	static const struct networks loopback = {
		{ { { IPV4_PREFIX, 127 }, 104 }, { { [15] = 1 }, 128 } }, 2
	};

	return address->sa_family == AF_UNIX || networks_contain(&loopback, address);
}

static bool network_parse(struct network *network, const char *text)
{
	const char *slash = strchrnul(text, '/');
	bool ipv6 = strchr(text, ':');
	long width = ipv6 ? 128 : 32, bits = width;
	char host[64], *end;

	if (*slash) {
		bits = strtol(slash + 1, &end, 10);
		if (*end || end == slash + 1 || bits < 0 || bits > width)
			return false;
	}
	snprintf(host, sizeof host, "%.*s", (int)(slash - text), text);
	*network = (struct network){ { IPV4_PREFIX }, (int)(128 - width + bits) };
	if (ipv6)
		return inet_pton(AF_INET6, host, network->address) == 1;
	return inet_pton(AF_INET, host, network->address + 12) == 1;
}

static bool parse_networks(const struct config_option *option UNUSED, const char *value,
                           void *field, struct reason *why)
{
	struct networks *networks = field;
	char item[64];

	for (networks->count = 0; config_next_item(&value, item, sizeof item); networks->count++) {
		if (networks->count == MAX_NETWORKS)
			return reason_set(why, "more than %d networks", MAX_NETWORKS);
		if (!network_parse(&networks->list[networks->count], item))
			return reason_set(
				why, "expected a network such as 192.0.2.0/24, not \"%s\"", item);
	}
	return true;
}

static bool parse_mode(const struct config_option *option UNUSED, const char *value, void *field,
                       struct reason *why)
{
	char *end;
	long mode = strtol(value, &end, 8);

	if (end == value || *end || mode < 0 || mode > 0777)
		return reason_set(why, "expected permissions such as 0660, not \"%s\"", value);
	*(int *)field = (int)mode;
	return true;
}

/* Mebibytes, as 32, 32M or 32 MiB; or gibibytes. */
static bool parse_memory(const struct config_option *option UNUSED, const char *value, void *field,
                         struct reason *why)
{
	static const struct {
		const char *name;
		int mebibytes;
	} units[] = { { "", 1 },     { "M", 1 },     { "MB", 1 },    { "MiB", 1 },
		      { "G", 1024 }, { "GB", 1024 }, { "GiB", 1024 } };
	char *unit;
	double count = (double)strtol(value, &unit, 10);

	unit += strspn(unit, " ");
	for (size_t i = 0; i < COUNT(units); i++) {
		double mebibytes = count * units[i].mebibytes;

		if (!strcasecmp(unit, units[i].name) && mebibytes >= 16 && mebibytes <= 1024) {
			*(size_t *)field = (size_t)mebibytes << 20;
			return true;
		}
	}
	return reason_set(why, "expected a size from 16M to 1G, not \"%s\"", value);
}

const struct config_option listen_options[] = {
	{ "listen", "unix", option_place, FIELD(addresses[LISTEN_UNIX]), .fallback = NULL },
	{ "listen", "tcp", option_place, FIELD(addresses[LISTEN_TCP]), .fallback = "off" },
	{ "listen", "lcdproc", option_place, FIELD(addresses[LISTEN_LCDPROC]), .fallback = "off" },
	{ "listen", "http", option_place, FIELD(addresses[LISTEN_HTTP]), .fallback = "off" },
	{ "listen", "group", option_text, FIELD(group), .fallback = "" },
	{ "listen", "mode", parse_mode, FIELD(mode), .fallback = "0660" },
	{ "listen", "connections", option_number, FIELD(connections), "1024", .min = 1,
	  .max = 65536 },
	{ "listen", "memory", parse_memory, FIELD(memory), .fallback = "64M" },
	{ "listen", "keepalive", option_duration, FIELD(keepalive), .fallback = "60s" },
	{ "listen", "lcdproc_allow", parse_networks, FIELD(lcdproc_allow), .fallback = "" },
	{ "listen", "http_hosts", option_text, FIELD(http_hosts), .fallback = "" },
	{ "listen", "tls_certificate", option_place, FIELD(tls_certificate), .fallback = "off" },
	{ "listen", "tls_key", option_place, FIELD(tls_key), .fallback = "off" },
	{ 0 },
};

static bool is_guarded(const struct listen_settings *listen, const struct tokens *tokens,
                       enum listen_kind kind)
{
	if (kind == LISTEN_LCDPROC)
		return listen->lcdproc_allow.count > 0;
	return tokens->count > 0;
}

static bool is_this_machine(const char *host)
{
	static const char *const names[] = {
		"localhost", "127.0.0.1", "::1", "0.0.0.0", "::", NULL
	};

	return names_find(names, host) >= 0;
}

bool listen_is_own(const struct listen_settings *listen, enum listen_kind kind, const char *text)
{
	const char *list = listen->addresses[kind];
	struct address theirs, ours;
	char item[sizeof listen->addresses[kind]];

	address_parse(&theirs, text);
	while (config_next_item(&list, item, sizeof item)) {
		if (address_parse(&ours, item) || strcmp(ours.port, theirs.port) != 0)
			continue;
		if (!strcmp(ours.host, theirs.host))
			return true;
		if (is_this_machine(ours.host) && is_this_machine(theirs.host))
			return true;
	}
	return false;
}

void listen_note_guards(struct listen_settings *listen, const struct listen_settings *running,
                        const struct tokens *running_tokens)
{
	for (enum listen_kind kind = 0; kind < LISTEN_KINDS; kind++)
		listen->was_guarded[kind] =
			running->was_guarded[kind] || is_guarded(running, running_tokens, kind);
}

bool listen_permits(const struct listen_settings *listen, const struct tokens *tokens,
                    enum listen_kind kind, const struct sockaddr *address, struct reason *why)
{
	if (network_is_loopback(address) || is_guarded(listen, tokens, kind))
		return true;
	if (kind == LISTEN_LCDPROC)
		return reason_set(why, "LCDproc's protocol has no authentication: beyond loopback, "
		                       "list the allowed networks in lcdproc_allow");
	return reason_set(why, "listening beyond loopback needs a token: add one under [tokens]");
}

/* A host name is judged later, when it is looked up to be bound. */
static bool check_address(const struct listen_settings *listen, const struct tokens *tokens,
                          enum listen_kind kind, const char *text, struct reason *why)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM };
	struct address address;
	struct addrinfo *found;
	const char *fault = address_parse(&address, text);

	if (fault)
		return reason_set(why, "\"%s\": %s", text, fault);
	if (*address.path)
		return reason_set(why, "\"%s\": expected HOST:PORT, as in 127.0.0.1:13667", text);
	if (listen->was_guarded[kind] || getaddrinfo(address.host, address.port, &hints, &found))
		return true;

	bool permitted = listen_permits(listen, tokens, kind, found->ai_addr, why);

	freeaddrinfo(found);
	return permitted;
}

static bool check_addresses(const struct listen_settings *listen, const struct tokens *tokens,
                            enum listen_kind kind, struct reason *why)
{
	const char *list = listen->addresses[kind];
	char item[sizeof listen->addresses[0]];

	while (config_next_item(&list, item, sizeof item))
		if (!check_address(listen, tokens, kind, item, why))
			return false;
	return true;
}

void listen_runtime_path(char *path, size_t size, const char *name)
{
	const char *given = getenv("RUNTIME_DIRECTORY"); /* by systemd */

	if (given || !geteuid() || !address_user_path(path, size, name))
		snprintf(path, size, "%s/%s", given ? given : SYSTEM_RUNTIME_DIR, name);
}

/* Returns the key that is at fault, or NULL. */
static const char *check_keys(const struct listen_settings *listen, const struct tokens *tokens,
                              struct reason *why)
{
	struct address address;

	if (strlen(listen->addresses[LISTEN_UNIX]) >= sizeof address.path) {
		reason_set(why, "a socket's path takes at most %zu bytes", sizeof address.path - 1);
		return "unix";
	}
	if (*listen->group && !getgrnam(listen->group)) {
		reason_set(why, "there is no group \"%s\"", listen->group);
		return "group";
	}
	if (*listen->tls_key && !*listen->tls_certificate) {
		reason_set(why, "needs tls_certificate too");
		return "tls_key";
	}
	for (enum listen_kind kind = LISTEN_TCP; kind < LISTEN_KINDS; kind++)
		if (!check_addresses(listen, tokens, kind, why))
			return listen_kind_names[kind];
	return NULL;
}

bool listen_finish(struct listen_settings *listen, const struct tokens *tokens,
                   const struct ini *ini, struct reason *why)
{
	struct reason cause;

	if (!ini_find(ini, "listen", "unix"))
		listen_runtime_path(listen->addresses[LISTEN_UNIX],
		                    sizeof listen->addresses[LISTEN_UNIX], SOCKET_NAME);

	const char *key = check_keys(listen, tokens, &cause);

	if (key)
		return ini_error_at(ini, ini_find(ini, "listen", key), why, "%s", cause.text);
	return true;
}
