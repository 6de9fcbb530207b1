/* notify: a message that waits for its turn, and is then shown whole. */
#include <stdlib.h>

#include "client/cli/error.h"
#include "client/cli/lines.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/text.h"

static const char *const levels[] = { "info", "warning", "critical", NULL };

/* An option that is one line of text. */
static void add_text(json_t *request, const char *member, const char *text)
{
	if (!text)
		return;

	json_auto_t *lines = text_from_words((char *[]){ (char *)text }, 1);

	json_object_set_new(request, member, lines_join(lines, " ", false));
}

static void add_options(json_t *request, const struct call *call)
{
	const char *level = call->options[OPT_LEVEL];
	double repeat = options_number(call, OPT_REPEAT, 1);
	int64_t ttl = options_time(call, OPT_TTL, 0);

	add_text(request, "name", call->options[OPT_NAME]);
	add_text(request, "title", call->options[OPT_TITLE]);
	add_text(request, "icon", call->options[OPT_ICON]);
	if (level)
		json_object_set_new(
			request, "level",
			json_string(levels[options_choose(call, "level", levels, level)]));
	if (call->options[OPT_HOLD])
		json_object_set_new(request, "hold", json_true());
	if (repeat < 1 || repeat > INT32_MAX || repeat != (int32_t)repeat)
		error_usage(call, "--repeat must be a whole number, 1 or more");
	if (call->options[OPT_REPEAT])
		json_object_set_new(request, "repeat", json_integer((json_int_t)repeat));
	if (call->options[OPT_DURATION])
		json_object_set_new(request, "duration",
		                    screen_seconds(options_interval(call, OPT_DURATION, 0)));
	if (ttl)
		json_object_set_new(request, "ttl", screen_seconds(ttl));
}

/* Words are joined as echo(1) joins them. The line ends in a word, or in the input, are kept. */
static json_t *message_given(const struct call *call)
{
	if (!call->count) {
		json_auto_t *lines = text_given(call);

		return lines_join(lines, "\n", false);
	}

	json_auto_t *words = json_array();

	for (int i = 0; i < call->count; i++) {
		json_auto_t *lines = text_from_words(&call->operands[i], 1);

		json_array_append_new(words, lines_join(lines, "\n", false));
	}
	return lines_join(words, " ", false);
}

static int notify(const struct call *call)
{
	json_auto_t *request = json_pack("{ss}", "cmd", "notify");
	struct session session;

	add_options(request, call);

	json_t *text = message_given(call);

	json_object_set_new(request, "text", text);
	if (!json_string_length(text) && !json_string_length(json_object_get(request, "title")))
		error_fatal("there is neither a text nor a title, so nothing was sent");
	session_open(&session, call);

	int status = session_report(&session, json_incref(request), NULL);

	session_close(&session);
	return status;
}

const struct command command_notify = {
	.name = "notify",
	.operands = "[WORD...]",
	.summary = "Queue a message, to be shown whole in its turn",
	.details = "With no WORD, reads standard input. The text is wrapped, and shown a screenful\n"
		   "at a time. Escape dismisses it.",
	.examples = "  lcdmux notify Backup done\n"
		    "  lcdmux notify --title NAS --level critical --hold 'Disk 2 has failed'\n"
		    "  make 2>&1 | tail -1 | lcdmux notify --title Build --icon check",
	.options = TAKES(NAME) | TAKES(TTL) | TAKES(DURATION) | TAKES(TITLE) | TAKES(LEVEL) | TAKES(ICON) | TAKES(HOLD) | TAKES(REPEAT),
	.option_help = {
[OPT_NAME] = "replace the waiting or held one of this name",
[OPT_TTL] = "give up on it after this long",
[OPT_DURATION] = "the time for each screenful (4s)",
},
.max_operands = UNLIMITED,
	.run = notify,
};
