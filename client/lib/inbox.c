#include "client/lib/inbox.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/limits.h"

/* Beyond anything that a daemon queues for one connection. */
enum { LARGEST = 4 * LIMIT_OUTPUT };

struct letter {
	STAILQ_ENTRY(letter) next;
	char *text;
};

void inbox_reset(struct inbox *inbox)
{
	for (char *text; (text = inbox_take(inbox));)
		free(text);
	free(inbox->reply);
	free(inbox->line);
	*inbox = (struct inbox){ .queueing = inbox->queueing };
	STAILQ_INIT(&inbox->queue);
}

static bool enqueue(struct inbox *inbox, char *text, struct failure *failure)
{
	struct letter *letter = malloc(sizeof *letter);

	if (!letter) {
		free(text);
		return failure_set(failure, "out of memory");
	}
	letter->text = text;
	STAILQ_INSERT_TAIL(&inbox->queue, letter, next);
	inbox->queued_bytes += strlen(text);
	return inbox->queued_bytes <= LARGEST ||
	       failure_set(failure, "too many messages are waiting for lcdmux_dispatch()");
}

static bool sort_line(struct inbox *inbox, struct failure *failure)
{
	char *text = inbox->line;
	json_auto_t *message = json_loadb(text, inbox->line_size, JSON_ALLOW_NUL, NULL);
	bool reply = json_is_boolean(json_object_get(message, "ok"));

	if (!reply && !json_object_get(message, "event"))
		return failure_set(failure,
		                   "the peer does not speak lcdmux's protocol. Check the port");
	inbox->line = NULL;
	inbox->line_size = 0;
	if (reply && ++inbox->replies == inbox->awaited)
		inbox->reply = text;
	else if (inbox->queueing)
		return enqueue(inbox, text, failure);
	else
		free(text);
	return true;
}

bool inbox_add(struct inbox *inbox, const char *bytes, size_t size, struct failure *failure)
{
	for (const char *end = bytes + size; bytes < end;) {
		const char *newline = memchr(bytes, '\n', (size_t)(end - bytes));
		size_t length = (size_t)((newline ? newline : end) - bytes);
		size_t total = inbox->line_size + length;
		char *line = total <= LARGEST ? realloc(inbox->line, total + 1) : NULL;

		if (!line)
			return failure_set(failure, "the peer sent a line too long to hold");
		memcpy(line + inbox->line_size, bytes, length);
		line[total] = '\0';
		inbox->line = line;
		inbox->line_size = total;
		if (newline && !sort_line(inbox, failure))
			return false;
		bytes = newline ? newline + 1 : end;
	}
	return true;
}

char *inbox_take(struct inbox *inbox)
{
	struct letter *letter = STAILQ_FIRST(&inbox->queue);
	char *text = letter ? letter->text : NULL;

	if (letter) {
		STAILQ_REMOVE_HEAD(&inbox->queue, next);
		inbox->queued_bytes -= strlen(text);
		free(letter);
	}
	return text;
}
