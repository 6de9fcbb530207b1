/* show, alert and ticker: one kept screen of text each. */
#include <stdlib.h>

#include "client/cli/arrange.h"
#include "client/cli/error.h"
#include "client/cli/lines.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/text.h"

#define TAKES_STYLE (TAKES(WRAP) | TAKES(CENTER) | TAKES(BIG))

/* Opens the session, and gives the screen the text that the command was given. */
static void fill_screen(struct session *session, const struct call *call, json_t *screen,
                        bool scroll_up)
{
	json_auto_t *lines = text_given(call);
	struct style style = { .wrap = call->options[OPT_WRAP],
		               .center = call->options[OPT_CENTER],
		               .big = call->options[OPT_BIG],
		               .scroll_up = scroll_up };

	if (style.big && arrange_find_number(lines) < 0)
		error_usage(
			call,
			"--big needs a line that is a number or a time, such as 21.5°C or 12:30");
	session_open_sized(session, call);
	arrange(screen, lines, style, session);
}

static int show(const struct call *call)
{
	json_t *screen = screen_from_options(call, 0);
	struct session session;

	fill_screen(&session, call, screen, false);
	return screen_keep(&session, screen);
}

static int alert(const struct call *call)
{
	json_t *screen = screen_from_options(call, 10 * SECOND);
	struct session session;

	if (!call->options[OPT_PRIORITY])
		json_object_set_new(screen, "priority", json_string("alert"));
	if (!call->options[OPT_TTL])
		json_object_set_new(screen, "show_whole", json_true());
	fill_screen(&session, call, screen, true);
	return screen_keep(&session, screen);
}

static int ticker(const struct call *call)
{
	json_t *screen = screen_from_options(call, 0);
	double speed = options_number(call, OPT_SPEED, 3);
	struct session session;

	if (speed <= 0)
		error_usage(call, "--speed must be above 0");

	json_auto_t *lines = text_given(call);

	json_object_set_new(screen, "widgets",
	                    json_pack("[{ss,so,sf}]", "type", "ticker", "text",
	                              lines_join(lines, " ", false), "speed", speed));
	session_open(&session, call);
	return screen_keep(&session, screen);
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
		    "  lcdmux show --big --center 21.5°C\n"
		    "  uptime -p | lcdmux show --name uptime",
	.options = TAKES_SCREEN | TAKES_STYLE,
	.max_operands = UNLIMITED,
	.run = show,
};

const struct command command_alert = {
	.name = "alert",
	.operands = "[LINE...]",
	.summary = "Interrupt with a message for 10 seconds",
	.details =
		"As `show`, with --priority alert. Without --ttl it stays for 10s, or until it\n"
		"has been shown to its end. The next alert of its name replaces it; for messages\n"
		"that must all be read, use `notify`.",
	.examples = "  lcdmux alert 'Doorbell'\n"
		    "  lcdmux alert --name raid --ttl off 'Disk 2 failed'",
	.options = TAKES_SCREEN | TAKES_STYLE,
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
