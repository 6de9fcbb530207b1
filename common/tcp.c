#include "common/tcp.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include "common/macros.h"

enum { PROBES = 3 };

void tcp_tune(int fd, int64_t keepalive)
{
	int half = (int)MIN(keepalive / SECOND, INT16_MAX) / 2;
	const struct {
		int level, name, value;
	} options[] = {
		{ IPPROTO_TCP, TCP_NODELAY, 1 },
		{ IPPROTO_TCP, TCP_KEEPIDLE, MAX(half, 1) },
		{ IPPROTO_TCP, TCP_KEEPINTVL, MAX(half / PROBES, 1) },
		{ IPPROTO_TCP, TCP_KEEPCNT, PROBES },
		{ SOL_SOCKET, SO_KEEPALIVE, keepalive > 0 },
	};

	for (size_t i = 0; i < COUNT(options); i++)
		setsockopt(fd, options[i].level, options[i].name, &options[i].value, sizeof(int));
}
