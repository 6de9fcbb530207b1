#include "daemon/net/endpoint.h"

#include <errno.h>
#include <grp.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/address.h"
#include "common/names.h"
#include "daemon/screens/state_file.h"

static const struct sockaddr *endpoint_address(const struct endpoint *endpoint)
{
	return (const struct sockaddr *)&endpoint->address;
}

/* NULL for TCP. */
static const char *endpoint_path(const struct endpoint *endpoint)
{
	const struct sockaddr_un *local = (const struct sockaddr_un *)&endpoint->address;

	return local->sun_family == AF_UNIX ? local->sun_path : NULL;
}

struct reason endpoint_describe(const struct endpoint *endpoint)
{
	const char *key = listen_kind_names[endpoint->kind];
	char host[128] = "?", port[8] = "?";
	struct reason text;

	if (endpoint_path(endpoint)) {
		reason_set(&text, "%s = %.108s", key, endpoint_path(endpoint));
		return text;
	}
	getnameinfo(endpoint_address(endpoint), endpoint->size, host, sizeof host, port,
	            sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
	reason_set(&text, strchr(host, ':') ? "%s = [%s]:%s" : "%s = %s:%s", key, host, port);
	return text;
}

static bool endpoint_fail(const struct endpoint *endpoint, struct reason *why, const char *cause)
{
	return reason_set(why, "cannot listen on %s: %s", endpoint_describe(endpoint).text, cause);
}

bool endpoint_same_address(const struct endpoint *a, const struct endpoint *b)
{
	return a->size == b->size && !memcmp(endpoint_address(a), endpoint_address(b), a->size);
}

bool endpoint_same_port(const struct endpoint *a, const struct endpoint *b)
{
	const struct sockaddr_in *first = (const void *)&a->address,
				 *second = (const void *)&b->address;

	/* An IPv6 address has its port in the same place. */
	return !endpoint_path(a) && first->sin_family == second->sin_family &&
	       first->sin_port == second->sin_port;
}

static bool endpoints_add(struct endpoints *endpoints, enum listen_kind kind, const void *address,
                          socklen_t size, struct reason *why)
{
	struct endpoint endpoint = { .kind = kind, .size = size };

	memcpy(&endpoint.address, address, size);
	for (int i = 0; i < endpoints->count; i++) {
		if (!endpoint_same_address(&endpoints->list[i], &endpoint))
			continue;
		if (endpoints->list[i].kind == kind)
			return true;
		return endpoint_fail(&endpoint, why, strerror(EADDRINUSE));
	}
	if (endpoints->count == MAX_ENDPOINTS)
		return reason_set(why, "more than %d addresses to listen on", MAX_ENDPOINTS);
	endpoints->list[endpoints->count++] = endpoint;
	return true;
}

bool endpoints_resolve(struct endpoints *endpoints, const struct config *config,
                       enum listen_kind kind, struct reason *why)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM };
	const char *list = config->listen.addresses[kind];
	char item[sizeof config->listen.addresses[0]];
	bool ok = true;

	if (kind == LISTEN_UNIX) {
		struct sockaddr_un local = { .sun_family = AF_UNIX };

		memcpy(local.sun_path, list, strnlen(list, sizeof local.sun_path - 1));
		if (!*list)
			return true;
		return endpoints_add(endpoints, kind, &local, sizeof local, why);
	}
	while (ok && config_next_item(&list, item, sizeof item)) {
		struct address address;
		struct addrinfo *found;

		address_parse(&address, item);
		int error = getaddrinfo(address.host, address.port, &hints, &found);
		if (error)
			return reason_set(why, "%s = %s: %s", listen_kind_names[kind], item,
			                  gai_strerror(error));
		for (const struct addrinfo *each = found; ok && each; each = each->ai_next)
			ok = endpoints_add(endpoints, kind, each->ai_addr, each->ai_addrlen, why);
		freeaddrinfo(found);
	}
	return ok;
}

static bool config_names_port(const struct config *config, enum listen_kind kind,
                              const char *colon_port)
{
	const char *list = config->listen.addresses[kind];
	char item[sizeof config->listen.addresses[0]];

	while (config_next_item(&list, item, sizeof item))
		if (!strcmp(strrchr(item, ':'), colon_port))
			return true;
	return false;
}

