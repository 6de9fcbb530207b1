/* show, alert, ticker and bar: one kept screen each. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/lines.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/scrollback.h"
#include "common/alloc.h"

enum { MAX_BYTES = 1 << 20 };

static json_t *lines_from_input(void)
{
	char *bytes = alloc_zeroed(MAX_BYTES, 1);
	size_t size = 0, count;

	if (isatty(STDIN_FILENO))
		error_print("type the text, and end it with Ctrl-D");
	do {
		count = input_read(STDIN_FILENO, "standard input", bytes + size, MAX_BYTES - size);
		size += count;
	} while (count && size < MAX_BYTES);

	json_t *lines = scrollback_read("standard input", bytes, size);

	if (!lines)
		error_fatal("standard input is not text: it holds a NUL byte or broken UTF-16");
	if (!size)
		error_print("standard input is empty, so the screen is blank");
	if (size == MAX_BYTES)
		error_print("read only the first MiB; `lcdmux tail` follows a stream");
	free(bytes);
	return lines;
}

static json_t *lines_from_words(char *const *words, int count)
{
	struct scrollback *scrollback = scrollback_new("an argument", 0);

	for (int i = 0; i < count; i++) {
		size_t size = strlen(words[i]);

		if (size)
			scrollback_feed(scrollback, words[i], size);
		scrollback_feed(scrollback, "\n", 1);
	}
	scrollback_feed(scrollback, "", 0);

	json_t *lines = scrollback_lines(scrollback);

	scrollback_free(scrollback);
	return lines;
}

static json_t *lines_given(const struct call *call)
{
	return call->count ? lines_from_words(call->operands, call->count) : lines_from_input();
}

/* Takes over `lines`, and makes one string of them. */
static json_t *join(json_t *lines)
{
	char *text = NULL;
	size_t size = 0, i;
	FILE *out = alloc_check(open_memstream(&text, &size));
	json_t *line;

	json_array_foreach(lines, i, line)
		if (json_string_length(line))
			fprintf(out, "%s%s", ftell(out) ? " " : "", json_string_value(line));
	fclose(out);
	json_decref(lines);
	line = json_stringn(text, size);
	free(text);
	return line;
}

/* Sends the screen with its content, takes over both, and ends the session. */
static int keep(struct session *session, json_t *screen, const char *member, json_t *content)
{
	json_object_set_new(screen, member, content);
	json_object_set_new(screen, "keep", json_true());

	int status = session_report(session, screen, NULL);

	session_close(session);
	return status;
}

static int keep_lines(const struct call *call, json_t *screen)
{
	json_t *lines = lines_given(call);
	struct session session;

	session_open_sized(&session, call);

	size_t cut = lines_fit(lines, session.rows);

	if (cut)
		error_print("left out the last %zu of %zu lines, for want of rows", cut,
		            cut + (size_t)session.rows);
	return keep(&session, screen, "lines", lines);
}

static int show(const struct call *call)
{
	return keep_lines(call, screen_from_options(call, 0));
}

static int alert(const struct call *call)
{
	json_t *screen = screen_from_options(call, 10 * SECOND);

	if (!call->options[OPT_PRIORITY])
		json_object_set_new(screen, "priority", json_string("alert"));
	return keep_lines(call, screen);
}

static int ticker(const struct call *call)
{
	json_t *screen = screen_from_options(call, 0);
	double speed = options_number(call, OPT_SPEED, 3);
	struct session session;

	if (speed <= 0)
		error_usage(call, "--speed must be above 0");

	json_t *widgets = json_pack("[{ss,so,sf}]", "type", "ticker", "text",
	                            join(lines_given(call)), "speed", speed);

	session_open(&session, call);
	return keep(&session, screen, "widgets", widgets);
}

static int bar(const struct call *call)
{
	json_t *screen = screen_from_options(call, 0);
	double min = options_number(call, OPT_MIN, 0), max = options_number(call, OPT_MAX, 100);
	char *unit, reading[32];
	double value = strtod(call->operands[1], &unit);
	bool percent = *unit == '%' || (!call->options[OPT_MIN] && !call->options[OPT_MAX]);
	const char *rest = unit + (*unit == '%');
	struct session session;

	if (unit == call->operands[1] || rest[strspn(rest, " \t\r\n")] || !isfinite(value))
		error_usage(call, "\"%s\" is not a number such as 42, -3.5 or 80%%",
		            call->operands[1]);
	if (min >= max)
		error_usage(call, "--min must be below --max");
	snprintf(reading, sizeof reading, "%.10g%s", percent ? round(value * 10) / 10 : value,
	         percent ? "%" : "");

	json_auto_t *label = join(lines_from_words(call->operands, 1));

	session_open_sized(&session, call);
	return keep(&session, screen, "widgets",
	            screen_gauge(&session, json_string_value(label), reading,
	                         percent ? value / 100 : (value - min) / (max - min)));
}

const struct command command_show = {
	.name = "show",
	.operands = "[LINE...]",
	.summary = "Show lines of text",
	.details =
		"With no LINE, reads standard input. A long line scrolls. The screen stays until\n"
		"it is replaced, removed or past its --ttl.",
	.examples = "  lcdmux show 'Hello' 'world'\n"
		    "  lcdmux show --name outside --ttl 1h 'Outside' '-5°C'\n"
		    "  uptime -p | lcdmux show --name uptime",
	.options = TAKES_SCREEN,
	.max_operands = UNLIMITED,
	.run = show,
};

const struct command command_alert = {
	.name = "alert",
	.operands = "[LINE...]",
	.summary = "Interrupt with a message for 10 seconds",
	.details = "As `show`, with --priority alert and --ttl 10s.",
	.examples = "  lcdmux alert 'Doorbell'\n"
		    "  lcdmux alert --name raid --ttl off 'Disk 2 failed'",
	.options = TAKES_SCREEN,
	.max_operands = UNLIMITED,
	.run = alert,
};

const struct command command_ticker = {
	.name = "ticker",
	.operands = "[TEXT...]",
	.summary = "Scroll one line of text",
	.details = "With no TEXT, reads standard input. Words and lines are joined by spaces.",
	.examples = "  lcdmux ticker 'Rain from noon, clearing by the evening'\n"
		    "  lcdmux ticker --name news --speed 5 < headlines.txt",
	.options = TAKES_SCREEN | TAKES(SPEED),
	.max_operands = UNLIMITED,
	.run = ticker,
};

const struct command command_bar = {
	.name = "bar",
	.operands = "LABEL VALUE",
	.summary = "Show a labelled bar",
	.details = "VALUE is a percentage, unless --min or --max gives another range.",
	.examples = "  lcdmux bar Backup 42\n"
		    "  lcdmux bar --name freezer --min -30 --max 0 Freezer -18.5",
	.options = TAKES_SCREEN | TAKES(MIN) | TAKES(MAX),
	.min_operands = 2,
	.max_operands = 2,
	.run = bar,
};
