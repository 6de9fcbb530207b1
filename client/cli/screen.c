#include "client/cli/screen.h"

#include "client/cli/error.h"
#include "client/cli/options.h"
#include "common/sanitize.h"
#include "protocol/priority.h"

static json_t *seconds(int64_t time)
{
	return json_real((double)time / SECOND);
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
		                    seconds(options_time(call, OPT_DURATION, 0)));
	ttl = options_time(call, OPT_TTL, ttl);
	if (ttl)
		json_object_set_new(screen, "ttl", seconds(ttl));
	return screen;
}

json_t *screen_with(json_t *screen, const char *member, json_t *value)
{
	json_t *copy = json_copy(screen);

	json_object_set_new(copy, member, value);
	return copy;
}

static int length(const char *text)
{
	int count = 0;

	for (; *text; count++)
		utf8_next(&text);
	return count;
}

json_t *screen_gauge(const struct session *session, const char *label, const char *reading,
                     double fraction)
{
	bool one_row = session->rows == 1;
	int reading_width = MIN(length(reading), session->cols);
	int room = session->cols - reading_width - 1;
	int label_width = one_row ? MIN(length(label), room / 2) : room;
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
		                                !one_row, "col", bar_col, "width", bar_width,
		                                "value", MAX(0, MIN(fraction, 1)), "max", 1));
	return widgets;
}
