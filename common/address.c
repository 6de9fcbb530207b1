#include "common/address.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool copy(char *to, size_t size, const char *from, size_t length)
{
	if (!length || length >= size)
		return false;
	memcpy(to, from, length);
	return true;
}

const char *address_parse(struct address *address, const char *text)
{
	const char *colon = strrchr(text, ':');

	memset(address, 0, sizeof *address);
	if (!colon || strchr(text, '/')) {
		if (!copy(address->path, sizeof address->path, text, strlen(text)))
			return "a socket's path takes 1 to 107 bytes";
		return NULL;
	}

	const char *port = colon + 1;
	size_t length = (size_t)(colon - text);
	long number = strtol(port, NULL, 10);

	if (port[strspn(port, "0123456789")] || number < 1 || number > 65535)
		return "the port must be a number from 1 to 65535";
	snprintf(address->port, sizeof address->port, "%hu", (unsigned short)number);
	if (length >= 2 && text[0] == '[' && colon[-1] == ']') {
		text++;
		length -= 2;
	} else if (memchr(text, ':', length)) {
		return "an IPv6 address goes in brackets, as in [::1]:13667";
	}
	if (!copy(address->host, sizeof address->host, text, length))
		return "expected HOST:PORT, as in 127.0.0.1:13667";
	return NULL;
}

bool address_user_path(char *path, size_t size, const char *name)
{
	const char *runtime = secure_getenv("XDG_RUNTIME_DIR");

	if (!runtime || !*runtime)
		return false;
	return (size_t)snprintf(path, size, "%s/lcdmux/%s", runtime, name) < size;
}
