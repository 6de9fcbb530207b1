#include "daemon/io/byte_stream.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/address.h"
#include "common/clock.h"
#include "common/tcp.h"
#include "daemon/io/pause.h"

#define KEEPALIVE (60 * SECOND)

/* Also true if the other end is gone, which the next read or write then reports. */
static bool await(const struct byte_stream *stream, short events, int64_t deadline)
{
	struct pollfd watched = { .fd = stream->device.fd, .events = events };

	do
		pause_poll(&watched, 1, deadline);
	while (!watched.revents && clock_now() < deadline);
	return watched.revents != 0;
}

static bool lost(const struct byte_stream *stream, struct reason *why)
{
	return reason_set(why, "lost %s: %s", stream->name, strerror(errno));
}

bool byte_stream_write(const struct byte_stream *stream, const void *bytes, size_t size,
                       int64_t deadline, struct reason *why)
{
	for (size_t sent = 0; sent < size;) {
		ssize_t count = write(stream->device.fd, (const char *)bytes + sent, size - sent);

		if (count >= 0)
			sent += (size_t)count;
		else if (errno != EAGAIN)
			return lost(stream, why);
		else if (clock_now() >= deadline || !await(stream, POLLOUT, deadline))
			return reason_set(why, "%s takes no more data", stream->name);
	}
	return true;
}

int byte_stream_read(const struct byte_stream *stream, void *bytes, size_t room, int64_t deadline,
                     struct reason *why)
{
	if (!await(stream, POLLIN, deadline))
		return 0;

	ssize_t count = read(stream->device.fd, bytes, room);

	if (count > 0)
		return (int)count;
	if (count == 0)
		reason_set(why, "%s has hung up", stream->name);
	else if (errno == EAGAIN)
		return 0;
	else
		lost(stream, why);
	return -1;
}

/* Returns 0, or an errno. */
static int connect_to(struct byte_stream *stream, const struct addrinfo *peer, int64_t deadline)
{
	int fd = socket(peer->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int error = ETIMEDOUT;

	if (fd < 0)
		return errno;
	stream->device = (struct device){ .open = true, .fd = fd };
	tcp_tune(fd, KEEPALIVE);
	if (connect(fd, peer->ai_addr, peer->ai_addrlen) && errno != EINPROGRESS)
		error = errno;
	else if (await(stream, POLLOUT, deadline))
		getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){ sizeof error });
	if (error)
		byte_stream_close(stream);
	return error;
}

bool byte_stream_connect(struct byte_stream *stream, const char *address, int64_t deadline,
                         struct reason *why)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct addrinfo *peers;
	struct address parts;

	stream->name = address;
	address_parse(&parts, address);

	int error = getaddrinfo(parts.host, parts.port, &hints, &peers);

	if (error)
		return reason_set(why, "cannot find %s: %s", parts.host, gai_strerror(error));
	for (const struct addrinfo *peer = peers; peer; peer = peer->ai_next) {
		error = connect_to(stream, peer, deadline);
		if (!error)
			break;
	}
	freeaddrinfo(peers);
	if (error)
		return reason_set(why, "cannot connect to %s: %s", address, strerror(error));
	return true;
}

void byte_stream_close(struct byte_stream *stream)
{
	device_close(&stream->device);
}
