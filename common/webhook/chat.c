/* The incoming webhooks of Slack and Discord, which many tools can send. Each is one message. */
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/webhook/message.h"
#include "common/webhook/readers.h"

/* Past this nobody reads on, and each further line would copy all before it. */
enum { MOST_LINES = 100, MOST_BYTES = 4096 };

struct lines {
	json_t *message;
	int count;
};

static void add_line(struct lines *lines, const char *line)
{
	size_t size = json_string_length(json_object_get(lines->message, "text"));

	if (*line && lines->count < MOST_LINES && size < MOST_BYTES) {
		message_add_line(lines->message, line);
		lines->count++;
	}
}

/* A heading is the title if nothing came before it. */
static void add_heading(struct lines *lines, const char *heading)
{
	if (*heading && !lines->count) {
		json_object_set_new(lines->message, "title", json_string(heading));
		lines->count++;
	} else {
		add_line(lines, heading);
	}
}

static void add_fields(struct lines *lines, const json_t *part)
{
	json_t *field;
	size_t index;

	json_array_foreach(json_object_get(part, "fields"), index, field) {
		const char *name = message_first(field, "title", "name", NULL);
		json_auto_t *line = json_sprintf("%s%s%s", name, *name ? ": " : "",
		                                 message_first(field, "value", "text", NULL));

		add_line(lines, json_string_value(line));
	}
}

/* Copies one character, or what an entity stands for. Returns the bytes read. */
static size_t copy_unescaped(char *out, const char *text)
{
	static const char *const entities[] = { "&amp;", "&lt;", "&gt;" };

	for (size_t i = 0; i < COUNT(entities); i++) {
		if (!strncmp(text, entities[i], strlen(entities[i]))) {
			*out = "&<>"[i];
			return strlen(entities[i]);
		}
	}
	*out = *text;
	return 1;
}

/* Slack writes a link as <URL|label>. Returns the label if one starts here, or else NULL. */
static const char *find_label(const char *text)
{
	if (*text != '<')
		return NULL;

	const char *bar = text + 1 + strcspn(text + 1, "<>| ");

	if (*bar != '|' || bar[strcspn(bar, "<>")] != '>')
		return NULL;
	return bar + 1;
}

static void remove_slack_markup(json_t *message, const char *key)
{
	const char *text = message_first(message, key, NULL), *link_end = NULL;
	char *plain = alloc_string(text), *out = plain;

	while (*text) {
		const char *label = find_label(text);

		if (text == link_end) {
			text++;
		} else if (label) {
			link_end = strchr(label, '>');
			text = label;
		} else {
			text += copy_unescaped(out++, text);
		}
	}
	if (out > plain)
		json_object_set_new(message, key, json_stringn(plain, (size_t)(out - plain)));
	free(plain);
}

static void add_slack_blocks(struct lines *lines, const json_t *part)
{
	json_t *block;
	size_t index;

	json_array_foreach(json_object_get(part, "blocks"), index, block) {
		const char *text = message_first(json_object_get(block, "text"), "text", NULL);

		if (!strcmp(message_first(block, "type", NULL), "header"))
			add_heading(lines, text);
		else
			add_line(lines, text);
		add_fields(lines, block);
	}
}

static void add_slack_attachment(struct lines *lines, const json_t *attachment)
{
	const char *color = message_first(attachment, "color", NULL);
	int before = lines->count;

	add_heading(lines, message_first(attachment, "title", NULL));
	add_line(lines, message_first(attachment, "pretext", NULL));
	add_line(lines, message_first(attachment, "text", NULL));
	add_fields(lines, attachment);
	add_slack_blocks(lines, attachment);
	if (lines->count == before)
		add_line(lines, message_first(attachment, "fallback", NULL));
	if (!strcmp(color, "danger"))
		json_object_set_new(lines->message, "level", json_string("critical"));
	if (!strcmp(color, "warning") && !json_object_get(lines->message, "level"))
		json_object_set_new(lines->message, "level", json_string("warning"));
}

void read_slack(json_t *body, json_t *requests)
{
	struct lines lines = { message_new("", "", NULL), 0 };
	json_t *attachment;
	size_t index;

	/* Beside blocks, `text` is the sender's own short form of them. */
	add_line(&lines, message_first(body, "text", NULL));
	if (!lines.count)
		add_slack_blocks(&lines, body);
	json_array_foreach(json_object_get(body, "attachments"), index, attachment)
		add_slack_attachment(&lines, attachment);
	remove_slack_markup(lines.message, "title");
	remove_slack_markup(lines.message, "text");
	json_array_append_new(requests, lines.message);
}

void read_discord(json_t *body, json_t *requests)
{
	struct lines lines = { message_new("", "", NULL), 0 };
	json_t *embed;
	size_t index;

	add_line(&lines, message_first(body, "content", NULL));
	json_array_foreach(json_object_get(body, "embeds"), index, embed) {
		add_heading(&lines, message_first(embed, "title", NULL));
		add_line(&lines, message_first(embed, "description", NULL));
		add_fields(&lines, embed);
	}
	json_array_append_new(requests, lines.message);
}
