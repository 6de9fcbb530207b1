#include "client/lib/link.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/lib/deadline.h"
#include "client/lib/tls.h"
#include "common/address.h"
#include "common/tcp.h"

#define TLS_SCHEME "tls://"
#define ELSEWHERE "or give another address, as in $LCDMUX_ADDRESS"

/* The send time-out bounds connect() too, even where a Unix socket's backlog is full. */
static int connect_by(const struct sockaddr *peer, socklen_t size, int64_t deadline)
{
	int error;

	do {
		int64_t left = MIN(MAX(deadline - clock_now(), MILLISECOND), 3600 * SECOND);
		struct timeval limit = { (time_t)(left / SECOND),
			                 (suseconds_t)(left % SECOND / MICROSECOND) };
		int fd = socket(peer->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

		if (fd < 0)
			return -1;
		setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
		if (!connect(fd, peer, size))
			return fd;
		error = errno;
		close(fd);
	} while (error == EINTR && clock_now() < deadline);
	if (error == EINTR || error == EAGAIN || error == EINPROGRESS)
		error = ETIMEDOUT;
	errno = error;
	return -1;
}

/* Tries each path of a list that ends in NULL. */
static bool open_unix(struct link *link, const char *const *paths, int64_t deadline,
                      struct reason *why)
{
	struct reason tried = { "cannot connect to" };
	bool denied = false;

	for (size_t i = 0; paths[i]; i++) {
		struct sockaddr_un peer = { .sun_family = AF_UNIX };

		memcpy(peer.sun_path, paths[i], strlen(paths[i]));
		link->fd = connect_by((struct sockaddr *)&peer, sizeof peer, deadline);
		if (link->fd >= 0)
			return true;
		if (errno == EACCES)
			denied = true;
		reason_append(&tried, "%s %s (%m)", i ? " or" : "", paths[i]);
	}
	return reason_set(why, "%s. %s, " ELSEWHERE, tried.text,
	                  denied ? "Join the group that owns the socket and log in again"
	                         : "Start lcdmuxd");
}

static bool open_tcp(struct link *link, const char *text, const struct address *address,
                     int64_t deadline, struct reason *why)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *found;
	int error = getaddrinfo(address->host, address->port, &hints, &found);

	if (error)
		return reason_set(why, "cannot connect to %s (%s). Check the host name", text,
		                  gai_strerror(error));
	for (const struct addrinfo *each = found; each && link->fd < 0; each = each->ai_next) {
		/* Half of the time is kept for the next address, in case this one never answers. */
		int64_t spare = each->ai_next ? (deadline - clock_now()) / 2 : 0;

		link->fd = connect_by(each->ai_addr, each->ai_addrlen, deadline - spare);
		error = errno;
	}
	freeaddrinfo(found);
	if (link->fd < 0)
		return reason_set(why,
		                  "cannot connect to %s (%s). Start lcdmuxd there with `tcp` set "
		                  "under [listen], " ELSEWHERE,
		                  text, strerror(error));
	tcp_tune(link->fd, 60 * SECOND); /* a board that lost power sends no goodbye */
	return true;
}

bool link_open(struct link *link, const char *text, const char *ca_file, int64_t deadline,
               struct reason *why)
{
	struct address address;

	if (!text) {
		const char *paths[] = { address.path, SYSTEM_RUNTIME_DIR "/" SOCKET_NAME, NULL };

		/* cron sets no $XDG_RUNTIME_DIR, though the user may have the usual one. */
		if (!address_user_path(address.path, sizeof address.path, SOCKET_NAME))
			snprintf(address.path, sizeof address.path,
			         "/run/user/%u/lcdmux/" SOCKET_NAME, geteuid());
		return open_unix(link, paths, deadline, why);
	}

	bool secure = !strncasecmp(text, TLS_SCHEME, strlen(TLS_SCHEME));
	const char *wrong = address_parse(&address, secure ? text + strlen(TLS_SCHEME) : text);

	if (!wrong && *address.path && strstr(text, "://"))
		wrong = "expected a socket's path, HOST:PORT or " TLS_SCHEME "HOST:PORT";
	if (!wrong && *address.path && !strchr(text, '/') && access(text, F_OK))
		wrong = "no socket has this name, and a host needs its port, as in HOST:13667";
	if (wrong)
		return reason_set(why, "bad address \"%s\": %s", text, wrong);
	if (*address.path)
		return open_unix(link, (const char *[]){ address.path, NULL }, deadline, why);
	if (!open_tcp(link, text, &address, deadline, why))
		return false;
	link->plain_tcp = !secure;
	if (secure) {
		reason_set(why, "cannot connect to %s: ", text);
		link->tls = tls_open(link->fd, address.host, ca_file, deadline, why);
		if (!link->tls)
			link_close(link);
	}
	return link->fd >= 0;
}

void link_close(struct link *link)
{
	if (link->tls)
		tls_close(link->tls);
	if (link->fd >= 0)
		close(link->fd);
	*link = (struct link){ .fd = -1 };
}

ssize_t link_read(struct link *link, void *bytes, size_t size)
{
	return link->tls ? tls_read(link->tls, bytes, size)
	                 : recv(link->fd, bytes, size, MSG_DONTWAIT);
}

ssize_t link_write(struct link *link, const void *bytes, size_t size)
{
	return link->tls ? tls_write(link->tls, bytes, size)
	                 : send(link->fd, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}
