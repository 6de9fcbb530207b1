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

void builtin_message(const struct scene_settings *settings, const char *lines, struct frame *frame)
{
	struct content content = content_empty();
	struct drawing drawing = { .frame = frame };
	int count = 1;

	for (const char *bar = lines; (bar = strchr(bar, '|')); bar++)
		count++;
	/* With more lines than rows, they flow together. */
	bool flows = count > settings->rows;
	struct widget *line = NULL;
	for (int i = 0; i < count; i++) {
		size_t size = strcspn(lines, "|");

		if (flows && line)
			text_append_unit(&line->text, ' ');
		else
			line = add_centred(content.root, WIDGET_TEXT,
			                   MAX(settings->rows - count, 0) / 2 + i);
		if (flows) {
			line->layout = LAYOUT_WORDS;
			line->box.height = 0;
		}
		text_append(&line->text, lines, size, settings->split_kana);
		lines += size + 1;
	}
	frame_init(frame, settings->cols, settings->rows);

	struct canvas canvas = canvas_whole(&drawing);
	widget_draw(content.root, &canvas);
	content_free(&content);
}
