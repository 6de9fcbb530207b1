#include "client/lib/inbox.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/limits.h"

/* More than a daemon ever queues for one connection. */
enum { MAX_BYTES = 4 * LIMIT_OUTPUT };

struct message {
	STAILQ_ENTRY(message) next;
	char *text;
};

void inbox_reset(struct inbox *inbox)
{
	while (!STAILQ_EMPTY(&inbox->queue))
		free(inbox_take(inbox));
	free(inbox->reply);
	free(inbox->line);
	*inbox = (struct inbox){ .queueing = inbox->queueing };
	STAILQ_INIT(&inbox->queue);
}

static bool enqueue(struct inbox *inbox, char *text, struct reason *why)
{
	struct message *message = malloc(sizeof *message);

	if (!message) {
		free(text);
		return reason_set(why, "out of memory");
	}
	message->text = text;
	STAILQ_INSERT_TAIL(&inbox->queue, message, next);
	inbox->queued_bytes += strlen(text);
	if (inbox->queued_bytes > MAX_BYTES)
		return reason_set(why, "too many messages are waiting for lcdmux_dispatch()");
	return true;
}

static bool route_line(struct inbox *inbox, struct reason *why)
{
	char *text = inbox->line;
	json_auto_t *parsed = json_loadb(text, inbox->line_size, JSON_ALLOW_NUL, NULL);
	bool reply = json_is_boolean(json_object_get(parsed, "ok"));

	if (!reply && !json_object_get(parsed, "event"))
		return reason_set(why, "the peer does not speak lcdmux's protocol. Check the port");
	inbox->line = NULL;
	inbox->line_size = 0;
	if (reply)
		inbox->replies++;
	if (reply && inbox->replies == inbox->awaited)
		inbox->reply = text;
	else if (inbox->queueing)
		return enqueue(inbox, text, why);
	else
		free(text);
	return true;
}

bool inbox_add(struct inbox *inbox, const char *bytes, size_t size, struct reason *why)
{
	for (const char *end = bytes + size; bytes < end;) {
		const char *newline = memchr(bytes, '\n', (size_t)(end - bytes));
		size_t length = (size_t)((newline ? newline : end) - bytes);
		size_t total = inbox->line_size + length;
		char *line = total <= MAX_BYTES ? realloc(inbox->line, total + 1) : NULL;

		if (!line)
			return reason_set(why, "the peer sent a line too long to hold");
		memcpy(line + inbox->line_size, bytes, length);
		line[total] = '\0';
		inbox->line = line;
		inbox->line_size = total;
		if (newline && !route_line(inbox, why))
			return false;
		bytes = newline ? newline + 1 : end;
	}
	return true;
}

char *inbox_take(struct inbox *inbox)
{
	struct message *message = STAILQ_FIRST(&inbox->queue);

	if (!message)
		return NULL;

	char *text = message->text;

	STAILQ_REMOVE_HEAD(&inbox->queue, next);
	inbox->queued_bytes -= strlen(text);
	free(message);
	return text;
}