bool endpoint_identify(struct endpoint *endpoint, const struct activated *socket,
                       const struct config *config, struct reason *why)
{
	int named = names_find(listen_kind_names, socket->name), listening = 0;
	socklen_t size = sizeof listening;

	*endpoint = (struct endpoint){ .kind = LISTEN_UNIX, .size = sizeof endpoint->address };
	if (getsockname(socket->fd, (struct sockaddr *)&endpoint->address, &endpoint->size) ||
	    getsockopt(socket->fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &size) || !listening)
		return reason_set(why,
		                  "the socket \"%s\" from systemd is not listening: it needs "
		                  "ListenStream= and Accept=no",
		                  socket->name);
	if (endpoint_path(endpoint))
		return true;

	struct reason text = endpoint_describe(endpoint);
	endpoint->kind = named > LISTEN_UNIX ? (enum listen_kind)named : LISTEN_TCP;
	for (enum listen_kind kind = LISTEN_TCP; named < 0 && kind < LISTEN_KINDS; kind++)
		if (config_names_port(config, kind, strrchr(text.text, ':')))
			endpoint->kind = kind;
	return true;
}

/* Makes way for a Unix socket, unless something that matters is there. */
static bool endpoint_clear(const struct endpoint *endpoint, struct reason *why)
{
	const char *path = endpoint_path(endpoint);
	struct stat file;

	state_file_make_folder(path);
	if (lstat(path, &file))
		return true;
	if (!S_ISSOCK(file.st_mode))
		return endpoint_fail(endpoint, why, "a file that is no socket is in the way");

	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return endpoint_fail(endpoint, why, strerror(errno));

	int error = connect(fd, endpoint_address(endpoint), endpoint->size) ? errno : 0;

	close(fd);
	if (!error || error == EAGAIN)
		return endpoint_fail(endpoint, why,
		                     "the socket is in use: another daemon is already running");
	if (error != ECONNREFUSED || unlink(path))
		return endpoint_fail(endpoint, why, strerror(errno));
	return true;
}

bool endpoint_set_access(const struct endpoint *endpoint, const struct listen_settings *settings,
                         struct reason *why)
{
	const char *path = endpoint_path(endpoint);

	if (!path)
		return true;

	const struct group *group = *settings->group ? getgrnam(settings->group) : NULL;

	if (chown(path, (uid_t)-1, group ? group->gr_gid : getegid()) && group)
		return reason_set(why, "cannot give %s to group %s: %s", path, settings->group,
		                  strerror(errno));
	if (chmod(path, (mode_t)settings->mode))
		return endpoint_fail(endpoint, why, strerror(errno));
	return true;
}

static void socket_set(int fd, int level, int option, int value)
{
	setsockopt(fd, level, option, &value, sizeof value);
}

void socket_share_port(int fd, bool shared)
{
	socket_set(fd, SOL_SOCKET, SO_REUSEPORT, shared);
}

static bool endpoint_bind(const struct endpoint *endpoint, int fd, struct reason *why)
{
	if (!endpoint_path(endpoint))
		socket_set(fd, SOL_SOCKET, SO_REUSEADDR, true);
	if (endpoint->address.ss_family ==
	    AF_INET6) /* so that [::] and 0.0.0.0 can both be listed */
		socket_set(fd, IPPROTO_IPV6, IPV6_V6ONLY, true);
	if (!bind(fd, endpoint_address(endpoint), endpoint->size))
		return true;
	if (endpoint_path(endpoint) && (errno == ENOENT || errno == EACCES))
		return endpoint_fail(
			endpoint, why,
			"its folder is missing or not writable; name another under [listen]");
	return endpoint_fail(endpoint, why, strerror(errno));
}

int endpoint_listen(const struct endpoint *endpoint, const struct listen_settings *settings,
                    bool share_port, struct reason *why)
{
	if (endpoint_path(endpoint) && !endpoint_clear(endpoint, why))
		return -1;

	int fd = socket(endpoint->address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0) {
		endpoint_fail(endpoint, why, strerror(errno));
		return -1;
	}
	socket_share_port(fd, share_port);
	if (!endpoint_bind(endpoint, fd, why))
		goto close_socket;
	if (!endpoint_set_access(endpoint, settings, why))
		goto remove_file;
	if (listen(fd, SOMAXCONN)) {
		endpoint_fail(endpoint, why, strerror(errno));
		goto remove_file;
	}
	socket_share_port(fd, false);
	return fd;

remove_file:
	endpoint_unlink(endpoint);
close_socket:
	close(fd);
	return -1;
}

void endpoint_unlink(const struct endpoint *endpoint)
{
	if (endpoint_path(endpoint))
		unlink(endpoint_path(endpoint));
}
