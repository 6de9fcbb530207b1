#include "daemon/scene/builtin_screens.h"

#include <stdio.h>
#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"

enum { CLOCK_WIDTH = sizeof " 12:34" - 1 };

static struct widget *add_centred(struct widget *root, enum widget_type type, int row)
{
	struct widget *widget =
		widget_add(root, widget_new(type, (struct box){ .row = row, .height = 1 }));

	widget->align = ALIGN_CENTER;
	return widget;
}

static struct widget *add_text(struct widget *root, const struct scene_settings *settings, int row,
                               const char *text)
{
	struct widget *widget = add_centred(root, WIDGET_TEXT, row);

	text_append(&widget->text, text, strlen(text), settings->split_kana);
	return widget;
}

/* No seconds and no scrolling: an idle daemon wakes once a minute. */
static struct widget *add_clock(struct widget *root, int row)
{
	struct widget *clock = add_centred(root, WIDGET_CLOCK, row);

	clock->format = alloc_string("%H:%M");
	return clock;
}

static void add_top_row(struct widget *root, const struct scene_settings *settings,
                        const char *text)
{
	add_text(root, settings, 0, text)->align = ALIGN_LEFT;

	struct widget *clock = add_clock(root, 0);

	clock->box.col = settings->cols - CLOCK_WIDTH;
	clock->align = ALIGN_RIGHT;
	clock->opaque = true;
}

struct content builtin_idle(const struct scene_settings *settings, const char *address)
{
	struct content content = content_empty();
	struct widget *root = content.root;
	int spare = settings->cols - (int)strlen(address), top = (settings->rows - 1) / 2;
	bool has_address = *address && spare >= 0; /* part of one would mislead */
	char host[sizeof settings->host];

	if (settings->idle == IDLE_BLANK)
		return content;
	snprintf(host, sizeof host, "%.*s", (int)strcspn(settings->host, "."), settings->host);
	if (settings->rows == 1 && has_address && spare < CLOCK_WIDTH) {
		add_text(root, settings, 0, address);
	} else if (settings->rows == 1) {
		add_top_row(root, settings, has_address ? address : host);
	} else if (settings->rows == 2 && has_address) {
		add_top_row(root, settings, host);
		add_text(root, settings, 1, address)->align = ALIGN_LEFT;
	} else {
		add_text(root, settings, top, host);
		add_clock(root, top + 1);
		if (has_address)
			add_text(root, settings, top + 2, address);
	}
	return content;
}

/* Centred lines. If there are more than rows, they flow together. */
static void add_centred_lines(struct widget *root, const struct scene_settings *settings,
                              const char *lines)
{
	struct widget *line = NULL;
	int count = 1;

	for (const char *at = lines; *at; at++)
		if (*at == '|')
			count++;

	bool flows = count > settings->rows;

	for (int i = 0; i < count; i++) {
		size_t size = strcspn(lines, "|");

		if (flows && line)
			text_append_unit(&line->text, ' ');
		else
			line = add_centred(root, WIDGET_TEXT,
			                   MAX(settings->rows - count, 0) / 2 + i);
		if (flows) {
			line->layout = LAYOUT_WORDS;
			line->box.height = 0;
		}
		text_append(&line->text, lines, size, settings->split_kana);
		lines += size + 1;
	}
}

/* A line for each row, from the top left corner. */
static void add_plain_lines(struct widget *root, const struct scene_settings *settings,
                            const char *lines)
{
	for (int row = 0; *lines; row++) {
		struct widget *line = widget_add(
			root, widget_new(WIDGET_TEXT, (struct box){ .row = row, .height = 1 }));
		size_t size = strcspn(lines, "|");

		text_append(&line->text, lines, size, settings->split_kana);
		lines += size;
		if (*lines)
			lines++;
	}
}

void builtin_message(const struct scene_settings *settings, const char *lines, struct frame *frame)
{
	struct content content = content_empty();
	struct drawing drawing = { .frame = frame };

	if (settings->farewell_align == FAREWELL_LEFT)
		add_plain_lines(content.root, settings, lines);
	else
		add_centred_lines(content.root, settings, lines);
	frame_init(frame, settings->cols, settings->rows);

	struct canvas canvas = canvas_whole(&drawing);

	widget_draw(content.root, &canvas);
	content_free(&content);
}
