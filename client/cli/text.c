#include "client/cli/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/scrollback.h"
#include "client/lib/deadline.h"
#include "common/alloc.h"

#define SLOW_PIPE (2 * SECOND)

enum { MAX_BYTES = 1 << 20 };

/*
 * Nothing shows until the input ends, so a pipe that stays open is worth a word. A slow command
 * that has yet to print is not, unless someone is watching: under cron that would be mail.
 */
static size_t read_to_end(char *bytes)
{
	bool told = isatty(STDIN_FILENO);
	int64_t tell_at = isatty(STDERR_FILENO) ? clock_now() + SLOW_PIPE : NEVER;
	size_t size = 0, count = 1;

	if (told)
		error_print("type the text, and end it with Ctrl-D");
	while (count && size < MAX_BYTES) {
		struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };

		if (!told && !deadline_poll(&input, 1, tell_at)) {
			error_print("waiting for standard input to end; `lcdmux tail` follows a "
			            "stream");
			told = true;
		}
		count = input_read(STDIN_FILENO, "standard input", bytes + size, MAX_BYTES - size);
		size += count;
		tell_at = MIN(tell_at, clock_now() + SLOW_PIPE);
	}
	return size;
}

static json_t *text_from_input(void)
{
	char *bytes = alloc_zeroed(MAX_BYTES, 1);
	size_t size = read_to_end(bytes);
	json_t *lines = scrollback_read("standard input", bytes, size);

	if (!lines)
		error_fatal("standard input is not text: it holds a NUL byte or broken UTF-16");
	if (size == MAX_BYTES)
		error_print("read only the first MiB; `lcdmux tail` follows a stream");
	else if (!json_array_size(lines))
		error_print("standard input is empty, so there is no text to show");
	free(bytes);
	return lines;
}

json_t *text_from_words(char *const *words, int count)
{
	struct scrollback *scrollback = scrollback_new("an argument", 0);

	for (int i = 0; i < count; i++) {
		size_t size = strlen(words[i]);

		if (size)
			scrollback_feed(scrollback, words[i], size);
		scrollback_feed(scrollback, "\n", 1);
	}
	scrollback_feed(scrollback, "", 0);

	json_t *lines = scrollback_lines(scrollback);

	scrollback_free(scrollback);
	return lines;
}

json_t *text_given(const struct call *call)
{
	return call->count ? text_from_words(call->operands, call->count) : text_from_input();
}
