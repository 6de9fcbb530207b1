/* snapshot and watch: the display once, or live. */
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/options.h"
#include "client/cli/png.h"
#include "client/cli/session.h"
#include "common/names.h"
#include "common/picture.h"
#include "common/sanitize.h"
#include "common/terminal.h"

static void read_cell(struct glass_cell *cell, uint32_t ch, const json_t *dots, const json_t *gap)
{
	cell->ch = ch;
	cell->gap = (uint8_t)json_integer_value(gap);
	for (size_t y = 0; y < DOT_ROWS; y++)
		cell->dots[y] = (uint8_t)json_integer_value(json_array_get(dots, y));
}

/* An older daemon says only whether the light is on. */
static struct backlight read_light(json_t *frame)
{
	struct backlight light = { FULL_LIGHT, WHITE };
	const char *color = "white";
	struct reason unused;

	if (!json_is_true(json_object_get(frame, "backlight")))
		light.level = 0;
	json_unpack(frame, "{s?i,s?s}", "brightness", &light.level, "color", &color);
	light.level = MIN(MAX(light.level, 0), FULL_LIGHT);
	color_parse(color, &light.color, &unused);
	return light;
}

static enum glass_kind read_kind(const json_t *frame)
{
	const char *name = json_string_value(json_object_get(frame, "kind"));
	int kind = name ? names_find(glass_kind_names, name) : -1;

	return kind < 0 ? GLASS_LCD : (enum glass_kind)kind;
}

/* From a snapshot or a frame event. `member` is "glass" or "lines"; an older daemon has only the
 * second. */
static void read_glass(struct glass *glass, json_t *frame, const char *member)
{
	const json_t *lines =
		json_object_get(frame, json_object_get(frame, member) ? member : "lines");
	const json_t *dots = json_object_get(frame, "dots"), *gaps = json_object_get(frame, "gaps");
	int underline = 0, blink = 0;

	*glass = (struct glass){ .kind = read_kind(frame),
		                 .rows = (int)MIN(json_array_size(lines), MAX_ROWS),
		                 .light = read_light(frame) };
	for (size_t row = 0; row < (size_t)glass->rows; row++) {
		const char *text = json_string_value(json_array_get(lines, row));
		size_t col = 0;

		for (; text && *text && col < MAX_COLS; col++)
			read_cell(&glass->cells[row][col], utf8_next(&text),
			          json_array_get(json_array_get(dots, row), col),
			          json_array_get(json_array_get(gaps, row), col));
		glass->cols = (int)col;
	}
	json_unpack(frame, "{s:{si,si,sb,sb}}", "cursor", "row", &glass->cursor.row, "col",
	            &glass->cursor.col, "underline", &underline, "blink", &blink);
	glass->cursor.underline = underline;
	glass->cursor.blink = blink;
}

/* A person gets a box, and a script the bare rows. */
static void print_rows(json_t *reply, const char *member)
{
	struct glass glass;

	read_glass(&glass, reply, member);
	if (isatty(STDOUT_FILENO)) {
		picture_print(stdout, &glass);
		return;
	}
	for (int row = 0; row < glass.rows; row++) {
		for (int col = 0; col < glass.cols; col++)
			sanitize_put(stdout, glass.cells[row][col].ch);
		putchar('\n');
	}
}

static void print_lines(json_t *reply)
{
	print_rows(reply, "lines");
}

static void print_glass(json_t *reply)
{
	print_rows(reply, "glass");
}

static void save_png(struct session *session, const char *path)
{
	json_auto_t *reply =
		session_ask(session, json_pack("{ss,sb}", "cmd", "snapshot", "dots", true));
	struct glass glass;

	if (!reply)
		error_fatal("%s", lcdmux_error(session->lcd));
	read_glass(&glass, reply, "glass");

	struct reason why = { "" };

	if (!png_prepare(&why))
		error_fatal("%s", why.text);

	FILE *out = strcmp(path, "-") ? fopen(path, "wbe") : stdout;

	if (!out || !png_save(out, &glass) || fflush(out))
		error_fatal("cannot write %s: %m", path);
	if (out != stdout)
		fclose(out);
}

static int snapshot(const struct call *call)
{
	struct session session;
	int status = EXIT_SUCCESS;

	if (call->options[OPT_PNG] && call->options[OPT_JSON])
		error_usage(call, "choose --png or --json");
	session_open(&session, call);
	if (call->options[OPT_PNG])
		save_png(&session, call->options[OPT_PNG]);
	else
		status = session_report(&session, json_pack("{ss}", "cmd", "snapshot"),
		                        call->options[OPT_GLASS] ? print_glass : print_lines);
	session_close(&session);
	return status;
}

