/* Where a daemon listens: the path of a Unix socket, or HOST:PORT with IPv6 as [::1]:PORT. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define SYSTEM_RUNTIME_DIR "/run/lcdmux"
#define SOCKET_NAME "lcdmux.sock"

struct address {
	char path[108]; /* empty for TCP */
	char host[256];
	char port[6];
};

/* Text with a slash or without a colon is a path. Returns NULL, or what is wrong. */
const char *address_parse(struct address *address, const char *text);

/* The path of file `name` for a daemon without root. False if $XDG_RUNTIME_DIR is unset. */
bool address_user_path(char *path, size_t size, const char *name);
