/* A stream of bytes to the daemon: a Unix socket, TCP or TLS. */
#pragma once

#include <sys/types.h>

#include "common/reason.h"

struct link {
	int fd; /* -1 when closed */
	bool plain_tcp;
	struct tls *tls; /* or NULL */
};

/* Takes an address as lcdmux_connect() does, where NULL means the two usual sockets. */
bool link_open(struct link *link, const char *address, const char *ca_file, int64_t deadline,
               struct reason *why);
void link_close(struct link *link);

/* As recv() and send(), never waiting and never raising SIGPIPE. */
ssize_t link_read(struct link *link, void *bytes, size_t size);
ssize_t link_write(struct link *link, const void *bytes, size_t size);
