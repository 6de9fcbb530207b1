#include "client/cli/input.h"

#include <errno.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/lib/deadline.h"

size_t input_read(int fd, const char *name, void *bytes, size_t size)
{
	for (;;) {
		ssize_t count = read(fd, bytes, size);

		if (count >= 0)
			return (size_t)count;
		if (errno != EAGAIN && errno != EINTR)
			error_fatal("%s: %m", name);
		deadline_poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, NEVER);
	}
}

void input_warn_of_guess(const char *name)
{
	error_print("%s is not UTF-8, and is read as Windows-1252; iconv converts other code pages",
	            name);
}

void input_decode(struct decoder *decoder, const char *name, const void *bytes, size_t size)
{
	bool warned = decoder->guessed;

	decoder_feed(decoder, bytes, size);
	if (name && decoder->guessed && !warned)
		input_warn_of_guess(name);
}
