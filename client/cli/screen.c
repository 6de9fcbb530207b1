#include "client/cli/screen.h"

#include <ctype.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/lines.h"
#include "client/cli/options.h"
#include "common/glass.h"
#include "protocol/priority.h"

json_t *screen_seconds(int64_t time)
{
	return json_real((double)time / SECOND);
}

void screen_add_light(const struct call *call, json_t *request)
{
	double brightness = options_number(call, OPT_BRIGHTNESS, 0);
	struct reason why;
	uint32_t color;

	if (brightness < 0 || brightness > FULL_LIGHT || brightness != (int)brightness)
		error_usage(call, "--brightness must be a whole number from 0 to %d", FULL_LIGHT);
	if (call->options[OPT_BRIGHTNESS])
		json_object_set_new(request, "brightness", json_integer((int)brightness));
	if (!call->options[OPT_COLOR])
		return;
	if (!color_parse(call->options[OPT_COLOR], &color, &why))
		error_usage(call, "--color: %s", why.text);
	json_object_set_new(request, "color", json_string(color_format(color).text));
}

json_t *screen_from_options(const struct call *call, int64_t ttl)
{
	const char *name = call->options[OPT_NAME], *priority = call->options[OPT_PRIORITY];
	json_t *screen =
		json_pack("{ss,ss}", "cmd", "screen", "name", name ? name : call->command->name);

	if (!screen)
		error_usage(call, "--name is not UTF-8");
	if (priority) {
		int index = options_choose(call, "priority", priority_names, priority);

		json_object_set_new(screen, "priority", json_string(priority_names[index]));
	}
	if (call->options[OPT_DURATION])
		json_object_set_new(screen, "duration",
		                    screen_seconds(options_time(call, OPT_DURATION, 0)));
	ttl = options_time(call, OPT_TTL, ttl);
	if (ttl)
		json_object_set_new(screen, "ttl", screen_seconds(ttl));
	screen_add_light(call, screen);
	return screen;
}

json_t *screen_with(json_t *screen, const char *member, json_t *value)
{
	json_t *copy = json_copy(screen);

	json_object_set_new(copy, member, value);
	return copy;
}

int screen_big_width(const char *text, int room)
{
	int width = 0;

	if (text[strspn(text, SCREEN_BIG_CHARACTERS)])
		return 0;
	for (; *text; text++) {
		if (isdigit((unsigned char)*text))
			width += 3;
		else
			width += *text == '-' ? 2 : 1;
	}
	return width <= room ? width : 0;
}

json_t *screen_gauge(const struct session *session, const char *label, const char *reading,
                     double fraction)
{
	bool one_row = session->rows == 1;
	int reading_width = MIN(lines_count_cells(reading), session->cols);
	int room = session->cols - reading_width - 1;
	int label_width = one_row ? MIN(lines_count_cells(label), room / 2) : room;
	int bar_col = one_row && label_width > 0 ? label_width + 1 : 0;
	int bar_width = one_row ? room - bar_col : session->cols;
	json_t *widgets = json_pack("[{ss,ss,si,ss}]", "type", "text", "text", reading, "col",
	                            session->cols - reading_width, "overflow", "ellipsis");

	if (label_width > 0)
		json_array_append_new(widgets,
		                      json_pack("{ss,ss,si,ss}", "type", "text", "text", label,
		                                "width", label_width, "overflow", "scroll"));
	if (bar_width > 0)
		json_array_append_new(widgets,
		                      json_pack("{ss,si,si,si,sf,si}", "type", "bar", "row",
		                                one_row ? 0 : 1, "col", bar_col, "width", bar_width,
		                                "value", fraction, "max", 1));
	return widgets;
}

int screen_keep(struct session *session, json_t *screen)
{
	json_object_set_new(screen, "keep", json_true());

	int status = session_report(session, screen, NULL);

	session_close(session);
	return status;
}
