#include "daemon/scene/builtin_screens.h"

#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"

static struct widget *add_centred(struct widget *root, enum widget_type type, int row)
{
	struct widget *widget =
		widget_add(root, widget_new(type, (struct box){ .row = row, .height = 1 }));

	widget->align = ALIGN_CENTER;
	return widget;
}

struct content builtin_idle(const struct scene_settings *settings)
{
	struct content content = content_empty();

	if (settings->idle == IDLE_BLANK)
		return content;

	const char *host = settings->host;
	int top = (settings->rows - 1) / 2;
	struct widget *name = add_centred(content.root, WIDGET_TEXT, top);
	struct widget *clock = add_centred(content.root, WIDGET_CLOCK, top + 1);

	/* No seconds and no scrolling: an idle daemon wakes once a minute. */
	clock->format = alloc_string("%H:%M");
	text_append(&name->text, host, strcspn(host, "."), settings->split_kana);
	if (settings->rows == 1) {
		name->align = ALIGN_LEFT;
		clock->align = ALIGN_RIGHT;
		clock->box = (struct box){ .col = settings->cols - (int)strlen(" 12:34") };
		clock->opaque = true;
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
