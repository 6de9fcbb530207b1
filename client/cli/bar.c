/* bar: a kept screen with a label, a reading and a bar. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/lines.h"
#include "client/cli/number.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/scrollback.h"
#include "client/cli/text.h"

#define EXAMPLES "such as 42, -3.5, 21,5 or 51°C"

enum { LINES_SEARCHED = 16 };

struct bar {
	const struct call *call;
	json_t *screen; /* without content */
	json_t *label;
	double min, max;
};

/* The last of the lines that is a number, or NULL. */
static const char *find_value(const json_t *lines)
{
	for (size_t i = json_array_size(lines); i > 0; i--) {
		const char *line = json_string_value(json_array_get(lines, i - 1));
		double number;

		if (number_parse(line, &number))
			return line;
	}
	return NULL;
}

/* Each drawing has a connection of its own, so a stream outlasts any restart or resize. */
static int draw(const struct bar *bar, const char *value)
{
	const struct call *call = bar->call;
	double number = 0;
	const char *unit = number_parse(value, &number);
	bool has_range = call->options[OPT_MIN] || call->options[OPT_MAX];
	bool percent = *unit ? !strcmp(unit + strspn(unit, " "), "%") : !has_range;
	double fraction = percent ? number_fraction(number, 0, 100)
	                          : number_fraction(number, bar->min, bar->max);
	char digits[32];
	struct session session;

	snprintf(digits, sizeof digits, "%.10g", percent ? number_round(number * 10) / 10 : number);

	char *point = strchr(digits, '.');

	if (point && memchr(value, ',', (size_t)(unit - value)))
		*point = ',';

	json_auto_t *reading = json_sprintf("%s%s", digits, percent ? "%" : unit);

	session_init(&session, call);
	if (!session_try_sized(&session)) {
		session_close(&session);
		return EXIT_FAILURE;
	}
	return screen_keep(&session,
	                   screen_with(bar->screen, "widgets",
	                               screen_gauge(&session, json_string_value(bar->label),
	                                            json_string_value(reading), fraction)));
}

/* Draws each number as it comes, and skips other lines, such as the heading that df(1) prints. */
static int follow_input(const struct bar *bar)
{
	struct scrollback *scrollback = scrollback_new("standard input", LINES_SEARCHED);
	bool drawn = false;
	int status = EXIT_SUCCESS;
	char bytes[4096];

	for (size_t count = isatty(STDIN_FILENO) ? 0 : 1; count;) {
		count = input_read(STDIN_FILENO, "standard input", bytes, sizeof bytes);
		scrollback_feed(scrollback, bytes, count);

		json_auto_t *lines = scrollback_lines(scrollback);
		const char *value = find_value(lines);

		if (value && (count || status)) {
			status = draw(bar, value);
			drawn = true;
		}
	}
	scrollback_free(scrollback);
	if (!drawn)
		error_usage(bar->call,
		            "bar needs LABEL VALUE, or on standard input a number " EXAMPLES);
	return status;
}

static int run_bar(const struct call *call)
{
	json_auto_t *screen = screen_from_options(call, 0);
	json_auto_t *words = text_from_words(call->operands, 1);
	json_auto_t *label = lines_join(words, " ", false);
	struct bar bar = { call, screen, label, options_number(call, OPT_MIN, 0),
		           options_number(call, OPT_MAX, 100) };

	if (bar.min >= bar.max)
		error_usage(call, "--min must be below --max");
	if (call->count == 1 || !strcmp(call->operands[1], "-"))
		return follow_input(&bar);

	json_auto_t *lines = text_from_words(call->operands + 1, 1);
	const char *value = find_value(lines);

	if (!value)
		error_usage(call, "\"%s\" is not a number " EXAMPLES "%s", call->operands[1],
		            strchr(call->operands[1], ',')
		                    ? "; with three digits after it, a comma could mark thousands"
		                    : "");
	return draw(&bar, value);
}

const struct command command_bar = {
	.name = "bar",
	.operands = "LABEL [VALUE]",
	.summary = "Show a labelled bar",
	.details =
		"VALUE may have a unit, and a decimal comma. Without a unit, --min or --max it is\n"
		"a percentage. With no VALUE, the bar follows the numbers on standard input.",
	.examples = "  lcdmux bar Backup 42\n"
		    "  lcdmux bar --name freezer --min -30 --max 0 Freezer -18,5°C\n"
		    "  df --output=pcent / | lcdmux bar Disk",
	.options = TAKES_SCREEN | TAKES(MIN) | TAKES(MAX),
	.min_operands = 1,
	.max_operands = 2,
	.run = run_bar,
};
