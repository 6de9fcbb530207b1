#include "daemon/drivers/lcdd/link.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"

#define TIMEOUT (3 * SECOND)

/* What follows `prefix` at the start of the line, or NULL. */
static char *after(char *line, const char *prefix)
{
	return strncmp(line, prefix, strlen(prefix)) ? NULL : line + strlen(prefix);
}

static int greeting_number(const char *greeting, const char *word)
{
	const char *at = strstr(greeting, word);
	long number = at ? strtol(at + strlen(word), NULL, 10) : 0;

	return (int)MIN(MAX(number, 0), INT16_MAX);
}

static void take_key(struct link *link, char *name)
{
	size_t length = 0;

	while (name[length] > ' ' && name[length] <= '~')
		length++;
	name[length] = '\0';
	if (length)
		key_queue_add(&link->keys, name);
}

static void take_line(struct link *link, char *line)
{
	char *key = after(line, "key ");

	if (key) {
		take_key(link, key);
	} else if (after(line, "noop complete")) {
		link->awaited = false;
	} else if (after(line, "huh?")) {
		link->refusals++;
	} else if (after(line, "connect ")) {
		link->cols = greeting_number(line, " wid ");
		link->rows = greeting_number(line, " hgt ");
	}
}

static bool receive(struct link *link, int64_t deadline, struct reason *why)
{
	char bytes[1024];
	int count = byte_stream_read(&link->stream, bytes, sizeof bytes, deadline, why);

	for (int i = 0; i < count; i++) {
		if (bytes[i] == '\n') {
			link->line[link->line_size] = '\0';
			link->line_size = 0;
			take_line(link, link->line);
		} else if (link->line_size + 1 < sizeof link->line) {
			link->line[link->line_size++] = bytes[i];
		}
	}
	return count >= 0;
}

bool link_listen(struct link *link, struct reason *why)
{
	return receive(link, 0, why);
}

void link_add(struct link *link, const char *format, ...)
{
	char *end = link->batch + link->batch_size;
	va_list args;

	va_start(args, format);
	vsnprintf(end, sizeof link->batch - link->batch_size, format, args);
	va_end(args);
	link->batch_size += strlen(end);
}

/*
 * How many replies a command gets depends on LCDd's version, so a noop marks the end. The batch
 * goes in one write, because LCDd loses a command that arrives in parts.
 */
bool link_send(struct link *link, struct reason *why)
{
	int64_t deadline = clock_now() + TIMEOUT;

	link_add(link, "noop\n");
	if (!byte_stream_write(&link->stream, link->batch, link->batch_size, deadline, why))
		return false;
	link->batch_size = 0;
	link->refusals = 0;
	link->awaited = true;
	while (link->awaited) {
		if (clock_now() >= deadline)
			return reason_set(why, "LCDd at %s does not answer", link->stream.name);
		if (!receive(link, deadline, why))
			return false;
	}
	return true;
}

bool link_open(struct link *link, const char *address, struct reason *why)
{
	if (!byte_stream_connect(&link->stream, address, clock_now() + TIMEOUT, why))
		return reason_append(why, "; is LCDd running?");
	link_add(link, "hello\n");
	if (!link_send(link, why))
		return false;
	if (!link->cols || !link->rows)
		return reason_set(why, "LCDd at %s has no display", address);
	return true;
}

void link_close(struct link *link)
{
	byte_stream_close(&link->stream);
	*link = (struct link){ .cols = 0 };
}