struct watch {
	struct session session;
	struct terminal *terminal; /* NULL under --json */
	int keyboard;              /* or -1 */
	bool live;
	double frames_left;
	struct glass glass;
	char screen[160]; /* the name of the one shown */
};

static void draw(const struct watch *watch)
{
	char caption[256];

	if (!watch->glass.cols)
		return;
	snprintf(caption, sizeof caption, " %s%s",
	         watch->session.connected ? watch->screen : "waiting for the daemon",
	         watch->keyboard >= 0 ? " · q: quit · arrows, Enter, Esc: buttons" : "");
	terminal_draw(watch->terminal, &watch->glass, caption);
}

static void take_message(void *context, const char *text)
{
	struct watch *watch = context;
	json_auto_t *message = json_loads(text, JSON_ALLOW_NUL, NULL);
	const char *screen = json_string_value(json_object_get(message, "screen"));

	if (!json_object_get(message, "lines") || watch->frames_left < 1)
		return;
	watch->frames_left--;
	if (!watch->terminal) {
		sanitize_write_json(stdout, text);
		fflush(stdout);
		return;
	}
	read_glass(&watch->glass, message, "glass");
	snprintf(watch->screen, sizeof watch->screen, "%s", screen ? screen : "(idle)");
	draw(watch);
}

static void press(void *context, const char *key)
{
	struct watch *watch = context;

	session_send(&watch->session, json_pack("{ss,ss}", "cmd", "key", "key", key));
}

static json_t *subscription(const struct watch *watch)
{
	return json_pack("{ss,s[s],sb}", "cmd", "subscribe", "events", "frame", "dots",
	                 watch->live);
}

/* False to stop watching. */
static bool react(struct watch *watch, enum wake wake)
{
	if (wake == WAKE_INPUT)
		return terminal_read(watch->terminal, press, watch);
	if (wake == WAKE_BACK)
		session_send(&watch->session, subscription(watch));
	if (wake == WAKE_LOST)
		watch->glass.light.level = 0;
	if (wake == WAKE_SIGNAL && watch->session.signal == SIGTSTP)
		terminal_suspend(watch->terminal);
	else if (watch->live && (wake == WAKE_SIGNAL || wake == WAKE_LOST))
		draw(watch);
	return wake != WAKE_QUIT;
}

static int watch_display(const struct call *call)
{
	struct watch watch = { .frames_left = options_number(call, OPT_FRAMES, INFINITY),
		               .keyboard = -1,
		               .live = !call->options[OPT_JSON] && terminal_is_live() };

	if (watch.frames_left < 1)
		error_usage(call, "--frames must be 1 or more");
	session_open_sized(&watch.session, call); /* fails unless the daemon answers */
	lcdmux_set_handler(watch.session.lcd, take_message, &watch);
	session_send(&watch.session, subscription(&watch));
	session_catch_signals(&watch.session,
	                      watch.live ? (const int[]){ SIGWINCH, SIGTSTP, 0 } : NULL);
	watch.session.quiet = watch.live;
	if (!call->options[OPT_JSON]) {
		watch.terminal = terminal_open();

		watch.keyboard = terminal_fd(watch.terminal);
	}
	while (watch.frames_left >= 1 && !ferror(stdout))
		if (!react(&watch, session_wait(&watch.session, watch.keyboard, NEVER)))
			break;
	terminal_close(watch.terminal);
	session_close(&watch.session);
	return EXIT_SUCCESS;
}

const struct command command_snapshot = {
	.name = "snapshot",
	.operands = "",
	.summary = "Print what the display shows",
	.details =
		"The rows are printed as they were sent. A panel that runs out of glyphs spells\n"
		"some letters differently; --glass and --png show that.",
	.examples = "  lcdmux snapshot\n"
		    "  lcdmux snapshot --png display.png",
	.options = TAKES(GLASS) | TAKES(PNG),
	.run = snapshot,
};

const struct command command_watch = {
	.name = "watch",
	.operands = "",
	.summary = "Mirror the display live, with the keyboard as its buttons",
	.details = "The arrow keys, Enter and Escape are passed on; q quits. A bigger terminal\n"
		   "gets a finer picture. Without a terminal, each frame is printed in turn.",
	.examples = "  lcdmux watch\n"
		    "  lcdmux --connect tls://hall.example:13667 watch\n"
		    "  lcdmux watch --frames 10 --json > frames.log",
	.options = TAKES(FRAMES),
	.run = watch_display,
};
